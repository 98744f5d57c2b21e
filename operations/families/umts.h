/* CRCs and segmentation in UMTS. */
#ifndef OPERATIONS_FAMILIES_UMTS_H
#define OPERATIONS_FAMILIES_UMTS_H

#include "operations/operation.h"

extern const operation_list UMTS_ROWS;

extern const operation OP_UMTS_CRC_ATTACH, OP_UMTS_CRC_CHECK, OP_UMTS_SEGMENT_SIZES,
    OP_UMTS_SEGMENT_BLOCKS, OP_UMTS_HSSCCH_ATTACH, OP_UMTS_HSSCCH_CHECK, OP_UMTS_EAGCH_ATTACH,
    OP_UMTS_EAGCH_CHECK;

#endif
