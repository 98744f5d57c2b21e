/* NR's transport block sizes, its LDPC code and the shared channels. */
#ifndef OPERATIONS_FAMILIES_NR_SHARED_CHANNEL_H
#define OPERATIONS_FAMILIES_NR_SHARED_CHANNEL_H

#include "operations/operation.h"

extern const operation_list NR_SHARED_CHANNEL_ROWS;

extern const operation OP_NR_TBS_SIZE, OP_NR_LBRM_SIZE, OP_NR_RATEMATCH_SIZES, OP_NR_BUFFER_SIZES,
    OP_NR_LDPC_ENCODE, OP_NR_LDPC_RATEMATCH, OP_NR_CODEBLOCK_ENCODE, OP_NR_SCH_ENCODE;

#endif
