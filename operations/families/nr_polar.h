/* The steps of NR's polar code. */
#ifndef OPERATIONS_FAMILIES_NR_POLAR_H
#define OPERATIONS_FAMILIES_NR_POLAR_H

#include "operations/operation.h"

extern const operation_list NR_POLAR_ROWS;

extern const operation OP_NR_POLAR_CONSTRUCT, OP_NR_POLAR_INTERLEAVE, OP_NR_POLAR_TRANSFORM,
    OP_NR_POLAR_ENCODE, OP_NR_POLAR_RATEMATCH;

#endif
