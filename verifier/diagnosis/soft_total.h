/* How large a rate recovery's sums can get. Beyond a bound, right receivers differ. */
#ifndef VERIFIER_DIAGNOSIS_SOFT_TOTAL_H
#define VERIFIER_DIAGNOSIS_SOFT_TOTAL_H

#include "operations/operation.h"

/* Up to this total in one position, no receiver clips. */
enum { UNCLIPPED_SOFT_TOTAL = 63 };

/* The most that the magnitudes of soft inputs add up to in one position of an output; else 0. */
int largest_soft_total(const operation *op, const record *in, arena *pool);

#endif
