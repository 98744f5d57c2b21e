/* Kinds of fault for any step's numbers: a constant, a rounding, or a table of sizes. */
#ifndef FAULTS_NUMBER_KINDS_H
#define FAULTS_NUMBER_KINDS_H

#include "faults/kinds.h"

/* With the id NAME/WRONG. */
fault mistyped_number(const char *name, step_member member, int64_t wrong, const char *meaning,
                      operation_set scope);

/* A member that is a `rounding`. */
typedef struct {
    const char *name;
    step_member member;
    const char *meaning, *mend;
    operation_set scope;
} quotient;

#define MEND_CEILING "Round the whole quotient up, as (a + b - 1) / b."

typedef struct {
    const char *name, *text;
    rounding round;
} wrong_rounding;

extern const wrong_rounding ROUNDED_DOWN, ROUNDED_UP, ROUNDED_TO_NEAREST, EXACT_FIT_SKIPPED;

void add_rounding(quotient place, wrong_rounding way);
/* The usual ways to get each wrong. */
void add_ceiling(quotient place);
void add_floor(quotient place);

/* For a member that is a size_table: each entry missing, and too high by `typo` unless that is 0.
 */
void add_size_table(const char *name, step_member table, const char *title, int32_t typo,
                    operation_set scope);

#endif
