#include "base/cpu.h"
#include "model/ldpc/encoder_paths.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 4
#define KERNEL TARGET_AVX2
#define BYTE_ORDER_OF_WORDS _mm_set_epi64x(0x08090a0b0c0d0e0f, 0x0001020304050607)
#define TO_BIG_ENDIAN(words)                                                                       \
    (vector) _mm256_shuffle_epi8((__m256i)(words), _mm256_broadcastsi128_si256(BYTE_ORDER_OF_WORDS))
#include "model/ldpc/encoder_kernel.h"

KERNEL void ldpc_parity_avx2(const ldpc_code *code, const uint8_t *c, uint8_t *d) {
    add_parity(code, c, d);
}
#endif
