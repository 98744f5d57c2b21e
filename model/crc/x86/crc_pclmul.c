/* Folding with vectors of one block. */
#include "model/crc/x86/crc_paths.h"

#ifdef __x86_64__
#include "model/crc/x86/crc_block.h"

#define TARGET BLOCK_TARGET
enum { STRIDE_VECTORS = 8 };
typedef __m128i vector;

#define vector_load block_load
#define vector_load_blocks block_load_number
#define vector_repeat(block) (block)
#define vector_add_first _mm_xor_si128
#define vector_fold block_fold
#define vector_sum(blocks) (blocks)

#include "model/crc/x86/crc_fold.h"

static bool runs_here(void) {
    __builtin_cpu_init(); /* engines are built by constructors, which may run before its own */
    return __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("ssse3");
}

const crc_path CRC_PCLMUL = {"pclmul", runs_here, fold_prepare, fold_run};
#endif
