/* Blocks of 128 bits, which every folding kernel ends with. */
#ifndef MODEL_CRC_X86_CRC_BLOCK_H
#define MODEL_CRC_X86_CRC_BLOCK_H

#include <immintrin.h>

#define BLOCK_TARGET __attribute__((target("pclmul,ssse3")))

/* Selectors of a carry-less multiplication. A block's first word is its high one, while the first
 * of a pair of constants is the low one. */
enum { FIRST_WORDS = 0x01, SECOND_WORDS = 0x10 };

static inline __m128i block_byte_reversal(void) {
    return _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

static inline __m128i block_load(const void *bytes) {
    return _mm_loadu_si128(bytes);
}

BLOCK_TARGET static inline __m128i block_load_number(const void *bytes) {
    return _mm_shuffle_epi8(block_load(bytes), block_byte_reversal());
}

BLOCK_TARGET static inline __m128i block_fold(__m128i block, __m128i pair, __m128i sum) {
    return sum ^ _mm_clmulepi64_si128(block, pair, FIRST_WORDS) ^
           _mm_clmulepi64_si128(block, pair, SECOND_WORDS);
}

#endif
