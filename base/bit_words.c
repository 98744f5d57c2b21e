#include "base/bit_words.h"

bit_string bits_joined(arena *pool, bit_string first, bit_string second) {
    uint8_t *bytes = bits_duplicate(pool, first, second.count);
    if (second.count) {
        bits_copy(bytes, first.count, second.bytes, 0, second.count);
    }
    return bits_view(bytes, (size_t)first.count + second.count);
}

/* Swaps the upper right and the lower left quarter of squares whose side is twice `half`. */
static inline void swap_quarters(word_pair *upper, word_pair *lower, unsigned half) {
    uint64_t right_halves = UINT64_MAX / ((UINT64_C(1) << half) + 1);
    word_pair change = (*upper ^ *lower >> half) & right_halves;
    *upper ^= change;
    *lower ^= change << half;
}

/* Three of the six rounds, on eight rows that stay in registers meanwhile. */
static inline __attribute__((always_inline)) void three_rounds(word_pair *rows, unsigned apart) {
    word_pair held[8];
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; i++) {
        held[i] = rows[i * apart];
    }
#pragma GCC unroll 3
    for (unsigned round = 0; round < 3; round++) {
        unsigned half = 4U >> round;
#pragma GCC unroll 8
        for (unsigned i = 0; i < 8; i++) {
            if (!(i & half)) {
                swap_quarters(&held[i], &held[i | half], half * apart);
            }
        }
    }
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; i++) {
        rows[i * apart] = held[i];
    }
}

void transpose_word_pairs(word_pair rows[64]) {
    for (size_t first = 0; first < 8; first++) {
        three_rounds(rows + first, 8);
    }
    for (size_t first = 0; first < 64; first += 8) {
        three_rounds(rows + first, 1);
    }
}
