/* Works out, from wrong answers, the CRC or the mask that an implementation really uses. */
#ifndef VERIFIER_DIAGNOSIS_CAUSES_RECOVER_H
#define VERIFIER_DIAGNOSIS_CAUSES_RECOVER_H

#include "faults/families/identities.h"
#include "verifier/diagnosis/causes/crc_solver.h"
#include "verifier/diagnosis/evidence.h"

/* A guess, until a trial confirms it. */
typedef struct {
    fault suspected; /* borrows one of the next two */
    crc_parameters by_code[CRC_CODE_COUNT];
    mask_map map;
    json_t *entries; /* for the diagnosis; NULL when nothing was found */
} recovered;

void recover_crcs(const tally *sum, recovered *result);
bool recover_mask(const evidence *facts, recovered *result, error_info *error);

#endif
