#include "generator/payload.h"

#include "base/linear.h"
#include "operations/probe.h"

/* The period is prime, so no stride or block size of a CRC hides behind it. An interleaver's might:
 * only the first edition's operations get periodic payloads unasked. */
enum { REPEAT_FROM_BITS = 6000, PERIOD_BYTES = 127, SHORT_PERIOD_BYTES = 7 };

static uint8_t *periodic_payload(random_stream *stream, arena *pool, size_t count, size_t period) {
    const uint8_t *first = random_bytes(stream, pool, 8 * period);
    size_t size = bytes_for(count);
    uint8_t *bytes = arena_alloc(pool, size);
    bytes_copy(bytes, first, size < period ? size : period);
    for (size_t done = period; done < size; done *= 2) {
        memcpy(bytes + done, bytes, size - done < done ? size - done : done);
    }
    return bytes;
}

static uint8_t *random_payload(random_stream *stream, arena *pool, size_t count, bool may_repeat) {
    return count < REPEAT_FROM_BITS || !may_repeat
               ? random_bytes(stream, pool, count)
               : periodic_payload(stream, pool, count, PERIOD_BYTES);
}

/* A CRC is affine in the data, so the first bits can be solved for any parity. */
static bool steer_parity(const sample_input *wanted, const operation *sender, const record *in,
                         uint8_t *data, arena *pool) {
    size_t free_bits = wanted->number < 24 ? (size_t)wanted->number : 24;
    /* The seed must not decide whether a short payload comes out as zeros. */
    bits_fill(data, 0, free_bits, true);
    probe seen;
    size_t use = (size_t)wanted->detail;
    if (!probe_run(&seen, sender, in, pool) || seen.use_count <= use) {
        return false;
    }
    uint32_t start = seen.uses[use].parity;
    const parity_rule *rule = &seen.uses[use].rule;
    uint32_t target = wanted->payload == PAYLOAD_ONES_PARITY ? low_ones(rule->code->width)
                      : wanted->payload == PAYLOAD_ZERO_CRC  ? rule->mask
                                                             : 0;
    if (wanted->payload == PAYLOAD_ZERO_CRC && !target) {
        return false;
    }
    linear_map effects = {0};
    for (size_t bit = 0; bit < free_bits; bit++) {
        bit_flip(data, bit);
        probe_run(&seen, sender, in, pool);
        linear_learn(&effects, seen.uses[use].parity ^ start, UINT64_C(1) << bit);
        bit_flip(data, bit);
    }
    uint64_t flips = 0;
    bool solved = linear_apply(&effects, start ^ target, &flips);
    for (size_t bit = 0; bit < free_bits; bit++) {
        if (flips >> bit & 1) {
            bit_flip(data, bit);
        }
    }
    return solved;
}

static void set_bit(uint8_t *bytes, size_t count, size_t position) {
    if (position < count) {
        bytes[position / 8] |= (uint8_t)(0x80 >> position % 8);
    }
}

static uint8_t *make_string(const operation *op, const sample_input *wanted, bool open_end,
                            random_stream *stream, arena *pool) {
    size_t count = (size_t)wanted->number;
    bool may_repeat = op->edition == EDITION_FIRST || wanted->payload == PAYLOAD_PERIODIC;
    uint8_t *bytes = NULL;
    switch (wanted->payload) {
    case PAYLOAD_ZEROS:
    case PAYLOAD_ONES:
        bytes = bits_alloc(pool, count);
        bits_fill(bytes, 0, count, wanted->payload == PAYLOAD_ONES);
        return bytes;
    case PAYLOAD_ONE_BIT:
        bytes = bits_alloc(pool, count);
        set_bit(bytes, count, (size_t)wanted->detail);
        return bytes;
    case PAYLOAD_ZERO_CORE:
        bytes = bits_alloc(pool, count);
        set_bit(bytes, count, 0);
        set_bit(bytes, count, count - 1);
        return bytes;
    case PAYLOAD_SPELLING:
        bytes = bits_alloc(pool, count);
        for (size_t i = 0; i < count; i++) {
            if ((wanted->offset + (int64_t)i + 1) >> wanted->detail & 1) {
                bit_flip(bytes, i);
            }
        }
        return bytes;
    case PAYLOAD_NUMBER:
        bytes = arena_alloc(pool, sizeof(uint64_t));
        store_big_endian(bytes, count ? (uint64_t)wanted->detail << (64 - count) : 0);
        return bytes;
    case PAYLOAD_DIGITS:
        return arena_copy(pool, "123456789", 9);
    case PAYLOAD_ZERO_FRINGES:
        bytes = random_payload(stream, pool, count, may_repeat);
        bits_fill(bytes, 0, count / 3, false);
        bits_fill(bytes, count - count / 3, count / 3, false);
        set_bit(bytes, count, count / 2);
        return bytes;
    case PAYLOAD_SHORT_PERIOD:
        bytes = periodic_payload(stream, pool, count, SHORT_PERIOD_BYTES);
        set_bit(bytes, count, count - 1);
        return bytes;
    case PAYLOAD_RANDOM:
    case PAYLOAD_PERIODIC:
    case PAYLOAD_ZERO_PARITY:
    case PAYLOAD_ONES_PARITY:
    case PAYLOAD_ZERO_CRC:
        break;
    }
    bytes = random_payload(stream, pool, count, may_repeat);
    /* Else a lost last bit, or a short payload that happens to be zeros, would prove nothing. */
    if (!open_end) {
        set_bit(bytes, count, count - 1);
    }
    return bytes;
}

static block_list cut_evenly(bit_string whole, size_t parts, arena *pool) {
    bit_string *items = arena_alloc(pool, parts * sizeof *items);
    for (size_t i = 0; i < parts; i++) {
        size_t start = i * whole.count / parts;
        items[i] = bits_slice(pool, whole, start, (i + 1) * whole.count / parts - start);
    }
    return (block_list){items, parts};
}

static bool is_steered(payload_kind payload) {
    return payload == PAYLOAD_ZERO_PARITY || payload == PAYLOAD_ONES_PARITY ||
           payload == PAYLOAD_ZERO_CRC;
}

/* Soft strings of zeros, which have the wanted sizes; or the wanted integers. */
static value blank_value(const field *described, const sample_input *wanted, arena *pool) {
    value whole = {.list = {0}};
    for (int64_t i = 0; i < (wanted ? max_of(wanted->parts, 1) : 1); i++) {
        value item = {.number = !wanted ? described->min
                                : i     ? wanted->further[i - 1]
                                        : wanted->number};
        if (FIELD_TYPES[described->type].symbol) {
            item.soft = soft_view(arena_zeroed(pool, (size_t)item.number), (size_t)item.number);
        }
        element_add(pool, described->type, &whole, item);
    }
    return whole;
}

bool payload_fill(const operation *op, const bound_sample *wanted, bool open_end,
                  random_stream *stream, arena *pool, record *in) {
    const sample_input *steered = NULL;
    uint8_t *steered_bytes = NULL;
    in->present = low_ones((unsigned)op->inputs.count);
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        const sample_input *input = wanted->of[i];
        if (input && input->given) {
            in->values[i] = *input->given;
        } else if (field_is_number(described)) {
            in->values[i].number = input ? input->number : field_least(described);
        } else if (FIELD_TYPES[described->type].element != FIELD_BITS) {
            in->values[i] = blank_value(described, input, pool);
        } else {
            sample_input least;
            if (!input) {
                least = (sample_input){.number = described->min};
                input = &least;
            }
            uint8_t *bytes = make_string(op, input, open_end, stream, pool);
            in->values[i].bits = bits_view(bytes, (size_t)input->number);
            if (described->type == FIELD_BLOCKS) {
                in->values[i].blocks =
                    cut_evenly(in->values[i].bits, (size_t)max_of(input->parts, 1), pool);
            } else if (is_steered(input->payload)) {
                steered = wanted->of[i];
                steered_bytes = bytes;
            }
        }
    }
    return !steered || steer_parity(steered, op, in, steered_bytes, pool);
}
