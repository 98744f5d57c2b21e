/* List decoding on two positions of eight paths at once. */
#include "base/cpu.h"
#include "model/polar/list.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET TARGET_AVX2
typedef __m256i vector;

#define vector_zero _mm256_setzero_si256
#define vector_add _mm256_add_epi16
#define vector_add_saturated _mm256_adds_epi16
#define vector_subtract _mm256_sub_epi16
#define vector_magnitude _mm256_abs_epi16
#define vector_min _mm256_min_epi16
#define vector_max _mm256_max_epi16
#define vector_shift_right _mm256_srai_epi16
#define vector_shuffle _mm256_shuffle_epi8
#define vector_repeat _mm256_broadcastsi128_si256
#define vector_fold(all, with) with(_mm256_castsi256_si128(all), _mm256_extracti128_si256(all, 1))
#define vector_join(positions) _mm256_set_m128i((positions)[1], (positions)[0])

TARGET static inline uint32_t vector_signs_of_four(const __m128i *positions) {
    const vector *pairs = (const vector *)positions;
    vector bytes = _mm256_permute4x64_epi64(_mm256_packs_epi16(pairs[0], pairs[1]), 0xd8);
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

/* The shuffle that gives every path the values from `first` on. */
TARGET static inline vector vector_spreading(short first) {
    const vector from_0 = _mm256_set_epi64x(0x0302030203020302, 0x0302030203020302,
                                            0x0100010001000100, 0x0100010001000100);
    return _mm256_add_epi8(from_0, _mm256_set1_epi8((char)(2 * first)));
}

#include "model/polar/x86/list_kernel.h"

TARGET void list_search_avx2(arena *pool, const list_problem *problem, list_survivors *survivors) {
    search_list(pool, problem, survivors);
}
#endif
