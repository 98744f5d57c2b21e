#include "model/gold/sequence.h"

#include "base/bit_words.h"

static uint32_t advance(uint32_t x, uint32_t taps) {
    return x >> 1 | (uint32_t)__builtin_parity(x & taps) << 30;
}

/* 7.2 */
static bit_string plain_sequence(arena *pool, const gold_code *code, uint32_t c_init,
                                 size_t length) {
    uint8_t *c = bits_alloc(pool, length);
    uint32_t x1 = code->x1_start, x2 = c_init;
    for (int64_t n = -code->N_c; n < (int64_t)length; n++) {
        if (n >= 0) {
            bit_add(c, (size_t)n, (x1 ^ x2) & 1);
        }
        x1 = advance(x1, code->x1_taps);
        x2 = advance(x2, code->x2_taps);
    }
    return bits_view(c, length);
}

/* The fast path, for the standard's taps. A sequence that obeys a polynomial obeys its square too,
 * so x1[n + 62] = x1[n + 6] ^ x1[n], and likewise x2: a window of 62 bits gives the next 56. */
enum { WINDOW_BITS = 62, STRIDE_BITS = 56 };

typedef struct {
    uint64_t x1, x2; /* x[n] is the top bit */
} windows;

static uint64_t first_window(uint32_t start, uint32_t taps) {
    uint64_t window = (uint64_t)word_reverse(start, 31) << 33;
    for (unsigned known = 31; known < WINDOW_BITS; known += 28) {
        uint64_t sum = 0;
        for (unsigned i = 0; i < 4; i++) {
            sum ^= taps >> i & 1 ? window << i : 0;
        }
        window = (window & top_ones(31)) | sum >> 31;
    }
    return window & top_ones(WINDOW_BITS);
}

static inline windows slide(windows at, unsigned bits) {
    uint64_t x1_next = at.x1 ^ at.x1 << 6, x2_next = at.x2 ^ at.x2 << 2 ^ at.x2 << 4 ^ at.x2 << 6;
    return (windows){at.x1 << bits | (x1_next & top_ones(bits)) >> (WINDOW_BITS - bits),
                     at.x2 << bits | (x2_next & top_ones(bits)) >> (WINDOW_BITS - bits)};
}

static bit_string packed_sequence(arena *pool, const gold_code *code, uint32_t c_init,
                                  size_t length) {
    windows at = {first_window(code->x1_start, code->x1_taps), first_window(c_init, code->x2_taps)};
    for (int64_t left = code->N_c; left > 0; left -= STRIDE_BITS) {
        at = slide(at, (unsigned)min_of(left, STRIDE_BITS));
    }
    uint8_t *c = arena_alloc(pool, bytes_for(length) + SPARE_BYTES);
    for (size_t n = 0; n < length; n += STRIDE_BITS) {
        store_big_endian(c + n / 8, at.x1 ^ at.x2);
        at = slide(at, STRIDE_BITS);
    }
    return bits_view(c, length);
}

static bool generate(workspace *work, const gold_code *code, int64_t c_init, int64_t length,
                     bit_string *c) {
    if (c_init < 0 || c_init > INT32_MAX) {
        return FAIL(work->error, "c_init does not fit the register's 31 bits");
    }
    *c = (code == &GOLD_CODE ? packed_sequence : plain_sequence)(work->pool, code, (uint32_t)c_init,
                                                                 (size_t)length);
    return true;
}

const gold_code GOLD_CODE = {
    .x1_taps = 1 << 3 | 1 << 0,
    .x2_taps = 1 << 3 | 1 << 2 | 1 << 1 | 1 << 0,
    .x1_start = 1,
    .N_c = 1600,
    .run = generate,
};
