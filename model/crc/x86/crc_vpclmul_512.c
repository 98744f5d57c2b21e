/* Folding with vectors of four blocks. */
#include "model/crc/x86/crc_paths.h"

#ifdef __x86_64__
#include "model/crc/x86/crc_block.h"

#define TARGET __attribute__((target("pclmul,vpclmulqdq,avx512f,avx512bw")))
enum { STRIDE_VECTORS = 4 };
typedef __m512i vector;

#define vector_load _mm512_loadu_si512
#define vector_repeat _mm512_broadcast_i32x4

TARGET static inline vector vector_load_blocks(const void *bytes) {
    return _mm512_shuffle_epi8(vector_load(bytes), vector_repeat(block_byte_reversal()));
}

TARGET static inline vector vector_add_first(vector blocks, __m128i block) {
    return blocks ^ _mm512_zextsi128_si512(block);
}

TARGET static inline vector vector_fold(vector blocks, vector pairs, vector sum) {
    return sum ^ _mm512_clmulepi64_epi128(blocks, pairs, FIRST_WORDS) ^
           _mm512_clmulepi64_epi128(blocks, pairs, SECOND_WORDS);
}

TARGET static inline __m128i vector_sum(vector blocks) {
    __m256i half = _mm512_castsi512_si256(blocks) ^ _mm512_extracti64x4_epi64(blocks, 1);
    return _mm256_castsi256_si128(half) ^ _mm256_extracti128_si256(half, 1);
}

#include "model/crc/x86/crc_fold.h"

TARGET uint32_t crc_fold_512(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                             size_t size) {
    return fold_run(engine, state, bytes, size);
}

static bool runs_here(void) {
    return CRC_VPCLMUL_256.runs_here() && __builtin_cpu_supports("avx512f") &&
           __builtin_cpu_supports("avx512bw");
}

const crc_path CRC_VPCLMUL_512 = {"vpclmul-512", runs_here, fold_prepare, crc_fold_512};
#endif
