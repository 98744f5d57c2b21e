#include "operations/families/umts.h"

#include "model/umts/crc.h"
#include "model/umts/segmentation.h"
#include "operations/row.h"

static bool attach(model_call *call) {
    output_bits(call, "codeword",
                umts_crc_attach(&call->work, input_bits(call, "data"), input_number(call, "L")));
    return true;
}

const operation OP_UMTS_CRC_ATTACH = {
    ROW("umts.crc.attach", 1, KIND_ATTACHMENT, BASIS_STANDARD),
    .clause = "TS 25.212 4.2.1",
    .summary = "The data, then L parity bits in reverse order",
    .inputs = INPUTS(DATA(0), {CHOICE("L", 24, 16, 12, 8, 0)}),
    .outputs = GIVES_CODEWORD,
    .run = attach,
    .crcs = UMTS_CRCS,
};

static bool check(model_call *call) {
    bool ok = false;
    bool answered =
        umts_crc_check(&call->work, input_bits(call, "codeword"), input_number(call, "L"), &ok);
    output_number(call, "ok", ok);
    return answered;
}

const operation OP_UMTS_CRC_CHECK = {
    ROW("umts.crc.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 25.212 4.2.1",
    .summary = "Whether the reversed parity holds",
    .inputs = INPUTS(CODEWORD(0), {CHOICE("L", 24, 16, 12, 8, 0)}),
    .outputs = GIVES_OK,
    .run = check,
    .crcs = UMTS_CRCS,
    .sender = &OP_UMTS_CRC_ATTACH,
};

static bool give_sizes(model_call *call) {
    int64_t X = input_number(call, "X");
    block_layout layout = umts_segment(&call->work, X, input_number(call, "turbo"));
    blocks_describe(&call->work, &layout);
    output_number(call, "C", layout.count);
    output_number(call, "K", layout.part_bits);
    output_number(call, "Y", layout.front_fill);
    if (X == 0) {
        call->open_outputs = 1U << (unsigned)field_find(call->op->outputs, "K");
    }
    return true;
}

const operation OP_UMTS_SEGMENT_SIZES = {
    ROW("umts.segment.sizes", 1, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 25.212 4.2.2.2",
    .summary = "The code blocks and fillers for X bits",
    .inputs = INPUTS(SIZE("X", 0), {BOOLEAN("turbo")}),
    .outputs = OUTPUTS(BLOCK_COUNT("C"), BLOCK_BITS("K"), FILLER_COUNT("Y")),
    .run = give_sizes,
};

static bool give_blocks(model_call *call) {
    bit_string data = input_bits(call, "data");
    block_layout layout = umts_segment(&call->work, data.count, input_number(call, "turbo"));
    return blocks_send(&call->work, &layout, data, &output_place(call, "blocks")->blocks);
}

const operation OP_UMTS_SEGMENT_BLOCKS = {
    ROW("umts.segment.blocks", 1, KIND_SEGMENTATION, BASIS_STANDARD),
    .clause = "TS 25.212 4.2.2.2",
    .summary = "Equal blocks, with real zeros in front and no CRC",
    .inputs = INPUTS(DATA(0), {BOOLEAN("turbo")}),
    .outputs = GIVES_BLOCKS,
    .run = give_blocks,
};

static bool attach_control(model_call *call) {
    output_bits(call, "codeword",
                umts_control_attach(&call->work, input_bits(call, "data"),
                                    (uint32_t)input_number(call, "id")));
    return true;
}

static bool check_control(model_call *call) {
    bool ok = false;
    bool answered = umts_control_check(&call->work, input_bits(call, "codeword"),
                                       (uint32_t)input_number(call, "id"), &ok);
    output_number(call, "ok", ok);
    return answered;
}

#define ID WORD("id", 16), .role = ROLE_IDENTITY

const operation OP_UMTS_HSSCCH_ATTACH = {
    ROW("umts.hsscch.attach", 1, KIND_ATTACHMENT, BASIS_UNCONFIRMED),
    .clause = "TS 25.212 4.6.4",
    .summary = "Both parts, then the reversed CRC16 XOR id; the reversal is from memory",
    .inputs = INPUTS(DATA_OF(21, 21), {ID}),
    .outputs = GIVES_CODEWORD,
    .run = attach_control,
    .crcs = CRC_BIT(CRC_16),
};

const operation OP_UMTS_HSSCCH_CHECK = {
    ROW("umts.hsscch.check", 1, KIND_CHECK, BASIS_UNCONFIRMED),
    .clause = "TS 25.212 4.6.4",
    .summary = "Whether the word is for this id",
    .inputs = INPUTS(CODEWORD_OF(37, 37), {ID}),
    .outputs = GIVES_OK,
    .run = check_control,
    .crcs = CRC_BIT(CRC_16),
    .sender = &OP_UMTS_HSSCCH_ATTACH,
};

const operation OP_UMTS_EAGCH_ATTACH = {
    ROW("umts.eagch.attach", 1, KIND_ATTACHMENT, BASIS_UNCONFIRMED),
    .clause = "TS 25.212 4.10.2",
    .summary = "The reversed CRC16 XOR id; the reversal is from memory",
    .inputs = INPUTS(DATA_OF(6, 6), {ID}),
    .outputs = GIVES_CODEWORD,
    .run = attach_control,
    .crcs = CRC_BIT(CRC_16),
};

const operation OP_UMTS_EAGCH_CHECK = {
    ROW("umts.eagch.check", 1, KIND_CHECK, BASIS_UNCONFIRMED),
    .clause = "TS 25.212 4.10.2",
    .summary = "Whether the word is for this id",
    .inputs = INPUTS(CODEWORD_OF(22, 22), {ID}),
    .outputs = GIVES_OK,
    .run = check_control,
    .crcs = CRC_BIT(CRC_16),
    .sender = &OP_UMTS_EAGCH_ATTACH,
};

const operation_list UMTS_ROWS = ROWS(
    &OP_UMTS_CRC_ATTACH, &OP_UMTS_CRC_CHECK, &OP_UMTS_SEGMENT_SIZES, &OP_UMTS_SEGMENT_BLOCKS,
    &OP_UMTS_HSSCCH_ATTACH, &OP_UMTS_HSSCCH_CHECK, &OP_UMTS_EAGCH_ATTACH, &OP_UMTS_EAGCH_CHECK);
