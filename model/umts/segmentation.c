#include "model/umts/segmentation.h"

const umts_segmentation UMTS_SEGMENTATION = {.Z_turbo = 5114,
                                             .Z_convolutional = 504,
                                             .shortest_turbo_block = 40,
                                             .round_C = ceil_div,
                                             .round_K = ceil_div};

block_layout umts_segment(const workspace *work, int64_t X, bool turbo) {
    const umts_segmentation *clause = IN_USE(work, UMTS_SEGMENTATION);
    int64_t C = clause->round_C(X, turbo ? clause->Z_turbo : clause->Z_convolutional);
    int64_t K = C ? clause->round_K(X, C) : 0;
    if (turbo && C && X < clause->shortest_turbo_block) {
        K = clause->shortest_turbo_block;
    }
    int64_t Y = C * K - X;
    return (block_layout){.count = C, .part_bits = K, .front_fill = Y};
}
