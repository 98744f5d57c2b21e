/* A condition on a case's numbers that parts some failures exactly from the other cases. */
#ifndef VERIFIER_DIAGNOSIS_OBSERVATIONS_CONDITIONS_H
#define VERIFIER_DIAGNOSIS_OBSERVATIONS_CONDITIONS_H

#include "verifier/diagnosis/observations/quantities.h"

typedef enum { LOT_FAILING, LOT_OTHER, LOT_NEITHER } lot;

typedef struct {
    const char *phrase; /* "E is 32,768 or more"; NULL where none is beyond chance */
    bool is_simple;     /* it has one part, so that many faults would fail the same cases */
} condition;

/* `lots` says what each exhibit is, by cost. */
condition find_condition(const quantity_list *quantities, const lot *lots, size_t count,
                         arena *pool);

/* log2 of the ways to choose `some` of `all`. */
double bits_of_choice(size_t some, size_t all);

#endif
