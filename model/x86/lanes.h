/* Vectors of 16-bit lanes, for kernels that are written once and compiled for two widths. Define
 * LANES first: 16 for AVX2, or 32 for AVX-512. Sums wrap. */
#ifndef MODEL_X86_LANES_H
#define MODEL_X86_LANES_H

#include "base/cpu.h"
#include "base/memory.h"

#include <immintrin.h>

#if LANES == 32
#define LANES_TARGET TARGET_AVX512
#define ON_LANES(name) _mm512_##name
typedef __m512i lanes;
typedef __m256i lane_bytes;
#else
#define LANES_TARGET TARGET_AVX2
#define ON_LANES(name) _mm256_##name
typedef __m256i lanes;
typedef __m128i lane_bytes;
#endif

#define LANES_INLINE LANES_TARGET __attribute__((always_inline)) static inline
#define UNROLLED _Pragma("GCC unroll 64")

#define lanes_of(number) ON_LANES(set1_epi16)((short)(number))
#define lanes_add ON_LANES(add_epi16)
#define lanes_sub ON_LANES(sub_epi16)
#define lanes_mul ON_LANES(mullo_epi16)
#define lanes_max ON_LANES(max_epi16)
#define lanes_min ON_LANES(min_epi16)

typedef union {
    lanes all;
    int16_t at[LANES];
} lane_array;

/* Aligned, and not zeroed. */
static inline void *lanes_alloc(arena *pool, size_t size) {
    uint8_t *bytes = arena_alloc(pool, size + sizeof(lanes));
    return bytes + (-(uintptr_t)bytes & (sizeof(lanes) - 1));
}

#if LANES == 32

LANES_INLINE bool lanes_are_zero(lanes x) {
    return !_mm512_test_epi32_mask(x, x);
}

/* A bit for each lane in which `one` is greater: for lane n, bit n * LANE_MASK_STRIDE. */
enum { LANE_MASK_STRIDE = 1 };
LANES_INLINE uint32_t lanes_greater(lanes one, lanes other) {
    return _mm512_cmpgt_epi16_mask(one, other);
}

/* Lane n of lanes_permute(x, lanes_control(from)) is lane from[n] of x. */
LANES_INLINE lanes lanes_control(lanes from) {
    return from;
}

LANES_INLINE lanes lanes_permute(lanes x, lanes control) {
    return _mm512_permutexvar_epi16(control, x);
}

/* even[0], odd[0], even[1], odd[1]..., in two vectors. */
LANES_INLINE void lanes_interleave(lanes even, lanes odd, lanes both[2]) {
    lanes low = _mm512_unpacklo_epi16(even, odd), high = _mm512_unpackhi_epi16(even, odd);
    both[0] = _mm512_permutex2var_epi64(low, _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11), high);
    both[1] = _mm512_permutex2var_epi64(low, _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15), high);
}

LANES_INLINE lanes lanes_of_first(lanes x) {
    return _mm512_broadcastw_epi16(_mm512_castsi512_si128(x));
}

LANES_INLINE lane_bytes load_16_bytes_each(const int8_t *const *sources, size_t offset) {
    return _mm256_loadu2_m128i((const __m128i_u *)(sources[16] + offset),
                               (const __m128i_u *)(sources[0] + offset));
}

#define ON_LANE_BYTES(name) _mm256_##name

#else

LANES_INLINE bool lanes_are_zero(lanes x) {
    return _mm256_testz_si256(x, x);
}

enum { LANE_MASK_STRIDE = 2 };
LANES_INLINE uint32_t lanes_greater(lanes one, lanes other) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi16(one, other));
}

/* Numbers of bytes, with the top bit set where the byte lies in the other half. */
LANES_INLINE lanes lanes_control(lanes from) {
    lanes bytes = lanes_add(lanes_mul(from, lanes_of(0x0202)), lanes_of(0x0100));
    lanes upper = _mm256_setr_m128i(_mm_setzero_si128(), _mm_set1_epi8(0x10));
    return _mm256_add_epi8(bytes ^ upper, _mm256_set1_epi8(0x70));
}

LANES_INLINE lanes lanes_permute(lanes x, lanes control) {
    lanes swapped = _mm256_permute4x64_epi64(x, 0x4e);
    return _mm256_shuffle_epi8(x, control) |
           _mm256_shuffle_epi8(swapped, control ^ _mm256_set1_epi8(-0x80));
}

LANES_INLINE void lanes_interleave(lanes even, lanes odd, lanes both[2]) {
    lanes low = _mm256_unpacklo_epi16(even, odd), high = _mm256_unpackhi_epi16(even, odd);
    both[0] = _mm256_permute2x128_si256(low, high, 0x20);
    both[1] = _mm256_permute2x128_si256(low, high, 0x31);
}

LANES_INLINE lanes lanes_of_first(lanes x) {
    return _mm256_broadcastw_epi16(_mm256_castsi256_si128(x));
}

LANES_INLINE lane_bytes load_16_bytes_each(const int8_t *const *sources, size_t offset) {
    return _mm_loadu_si128((const __m128i_u *)(sources[0] + offset));
}

#define ON_LANE_BYTES(name) _mm_##name

#endif

enum { LANES_LEAST_ROWS = 16 };

/* Lane n of rows[t] becomes sources[n][t] * 2^shift, for LANES_LEAST_ROWS rows or more. */
LANES_TARGET static inline void lanes_transpose(const int8_t *const sources[LANES], size_t count,
                                                int shift, lanes *rows) {
    for (size_t done = 0; done < count; done += 16) {
        size_t first = done + 16 <= count ? done : count - 16;
        lane_bytes x[5][16];
        UNROLLED for (int i = 0; i < 16; i++) {
            x[0][i] = load_16_bytes_each(sources + i, first);
        }
        /* Four perfect shuffles transpose 16 by 16. */
        UNROLLED for (int round = 0; round < 4; round++) {
            UNROLLED for (int i = 0; i < 8; i++) {
                x[round + 1][2 * i] = ON_LANE_BYTES(unpacklo_epi8)(x[round][i], x[round][i + 8]);
                x[round + 1][2 * i + 1] =
                    ON_LANE_BYTES(unpackhi_epi8)(x[round][i], x[round][i + 8]);
            }
        }
        UNROLLED for (size_t i = 0; i < 16; i++) {
            rows[first + i] = lanes_mul(ON_LANES(cvtepi8_epi16)(x[4][i]), lanes_of(1 << shift));
        }
    }
}

#endif
