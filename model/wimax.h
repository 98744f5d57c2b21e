/* IEEE 802.16m: P802.16m/D3 16.3.11.1, and a contribution that amends it. */
#ifndef MODEL_WIMAX_H
#define MODEL_WIMAX_H

#include "operations/operation.h"

enum { WIMAX_MAX_BLOCKS = 24, WIMAX_MIN_BLOCK_BITS = 24, WIMAX_MAX_BLOCK_BITS = 4800 };

/* The row's variant. */
typedef enum { WIMAX_AMENDED, WIMAX_DRAFT_3 } wimax_form;

/* N_DB in bits. A burst has the fewest blocks that hold it. */
size_t wimax_list_burst_sizes(int32_t *sizes);

static inline int64_t wimax_block_count(int64_t N_DB) {
    return (N_DB + WIMAX_MAX_BLOCK_BITS - 1) / WIMAX_MAX_BLOCK_BITS;
}

/* XORs in the randomizer's sequence, and returns its stages afterwards. */
uint32_t wimax_run_randomizer(uint32_t stages, uint8_t *bytes, size_t bit_count);
void wimax_randomize(model_call *call, uint8_t *bytes, size_t bit_count, size_t block);

bool wimax_burst_payload(model_call *call);
bool wimax_burst_sizes(model_call *call);
bool wimax_burst_attach(model_call *call);
bool wimax_burst_check(model_call *call);

#endif
