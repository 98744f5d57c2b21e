/* Folding with vectors of two blocks. */
#include "model/crc/x86/crc_paths.h"

#ifdef __x86_64__
#include "model/crc/x86/crc_block.h"

#define TARGET __attribute__((target("pclmul,vpclmulqdq,avx2")))
enum { STRIDE_VECTORS = 4 };
typedef __m256i vector;

#define vector_load _mm256_loadu_si256
#define vector_repeat _mm256_broadcastsi128_si256

TARGET static inline vector vector_load_blocks(const void *bytes) {
    return _mm256_shuffle_epi8(vector_load(bytes), vector_repeat(block_byte_reversal()));
}

TARGET static inline vector vector_add_first(vector blocks, __m128i block) {
    return blocks ^ _mm256_zextsi128_si256(block);
}

TARGET static inline vector vector_fold(vector blocks, vector pairs, vector sum) {
    return sum ^ _mm256_clmulepi64_epi128(blocks, pairs, FIRST_WORDS) ^
           _mm256_clmulepi64_epi128(blocks, pairs, SECOND_WORDS);
}

TARGET static inline __m128i vector_sum(vector blocks) {
    return _mm256_castsi256_si128(blocks) ^ _mm256_extracti128_si256(blocks, 1);
}

#include "model/crc/x86/crc_fold.h"

static bool runs_here(void) {
    return CRC_PCLMUL.runs_here() && __builtin_cpu_supports("vpclmulqdq") &&
           __builtin_cpu_supports("avx2");
}

const crc_path CRC_VPCLMUL_256 = {"vpclmul-256", runs_here, fold_prepare, fold_run};
#endif
