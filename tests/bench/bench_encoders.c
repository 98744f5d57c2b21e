/* Prints "NAME NANOSECONDS" for one largest block of the turbo or the LDPC code: the best of
 * several rounds, in CPU time. */
#include "base/random.h"
#include "model/ldpc/fast_encoder.h"
#include "model/lte/shared_channel.h"
#include "model/nr/shared_channel.h"
#include "tests/bench/clock.h"
#include "tests/bench/itpp_turbo.h"

#include <stdio.h>
#include <stdlib.h>

enum { K = TURBO_LARGEST_K, LDPC_K = LDPC_MAX_KB * LDPC_MAX_ZC, BLOCKS = 64, ROUNDS = 15 };

static arena results;
static bit_string blocks[BLOCKS], ldpc_blocks[BLOCKS];
static size_t next_block;

static void encode(void) {
    error_info error;
    coded_streams d;
    arena_reset(&results);
    if (!turbo_encode(&(workspace){.pool = &results, .error = &error},
                      blocks[next_block++ % BLOCKS], 0, &d)) {
        abort();
    }
}

static void encode_code_block(void) {
    error_info error;
    bit_string data = bits_view(blocks[next_block++ % BLOCKS].bytes, K - 24), e;
    arena_reset(&results);
    if (!lte_codeblock_encode(&(workspace){.pool = &results, .error = &error}, data, true,
                              (turbo_selection){.N_cb = turbo_K_w(K)}, 3 * (int64_t)K, &e)) {
        abort();
    }
}

static void encode_ldpc_at(cpu_level level) {
    error_info error;
    ldpc_code code;
    arena_reset(&results);
    if (!ldpc_code_of(&(workspace){.error = &error}, 1, LDPC_MAX_ZC, &code)) {
        abort();
    }
    ldpc_encode_fast(&results, &code, ldpc_blocks[next_block++ % BLOCKS], level);
}

static void encode_ldpc(void) {
    encode_ldpc_at(cpu_best_level());
}

static void encode_ldpc_without_avx512(void) {
    encode_ldpc_at(cpu_best_level() == CPU_AVX512 ? CPU_AVX2 : cpu_best_level());
}

static void encode_ldpc_code_block(void) {
    error_info error;
    bit_string data = bits_view(ldpc_blocks[next_block++ % BLOCKS].bytes, LDPC_K - 24), f;
    ldpc_transmission sent = {
        .bg = 1, .Zc = LDPC_MAX_ZC, .N_cb = 3 * (int64_t)LDPC_K, .Qm = 6, .E = 3 * (int64_t)LDPC_K};
    arena_reset(&results);
    if (!nr_codeblock_encode(&(workspace){.pool = &results, .error = &error}, data, true, sent,
                             &f)) {
        abort();
    }
}

int main(void) {
    arena pool = {0};
    random_stream stream = random_for(0, "bench");
    for (size_t i = 0; i < BLOCKS; i++) {
        blocks[i] = random_bits(&stream, &pool, K);
        ldpc_blocks[i] = random_bits(&stream, &pool, LDPC_K);
    }
    struct {
        const char *name;
        void (*run)(void);
        int calls;
        double best;
    } timed[] = {
        {"encode", encode, 4000, 0},
        {"code-block", encode_code_block, 2000, 0},
        {"ldpc", encode_ldpc, 4000, 0},
        {"ldpc-without-avx512", encode_ldpc_without_avx512, 4000, 0},
        {"ldpc-code-block", encode_ldpc_code_block, 2000, 0},
#ifdef HAVE_ITPP
        {"itpp", itpp_turbo_encode_6144, 100, 0},
#endif
    };
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < COUNT_OF(timed); i++) {
            double start = cpu_ns();
            for (int call = 0; call < timed[i].calls; call++) {
                timed[i].run();
            }
            double each = (cpu_ns() - start) / timed[i].calls;
            timed[i].best = round == 0 || each < timed[i].best ? each : timed[i].best;
        }
    }
    for (size_t i = 0; i < COUNT_OF(timed); i++) {
        printf("%s %.1f\n", timed[i].name, timed[i].best);
    }
    arena_free(&pool);
    arena_free(&results);
    return 0;
}
