/* Every number by which cases differ: their fields' values and lengths, and those of their steps.
 */
#ifndef VERIFIER_DIAGNOSIS_OBSERVATIONS_QUANTITIES_H
#define VERIFIER_DIAGNOSIS_OBSERVATIONS_QUANTITIES_H

#include "verifier/diagnosis/budget.h"
#include "verifier/diagnosis/evidence.h"

enum { MOST_QUANTITIES = 120, ABSENT = -1 };

typedef struct {
    const char *name; /* "E in lte.turbo.ratematch" */
    bool is_input;    /* of the operation itself */
    bool counts_bits;
    bool is_flag;    /* 1 where the case has the flag of that name */
    int64_t *values; /* for the exhibits, by cost; of a step that runs several times, the largest */
} quantity;

/* Flags apart, each varies, and no two alike. The operation's own come first. */
typedef struct {
    quantity items[MOST_QUANTITIES];
    size_t count;
} quantity_list;

/* Leaves the steps out if the budget does not last. */
quantity_list *quantities_of(const evidence *facts, budget *time, arena *pool);

#endif
