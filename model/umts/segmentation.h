/* Code block segmentation in UMTS: TS 25.212 4.2.2.2. */
#ifndef MODEL_UMTS_SEGMENTATION_H
#define MODEL_UMTS_SEGMENTATION_H

#include "model/crc/blocks.h"

typedef struct {
    int64_t Z_turbo, Z_convolutional;
    int64_t shortest_turbo_block;
    rounding round_C, round_K;
} umts_segmentation;

extern const umts_segmentation UMTS_SEGMENTATION;

/* C blocks of K bits, the first opening with Y real zeros. */
block_layout umts_segment(const workspace *work, int64_t X, bool turbo);

#endif
