#include "model/structure.h"

#include "operations/call.h"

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

bool structure_attach(model_call *call) {
    int64_t A = input(call, "data")->bits.count;
    int64_t C = input(call, "C")->number;
    if (C > A) {
        return FAIL(call->error, "C is %" PRId64 ", but data has only %" PRId64 " bits to share", C,
                    A);
    }
    block_layout layout = layout_for((crc_structure)call->op->variant, A, C);
    return blocks_send(call, &layout);
}

bool structure_check(model_call *call) {
    crc_structure structure = (crc_structure)call->op->variant;
    block_list blocks = input(call, "blocks")->blocks;
    int64_t C = (int64_t)blocks.count;
    int64_t A = (int64_t)blocks_total_bits(blocks) - 24 * (structure == STRUCTURE_A ? 1 : C);
    if (C == 0 || A < C) {
        return FAIL(call->error, "blocks needs a block or more, each with a data bit or more");
    }
    block_layout layout = layout_for(structure, A, C);
    reception result;
    if (!blocks_examine(call, &layout, &result)) {
        return false;
    }
    output_number(call, "ok", result.blocks_hold && result.transport_holds);
    output_number(call, "decoded", result.blocks_hold ? C : (int64_t)result.first_bad + 1);
    return true;
}
