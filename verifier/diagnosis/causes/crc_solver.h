/* Finds a CRC's parameters from what it gave. */
#ifndef VERIFIER_DIAGNOSIS_CAUSES_CRC_SOLVER_H
#define VERIFIER_DIAGNOSIS_CAUSES_CRC_SOLVER_H

#include "faults/families/arithmetic.h"

typedef struct {
    bit_string covered;
    uint32_t preset; /* what the procedure XORs into the register */
    uint32_t parity; /* as sent, but with the mask taken off */
} observation;

/* Whole bytes leave the factors of x^8 + 1 undecided. */
enum { MOST_EQUIVALENTS = 256 };

/* Several presets, each with its own final XOR, can give the very same CRCs. */
typedef struct {
    crc_parameters found[MOST_EQUIVALENTS]; /* the plainest first */
    size_t count;
    bool preset_open; /* more than can be listed: the lengths are too much alike */
} crc_solution;

/* False unless the observations agree, and are enough to rule out chance. Reorders them. */
bool solve_crc(unsigned width, observation *seen, size_t count, crc_solution *solution);

#endif
