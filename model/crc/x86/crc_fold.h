/* Folding by carry-less multiplication, for vectors of any size.
 *
 * A word W of 64 bits, with n bits behind it, adds W x^(n+32) to the state (see crc_residue.h).
 * Modulo G that power of x is a constant of 32 bits, so one multiplication turns the word into
 * 96 bits that stand at the end of the message. `to_end` holds these constants for the last
 * words, in the message's order. Earlier blocks of two words are moved on a stride at a time, by
 * `across_stride`, and added to the block that they land on.
 *
 * The including file defines TARGET, STRIDE_VECTORS, the type `vector` and
 *     vector_load(bytes)          as they stand in memory
 *     vector_load_blocks(bytes)   each block as a number of 128 bits
 *     vector_repeat(block)        in every lane
 *     vector_add_first(v, block)  added to the first lane
 *     vector_fold(v, pairs, sum)  sum, plus each word of v times its constant
 *     vector_sum(v)               the sum of the lanes
 * and gets fold_prepare and fold_run for its crc_path. */
#ifndef MODEL_CRC_X86_CRC_FOLD_H
#define MODEL_CRC_X86_CRC_FOLD_H

#include "model/crc/residue.h"
#include "model/crc/x86/crc_block.h"

enum { VECTOR_BYTES = sizeof(vector), STRIDE_BYTES = STRIDE_VECTORS * VECTOR_BYTES };
_Static_assert(2 * STRIDE_BYTES <= 8 * CRC_TAIL_WORDS, "to_end must cover two strides");

static void fold_prepare(crc_engine *engine) {
    uint32_t power = residue_of_32(engine, 1);
    for (size_t word = CRC_TAIL_WORDS; word-- > 0;) {
        engine->to_end[word] = power;
        power = residue_shift(engine, power, 64);
    }
    power = residue_shift(engine, 1, 8 * STRIDE_BYTES);
    engine->across_stride[0] = residue_shift(engine, power, 64);
    engine->across_stride[1] = power;
}

/* The constants for the words that start `size` bytes before the end. */
static inline const void *constants_before_end(const crc_engine *engine, size_t size) {
    return engine->to_end + CRC_TAIL_WORDS - size / 8;
}

/* Takes all whole strides, of which there is one at least, to the end of the message. */
TARGET static inline vector fold_strides(const crc_engine *engine, __m128i state,
                                         const uint8_t *bytes, size_t size) {
    vector sums[STRIDE_VECTORS];
#pragma GCC unroll 8
    for (size_t i = 0; i < STRIDE_VECTORS; i++) {
        sums[i] = vector_load_blocks(bytes + i * VECTOR_BYTES);
    }
    sums[0] = vector_add_first(sums[0], state);
    vector across = vector_repeat(block_load(engine->across_stride));
    for (; size >= 2 * STRIDE_BYTES; size -= STRIDE_BYTES) {
        bytes += STRIDE_BYTES;
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIDE_VECTORS; i++) {
            sums[i] = vector_fold(sums[i], across, vector_load_blocks(bytes + i * VECTOR_BYTES));
        }
    }
    vector total = {0};
#pragma GCC unroll 8
    for (size_t i = 0; i < STRIDE_VECTORS; i++) {
        total = vector_fold(
            sums[i], vector_load(constants_before_end(engine, size - i * VECTOR_BYTES)), total);
    }
    return total;
}

TARGET static uint32_t fold_run(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                                size_t size) {
    const uint8_t *end = bytes + size;
    /* The state is added to the first 32 bits, whichever step takes them. */
    __m128i pending = _mm_set_epi32((int)state, 0, 0, 0);
    vector total = {0};
    if (size >= STRIDE_BYTES) {
        total = fold_strides(engine, pending, bytes, size);
        pending = _mm_setzero_si128();
        size %= STRIDE_BYTES;
    }
    for (; size >= VECTOR_BYTES; size -= VECTOR_BYTES) {
        total = vector_fold(vector_add_first(vector_load_blocks(end - size), pending),
                            vector_load(constants_before_end(engine, size)), total);
        pending = _mm_setzero_si128();
    }
    __m128i sum = vector_sum(total);
    for (; size; size -= CRC_BLOCK_BYTES) {
        sum = block_fold(block_load_number(end - size) ^ pending,
                         block_load(constants_before_end(engine, size)), sum);
        pending = _mm_setzero_si128();
    }
    uint64_t above_32 = (uint64_t)_mm_cvtsi128_si64(_mm_srli_si128(sum, 4));
    return residue_of_64(engine, above_32) ^ (uint32_t)_mm_cvtsi128_si32(sum);
}

#endif
