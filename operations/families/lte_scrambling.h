/* The Gold sequence, and the scrambling of LTE's channels. */
#ifndef OPERATIONS_FAMILIES_LTE_SCRAMBLING_H
#define OPERATIONS_FAMILIES_LTE_SCRAMBLING_H

#include "operations/operation.h"

extern const operation_list LTE_SCRAMBLING_ROWS;

extern const operation OP_GOLD_SEQUENCE, OP_LTE_PBCH_SCRAMBLE, OP_LTE_PCFICH_SCRAMBLE,
    OP_LTE_PDCCH_SCRAMBLE, OP_LTE_PDSCH_SCRAMBLE, OP_LTE_PUCCH_SCRAMBLE, OP_LTE_PUSCH_SCRAMBLE,
    OP_LTE_PUSCH_ENCODE;

#endif
