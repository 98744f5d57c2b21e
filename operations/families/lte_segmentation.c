#include "operations/families/lte_segmentation.h"

#include "model/lte/segmentation.h"
#include "operations/row.h"

static bool give_sizes(model_call *call) {
    lte_sizes s;
    if (!lte_segment_sizes(&call->work, input_number(call, "B"), &s)) {
        return false;
    }
    block_layout layout = lte_segment_layout(s);
    blocks_describe(&call->work, &layout);
    output_number(call, "C", s.C);
    output_number(call, "C_plus", s.C_plus);
    output_number(call, "C_minus", s.C_minus);
    output_number(call, "K_plus", s.K_plus);
    output_number(call, "K_minus", s.K_minus);
    output_number(call, "F", s.F);
    return true;
}

static bool relay_sizes(workspace *work, const lte_segmentation *clause, int64_t B,
                        lte_sizes *sizes) {
    (void)clause;
    record out;
    if (!model_relay(work, &OP_LTE_SEGMENT_SIZES, GIVEN({.number = B}), &out)) {
        return false;
    }
    const value *got = out.values;
    *sizes = (lte_sizes){got[0].number > 1 ? 24 : 0,
                         got[0].number,
                         got[1].number,
                         got[2].number,
                         got[3].number,
                         got[4].number,
                         got[5].number};
    return true;
}

const operation OP_LTE_SEGMENT_SIZES = {
    ROW("lte.segment.sizes", 1, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.2",
    .summary = "The code blocks and fillers for B bits",
    .inputs = INPUTS(SIZE("B", 1)),
    .outputs = OUTPUTS(BLOCK_COUNT("C"), {OPTIONAL("C_plus"), .role = ROLE_LONG_BLOCK_COUNT},
                       {OPTIONAL("C_minus"), .role = ROLE_SHORT_BLOCK_COUNT}, BLOCK_BITS("K_plus"),
                       {OPTIONAL("K_minus"), .role = ROLE_SHORT_BLOCK_BITS}, FILLER_COUNT("F")),
    .run = give_sizes,
    .relay = WRAP(LTE_SEGMENTATION, run, relay_sizes),
};

static bool give_blocks(model_call *call) {
    return lte_segment_blocks(&call->work, input_bits(call, "data"),
                              &output_place(call, "blocks")->blocks);
}

const operation OP_LTE_SEGMENT_BLOCKS = {
    ROW("lte.segment.blocks", 1, KIND_SEGMENTATION, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.2",
    .summary = "Short blocks first, NULL fillers in front, and CRC24B on each of several",
    .inputs = INPUTS(DATA(1)),
    .outputs = GIVES_BLOCKS,
    .run = give_blocks,
    .crcs = CRC_BIT(CRC_24B),
};

static bool attach(model_call *call) {
    return lte_tb_attach(&call->work, input_bits(call, "data"),
                         &output_place(call, "blocks")->blocks);
}

static bool relay_attach(workspace *work, bit_string a, block_list *c) {
    return relay_for_blocks(work, &OP_LTE_TB_ATTACH, GIVEN({.bits = a}), c);
}

const operation OP_LTE_TB_ATTACH = {
    ROW("lte.tb.attach", 1, KIND_SEGMENTATION, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.1-2, 5.3.2.1-2",
    .summary = "CRC24A, then segmentation; the blocks include their fillers",
    .inputs = INPUTS(DATA(1)),
    .outputs = GIVES_BLOCKS,
    .run = attach,
    .crcs = CRC_BIT(CRC_24A) | CRC_BIT(CRC_24B),
    .relay = WRAP(LTE_TRANSPORT_BLOCK, attach, relay_attach),
};

static bool check(model_call *call) {
    checked_data received = {0};
    bool answered = lte_tb_check(&call->work, input(call, "blocks")->blocks,
                                 input_number(call, "A"), &received);
    output_checked(call, received);
    return answered;
}

static bool relay_check(workspace *work, block_list c, int64_t A, checked_data *received) {
    return relay_for_checked(work, &OP_LTE_TB_CHECK, GIVEN({.blocks = c}, {.number = A}), received);
}

const operation OP_LTE_TB_CHECK = {
    ROW("lte.tb.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.1-2, 5.3.2.1-2",
    .summary = "Whether every CRC holds, and then the data",
    .inputs = INPUTS(BLOCKS, SIZE("A", 1)),
    .outputs = GIVES_OK_AND_DATA,
    .run = check,
    .crcs = CRC_BIT(CRC_24A) | CRC_BIT(CRC_24B),
    .sender = &OP_LTE_TB_ATTACH,
    .relay = WRAP(LTE_TRANSPORT_BLOCK, check, relay_check),
};

const operation_list LTE_SEGMENTATION_ROWS =
    ROWS(&OP_LTE_SEGMENT_SIZES, &OP_LTE_SEGMENT_BLOCKS, &OP_LTE_TB_ATTACH, &OP_LTE_TB_CHECK);
