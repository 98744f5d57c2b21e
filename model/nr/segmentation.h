/* Code block segmentation for LDPC, and the CRC of a transport block:
 * TS 38.212 5.2.2, 7.2.1, 7.2.3. */
#ifndef MODEL_NR_SEGMENTATION_H
#define MODEL_NR_SEGMENTATION_H

#include "model/crc/blocks.h"
#include "model/size_table.h"

typedef struct {
    int64_t L, C, B_prime, K_prime, Kb, Zc, K; /* L is that of a code block */
} nr_sizes;

typedef struct nr_segmentation nr_segmentation;
struct nr_segmentation {
    struct {
        int64_t Kcb;        /* the largest code block */
        int64_t Kcb_less_L; /* and what it holds beside its CRC */
    } bg1, bg2;
    int64_t longest_with_Kb_9, longest_with_Kb_8, longest_with_Kb_6;
    rounding round_C, round_Zc;
    size_table Z; /* the lifting sizes */
    nr_sizes (*sizes)(const workspace *work, const nr_segmentation *clause, int64_t B, int64_t bg);
};

extern const nr_segmentation NR_SEGMENTATION;

/* What `sizes` holds. K_prime is rounded down where the standard has no answer. */
nr_sizes nr_compute_sizes(const workspace *work, const nr_segmentation *clause, int64_t B,
                          int64_t bg);

/* Whether the blocks can share B' equally. */
bool nr_has_answer(int64_t B, int64_t bg);

/* Both refuse a B that has no answer. */
bool nr_segment_sizes(workspace *work, int64_t B, int64_t bg, nr_sizes *sizes);
bool nr_segment_blocks(workspace *work, bit_string b, int64_t bg, block_list *c);

typedef struct {
    int64_t L; /* of the transport block's CRC */
    int64_t C, K_prime, Zc, K;
} nr_transport_sizes;

/* The CRC, then segmentation. Each block closes with its NULL fillers. */
typedef struct nr_transport_block nr_transport_block;
struct nr_transport_block {
    int64_t longest_with_crc16;
    bool (*sizes)(workspace *work, const nr_transport_block *clause, int64_t A, int64_t bg,
                  nr_transport_sizes *sizes);
    bool (*attach)(workspace *work, const nr_transport_block *clause, bit_string a, int64_t bg,
                   block_list *c);
    bool (*check)(workspace *work, const nr_transport_block *clause, block_list c, int64_t A,
                  int64_t bg, checked_data *received);
};

extern const nr_transport_block NR_TRANSPORT_BLOCK;

const crc_code *nr_transport_crc(const nr_transport_block *clause, int64_t A);

static inline bool nr_tb_sizes(workspace *work, int64_t A, int64_t bg, nr_transport_sizes *sizes) {
    const nr_transport_block *clause = IN_USE(work, NR_TRANSPORT_BLOCK);
    return clause->sizes(work, clause, A, bg, sizes);
}

static inline bool nr_tb_attach(workspace *work, bit_string a, int64_t bg, block_list *c) {
    const nr_transport_block *clause = IN_USE(work, NR_TRANSPORT_BLOCK);
    return clause->attach(work, clause, a, bg, c);
}

static inline bool nr_tb_check(workspace *work, block_list c, int64_t A, int64_t bg,
                               checked_data *received) {
    const nr_transport_block *clause = IN_USE(work, NR_TRANSPORT_BLOCK);
    return clause->check(work, clause, c, A, bg, received);
}

#endif
