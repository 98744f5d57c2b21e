/* What the plans of LTE's turbo-coded channels share: block sizes, and which are scheduled. */
#ifndef GENERATOR_FAMILIES_LTE_BLOCKS_H
#define GENERATOR_FAMILIES_LTE_BLOCKS_H

#include "generator/builder.h"
#include "model/lte/segmentation.h"
#include "model/lte/shared_channel.h"

#define WHY_BLOCK_SIZE "turbo-size"
#define WHY_REDUNDANCY "redundancy-version"
#define WHY_TURN "buffer-turn"
#define WHY_SHARES "block-shares"

enum { LTE_MOST_BLOCKS = 84, LTE_MOST_SCHEDULED_SYMBOLS = 15000 };

static inline bool has_input(const operation *op, const char *name) {
    return field_find(op->inputs, name) >= 0;
}

static inline int64_t turbo_size_at(int64_t index) {
    return TURBO_INTERLEAVER.table[index].K;
}

/* Of a transport block of A bits. */
lte_sizes lte_blocks_of(int64_t A);

/* Every scheduled A, in no order. */
enum { LTE_SCHEDULED_INDICES = 256 };
/* 0 beyond the last. */
int64_t lte_scheduled_size_at(int64_t index);

/* Whether a scheduled A has blocks of that size: C of them, or with C = 0 any number. */
bool lte_block_is_scheduled(int64_t K, int64_t C);
bool lte_allocation_is_scheduled(int64_t A, lte_allocation room);

/* The soft memories of the UE categories, for one codeword and eight processes. */
enum { LTE_MEMORY_COUNT = 18 };
extern const lte_soft_memory LTE_MEMORIES[LTE_MEMORY_COUNT];
int64_t lte_memory_N_IR(lte_soft_memory memory, int64_t K_MIMO);

/* Calls `add_one` with payloads that reach every block size, and each edge of the CRCs and of
 * segmentation. */
void for_transport_blocks(builder *build,
                          void (*add_one)(builder *build, const char *why, sample_input data));

#endif
