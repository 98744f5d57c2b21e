#include "faults/string_kinds.h"

#include "base/bit_words.h"
#include "model/block/repetition.h"

bit_string bits_zero_from(arena *pool, bit_string bits, size_t kept) {
    uint8_t *bytes = bits_duplicate(pool, bits, 0);
    if (kept < bits.count) {
        bits_fill(bytes, kept, bits.count - kept, false);
    }
    return bits_view(bytes, bits.count);
}

bit_string bits_reversed(arena *pool, bit_string bits) {
    uint8_t *bytes = bits_alloc(pool, bits.count);
    for (size_t i = 0; i < bits.count; i++) {
        bit_add(bytes, i, bit_at(bits.bytes, bits.count - 1 - i));
    }
    return bits_view(bytes, bits.count);
}

void first_input_reversed(model_call *call, record *in) {
    in->values[0].bits = bits_reversed(call->work.pool, in->values[0].bits);
}

void output_restarts(model_call *call) {
    bit_string *bits = first_output(call);
    size_t period = (size_t)min_of(fault_of(&call->work)->a, bits->count);
    *bits = repeat_bits(call->work.pool, bits_view(bits->bytes, period), bits->count);
}

void output_ends_early(model_call *call) {
    *first_output(call) =
        bits_zero_from(call->work.pool, *first_output(call), (size_t)fault_of(&call->work)->a);
}

static void bytes_reflected(model_call *call) {
    *first_output(call) = bits_reflect_bytes(call->work.pool, *first_output(call));
}

void partial_word_zero(model_call *call) {
    bit_string *bits = first_output(call);
    *bits = bits_zero_from(call->work.pool, *bits,
                           bits->count - bits->count % (size_t)fault_of(&call->work)->a);
}

void add_reflected_bytes(const char *place, const char *what, operation_set scope) {
    catalogue_add((fault){phrase("bytes-reflected/%s", place),
                          phrase("Each whole byte of %s has its bits in reverse order.", what),
                          "Put the first bit at the top of each byte.", scope,
                          .steps.alter_outputs = bytes_reflected});
}

void add_packing_faults(const char *place, const char *what, operation_set scope) {
    add_reflected_bytes(place, what, scope);
    catalogue_add((fault){phrase("partial-byte-zero/%s", place),
                          phrase("The bits of %s that do not fill a last byte are zeros.", what),
                          "Write the last, partial byte too.", scope,
                          .steps.alter_outputs = partial_word_zero, .a = 8});
}
