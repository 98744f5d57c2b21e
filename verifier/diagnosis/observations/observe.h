/* Says what the answers show, where they show no cause. */
#ifndef VERIFIER_DIAGNOSIS_OBSERVATIONS_OBSERVE_H
#define VERIFIER_DIAGNOSIS_OBSERVATIONS_OBSERVE_H

#include "verifier/diagnosis/observations/conditions.h"
#include "verifier/diagnosis/search.h"

typedef struct {
    inquiry *whole;
    const evidence *facts;
    quantity_list *quantities; /* made when first needed */
    /* NULL, or the cases of `facts` and then more, by cost only, to narrow a bound. */
    const evidence *with_probes;
    arena pool;
} observer;

/* `lots` says what each exhibit is, by cost. */
condition observe_lots(observer *self, const lot *lots, condition_kind wanted);

/* Whether the wrong answers follow a plain rule, so that many faults would fail the same cases. */
bool follows_plain_rule(observer *self);

/* "It aborts just where ...". NULL where no condition holds. */
json_t *group_bounds(observer *self, outcome_group group);

/* Adds what there is to say of a group that has no cause. `is_alone`: all other cases pass. */
void observe_group(observer *self, outcome_group group, bool is_alone, json_t *diagnosis);

/* "the 12 aborts" */
json_t *group_scope(const evidence *facts, outcome_group group);
/* Gives the finding back. Where the evidence is a sample, it then says so. */
json_t *with_sample_scope(const evidence *facts, json_t *finding);

#endif
