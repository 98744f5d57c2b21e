/* The plain CRCs. */
#ifndef OPERATIONS_FAMILIES_CRC_H
#define OPERATIONS_FAMILIES_CRC_H

#include "model/crc/crc.h"
#include "operations/operation.h"

/* Those of 3GPP, and those of 802.16m. */
extern const operation_list CRC_ROWS, WIMAX_CRC_ROWS;

/* A row's variant is its crc_id. */
typedef struct {
    operation compute, attach, check;
} crc_rows;

extern const crc_rows OP_CRC[CRC_CODE_COUNT];

#endif
