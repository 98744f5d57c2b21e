/* Cutting data into blocks and joining them again: what all segmentations share. */
#ifndef MODEL_CRC_BLOCKS_H
#define MODEL_CRC_BLOCKS_H

#include "model/crc/parity.h"

enum { MAX_BLOCKS = 1 << 18 };

typedef struct block_layout block_layout;

/* A block is its part, then its CRC if any, then the back fillers. */
struct block_layout {
    int64_t count;
    int64_t leading_count; /* how many parts, from the first, have leading_bits */
    int64_t leading_bits;
    int64_t part_bits;  /* of the others */
    int64_t last_extra; /* more bits in the last part */
    int64_t front_fill; /* opens the first part, and counts in its size and CRC */
    int64_t back_fill;  /* closes every block, outside the CRC */
    bool fill_is_null;  /* else real zeros */
    bool last_block_bare;
    const crc_code *block_crc;     /* or NULL */
    const crc_code *transport_crc; /* or NULL; attached before the cut */
    /* NULL, or what is done to each part before its CRC; doing it again undoes it. */
    void (*randomize)(workspace *work, const block_layout *layout, size_t block, uint8_t *bytes,
                      size_t bit_count);
    uint32_t randomizer_start;
};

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

bool blocks_cut(workspace *work, const block_layout *layout, bit_string data, block_list *blocks);
/* False when the blocks have not the layout's count and lengths. */
bool blocks_join(workspace *work, const block_layout *layout, block_list blocks,
                 joined_blocks *joined);

/* Every segmentation goes through this step, which holds those two. */
typedef struct {
    bool (*cut)(workspace *work, const block_layout *layout, bit_string data, block_list *blocks);
    bool (*join)(workspace *work, const block_layout *layout, block_list blocks,
                 joined_blocks *joined);
} blocks_step;

extern const blocks_step BLOCK_CUTTING;

/* Leaves a copy of the layout in the workspace. */
void blocks_describe(workspace *work, const block_layout *layout);

/* The whole of a sender: the transport block's CRC, if there is one, and the cut. */
bool blocks_send(workspace *work, const block_layout *layout, bit_string data, block_list *blocks);

typedef struct {
    bit_string data; /* without the transport block's CRC */
    size_t first_bad;
    bool blocks_hold;
    bool transport_holds;
} reception;

/* Joins the blocks and checks every CRC. */
bool blocks_examine(workspace *work, const block_layout *layout, block_list blocks,
                    reception *result);

/* What a receiver makes of a word. The data is owed only if every CRC holds. */
typedef struct {
    bool ok;
    bit_string data;
} checked_data;

/* The whole of a receiver. */
bool blocks_receive(workspace *work, const block_layout *layout, block_list blocks,
                    checked_data *received);

#endif
