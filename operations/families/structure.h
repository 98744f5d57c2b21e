/* A CRC per transport block, per code block, or both: a 3GPP proposal. */
#ifndef OPERATIONS_FAMILIES_STRUCTURE_H
#define OPERATIONS_FAMILIES_STRUCTURE_H

#include "model/proposals/structure.h"
#include "operations/operation.h"

extern const operation_list STRUCTURE_ROWS;

/* A row's variant is its crc_structure. */
typedef struct {
    operation attach, check;
} structure_rows;

extern const structure_rows OP_STRUCTURE[];

#endif
