/* Layered min-sum on 64 checks at once. */
#include "base/cpu.h"
#include "model/ldpc/layers.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET TARGET_AVX512
typedef __m512i vector;

#define vector_load(at) _mm512_loadu_si512((const void *)(at))
#define vector_store(at, values) _mm512_storeu_si512((void *)(at), values)
#define vector_repeat _mm512_set1_epi8
#define vector_add _mm512_add_epi8
#define vector_subtract _mm512_sub_epi8
#define vector_add_saturated _mm512_adds_epi8
#define vector_subtract_saturated _mm512_subs_epi8
#define vector_reduce _mm512_subs_epu8
#define vector_magnitude _mm512_abs_epi8
#define vector_min _mm512_min_epu8
#define vector_max _mm512_max_epu8
#define vector_shift_right _mm512_srli_epi16
#define vector_signs _mm512_movepi8_mask
#define vector_zeros(values) _mm512_testn_epi8_mask(values, values)

/* A test takes the port that the minima leave idle; moving the signs to a mask would not. */
TARGET static inline vector vector_negate_where(vector values, vector negative) {
    return _mm512_mask_sub_epi8(values, _mm512_test_epi8_mask(negative, vector_repeat(INT8_MIN)),
                                _mm512_setzero_si512(), values);
}

TARGET static inline vector vector_where_equal(vector a, vector b, vector then, vector otherwise) {
    return _mm512_mask_blend_epi8(_mm512_cmpeq_epi8_mask(a, b), otherwise, then);
}

TARGET static inline vector vector_reverse_eights(vector values) {
    const __m128i order = _mm_set_epi64x(0x08090a0b0c0d0e0f, 0x0001020304050607);
    return _mm512_shuffle_epi8(values, _mm512_broadcast_i32x4(order));
}

#include "model/ldpc/x86/layers_kernel.h"

const layers_path LAYERS_AVX512 = {start, iterate, read_beliefs, decide};
#endif
