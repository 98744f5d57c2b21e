/* The scrambling of NR's physical channels. */
#ifndef OPERATIONS_FAMILIES_NR_SCRAMBLING_H
#define OPERATIONS_FAMILIES_NR_SCRAMBLING_H

#include "operations/operation.h"

extern const operation_list NR_SCRAMBLING_ROWS;

extern const operation OP_NR_PBCH_SCRAMBLE, OP_NR_PDCCH_SCRAMBLE, OP_NR_PDSCH_SCRAMBLE,
    OP_NR_PUCCH_SCRAMBLE, OP_NR_PUSCH_SCRAMBLE;

#endif
