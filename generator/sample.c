#include "generator/sample.h"

#include "base/linear.h"
#include "operations/loopback.h"
#include "operations/probe.h"

/* Very large payloads repeat, so that their files compress. The period is prime: no stride or block
 * size hides behind it. */
enum { REPEAT_FROM_BITS = 6000, PERIOD_BYTES = 127, DAMAGE_TRIES = 64 };

static uint8_t *random_payload(random_stream *stream, arena *pool, size_t count) {
    if (count < REPEAT_FROM_BITS) {
        return random_bytes(stream, pool, count);
    }
    const uint8_t *period = random_bytes(stream, pool, 8 * (size_t)PERIOD_BYTES);
    size_t size = bytes_for(count);
    uint8_t *bytes = arena_alloc(pool, size);
    for (size_t done = 0; done < size; done += PERIOD_BYTES) {
        memcpy(bytes + done, period, size - done < PERIOD_BYTES ? size - done : PERIOD_BYTES);
    }
    return bytes;
}

/* A CRC is affine in the data, so the first bits can be solved for any parity. */
static bool steer_parity(const sample *wanted, const operation *sender, const record *in,
                         uint8_t *data, arena *pool) {
    size_t free_bits = wanted->size < 24 ? (size_t)wanted->size : 24;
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

static uint8_t *make_payload(const sample *wanted, random_stream *stream, arena *pool) {
    size_t count = (size_t)wanted->size;
    uint8_t *bytes = NULL;
    switch (wanted->payload) {
    case PAYLOAD_ZEROS:
    case PAYLOAD_ONES:
        bytes = bits_alloc(pool, count);
        bits_fill(bytes, 0, count, wanted->payload == PAYLOAD_ONES);
        return bytes;
    case PAYLOAD_ONE_BIT:
        bytes = bits_alloc(pool, count);
        bit_flip(bytes, (size_t)wanted->detail);
        return bytes;
    case PAYLOAD_ZERO_CORE:
        bytes = bits_alloc(pool, count);
        bit_flip(bytes, 0);
        bits_put_word(bytes, count - 1, 1, 1);
        return bytes;
    case PAYLOAD_NUMBER:
        bytes = arena_alloc(pool, sizeof(uint64_t));
        store_big_endian(bytes, (uint64_t)wanted->detail << (64 - count));
        return bytes;
    case PAYLOAD_DIGITS:
        return arena_copy(pool, "123456789", 9);
    case PAYLOAD_ZERO_FRINGES:
        bytes = random_payload(stream, pool, count);
        bits_fill(bytes, 0, count / 3, false);
        bits_fill(bytes, count - count / 3, count / 3, false);
        bits_put_word(bytes, count / 2, 1, 1);
        return bytes;
    case PAYLOAD_RANDOM:
    case PAYLOAD_ZERO_PARITY:
    case PAYLOAD_ONES_PARITY:
    case PAYLOAD_ZERO_CRC:
        break;
    }
    bytes = random_payload(stream, pool, count);
    /* Else a lost last bit, or a short payload that happens to be zeros, would prove nothing. */
    if (count) {
        bits_put_word(bytes, count - 1, 1, 1);
    }
    return bytes;
}

bool sample_inputs(const sample *wanted, const operation *sender, random_stream *stream,
                   arena *pool, record *in) {
    in->present = low_ones((unsigned)sender->inputs.count);
    for (size_t i = 1; i < sender->inputs.count; i++) {
        in->values[i].number = wanted->others[i - 1];
    }
    if (field_is_number(&sender->inputs.items[0])) {
        in->values[0].number = wanted->size;
        return true;
    }
    uint8_t *data = make_payload(wanted, stream, pool);
    in->values[0].bits = bits_view(data, (size_t)wanted->size);
    bool steered = wanted->payload == PAYLOAD_ZERO_PARITY ||
                   wanted->payload == PAYLOAD_ONES_PARITY || wanted->payload == PAYLOAD_ZERO_CRC;
    return !steered || steer_parity(wanted, sender, in, data, pool);
}

void sample_receive(test_case *item, const operation *receiver) {
    record in;
    loopback_inputs(item->op, &item->in, &item->out, receiver, &in);
    item->op = receiver;
    item->in = in;
}

bool sample_damage(test_case *item, random_stream *stream, arena *pool) {
    const value intact = item->in.values[0];
    int64_t size = case_size(item);
    error_info unused;
    for (int tries = 0; size && tries < DAMAGE_TRIES; tries++) {
        item->in.values[0] = intact;
        if (loopback_flip(item->op, &item->in, (size_t)random_between(stream, 0, size - 1), pool) &&
            case_complete(item, pool, &unused) && !case_has_flag(item, FLAG_ALL_ZERO)) {
            return true;
        }
    }
    return false;
}
