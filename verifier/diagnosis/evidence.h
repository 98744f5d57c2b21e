/* An operation's cases with their outcomes, held in memory so that many faults can be tried. */
#ifndef VERIFIER_DIAGNOSIS_EVIDENCE_H
#define VERIFIER_DIAGNOSIS_EVIDENCE_H

#include "verifier/run/replay.h"

/* Each group of failures may have a cause of its own. */
typedef enum {
    GROUP_WRONG,
    GROUP_CRASHED,
    GROUP_REFUSED,
    GROUP_HUNG,
    GROUP_PASSED,
    GROUP_COUNT
} outcome_group;

typedef struct {
    test_case item;
    uint64_t order; /* in the run */
    outcome_group group;
    size_t cost;
    /* Of a wrong answer. The run keeps only some of them whole. */
    uint64_t digest;
    const record *got; /* may be NULL */
    double
        weight; /* in bits: how unlikely it is to be matched by chance; 0 if its bits are right */
} exhibit;

typedef struct {
    const run *result;
    const operation *op;
    const tally *sum;
    const exhibit **by_cost, **by_order;
    size_t count;
    size_t in_group[GROUP_COUNT];
    bool complete; /* else a sample, as of a long sweep */
    arena pool;
} evidence;

/* Free it whatever this returns. */
bool evidence_gather(evidence *facts, const run *result, const operation *op, error_info *error);
void evidence_free(evidence *facts);

/* Of an answer that the run did not have. Both last as long as the pool, and need no freeing. */
const exhibit *exhibit_of(const evidence *facts, const test_case *item, const answer *result,
                          arena *pool);
const evidence *evidence_with(const evidence *facts, const exhibit *const *more, size_t count,
                              arena *pool);

/* All of the operation's answers: from memory if they are there, else from their source. */
bool evidence_replay(const evidence *facts, replay_visitor visit, void *context, error_info *error);

/* The outputs, as bits, that the implementation ever gives. */
static inline unsigned outputs_given(const evidence *facts) {
    return facts->sum->optional_given | operation_required_outputs(facts->op);
}

/* Picks up to `wanted` exhibits of each group, spread over its cheaper half. */
typedef struct {
    const evidence *facts;
    size_t wanted;
    size_t met[GROUP_COUNT];
} spread;

/* For each exhibit in turn, by cost: how many it stands for, or 0 if it is not picked. */
size_t spread_pick(spread *self, const exhibit *next);

/* Those that a fault can explain: not unsupported, missing or not run. */
bool is_answer(outcome which);
int64_t answers_in(const totals *counts);
outcome_group group_of(outcome which);

#endif
