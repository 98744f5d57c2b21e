/* NR's control and broadcast channels, and control on the PUSCH. */
#ifndef OPERATIONS_FAMILIES_NR_CONTROL_H
#define OPERATIONS_FAMILIES_NR_CONTROL_H

#include "operations/operation.h"

extern const operation_list NR_CONTROL_ROWS;

extern const operation OP_NR_SMALL_ENCODE, OP_NR_UCI_ENCODE, OP_NR_DCI_ENCODE, OP_NR_BCH_ENCODE,
    OP_NR_ULSCH_SIZES, OP_NR_ULSCH_MULTIPLEX;

#endif
