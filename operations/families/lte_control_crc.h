/* The CRCs of LTE's broadcast and control channels. */
#ifndef OPERATIONS_FAMILIES_LTE_CONTROL_CRC_H
#define OPERATIONS_FAMILIES_LTE_CONTROL_CRC_H

#include "operations/operation.h"

extern const operation_list LTE_CONTROL_CRC_ROWS;

extern const operation OP_LTE_PBCH_ATTACH, OP_LTE_PBCH_CHECK, OP_LTE_NPBCH_ATTACH,
    OP_LTE_NPBCH_CHECK, OP_LTE_DCI_ATTACH, OP_LTE_DCI_CHECK, OP_LTE_CQI_ATTACH;

#endif
