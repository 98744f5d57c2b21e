/* LTE's code blocks and transport blocks. */
#ifndef OPERATIONS_FAMILIES_LTE_SEGMENTATION_H
#define OPERATIONS_FAMILIES_LTE_SEGMENTATION_H

#include "operations/operation.h"

extern const operation_list LTE_SEGMENTATION_ROWS;

extern const operation OP_LTE_SEGMENT_SIZES, OP_LTE_SEGMENT_BLOCKS, OP_LTE_TB_ATTACH,
    OP_LTE_TB_CHECK;

#endif
