/* Receiving a code block, and a transport block of DL-SCH, PCH or UL-SCH. */
#ifndef MODEL_NR_SHARED_RECEIVER_H
#define MODEL_NR_SHARED_RECEIVER_H

#include "base/soft.h"
#include "model/nr/shared_channel.h"

/* A code block as an accelerator is told it: K_prime bits, which end in a CRC of L. */
typedef struct {
    int64_t K_prime, L;
    bool single; /* it is its transport block's only one, and has that block's CRC */
} nr_block_format;

bool nr_check_block_format(workspace *work, nr_block_format format);

/* Where L is not 0. */
static inline crc_id nr_block_crc(nr_block_format format) {
    return format.L == 16 ? CRC_16 : format.single ? CRC_24A : CRC_24B;
}

/* The F of `sent` follows from the format, and is ignored. */
bool nr_codeblock_decode(workspace *work, soft_string f, nr_block_format format,
                         ldpc_transmission sent, checked_data *received);

/* What one transmission holds of one code block. */
typedef struct {
    soft_string f;
    ldpc_transmission sent;
} nr_block_part;

typedef struct {
    /* The N values that one or more parts leave in an empty buffer. */
    bool (*combine)(workspace *work, const nr_block_part *parts, size_t count, soft_string *d);
} nr_combining;

extern const nr_combining NR_COMBINING;

/* From 1 to 4 transmissions, with an rv for each. The G and rv of `config` are ignored. */
bool nr_sch_decode(workspace *work, soft_list transmissions, integer_list rvs, int64_t A,
                   nr_sch_config config, checked_data *received);

#endif
