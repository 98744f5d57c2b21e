#include "operations/families/wimax_burst.h"

#include "model/wimax/burst.h"
#include "model/wimax/randomizer.h"
#include "operations/row.h"

#define BURST_CRCS (CRC_BIT(CRC_WIMAX_BURST) | CRC_BIT(CRC_WIMAX_FEC))

/* clang-format off */
#define BLOCKS_IN_BURST {INTEGER("K_FB", 1, WIMAX_MAX_BLOCKS)}
#define START {WORD("start", 15), .role = ROLE_SEED}
/* clang-format on */

static bool give_payload(model_call *call) {
    wimax_sizes s;
    bool answered = wimax_burst_payload(&call->work, input_number(call, "K_FB"),
                                        input_number(call, "N_FB"), &s);
    output_number(call, "N_PL", s.N_PL);
    output_number(call, "N_DB", s.N_DB);
    return answered;
}

const operation OP_WIMAX_BURST_PAYLOAD = {
    ROW("wimax.burst.payload", 1, KIND_SIZES, BASIS_PROPOSAL),
    .clause = "P802.16m/D3 16.3.11.1.2",
    .summary = "What K_FB blocks of N_FB bits hold beside their CRCs; allowing any whole bytes is "
               "phyproof's choice",
    .inputs = INPUTS(BLOCKS_IN_BURST,
                     {INTEGER("N_FB", WIMAX_MIN_BLOCK_BITS, WIMAX_MAX_BLOCK_BITS), .step = 8}),
    .outputs = OUTPUTS({RESULT("N_PL")}, {OPTIONAL("N_DB")}),
    .run = give_payload,
};

static bool give_sizes(model_call *call) {
    int64_t N_PL = input_number(call, "N_PL");
    wimax_sizes s;
    if (!wimax_burst_fit(&call->work, N_PL, &s)) {
        return false;
    }
    output_number(call, "K_FB", s.K_FB);
    output_number(call, "N_FB", s.N_FB);
    output_number(call, "N_DB", s.N_DB);
    output_number(call, "padding", s.N_PL - N_PL);
    return true;
}

const operation OP_WIMAX_BURST_SIZES = {
    ROW("wimax.burst.sizes", 1, KIND_SIZES, BASIS_UNCONFIRMED),
    .clause = "P802.16m/D3 16.3.11.1.2, Table 923",
    .summary = "The smallest burst that holds N_PL; the table is from memory, and 127 to 294 bytes "
               "are refused",
    .inputs = INPUTS({INTEGER("N_PL", 8, 114800), .step = 8, .role = ROLE_SIZE}),
    .outputs =
        OUTPUTS({RESULT("K_FB")}, {RESULT("N_FB")}, {OPTIONAL("N_DB")}, {OPTIONAL("padding")}),
    .run = give_sizes,
};

static bool attach(model_call *call) {
    return wimax_burst_attach(&call->work, (wimax_form)call->op->variant, input_bits(call, "data"),
                              input_number(call, "K_FB"), (uint32_t)input_number(call, "start"),
                              &output_place(call, "blocks")->blocks);
}

static bool check(model_call *call) {
    checked_data received = {0};
    bool answered =
        wimax_burst_check(&call->work, (wimax_form)call->op->variant, input(call, "blocks")->blocks,
                          (uint32_t)input_number(call, "start"), &received);
    output_checked(call, received);
    return answered;
}

const operation OP_WIMAX_BURST_ATTACH = {
    ROW("wimax.burst.attach", 1, KIND_SEGMENTATION, BASIS_PROPOSAL),
    .clause = "P802.16m/D3 16.3.11.1, as amended",
    .summary = "The burst CRC if K_FB > 1, then K_FB randomized parts, each with its FEC block "
               "CRC; a non-zero start is unconfirmed",
    .inputs = INPUTS(DATA_OF(8, 114800), BLOCKS_IN_BURST, START),
    .outputs = GIVES_BLOCKS,
    .run = attach,
    .variant = WIMAX_AMENDED,
    .crcs = BURST_CRCS,
};

const operation OP_WIMAX_BURST_CHECK = {
    ROW("wimax.burst.check", 1, KIND_CHECK, BASIS_PROPOSAL),
    .clause = "P802.16m/D3 16.3.11.1, as amended",
    .summary = "Whether every CRC of the burst holds, and then its data",
    .inputs = INPUTS(BLOCKS, START),
    .outputs = GIVES_OK_AND_DATA,
    .run = check,
    .variant = WIMAX_AMENDED,
    .crcs = BURST_CRCS,
    .sender = &OP_WIMAX_BURST_ATTACH,
};

const operation OP_WIMAX_BURST_D3_ATTACH = {
    ROW("wimax.burst_d3.attach", 1, KIND_SEGMENTATION, BASIS_PROPOSAL),
    .clause = "P802.16m/D3 16.3.11.1",
    .summary = "As wimax.burst, but a lone block takes the burst CRC, before the randomizer; a "
               "non-zero start is unconfirmed",
    .inputs = INPUTS(DATA_OF(8, 114800), BLOCKS_IN_BURST, START),
    .outputs = GIVES_BLOCKS,
    .run = attach,
    .variant = WIMAX_DRAFT_3,
    .crcs = BURST_CRCS,
};

const operation OP_WIMAX_BURST_D3_CHECK = {
    ROW("wimax.burst_d3.check", 1, KIND_CHECK, BASIS_PROPOSAL),
    .clause = "P802.16m/D3 16.3.11.1",
    .summary = "Whether every CRC of the burst holds, and then its data",
    .inputs = INPUTS(BLOCKS, START),
    .outputs = GIVES_OK_AND_DATA,
    .run = check,
    .variant = WIMAX_DRAFT_3,
    .crcs = BURST_CRCS,
    .sender = &OP_WIMAX_BURST_D3_ATTACH,
};

static bool randomize(model_call *call) {
    bit_string data = input_bits(call, "data");
    uint8_t *bytes = bits_duplicate(call->work.pool, data, 0);
    wimax_randomize(&call->work, (uint32_t)input_number(call, "start"), bytes, data.count);
    output_bits(call, "codeword", bits_view(bytes, data.count));
    return true;
}

const operation OP_WIMAX_RANDOMIZER_APPLY = {
    ROW("wimax.randomizer.apply", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "IEEE 802.16e 8.4.9.1",
    .summary = "Data XOR the sequence of 1 + x^14 + x^15; stage 1 is the top bit of start",
    .inputs = INPUTS(DATA(1), START),
    .outputs = GIVES_CODEWORD,
    .run = randomize,
};

const operation_list WIMAX_BURST_ROWS = ROWS(
    &OP_WIMAX_BURST_PAYLOAD, &OP_WIMAX_BURST_SIZES, &OP_WIMAX_BURST_ATTACH, &OP_WIMAX_BURST_CHECK,
    &OP_WIMAX_BURST_D3_ATTACH, &OP_WIMAX_BURST_D3_CHECK, &OP_WIMAX_RANDOMIZER_APPLY);
