#include "model/ldpc/fast_encoder.h"

#define LANES 2
#define KERNEL
#include "model/ldpc/encoder_kernel.h"

void ldpc_parity_portable(const ldpc_code *code, const uint8_t *c, uint8_t *d) {
    add_parity(code, c, d);
}

bool ldpc_fast_path_suits(const ldpc_code *code) {
    for (int e = 0; e < code->graph->entry_count; e++) {
        const ldpc_entry *entry = &code->graph->entries[e];
        if (entry->V[code->set] >= (entry->column > code->graph->kb ? 1 : 1024)) {
            return false;
        }
    }
    return true;
}

bit_string ldpc_encode_fast(arena *pool, const ldpc_code *code, bit_string c, cpu_level level) {
    uint8_t padded[LDPC_MAX_KB * LDPC_MAX_ZC / 8 + LDPC_SLACK_BYTES];
    size_t given = bytes_for(c.count);
    memcpy(padded, c.bytes, given);
    padded[given - 1] &= last_byte_mask(c.count);
    memset(padded + given, 0, bytes_for((size_t)code->K) + LDPC_SLACK_BYTES - given);

    size_t N = (size_t)code->N;
    bit_range *fillers = arena_alloc(pool, sizeof *fillers + bytes_for(N) + LDPC_SLACK_BYTES);
    *fillers = ldpc_fillers(code, code->K - c.count);
    uint8_t *d = (uint8_t *)(fillers + 1);
    size_t unsent = (size_t)(LDPC_UNSENT_COLUMNS * code->Zc);
    size_t sent = (size_t)code->K - unsent;
    d[sent / 8] = 0;
    bits_copy(d, 0, padded, unsent, sent);

    switch (level) {
#ifdef __x86_64__
    case CPU_AVX512:
        ldpc_parity_avx512(code, padded, d);
        break;
    case CPU_AVX2:
        ldpc_parity_avx2(code, padded, d);
        break;
#endif
    default:
        ldpc_parity_portable(code, padded, d);
    }
    d[bytes_for(N) - 1] &= last_byte_mask(N);
    return (bit_string){d, (uint32_t)N, fillers->count > 0};
}
