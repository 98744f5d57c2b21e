/* A condition on a case's numbers that parts some failures exactly from the other cases. */
#ifndef VERIFIER_DIAGNOSIS_OBSERVATIONS_CONDITIONS_H
#define VERIFIER_DIAGNOSIS_OBSERVATIONS_CONDITIONS_H

#include "verifier/diagnosis/observations/quantities.h"

typedef enum { LOT_FAILING, LOT_OTHER, LOT_NEITHER } lot;

typedef struct {
    const char *phrase; /* "E is 32,768 or more"; NULL where none is beyond chance */
    bool is_bound;      /* it has one part, and that is no list of values */
    const char *rivals; /* "K is 6,144", where these cases fit that as well; or NULL */
    size_t also_met;    /* by so many of the other cases; 0 for one that is exact */
} condition;

typedef enum {
    CONDITION_EXACT,
    CONDITION_LIMIT,  /* code stops at bounds, so a bound needs fewer cases to show it */
    CONDITION_NEEDED, /* failing that, one that all failures and no more others meet */
} condition_kind;

/* `lots` says what each exhibit is, by cost. */
condition find_condition(const quantity_list *quantities, const lot *lots, size_t count,
                         condition_kind wanted, arena *pool);

/* log2 of the ways to choose `some` of `all`. */
double bits_of_choice(size_t some, size_t all);

#endif
