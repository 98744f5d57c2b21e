#include "model/proposals/structure.h"

#include <inttypes.h>

static block_layout layout_for(crc_structure structure, int64_t A, int64_t C) {
    bool covers_all = structure != STRUCTURE_B;
    return (block_layout){.count = C,
                          .leading_count = A % C,
                          .leading_bits = A / C + 1,
                          .part_bits = A / C,
                          .last_extra = covers_all ? 24 : 0,
                          .last_block_bare = covers_all,
                          .block_crc = structure == STRUCTURE_A ? NULL : &CRC_CODES[CRC_24B],
                          .transport_crc = covers_all ? &CRC_CODES[CRC_24A] : NULL};
}

bool structure_attach(workspace *work, crc_structure structure, bit_string data, int64_t C,
                      block_list *blocks) {
    if (C > data.count) {
        return FAIL(work->error, "C is %" PRId64 ", but data has only %u bits to share", C,
                    data.count);
    }
    block_layout layout = layout_for(structure, data.count, C);
    return blocks_send(work, &layout, data, blocks);
}

bool structure_check(workspace *work, crc_structure structure, block_list blocks, bool *ok,
                     int64_t *decoded) {
    int64_t C = (int64_t)blocks.count;
    int64_t A = (int64_t)blocks_total_bits(blocks) - 24 * (structure == STRUCTURE_A ? 1 : C);
    if (C == 0 || A < C) {
        return FAIL(work->error, "blocks needs a block or more, each with a data bit or more");
    }
    block_layout layout = layout_for(structure, A, C);
    reception result;
    if (!blocks_examine(work, &layout, blocks, &result)) {
        return false;
    }
    *ok = result.blocks_hold && result.transport_holds;
    *decoded = result.blocks_hold ? C : (int64_t)result.first_bad + 1;
    return true;
}
