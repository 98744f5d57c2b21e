/* Cutting data into blocks and joining them again: what all segmentations share. */
#ifndef MODEL_BLOCKS_H
#define MODEL_BLOCKS_H

#include "model/parity.h"

/* A block is its part, then its CRC if any, then the back fillers. */
typedef struct {
    int64_t count;
    int64_t leading_count; /* how many parts, from the first, have leading_bits */
    int64_t leading_bits;
    int64_t part_bits;  /* of the others */
    int64_t last_extra; /* more bits in the last part */
    int64_t front_fill; /* opens the first part, and counts in its size and CRC */
    int64_t back_fill;  /* closes every block, outside the CRC */
    bool fill_is_null;  /* else real zeros */
    bool randomized;    /* each part, before its CRC */
    bool last_block_bare;
    const crc_code *block_crc;     /* or NULL */
    const crc_code *transport_crc; /* or NULL; attached before the cut */
} block_layout;

typedef struct {
    int64_t front_fill, data, crc, back_fill;
} block_shape;

block_shape layout_shape(const block_layout *layout, int64_t block);

static inline int64_t shape_bits(block_shape shape) {
    return shape.front_fill + shape.data + shape.crc + shape.back_fill;
}

typedef struct {
    bit_string data;
    size_t first_bad; /* the first block whose CRC fails, or the count */
} joined_blocks;

bool blocks_cut(model_call *call, const block_layout *layout, bit_string data, block_list *blocks);
/* False when the blocks have not the layout's count and lengths. */
bool blocks_join(model_call *call, const block_layout *layout, block_list blocks,
                 joined_blocks *joined);

/* Keeps the layout with the call, for those who draw it. */
void blocks_describe(model_call *call, const block_layout *layout);

/* The whole of a sender: "data" to "blocks". */
bool blocks_send(model_call *call, const block_layout *layout);

typedef struct {
    bit_string data; /* without the transport block's CRC */
    size_t first_bad;
    bool blocks_hold;
    bool transport_holds;
} reception;

/* Joins the call's "blocks" and checks every CRC. */
bool blocks_examine(model_call *call, const block_layout *layout, reception *result);
/* The whole of a receiver: "blocks" to "ok" and "data". */
bool blocks_receive(model_call *call, const block_layout *layout);

#endif
