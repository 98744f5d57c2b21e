#include "model/crc/blocks.h"

#include <inttypes.h>

block_shape layout_shape(const block_layout *layout, int64_t block) {
    bool last = block == layout->count - 1;
    int64_t part = block < layout->leading_count ? layout->leading_bits : layout->part_bits;
    int64_t front_fill = block == 0 ? layout->front_fill : 0;
    bool has_crc = layout->block_crc && !(last && layout->last_block_bare);
    return (block_shape){.front_fill = front_fill,
                         .data = part - front_fill + (last ? layout->last_extra : 0),
                         .crc = has_crc ? layout->block_crc->width : 0,
                         .back_fill = layout->back_fill};
}

/* How many data bits the layout holds, or -1 when it has a negative size. */
static int64_t layout_capacity(const block_layout *layout) {
    int64_t total = layout->count < 0 || layout->count > MAX_BLOCKS ? -1 : 0;
    for (int64_t block = 0; block < layout->count && total >= 0; block++) {
        block_shape shape = layout_shape(layout, block);
        bool sound = shape.front_fill >= 0 && shape.data >= 0 && shape.back_fill >= 0;
        total = sound ? total + shape.data : -1;
    }
    return total;
}

static bit_string with_fillers(workspace *work, const block_layout *layout, bit_string bits,
                               int64_t front_fill, int64_t back_fill) {
    if (!layout->fill_is_null || front_fill + back_fill == 0) {
        return bits;
    }
    const bit_range ranges[] = {{0, (uint32_t)front_fill},
                                {bits.count - (uint32_t)back_fill, (uint32_t)back_fill}};
    return bits_with_fillers(work->pool, bits, ranges + !front_fill,
                             front_fill && back_fill ? 2 : 1);
}

static parity_rule block_rule(const block_layout *layout, size_t block) {
    return (parity_rule){.code = layout->block_crc,
                         .layer = LAYER_CODE_BLOCK,
                         .block = (uint32_t)block,
                         .layout = layout};
}

static parity_rule transport_rule(const block_layout *layout) {
    return (parity_rule){
        .code = layout->transport_crc, .layer = LAYER_TRANSPORT_BLOCK, .layout = layout};
}

bool blocks_cut(workspace *work, const block_layout *layout, bit_string data, block_list *blocks) {
    if (layout_capacity(layout) != data.count) {
        return FAIL(work->error, "the block sizes do not add up to %u bits", data.count);
    }
    size_t count = (size_t)layout->count;
    bit_string *items = arena_alloc(work->pool, count * sizeof *items);
    size_t taken = 0;
    for (size_t block = 0; block < count; block++) {
        block_shape shape = layout_shape(layout, (int64_t)block);
        size_t part_bits = (size_t)(shape.front_fill + shape.data);
        uint8_t *bytes = bits_alloc(work->pool, (size_t)shape_bits(shape));
        bits_copy(bytes, (size_t)shape.front_fill, data.bytes, taken, (size_t)shape.data);
        taken += (size_t)shape.data;
        if (layout->randomize) {
            layout->randomize(work, layout, block, bytes, part_bits);
        }
        if (shape.crc) {
            parity_rule rule = block_rule(layout, block);
            bit_string part =
                with_fillers(work, layout, bits_view(bytes, part_bits), shape.front_fill, 0);
            bits_put_word(bytes, part_bits, (unsigned)shape.crc, parity_of(work, &rule, part));
        }
        items[block] = with_fillers(work, layout, bits_view(bytes, (size_t)shape_bits(shape)),
                                    shape.front_fill, shape.back_fill);
    }
    *blocks = (block_list){items, count};
    return true;
}

static bool lengths_fit(workspace *work, const block_layout *layout, block_list blocks) {
    if ((int64_t)blocks.count != layout->count) {
        return FAIL(work->error, "blocks holds %zu blocks, but the sender makes %" PRId64,
                    blocks.count, layout->count);
    }
    for (size_t block = 0; block < blocks.count; block++) {
        int64_t wanted = shape_bits(layout_shape(layout, (int64_t)block));
        if (blocks.items[block].count != wanted) {
            return FAIL(work->error, "block %zu is %u bits long, but the sender makes it %" PRId64,
                        block, blocks.items[block].count, wanted);
        }
    }
    return layout_capacity(layout) >= 0 || FAIL(work->error, "no sender makes these blocks");
}

bool blocks_join(workspace *work, const block_layout *layout, block_list blocks,
                 joined_blocks *joined) {
    if (!lengths_fit(work, layout, blocks)) {
        return false;
    }
    uint8_t *data = bits_alloc(work->pool, (size_t)layout_capacity(layout));
    size_t filled = 0;
    joined->first_bad = blocks.count;
    for (size_t block = 0; block < blocks.count; block++) {
        block_shape shape = layout_shape(layout, (int64_t)block);
        const uint8_t *received = blocks.items[block].bytes;
        bit_string part = bits_view(received, (size_t)(shape.front_fill + shape.data));
        if (shape.front_fill && layout->fill_is_null) {
            uint8_t *cleared = bits_duplicate(work->pool, part, 0);
            bits_fill(cleared, 0, (size_t)shape.front_fill, false);
            part = with_fillers(work, layout, bits_view(cleared, part.count), shape.front_fill, 0);
        }
        parity_rule rule = block_rule(layout, block);
        if (shape.crc && joined->first_bad == blocks.count &&
            !parity_matches(work, &rule, part,
                            bits_get_word(received, part.count, (unsigned)shape.crc))) {
            joined->first_bad = block;
        }
        if (layout->randomize) {
            uint8_t *plain = bits_duplicate(work->pool, part, 0);
            layout->randomize(work, layout, block, plain, part.count);
            part = bits_view(plain, part.count);
        }
        bits_copy(data, filled, part.bytes, (size_t)shape.front_fill, (size_t)shape.data);
        filled += (size_t)shape.data;
    }
    joined->data = bits_view(data, filled);
    return true;
}

const blocks_step BLOCK_CUTTING = {blocks_cut, blocks_join};

void blocks_describe(workspace *work, const block_layout *layout) {
    work->layout = arena_copy(work->pool, layout, sizeof *layout);
}

bool blocks_send(workspace *work, const block_layout *layout, bit_string data, block_list *blocks) {
    blocks_describe(work, layout);
    if (layout->transport_crc) {
        parity_rule rule = transport_rule(work->layout);
        data = parity_attach(work, &rule, data);
    }
    return IN_USE(work, BLOCK_CUTTING)->cut(work, work->layout, data, blocks);
}

bool blocks_examine(workspace *work, const block_layout *layout, block_list blocks,
                    reception *result) {
    blocks_describe(work, layout);
    joined_blocks joined;
    if (!IN_USE(work, BLOCK_CUTTING)->join(work, work->layout, blocks, &joined)) {
        return false;
    }
    *result = (reception){joined.data, joined.first_bad, joined.first_bad == blocks.count, true};
    if (layout->transport_crc) {
        if (joined.data.count < layout->transport_crc->width) {
            return FAIL(work->error, "the blocks are too short for the transport block's CRC");
        }
        parity_rule rule = transport_rule(work->layout);
        split_codeword word = parity_split(joined.data, rule.code->width);
        result->data = word.data;
        result->transport_holds = parity_matches(work, &rule, word.data, word.parity);
    }
    parity_verdict(work, result->blocks_hold && result->transport_holds, result->data);
    return true;
}

bool blocks_receive(workspace *work, const block_layout *layout, block_list blocks,
                    checked_data *received) {
    reception result;
    if (!blocks_examine(work, layout, blocks, &result)) {
        return false;
    }
    if (layout->transport_crc && result.transport_holds && !result.blocks_hold) {
        work->remarks |= REMARK_EITHER_WAY;
    }
    *received = (checked_data){result.blocks_hold && result.transport_holds, result.data};
    return true;
}
