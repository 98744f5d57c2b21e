/* The burst of IEEE 802.16m: P802.16m/D3 16.3.11.1, and a contribution that amends it. */
#ifndef MODEL_WIMAX_BURST_H
#define MODEL_WIMAX_BURST_H

#include "model/crc/blocks.h"
#include "model/size_table.h"

enum { WIMAX_MAX_BLOCKS = 24, WIMAX_MIN_BLOCK_BITS = 24, WIMAX_MAX_BLOCK_BITS = 4800 };

typedef enum { WIMAX_AMENDED, WIMAX_DRAFT_3 } wimax_form;

typedef struct {
    int64_t burst_crc_from_blocks;
    size_table N_DB; /* in bits */
} wimax_burst;

extern const wimax_burst WIMAX_BURST;

/* A burst has the fewest blocks that hold it. */
static inline int64_t wimax_block_count(int64_t N_DB) {
    return ceil_div(N_DB, WIMAX_MAX_BLOCK_BITS);
}

typedef struct {
    int64_t K_FB, N_FB, N_DB, N_PL;
} wimax_sizes;

bool wimax_burst_payload(workspace *work, int64_t K_FB, int64_t N_FB, wimax_sizes *sizes);
/* The smallest burst of the table that holds so many bits. */
bool wimax_burst_fit(workspace *work, int64_t payload_bits, wimax_sizes *sizes);

bool wimax_burst_attach(workspace *work, wimax_form form, bit_string data, int64_t K_FB,
                        uint32_t start, block_list *blocks);
bool wimax_burst_check(workspace *work, wimax_form form, block_list blocks, uint32_t start,
                       checked_data *received);

#endif
