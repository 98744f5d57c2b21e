/* The numbers at which a procedure changes its course. Any of them can be typed wrongly, and
 * diagnosis solves for each. A step must bear any value from half of the right one to double. */
#ifndef FAULTS_THRESHOLDS_H
#define FAULTS_THRESHOLDS_H

#include "faults/fault.h"

enum { RATE_UNIT = 1000000000 };

typedef enum {
    FORM_ALONE,
    FORM_BLOCK_SIZE, /* `second`, the divisor of the block count, moves with it */
    FORM_RATE,       /* a fraction over `second`, in parts of RATE_UNIT */
} threshold_form;

typedef struct threshold {
    const char *name;
    step_member member;
    const char *meaning;
    operation_set scope;
    /* For the catalogue: the nearest values that change an answer, then the likely mix-ups. */
    int64_t wrong[5];
    threshold_form form;
    step_member second;
    const struct threshold *next;
} threshold;

/* For a family of faults: adds it, and a fault for each of its wrong values. */
const threshold *add_threshold(threshold one);
/* The first of all. */
const threshold *catalogue_thresholds(void);

int64_t threshold_get(const threshold *one, const workspace *within);
/* It has no id and no text. */
fault threshold_fault(const threshold *one, int64_t typed);

#endif
