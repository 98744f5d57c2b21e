/* The numbers at which a procedure changes its course. Any of them can be typed wrongly. */
#ifndef FAULTS_THRESHOLDS_H
#define FAULTS_THRESHOLDS_H

#include "faults/fault.h"

enum { RATE_UNIT = 1000000000 };

typedef enum {
    FORM_ALONE,
    FORM_BLOCK_SIZE, /* the divisor of the block count moves with it */
    FORM_RATE,       /* a fraction, in parts of RATE_UNIT */
} threshold_form;

typedef struct {
    const char *name;
    constant_id which;
    /* For the catalogue: the nearest values that change an answer, then the likely mix-ups. */
    int64_t wrong[5];
    const char *meaning, *scope;
    threshold_form form;
} threshold;

/* The last has no name. */
extern const threshold THRESHOLDS[];

/* The one that a catalogued fault gets wrong, or NULL. */
const threshold *threshold_of(const fault *known);
int64_t threshold_get(const threshold *one, const rules *within);
/* It has no id and no text. */
fault threshold_fault(const threshold *one, int64_t typed);

#endif
