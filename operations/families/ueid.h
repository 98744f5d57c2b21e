/* A UE's identity in its CRC: a 3GPP proposal. */
#ifndef OPERATIONS_FAMILIES_UEID_H
#define OPERATIONS_FAMILIES_UEID_H

#include "operations/operation.h"

extern const operation_list UEID_ROWS;

extern const operation OP_UEID_XOR_ATTACH, OP_UEID_XOR_CHECK, OP_UEID_CONCAT_ATTACH,
    OP_UEID_CONCAT_CHECK, OP_UEID_PRESET_ATTACH, OP_UEID_PRESET_CHECK;

#endif
