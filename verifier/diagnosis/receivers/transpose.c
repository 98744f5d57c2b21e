/* The places are numbered from 1, and the sender gets each digit of those numbers in turn. */
#include "verifier/diagnosis/receivers/transpose.h"

#include "base/bit_words.h"
#include "model/soft_sums.h"

static soft_string soft_with_role(const test_case *item, field_role role) {
    int index = field_with_role(item->op->inputs, role);
    return index < 0 ? soft_view(NULL, 0) : item->in.values[index].soft;
}

static bit_string digits_of(any_string places, size_t before, int digit, arena *pool) {
    uint8_t *bytes = bits_alloc(pool, places.count);
    for (size_t i = 0; i < places.count; i++) {
        bit_add(bytes, i, (before + i + 1) >> digit & 1);
    }
    for (size_t i = 0; i < places.filler_ranges; i++) {
        bits_fill(bytes, string_fillers(places)[i].start, string_fillers(places)[i].count, false);
    }
    return bits_view(bytes, places.count);
}

/* The strings that the recovery is not told are those that it gives back, in the same order. */
static bool inputs_with_digit(const test_case *recovery, int digit, arena *pool, record *in,
                              size_t *places) {
    const operation *op = recovery->op;
    field_list wanted = op->sender->inputs;
    size_t next = 0;
    *places = in->present = 0;
    for (size_t i = 0; i < wanted.count; i++) {
        int index = field_find(op->inputs, wanted.items[i].name);
        if (index >= 0 && op->inputs.items[index].type == wanted.items[i].type) {
            record_set(in, i, recovery->in.values[index]);
        } else if (wanted.items[i].role == ROLE_CODED_SIZE) {
            record_set(in, i, (value){.number = soft_with_role(recovery, ROLE_CODED).count});
        } else if (wanted.items[i].type == FIELD_BITS && next < op->outputs.count &&
                   record_has(&recovery->out, next)) {
            any_string own = recovery->out.values[next++].string;
            record_set(in, i, (value){.bits = digits_of(own, *places, digit, pool)});
            *places += own.count;
        } else {
            return false;
        }
    }
    return next == op->outputs.count;
}

bool sender_inputs(const test_case *recovery, arena *pool, record *in) {
    size_t places = 0;
    return inputs_with_digit(recovery, 0, pool, in, &places);
}

static void give_sums(const test_case *recovery, const uint32_t *sources, size_t places,
                      arena *pool, record *out) {
    soft_string received = soft_with_role(recovery, ROLE_CODED);
    int32_t *totals = sums_start(pool, soft_with_role(recovery, ROLE_PREVIOUS), places);
    int8_t *values = arena_alloc(pool, places);
    for (size_t i = 0; i < received.count; i++) {
        if (sources[i] && sources[i] <= places) {
            totals[sources[i] - 1] += received.values[i];
        }
    }
    SOFT_SUMS.narrow(totals, places, values);
    *out = recovery->out;
    for (size_t i = 0; i < recovery->op->outputs.count; values += out->values[i++].soft.count) {
        out->values[i].soft = soft_view(values, out->values[i].soft.count);
    }
}

bool transpose_sender(const test_case *recovery, fault_player *sender, arena *pool, record *out) {
    size_t count = soft_with_role(recovery, ROLE_CODED).count;
    uint32_t *sources = arena_zeroed(pool, count * sizeof *sources);
    size_t places = 1;
    for (int digit = 0; places >> digit; digit++) {
        record in;
        record sent;
        error_info unused;
        model_call call = model_call_for(recovery->op->sender, &in, &sent, pool, &unused);
        if (!inputs_with_digit(recovery, digit, pool, &in, &places) ||
            fault_play(sender, &call) != PLAY_ANSWERED || sent.values[0].bits.count != count) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            sources[i] |= bit_at(sent.values[0].bits.bytes, i) << digit;
        }
    }
    give_sums(recovery, sources, places, pool, out);
    return true;
}
