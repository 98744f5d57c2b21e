/* The choice of the LDPC base graph: TS 38.212 6.2.2 and 7.2.2. */
#ifndef MODEL_NR_GRAPH_CHOICE_H
#define MODEL_NR_GRAPH_CHOICE_H

#include "model/workspace.h"

typedef struct {
    int64_t num, den;
} code_rate;

/* Where base graph 2 serves. */
typedef struct nr_graph_choice nr_graph_choice;
struct nr_graph_choice {
    int64_t longest_at_any_rate;
    int64_t longest_at_mid_rate;
    code_rate mid_rate;
    code_rate low_rate; /* at any size */
    bool (*run)(workspace *work, const nr_graph_choice *clause, int64_t A, code_rate R,
                int64_t *bg);
};

extern const nr_graph_choice NR_GRAPH_CHOICE;

/* Refuses a rate of 1 or more. */
bool nr_check_rate(workspace *work, code_rate R);

/* Whether the rate is so near a bound that matters at this size that single precision may put it on
 * either side. A quarter itself is exact there; 0.67 is not. */
bool nr_rate_is_too_close(int64_t A, code_rate R);

static inline bool nr_graph_select(workspace *work, int64_t A, code_rate R, int64_t *bg) {
    const nr_graph_choice *clause = IN_USE(work, NR_GRAPH_CHOICE);
    return clause->run(work, clause, A, R, bg);
}

#endif
