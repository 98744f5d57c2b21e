/* Any mask in place of the right one, for those who work it out. */
#ifndef FAULTS_FAMILIES_IDENTITIES_H
#define FAULTS_FAMILIES_IDENTITIES_H

#include "faults/fault.h"

/* Those whose parity is masked by a channel's or a UE's number. */
operation_set masked_rows(void);

enum { MASK_TERM_ANTENNA = 24, MASK_TERM_CONSTANT = 25, MASK_TERMS = 26 };

/* The mask that is used, as the XOR of a term for each set bit of mask_terms. */
typedef struct {
    uint32_t terms[MASK_TERMS];
} mask_map;

/* The bits of the right mask, the antenna where there is one, and a constant 1. */
uint32_t mask_terms(const model_call *call, const parity_rule *rule);

/* Borrows the map. */
fault fault_of_mask(const mask_map *map);

#endif
