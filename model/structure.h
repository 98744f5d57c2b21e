/* A CRC per transport block, per code block, or both: a 3GPP proposal. The cut and the choice of
 * CRC24A and CRC24B are phyproof's. */
#ifndef MODEL_STRUCTURE_H
#define MODEL_STRUCTURE_H

#include "operations/operation.h"

/* The row's variant. */
typedef enum { STRUCTURE_A, STRUCTURE_B, STRUCTURE_C } crc_structure;

bool structure_attach(model_call *call);
bool structure_check(model_call *call);

#endif
