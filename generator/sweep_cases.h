/* The cases of one chunk of a sweep. */
#ifndef GENERATOR_SWEEP_CASES_H
#define GENERATOR_SWEEP_CASES_H

#include "generator/family.h"

typedef struct {
    const sweep_part *part;
    int64_t setting; /* of the part's `for_each` */
    bool second;     /* the damaged or misaddressed word */
} chunk_plan;

/* A serial is its point's number times this, plus its payload's. */
int64_t part_stride(const sweep_part *part);
int64_t axis_length(const sweep_axis *axis);

/* Free the cursor. */
void *chunk_open(const case_unit *unit, const chunk_plan *plan, uint64_t seed);
pull_result chunk_pull(void *opened, arena *pool, test_case *item, error_info *error);
void chunk_extend(void *opened, case_series *series);

#endif
