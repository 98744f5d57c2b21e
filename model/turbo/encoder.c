#include "model/turbo/encoder.h"

#include "model/turbo/packed.h"

#include <inttypes.h>

/* 5.1.3.2.1. Adds the parity to z, and gives the last state. */
static unsigned plain_parity(const turbo_encoder *code, unsigned state, bit_string c, uint8_t *z) {
    for (size_t k = 0; k < c.count; k++) {
        bit_add(z, k, turbo_step(code, &state, bit_at(c.bytes, k)));
    }
    return state;
}

/* 5.1.3.2.2: the input is the feedback, so zeros enter the register. */
static unsigned close_trellis(const turbo_encoder *code, unsigned state) {
    unsigned tail = 0;
    for (int step = 0; step < 3; step++) {
        unsigned c = (unsigned)__builtin_parity(state & code->feedback);
        tail = tail << 2 | c << 1 | turbo_step(code, &state, c);
    }
    return tail;
}

bool turbo_fillers_fit(workspace *work, const char *name, bit_string bits, int64_t F) {
    if (F < 0 || F >= bits.count) {
        return FAIL(work->error,
                    "F is %" PRId64 ", but must be below the %u bits that %s gives the block", F,
                    bits.count, name);
    }
    return bits_all_zero(bits_view(bits.bytes, (size_t)F)) ||
           FAIL(work->error, "the first %" PRId64 " bits of %s are fillers, so they must be 0", F,
                name);
}

static bool encode(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                   coded_streams *streams) {
    bit_string inputs[2] = {c};
    if (!turbo_interleave(work, c, &inputs[1]) || !turbo_fillers_fit(work, "data", c, F)) {
        return false;
    }
    if (inputs[1].count != c.count) {
        return FAIL(work->error, "the interleaver changed the block's size");
    }
    size_t K = c.count;
    uint8_t *d[STREAM_COUNT] = {bits_duplicate(work->pool, c, 64), bits_alloc(work->pool, K + 64),
                                bits_alloc(work->pool, K + 64)};
    unsigned tail = 0;
    for (size_t i = 0; i < 2; i++) {
        unsigned state = code == &TURBO_ENCODER
                             ? turbo_packed_parity(inputs[i], d[1 + i])
                             : plain_parity(code, code->first_state[i], inputs[i], d[1 + i]);
        tail = tail << 6 | code->close(code, state);
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        for (size_t k = 0; k < TURBO_STREAM_TAIL; k++) {
            bit_add(d[i], K + k, tail >> (TURBO_TAIL_BITS - 1 - code->tail[i][k]) & 1);
        }
        streams->d[i] = bits_view(d[i], K + TURBO_STREAM_TAIL);
        if (F && i < 2) {
            bits_fill(d[i], 0, (size_t)F, false);
            streams->d[i] =
                bits_with_fillers(work->pool, streams->d[i], &(bit_range){0, (uint32_t)F}, 1);
        }
    }
    return true;
}

const turbo_encoder TURBO_ENCODER = {
    .feedback = 013,
    .parity = 015,
    .first_state = {0, 0},
    .tail = {{0, 3, 6, 9}, {1, 4, 7, 10}, {2, 5, 8, 11}},
    .close = close_trellis,
    .run = encode,
};
