#include "operations/families/lte_shared_channel.h"

#include "operations/families/crc.h"
#include "operations/families/lte_fields.h"
#include "operations/families/lte_segmentation.h"

/* clang-format off */
#define CODE_BLOCKS {INTEGER("C", 1, INT32_MAX)}
/* clang-format on */

static bool interleave(model_call *call) {
    return turbo_interleave(&call->work, input_bits(call, "data"),
                            &output_place(call, "codeword")->bits);
}

static bool relay_interleave(workspace *work, const turbo_interleaver *code, bit_string c,
                             bit_string *c_prime) {
    (void)code;
    return relay_for_bits(work, &OP_LTE_TURBO_INTERLEAVE, GIVEN({.bits = c}), c_prime);
}

const operation OP_LTE_TURBO_INTERLEAVE = {
    ROW("lte.turbo.interleave", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.3.2.3",
    .summary = "Output bit i is input bit (f1 i + f2 i^2) mod K, for each of the block sizes K",
    .inputs = INPUTS(DATA_OF(40, TURBO_LARGEST_K)),
    .outputs = GIVES_CODEWORD,
    .run = interleave,
    .relay = WRAP(TURBO_INTERLEAVER, run, relay_interleave),
};

static bool encode(model_call *call) {
    coded_streams streams = {0};
    bool answered =
        turbo_encode(&call->work, input_bits(call, "data"), input_number(call, "F"), &streams);
    output_streams(call, streams);
    return answered;
}

static bool relay_encode(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                         coded_streams *d) {
    (void)code;
    return relay_for_streams(work, &OP_LTE_TURBO_ENCODE, GIVEN({.bits = c}, {.number = F}), d);
}

const operation OP_LTE_TURBO_ENCODE = {
    ROW("lte.turbo.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.3.2",
    .summary =
        "Three streams of K + 4 bits, with the tail dealt out in turn; d0 and d1 open with F NULLs",
    .inputs = INPUTS(DATA_OF(40, TURBO_LARGEST_K), LTE_FILLERS),
    .outputs = GIVES_STREAMS,
    .run = encode,
    .steps = ROWS(&OP_LTE_TURBO_INTERLEAVE),
    .relay = WRAP(TURBO_ENCODER, run, relay_encode),
};

static bool rate_match(model_call *call) {
    coded_streams streams = input_streams(call);
    return turbo_rate_match(&call->work, &streams, input_selection(call), input_number(call, "E"),
                            &output_place(call, "codeword")->bits);
}

static bool relay_rate_match(workspace *work, const turbo_rate_matching *clause,
                             const coded_streams *streams, turbo_selection selection, int64_t E,
                             bit_string *e) {
    (void)clause;
    const record *in = GIVEN({.bits = streams->d[0]}, {.bits = streams->d[1]},
                             {.bits = streams->d[2]}, {.number = selection.F},
                             {.number = selection.rv}, {.number = selection.N_cb}, {.number = E});
    return relay_for_bits(work, &OP_LTE_TURBO_RATEMATCH, in, e);
}

const operation OP_LTE_TURBO_RATEMATCH = {
    ROW("lte.turbo.ratematch", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.4.1",
    .summary =
        "E bits from the first N_cb places of the circular buffer, past its NULLs and fillers",
    .inputs = INPUTS(
        LTE_STREAMS(40 + TURBO_STREAM_TAIL, TURBO_LARGEST_K + TURBO_STREAM_TAIL, ROLE_PAYLOAD),
        LTE_FILLERS, LTE_RV, LTE_N_CB, CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = rate_match,
    .relay = WRAP(TURBO_RATE_MATCHING, run, relay_rate_match),
};

static bool encode_block(model_call *call) {
    return lte_codeblock_encode(&call->work, input_bits(call, "data"),
                                input_number(call, "with_crc"), input_selection(call),
                                input_number(call, "E"), &output_place(call, "codeword")->bits);
}

const operation OP_LTE_CODEBLOCK_ENCODE = {
    ROW("lte.codeblock.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.2 to 5.1.4.1",
    .summary =
        "One code block, as an accelerator takes it: CRC24B if asked, turbo code, rate matching",
    .inputs = INPUTS(DATA_OF(16, TURBO_LARGEST_K), {BOOLEAN("with_crc")}, LTE_FILLERS, LTE_RV,
                     LTE_N_CB, CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = encode_block,
    .steps = ROWS(&OP_CRC[CRC_24B].attach, &OP_LTE_TURBO_ENCODE, &OP_LTE_TURBO_RATEMATCH),
};

static bool give_buffer(model_call *call) {
    lte_soft_memory memory = {input_number(call, "N_soft"), input_number(call, "K_C_num"),
                              input_number(call, "K_C_den"), input_number(call, "K_MIMO"),
                              input_number(call, "M_DL_HARQ")};
    lte_buffer buffer = {0};
    bool answered = lte_buffer_sizes(&call->work, memory, input_number(call, "C"),
                                     input_number(call, "K"), &buffer);
    output_number(call, "N_cb", buffer.N_cb);
    output_number(call, "N_IR", buffer.N_IR);
    return answered;
}

static bool relay_buffer(workspace *work, const lte_buffer_sizing *clause, lte_soft_memory memory,
                         int64_t C, int64_t K, lte_buffer *buffer) {
    (void)clause;
    const record *in = GIVEN({.number = memory.N_soft}, {.number = memory.K_C_num},
                             {.number = memory.K_C_den}, {.number = memory.K_MIMO},
                             {.number = memory.M_DL_HARQ}, {.number = C}, {.number = K});
    record out;
    if (!model_relay(work, &OP_LTE_BUFFER_SIZES, in, &out)) {
        return false;
    }
    *buffer = (lte_buffer){out.values[0].number, out.values[1].number};
    return true;
}

const operation OP_LTE_BUFFER_SIZES = {
    ROW("lte.buffer.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.4.1.2",
    .summary =
        "The soft buffer of a transport block, and of each of its C blocks; K_C is a fraction",
    .inputs =
        INPUTS({INTEGER("N_soft", 1, INT32_MAX)}, {INTEGER("K_C_num", 1, 32)},
               {INTEGER("K_C_den", 1, 32)}, {CHOICE("K_MIMO", 1, 2)}, {INTEGER("M_DL_HARQ", 1, 16)},
               CODE_BLOCKS, {INTEGER("K", 40, TURBO_LARGEST_K), .step = 8}),
    .outputs = OUTPUTS({RESULT("N_cb")}, {OPTIONAL("N_IR")}),
    .run = give_buffer,
    .size_field = 6,
    .relay = WRAP(LTE_BUFFER_SIZING, run, relay_buffer),
};

static lte_allocation input_allocation(const model_call *call) {
    return (lte_allocation){input_number(call, "G"), input_number(call, "Qm"),
                            input_number(call, "N_L")};
}

static bool give_share(model_call *call) {
    return lte_block_share(&call->work, input_allocation(call), input_number(call, "C"),
                           input_number(call, "r"), &output_place(call, "E")->number);
}

static bool relay_share(workspace *work, const lte_sharing *clause, lte_allocation room, int64_t C,
                        int64_t r, int64_t *E) {
    (void)clause;
    const record *in = GIVEN({.number = room.G}, {.number = room.Qm}, {.number = room.N_L},
                             {.number = C}, {.number = r});
    return relay_for_number(work, &OP_LTE_RATEMATCH_SIZES, in, E);
}

const operation OP_LTE_RATEMATCH_SIZES = {
    ROW("lte.ratematch.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.4.1.2",
    .summary = "The share of G bits that block r of C gets; N_L is 2 with transmit diversity",
    .inputs = INPUTS(CODED_SIZE("G"), {CHOICE("Qm", 1, 2, 4, 6, 8, 10)}, LTE_DOWNLINK_LAYERS,
                     CODE_BLOCKS, {INTEGER("r", 0, INT32_MAX)}),
    .outputs = OUTPUTS({RESULT("E")}),
    .run = give_share,
    .relay = WRAP(LTE_SHARING, run, relay_share),
};

static bool concatenate(model_call *call) {
    block_list e = input(call, "blocks")->blocks;
    return joined_size_fits(&call->work, blocks_total_bits(e)) &&
           lte_concatenate(&call->work, e, &output_place(call, "codeword")->bits);
}

static bool relay_concatenate(workspace *work, block_list e, bit_string *f) {
    return relay_for_bits(work, &OP_LTE_BLOCKS_CONCATENATE, GIVEN({.blocks = e}), f);
}

const operation OP_LTE_BLOCKS_CONCATENATE = {
    ROW("lte.blocks.concatenate", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.5",
    .summary = "The blocks in order, with no padding between them",
    .inputs = INPUTS({NAMED("blocks"), .type = FIELD_BLOCKS, .role = ROLE_PAYLOAD}),
    .outputs = GIVES_CODEWORD,
    .run = concatenate,
    .relay = WRAP(LTE_CONCATENATION, concatenate, relay_concatenate),
};

static bool encode_channel(model_call *call) {
    return lte_dlsch_encode(&call->work, input_bits(call, "data"), input_allocation(call),
                            input_number(call, "rv"), input_number(call, "N_IR"),
                            &output_place(call, "codeword")->bits);
}

static bool relay_channel(workspace *work, bit_string a, lte_allocation room, int64_t rv,
                          int64_t N_IR, bit_string *f) {
    const record *in = GIVEN({.bits = a}, {.number = room.G}, {.number = room.Qm},
                             {.number = room.N_L}, {.number = rv}, {.number = N_IR});
    return relay_for_bits(work, &OP_LTE_DLSCH_ENCODE, in, f);
}

const operation OP_LTE_DLSCH_ENCODE = {
    ROW("lte.dlsch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.2",
    .summary = "A transport block of DL-SCH, PCH or MCH to its G coded bits; N_IR 0 sets no limit",
    .inputs =
        INPUTS(DATA(1), CODED_SIZE("G"), LTE_DOWNLINK_QM, LTE_DOWNLINK_LAYERS, LTE_RV, LTE_N_IR),
    .outputs = GIVES_CODEWORD,
    .run = encode_channel,
    .steps = ROWS(&OP_LTE_TB_ATTACH, &OP_LTE_TURBO_ENCODE, &OP_LTE_BUFFER_SIZES,
                  &OP_LTE_RATEMATCH_SIZES, &OP_LTE_TURBO_RATEMATCH, &OP_LTE_BLOCKS_CONCATENATE),
    .relay = WRAP(LTE_DLSCH, encode, relay_channel),
};

const operation_list LTE_SHARED_CHANNEL_ROWS =
    ROWS(&OP_LTE_TURBO_INTERLEAVE, &OP_LTE_TURBO_ENCODE, &OP_LTE_TURBO_RATEMATCH,
         &OP_LTE_CODEBLOCK_ENCODE, &OP_LTE_BUFFER_SIZES, &OP_LTE_RATEMATCH_SIZES,
         &OP_LTE_BLOCKS_CONCATENATE, &OP_LTE_DLSCH_ENCODE);
