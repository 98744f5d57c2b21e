/* The ways in which a programmer gets a formula wrong in one place. */
#ifndef FAULTS_SOLVABLE_FORMULAS_REWRITES_H
#define FAULTS_SOLVABLE_FORMULAS_REWRITES_H

#include "faults/solvable/formulas/formula.h"

typedef enum {
    SLIP_USUAL,       /* another rounding or comparison; a lost term, bound or branch */
    SLIP_NARROW,      /* an integer with too few bits */
    SLIP_PLAUSIBLE,   /* another variable or number, off by one */
    SLIP_FAR_FETCHED, /* a term, a factor or a bound that does not belong there */
    SLIP_RANK_COUNT
} slip_rank;

/* False ends the visits. */
typedef bool (*rewrite_visitor)(void *context, const formula *wrong);

/* They use the first `quantities` only. Some come twice, and some are right. */
bool visit_rewrites(const formula *right, size_t quantities, slip_rank rank, rewrite_visitor visit,
                    void *context);

/* The whole formula stops at that bound, or starts again there. */
bool visit_bounded(const formula *right, int64_t bound, rewrite_visitor visit, void *context);

/* With `part` in the place of that quantity. False if that is too long. */
bool formula_with_part(const formula *whole, size_t quantity, const formula *part, formula *made);

/* `test ? wrong : right`. False if that is too long. */
bool formula_on_occasion(const formula *test, const formula *wrong, const formula *right,
                         formula *made);

#endif
