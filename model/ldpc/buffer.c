#include "model/ldpc/buffer.h"

#include <inttypes.h>

/* Table 5.4.2.1-2 */
static int64_t start(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb, int64_t rv) {
    return clause->round_k0(clause->start_column[code->bg - 1][rv] * N_cb, code->N) * code->Zc;
}

static bool buffer_sizes(workspace *work, const ldpc_buffer *clause,
                         const ldpc_buffer_config *config, ldpc_buffer_size *size) {
    ldpc_code code;
    if (!ldpc_code_of(work, config->bg, config->Zc, &code)) {
        return false;
    }
    if (config->C < 1 || config->rv < 0 || config->rv > 3) {
        return FAIL(work->error, "C must be 1 or more, and rv 0 to 3");
    }
    int64_t N_ref =
        clause->round_N_ref(config->tbs_lbrm * clause->rate_den, config->C * clause->rate_num);
    int64_t N_cb = config->tbs_lbrm ? min_of(code.N, N_ref) : code.N;
    if (N_cb < code.K) {
        return FAIL(work->error,
                    "tbs_lbrm = %" PRId64 " leaves a buffer of %" PRId64 " bits for C = %" PRId64
                    ", but a code block has K = %" PRId64,
                    config->tbs_lbrm, N_cb, config->C, code.K);
    }
    *size = (ldpc_buffer_size){N_cb, clause->start(clause, &code, N_cb, config->rv)};
    return true;
}

const ldpc_buffer LDPC_BUFFER = {.rate_num = 2,
                                 .rate_den = 3,
                                 .round_N_ref = floor_div,
                                 .start_column = {{0, 17, 33, 56}, {0, 13, 25, 43}},
                                 .round_k0 = floor_div,
                                 .start = start,
                                 .run = buffer_sizes};

static bool share(workspace *work, const ldpc_shares *clause, const ldpc_share_config *config,
                  int64_t *E) {
    int64_t unit = config->Qm * config->N_L;
    int64_t C = config->C;
    if (config->r < 0 || config->r >= C) {
        return FAIL(work->error, "r is %" PRId64 ", but must be below C = %" PRId64, config->r, C);
    }
    if (unit < 1 || config->G % unit) {
        return FAIL(work->error, "G is %" PRId64 ", but must be a multiple of Qm * N_L = %" PRId64,
                    config->G, unit);
    }
    int64_t U = config->G / unit;
    if (U < C) {
        return FAIL(work->error,
                    "G is %" PRId64 ", but must be at least C * Qm * N_L = %" PRId64
                    ", so that every code block is sent",
                    config->G, C * unit);
    }
    *E = unit * (config->r <= C - U % C - 1 ? clause->round_first : clause->round_last)(U, C);
    return true;
}

const ldpc_shares LDPC_SHARES = {.round_first = floor_div, .round_last = ceil_div, .run = share};
