/* Code block segmentation, and the CRC of a transport block: TS 36.212 5.1.2, 5.2.2.1-2, 5.3.2.1-2.
 */
#ifndef MODEL_LTE_SEGMENTATION_H
#define MODEL_LTE_SEGMENTATION_H

#include "model/crc/blocks.h"
#include "model/size_table.h"

typedef struct {
    int64_t L, C, C_plus, C_minus, K_plus, K_minus, F;
} lte_sizes;

typedef struct lte_segmentation lte_segmentation;
struct lte_segmentation {
    int64_t Z;        /* the largest code block */
    int64_t Z_less_L; /* and what it holds beside its CRC */
    rounding round_C, round_K_plus, round_C_minus;
    size_table K;
    bool (*run)(workspace *work, const lte_segmentation *clause, int64_t B, lte_sizes *sizes);
};

extern const lte_segmentation LTE_SEGMENTATION;

static inline bool lte_segment_sizes(workspace *work, int64_t B, lte_sizes *sizes) {
    const lte_segmentation *clause = IN_USE(work, LTE_SEGMENTATION);
    return clause->run(work, clause, B, sizes);
}

block_layout lte_segment_layout(lte_sizes sizes);
bool lte_segment_blocks(workspace *work, bit_string b, block_list *c);

/* CRC24A, then segmentation. The first block opens with its NULL fillers. */
typedef struct {
    bool (*attach)(workspace *work, bit_string a, block_list *c);
    bool (*check)(workspace *work, block_list c, int64_t A, checked_data *received);
} lte_transport_step;

extern const lte_transport_step LTE_TRANSPORT_BLOCK;

static inline bool lte_tb_attach(workspace *work, bit_string a, block_list *c) {
    return IN_USE(work, LTE_TRANSPORT_BLOCK)->attach(work, a, c);
}

static inline bool lte_tb_check(workspace *work, block_list c, int64_t A, checked_data *received) {
    return IN_USE(work, LTE_TRANSPORT_BLOCK)->check(work, c, A, received);
}

#endif
