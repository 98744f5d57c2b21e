/* A CRC per transport block, per code block, or both: a 3GPP proposal. The cut and the choice of
 * CRC24A and CRC24B are phyproof's. */
#ifndef MODEL_PROPOSALS_STRUCTURE_H
#define MODEL_PROPOSALS_STRUCTURE_H

#include "model/crc/blocks.h"

typedef enum { STRUCTURE_A, STRUCTURE_B, STRUCTURE_C } crc_structure;

bool structure_attach(workspace *work, crc_structure structure, bit_string data, int64_t C,
                      block_list *blocks);
/* `decoded` counts the blocks that a receiver has worked through when it knows the verdict. */
bool structure_check(workspace *work, crc_structure structure, block_list blocks, bool *ok,
                     int64_t *decoded);

#endif
