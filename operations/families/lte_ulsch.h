/* LTE's UL-SCH, and control information in its place. */
#ifndef OPERATIONS_FAMILIES_LTE_ULSCH_H
#define OPERATIONS_FAMILIES_LTE_ULSCH_H

#include "operations/operation.h"

extern const operation_list LTE_ULSCH_ROWS;

extern const operation OP_LTE_ULSCH_SIZES, OP_LTE_ULSCH_MULTIPLEX, OP_LTE_ULSCH_INTERLEAVE,
    OP_LTE_ULSCH_ENCODE, OP_LTE_UCI_SIZES, OP_LTE_UCI_ENCODE, OP_LTE_ULSCH2_SIZES,
    OP_LTE_ULSCH2_ENCODE;

#endif
