/* NR's base graph, code blocks and transport blocks. */
#ifndef OPERATIONS_FAMILIES_NR_SEGMENTATION_H
#define OPERATIONS_FAMILIES_NR_SEGMENTATION_H

#include "operations/operation.h"

extern const operation_list NR_SEGMENTATION_ROWS;

extern const operation OP_NR_GRAPH_SELECT, OP_NR_SEGMENT_SIZES, OP_NR_SEGMENT_BLOCKS,
    OP_NR_TB_SIZES, OP_NR_TB_ATTACH, OP_NR_TB_CHECK;

#endif
