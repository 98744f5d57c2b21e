/* One constituent decoder, with a window of the trellis in each lane, and yet exact.
 *
 * A recursion starts each window from a guess. Then each starts again from where its neighbour
 * ended, and runs until its metrics, less that of state 0, are those of the first run: from there
 * on nothing would change. Surviving paths soon merge, so as a rule that takes a few dozen steps.
 * If a window's end does change, its neighbour runs yet again. What remains is the recursion over
 * the whole trellis.
 *
 * Metrics are kept only at marks, SPAN steps apart. The backward recursion finds the forward
 * metrics between two marks again, which costs less than fetching them from the second cache. */
#ifndef MODEL_TURBO_X86_RECURSIONS_H
#define MODEL_TURBO_X86_RECURSIONS_H

#include "model/turbo/trellis.h"
#include "model/x86/lanes.h"

/* 16 bits hold the spread of a forward and a backward metric, and 8 branches. */
enum { SPAN = 8 };
/* The spans over which the backward recursion warms up. */
enum { WARM = 6 };

/* With AVX2's 16 registers, unrolled backward steps only spill more of their metrics. */
#if LANES == 32
#define BACKWARD_STEPS UNROLLED
#else
#define BACKWARD_STEPS _Pragma("GCC unroll 1")
#endif

typedef struct {
    lanes of[TURBO_STATES];
} lane_metrics;

/* Where a row goes in the other decoder's order, and which control moves its lanes. */
typedef struct {
    uint16_t row, control;
} route;

/* How metrics pass from window to window, in one direction. */
typedef struct {
    lanes from;          /* a control that fetches each lane's neighbour */
    lanes inner;         /* all ones where there is one */
    lane_metrics outer;  /* for the other lanes: the block's own end; else 0 */
    lane_metrics latest; /* what the windows last started from */
} hand_over;

typedef struct {
    size_t rows;
    lanes *systematic, *parity, *input;
    route *routes;
    lanes *controls;
    lanes *other_input;
    lanes *posteriors; /* in the other decoder's order; NULL if not wanted */
    lane_metrics *alpha_marks, *beta_marks;
    hand_over forward, backward;
} constituent;

LANES_INLINE lanes plus_branch(lanes metric, unsigned state, unsigned c, lanes input,
                               lanes parity) {
    bool parity_is_0 = !turbo_parity_bit(state, c);
    if (c) {
        return parity_is_0 ? lanes_add(metric, parity) : metric;
    }
    return lanes_add(metric, parity_is_0 ? lanes_add(input, parity) : input);
}

LANES_INLINE lane_metrics step_forward(lane_metrics alpha, lanes input, lanes parity) {
    lane_metrics later;
    UNROLLED for (unsigned edge = 0; edge < TURBO_STATES; edge++) {
        /* Two states that differ in s3 meet, by opposite inputs. */
        unsigned state = edge & ~1U, c = edge & 1;
        later.of[turbo_next_state(state, c)] =
            lanes_max(plus_branch(alpha.of[state], state, c, input, parity),
                      plus_branch(alpha.of[state + 1], state + 1, !c, input, parity));
    }
    return later;
}

/* Without `alpha`, the posterior is left out. */
LANES_INLINE lane_metrics step_backward(lane_metrics beta, lanes input, lanes parity,
                                        const lane_metrics *alpha, lanes *posterior) {
    lane_metrics earlier;
    lanes best[2] = {0};
    UNROLLED for (unsigned state = 0; state < TURBO_STATES; state++) {
        lanes onward[2];
        UNROLLED for (unsigned c = 0; c < 2; c++) {
            onward[c] = plus_branch(beta.of[turbo_next_state(state, c)], state, c, input, parity);
            if (alpha) {
                lanes path = lanes_add(alpha->of[state], onward[c]);
                best[c] = state ? lanes_max(best[c], path) : path;
            }
        }
        earlier.of[state] = lanes_max(onward[0], onward[1]);
    }
    *posterior = lanes_sub(best[0], best[1]);
    return earlier;
}

LANES_INLINE lane_metrics less_state_0(lane_metrics metrics) {
    UNROLLED for (unsigned state = 1; state < TURBO_STATES; state++) {
        metrics.of[state] = lanes_sub(metrics.of[state], metrics.of[0]);
    }
    metrics.of[0] = lanes_of(0);
    return metrics;
}

/* A mark leaves state 0 out. */
LANES_INLINE void set_mark(lane_metrics *mark, lane_metrics metrics) {
    UNROLLED for (unsigned state = 1; state < TURBO_STATES; state++) {
        mark->of[state] = metrics.of[state];
    }
}

LANES_INLINE lane_metrics at_mark(const lane_metrics *mark) {
    lane_metrics metrics;
    UNROLLED for (unsigned state = 0; state < TURBO_STATES; state++) {
        metrics.of[state] = state ? mark->of[state] : lanes_of(0);
    }
    return metrics;
}

LANES_INLINE bool meets_mark(const lane_metrics *mark, lane_metrics metrics) {
    lanes differences = lanes_of(0);
    UNROLLED for (unsigned state = 1; state < TURBO_STATES; state++) {
        differences |= mark->of[state] ^ metrics.of[state];
    }
    return lanes_are_zero(differences);
}

LANES_INLINE void hand_on(hand_over *link, const lane_metrics *ends) {
    UNROLLED for (unsigned state = 1; state < TURBO_STATES; state++) {
        link->latest.of[state] =
            (lanes_permute(ends->of[state], link->from) & link->inner) | link->outer.of[state];
    }
}

static inline size_t spans_in(size_t rows) {
    return (rows + SPAN - 1) / SPAN;
}

/* Both recursions give true when, run `again`, they meet the marks of the run before. */
LANES_TARGET static bool run_forward(const constituent *code, bool again) {
    const lanes *input = code->input, *parity = code->parity;
    lane_metrics alpha = at_mark(&code->forward.latest), *mark = code->alpha_marks;
    for (size_t row = 0, rows = code->rows; row < rows; row += SPAN, mark++) {
        if (again && meets_mark(mark, alpha)) {
            return true;
        }
        set_mark(mark, alpha);
        if (row + SPAN <= rows) {
            UNROLLED for (size_t i = 0; i < SPAN; i++) {
                alpha = step_forward(alpha, input[row + i], parity[row + i]);
            }
        } else {
            for (size_t i = row; i < rows; i++) {
                alpha = step_forward(alpha, input[i], parity[i]);
            }
        }
        alpha = less_state_0(alpha);
    }
    set_mark(mark, alpha);
    return false;
}

LANES_INLINE lane_metrics decode_span(const constituent *code, size_t span, size_t steps,
                                      lane_metrics beta) {
    size_t first = span * SPAN;
    const lanes *input = code->input + first, *parity = code->parity + first;
    lane_metrics alphas[SPAN];
    alphas[0] = at_mark(&code->alpha_marks[span]);
    UNROLLED for (size_t i = 1; i < SPAN; i++) {
        alphas[i] =
            i < steps ? step_forward(alphas[i - 1], input[i - 1], parity[i - 1]) : alphas[0];
    }
    BACKWARD_STEPS for (size_t left = SPAN; left; left--) {
        size_t i = left - 1;
        if (i >= steps) {
            continue;
        }
        lanes posterior;
        beta = step_backward(beta, input[i], parity[i], &alphas[i], &posterior);
        lanes extrinsic = ON_LANES(mulhrs_epi16)(lanes_sub(posterior, input[i]), lanes_of(3 << 13));
        extrinsic = lanes_min(lanes_max(extrinsic, lanes_of(-TURBO_MOST_EXTRINSIC)),
                              lanes_of(TURBO_MOST_EXTRINSIC));
        route to = code->routes[first + i];
        lanes control = code->controls[to.control];
        code->other_input[to.row] =
            lanes_permute(lanes_add(extrinsic, code->systematic[first + i]), control);
        if (code->posteriors) {
            code->posteriors[to.row] = lanes_permute(posterior, control);
        }
    }
    return less_state_0(beta);
}

LANES_TARGET static bool run_backward(const constituent *shared, bool again) {
    /* A copy, since a store of a vector may alias anything. */
    const constituent code = *shared;
    lane_metrics beta = at_mark(&shared->backward.latest);
    for (size_t span = spans_in(code.rows); span--;) {
        if (again && meets_mark(&code.beta_marks[span + 1], beta)) {
            return true;
        }
        set_mark(&code.beta_marks[span + 1], beta);
        size_t steps = code.rows - span * SPAN;
        beta = steps >= SPAN ? decode_span(&code, span, SPAN, beta)
                             : decode_span(&code, span, steps, beta);
    }
    set_mark(&code.beta_marks[0], beta);
    return false;
}

/* A better guess for the backward recursion, whose second runs are dear: the metrics alone, over
 * the first steps of each window. */
LANES_TARGET static void guess_backward(constituent *code) {
    size_t rows = code->rows < WARM * SPAN ? code->rows : WARM * SPAN;
    lane_metrics beta = {0};
    if (rows == WARM * SPAN) {
        beta = at_mark(&code->beta_marks[WARM]);
    }
    lanes unused;
    while (rows--) {
        beta = step_backward(beta, code->input[rows], code->parity[rows], NULL, &unused);
        if (rows % SPAN == 0) {
            beta = less_state_0(beta);
        }
    }
    hand_on(&code->backward, &beta);
}

LANES_TARGET static void run_constituent(constituent *code) {
    for (bool again = false; !run_forward(code, again); again = true) {
        hand_on(&code->forward, &code->alpha_marks[spans_in(code->rows)]);
    }
    if (!lanes_are_zero(code->backward.inner)) {
        guess_backward(code);
    }
    for (bool again = false; !run_backward(code, again); again = true) {
        hand_on(&code->backward, &code->beta_marks[0]);
    }
}

#endif
