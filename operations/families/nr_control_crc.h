/* The CRCs of NR's downlink and uplink control. */
#ifndef OPERATIONS_FAMILIES_NR_CONTROL_CRC_H
#define OPERATIONS_FAMILIES_NR_CONTROL_CRC_H

#include "operations/operation.h"

extern const operation_list NR_CONTROL_CRC_ROWS;

extern const operation OP_NR_DCI_ATTACH, OP_NR_DCI_CHECK, OP_NR_UCI_ATTACH, OP_NR_UCI_CHECK;

#endif
