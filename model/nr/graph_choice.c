#include "model/nr/graph_choice.h"

#include <inttypes.h>
#include <stdlib.h>

bool nr_check_rate(workspace *work, code_rate R) {
    return R.num < R.den ||
           FAIL(work->error, "the rate is %" PRId64 "/%" PRId64 ", but must be below 1", R.num,
                R.den);
}

static bool at_most(code_rate R, code_rate bound) {
    return R.num * bound.den <= R.den * bound.num;
}

bool nr_rate_is_too_close(int64_t A, code_rate R) {
    /* Two terms, their quotient and the bound are each rounded to 24 bits. */
    enum { TRUSTED_BITS = 22 };
    const nr_graph_choice *clause = &NR_GRAPH_CHOICE;
    bool is_mid = A <= clause->longest_at_mid_rate;
    code_rate bound = is_mid ? clause->mid_rate : clause->low_rate;
    int64_t gap = llabs(R.num * bound.den - R.den * bound.num);
    return A > clause->longest_at_any_rate && (gap || is_mid) &&
           gap <= (R.den * bound.num) >> TRUSTED_BITS;
}

static bool choose(workspace *work, const nr_graph_choice *clause, int64_t A, code_rate R,
                   int64_t *bg) {
    bool second = A <= clause->longest_at_any_rate ||
                  (A <= clause->longest_at_mid_rate && at_most(R, clause->mid_rate)) ||
                  at_most(R, clause->low_rate);
    *bg = second ? 2 : 1;
    return nr_check_rate(work, R);
}

const nr_graph_choice NR_GRAPH_CHOICE = {.longest_at_any_rate = 292,
                                         .longest_at_mid_rate = 3824,
                                         .mid_rate = {67, 100},
                                         .low_rate = {1, 4},
                                         .run = choose};
