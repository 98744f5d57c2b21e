/* Receiving a code block, and a transport block of the DL-SCH, PCH, MCH or UL-SCH. */
#ifndef MODEL_LTE_SHARED_RECEIVER_H
#define MODEL_LTE_SHARED_RECEIVER_H

#include "base/soft.h"
#include "model/crc/blocks.h"
#include "model/lte/shared_channel.h"

/* A code block as an accelerator is told it: K bits, which end in a CRC of L. */
typedef struct {
    int64_t K, L;
    bool single; /* it is its transport block's only one, and has that block's CRC */
} lte_block_format;

static inline crc_id lte_block_crc(lte_block_format format) {
    return format.single ? CRC_24A : CRC_24B;
}

/* Refuses a K, F or N_cb outside the domain. */
bool lte_block_format_fits(workspace *work, lte_block_format format, turbo_selection selection);

/* The data opens with its fillers, which are NULL. */
bool lte_codeblock_decode(workspace *work, soft_string e, lte_block_format format,
                          turbo_selection selection, checked_data *received);

/* The bits, with the first F as NULL. */
bit_string lte_mark_fillers(arena *pool, bit_string c, int64_t F);

typedef struct {
    int64_t A, Qm, N_L, N_IR;
} lte_transport_format;

/* From 1 to 4 transmissions, with an rv for each, added up in an empty buffer. */
bool lte_dlsch_decode(workspace *work, soft_list transmissions, integer_list rvs,
                      lte_transport_format format, checked_data *received);

#endif
