#include "model/ldpc/graph.h"

#include <inttypes.h>

/* Zc = a 2^j, for a = 2, 3, 5, 7, 9, 11, 13, 15. */
int ldpc_lifting_set(int64_t Zc) {
    if (Zc < 2 || Zc > LDPC_MAX_ZC) {
        return -1;
    }
    int64_t odd_part = Zc >> __builtin_ctzll((uint64_t)Zc);
    return odd_part <= 15 ? (int)(odd_part / 2) : -1;
}

bool ldpc_code_of(workspace *work, int64_t bg, int64_t Zc, ldpc_code *code) {
    if (bg != 1 && bg != 2) {
        return FAIL(work->error, "bg is %" PRId64 ", but must be 1 or 2", bg);
    }
    int set = ldpc_lifting_set(Zc);
    if (set < 0) {
        return FAIL(work->error,
                    "Zc is %" PRId64 ", but must be a lifting size: 2, 3, 5, 7, 9, 11, 13 or 15 "
                    "times a power of two, up to 384",
                    Zc);
    }
    const ldpc_graph *graph = bg == 1 ? IN_USE(work, LDPC_GRAPH_1) : IN_USE(work, LDPC_GRAPH_2);
    *code = (ldpc_code){.graph = graph,
                        .bg = bg,
                        .Zc = Zc,
                        .set = set,
                        .K = graph->kb * Zc,
                        .N = (graph->kb + graph->rows - LDPC_UNSENT_COLUMNS) * Zc};
    return true;
}

bool ldpc_check_data_bits(workspace *work, const ldpc_code *code, int64_t K_prime) {
    int64_t least = LDPC_UNSENT_COLUMNS * code->Zc + 1;
    return (K_prime >= least && K_prime <= code->K) ||
           FAIL(work->error,
                "the code block has %" PRId64 " bits, but base graph %" PRId64 " at Zc = %" PRId64
                " takes %" PRId64 " to %" PRId64,
                K_prime, code->bg, code->Zc, least, code->K);
}
