/* Layered min-sum on 32 checks at once. */
#include "base/cpu.h"
#include "model/ldpc/layers.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET TARGET_AVX2
typedef __m256i vector;

#define vector_load(at) _mm256_loadu_si256((const void *)(at))
#define vector_store(at, values) _mm256_storeu_si256((void *)(at), values)
#define vector_repeat _mm256_set1_epi8
#define vector_add _mm256_add_epi8
#define vector_subtract _mm256_sub_epi8
#define vector_add_saturated _mm256_adds_epi8
#define vector_subtract_saturated _mm256_subs_epi8
#define vector_reduce _mm256_subs_epu8
#define vector_magnitude _mm256_abs_epi8
#define vector_min _mm256_min_epu8
#define vector_max _mm256_max_epu8
#define vector_shift_right _mm256_srli_epi16
#define vector_signs(values) (uint32_t) _mm256_movemask_epi8(values)
#define vector_zeros(values) vector_signs(_mm256_cmpeq_epi8(values, _mm256_setzero_si256()))

TARGET static inline vector vector_negate_where(vector values, vector negative) {
    return _mm256_sign_epi8(values, negative | vector_repeat(1));
}

TARGET static inline vector vector_where_equal(vector a, vector b, vector then, vector otherwise) {
    return _mm256_blendv_epi8(otherwise, then, _mm256_cmpeq_epi8(a, b));
}

TARGET static inline vector vector_reverse_eights(vector values) {
    const __m128i order = _mm_set_epi64x(0x08090a0b0c0d0e0f, 0x0001020304050607);
    return _mm256_shuffle_epi8(values, _mm256_broadcastsi128_si256(order));
}

#include "model/ldpc/x86/layers_kernel.h"

const layers_path LAYERS_AVX2 = {start, iterate, read_beliefs, decide};
#endif
