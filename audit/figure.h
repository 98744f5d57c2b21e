/* A number as a document states it, with the precision that its digits show. */
#ifndef AUDIT_FIGURE_H
#define AUDIT_FIGURE_H

#include "formats/text.h"
#include "operations/value.h"

typedef enum {
    RELATION_EQUAL,
    RELATION_BELOW,
    RELATION_AT_MOST,
    RELATION_ABOVE,
    RELATION_AT_LEAST,
} relation;

/* In that order, and then NULL. */
extern const char *const RELATION_NAMES[];

typedef struct {
    relation relation;
    double value;
    double low, high; /* what rounds to it */
    int digits;       /* significant */
    bool percent;
} figure;

/* "25", "1.5e-5", "0.39%", or the exact "2^-24". The relation is left at equal. */
bool figure_parse(const char *typed, figure *stated, error_info *error);
/* Equal means that `computed` rounds to the figure. A bound is taken exactly. */
bool figure_holds(const figure *stated, double computed);
/* In the figure's unit, and with more digits than it has. */
short_text figure_text_like(const figure *stated, double computed);

/* "5.96e-8", "0.033", "434" */
short_text real_text(double number, int digits);

#endif
