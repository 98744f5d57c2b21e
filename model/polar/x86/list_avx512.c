/* List decoding on four positions of eight paths at once. */
#include "base/cpu.h"
#include "model/polar/list.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET TARGET_AVX512
typedef __m512i vector;

#define vector_zero _mm512_setzero_si512
#define vector_add _mm512_add_epi16
#define vector_add_saturated _mm512_adds_epi16
#define vector_subtract _mm512_sub_epi16
#define vector_magnitude _mm512_abs_epi16
#define vector_min _mm512_min_epi16
#define vector_max _mm512_max_epi16
#define vector_shift_right _mm512_srai_epi16
#define vector_shuffle _mm512_shuffle_epi8
#define vector_repeat _mm512_broadcast_i32x4
#define vector_fold(all, with)                                                                     \
    with(with(_mm512_castsi512_si128(all), _mm512_extracti32x4_epi32(all, 1)),                     \
         with(_mm512_extracti32x4_epi32(all, 2), _mm512_extracti32x4_epi32(all, 3)))
#define vector_signs_of_four(positions) _mm512_movepi16_mask(_mm512_load_si512(positions))

TARGET static inline vector vector_join(const __m128i *positions) {
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_set_m128i(positions[1], positions[0])),
                              _mm256_set_m128i(positions[3], positions[2]), 1);
}

/* The shuffle that gives every path the values from `first` on. */
TARGET static inline vector vector_spreading(short first) {
    const vector from_0 = _mm512_set_epi64(
        0x0706070607060706, 0x0706070607060706, 0x0504050405040504, 0x0504050405040504,
        0x0302030203020302, 0x0302030203020302, 0x0100010001000100, 0x0100010001000100);
    return _mm512_add_epi8(from_0, _mm512_set1_epi8((char)(2 * first)));
}

#include "model/polar/x86/list_kernel.h"

TARGET void list_search_avx512(arena *pool, const list_problem *problem,
                               list_survivors *survivors) {
    search_list(pool, problem, survivors);
}
#endif
