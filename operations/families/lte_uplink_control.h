/* The codes of LTE's uplink control information. */
#ifndef OPERATIONS_FAMILIES_LTE_UPLINK_CONTROL_H
#define OPERATIONS_FAMILIES_LTE_UPLINK_CONTROL_H

#include "operations/operation.h"

extern const operation_list LTE_UPLINK_CONTROL_ROWS;

extern const operation OP_LTE_RM32_ENCODE, OP_LTE_RM20_ENCODE, OP_LTE_CQI_ENCODE, OP_LTE_ACK_ENCODE,
    OP_LTE_RI_ENCODE;

#endif
