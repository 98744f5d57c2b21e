/* LTE's tail-biting code, and the downlink's broadcast and control channels. */
#ifndef OPERATIONS_FAMILIES_LTE_CONTROL_H
#define OPERATIONS_FAMILIES_LTE_CONTROL_H

#include "operations/operation.h"

extern const operation_list LTE_CONTROL_ROWS;

extern const operation OP_LTE_CONV_ENCODE, OP_LTE_CONV_RATEMATCH, OP_LTE_BCH_ENCODE,
    OP_LTE_NPBCH_ENCODE, OP_LTE_DCI_ENCODE, OP_LTE_CFI_ENCODE, OP_LTE_HI_ENCODE;

#endif
