/* A scrambler that starts its sequence from another c_init. */
#ifndef FAULTS_SOLVABLE_SEEDS_H
#define FAULTS_SOLVABLE_SEEDS_H

#include "faults/fault.h"

enum { SEED_BITS = 31 };

/* The seed that is used: the right one, reversed if asked, plus a multiple of each input that is a
 * number, plus a constant; and of that, the bits that are kept. */
typedef struct {
    bool reversed;
    uint32_t factors[MAX_FIELDS];
    uint32_t constant;
    uint32_t kept;
} seed_formula;

/* Borrows the formula. It has no id and no text. */
fault other_seed(const operation *op, const seed_formula *formula);

/* False where the case uses no sequence. */
bool right_seed(const operation *op, const record *in, arena *pool, uint32_t *seed);

#endif
