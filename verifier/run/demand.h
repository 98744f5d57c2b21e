/* Which selected cases are owed, under --require-all or in responses. A script that was written for
 * an older edition owes nothing newer, unless it asks for that by --edition or by a pattern. */
#ifndef VERIFIER_RUN_DEMAND_H
#define VERIFIER_RUN_DEMAND_H

#include "verifier/run/selection.h"

/* A case is owed if any of the parts selects it. */
typedef struct {
    selection *parts;
    size_t part_count;
} demand;

/* It lives in the pool. */
bool demand_make(demand *owed, const selection *wanted, case_source *source, arena *pool,
                 error_info *error);
/* Of a selected case. */
bool demand_covers(const demand *owed, const case_unit *unit, const test_case *item);
/* False when no case of the unit can be owed. */
bool demand_reaches(const demand *owed, const case_unit *unit);
/* As selection_find. */
bool demand_find(const demand *owed, case_source *source, size_t unit, bool *found,
                 error_info *error);

#endif
