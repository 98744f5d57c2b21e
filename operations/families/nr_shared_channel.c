#include "operations/families/nr_shared_channel.h"

#include "model/ldpc/buffer.h"
#include "model/ldpc/encoder.h"
#include "operations/families/crc.h"
#include "operations/families/nr_fields.h"
#include "operations/families/nr_segmentation.h"

/* clang-format off */
#define CODE_BLOCKS {INTEGER("C", 1, INT32_MAX)}
/* clang-format on */

static bool give_size(model_call *call) {
    nr_grant grant = {.N_prb = input_number(call, "N_prb"),
                      .N_symb = input_number(call, "N_symb"),
                      .dmrs = input_number(call, "dmrs"),
                      .overhead = input_number(call, "overhead"),
                      .R = input_rate(call),
                      .Qm = input_number(call, "Qm"),
                      .N_L = input_number(call, "N_L"),
                      .scaling = input_number(call, "scaling")};
    return nr_tbs_size(&call->work, &grant, &output_place(call, "A")->number);
}

static bool relay_size(workspace *work, const nr_size_rule *clause, const nr_grant *grant,
                       int64_t *A) {
    (void)clause;
    const record *in =
        GIVEN({.number = grant->N_prb}, {.number = grant->N_symb}, {.number = grant->dmrs},
              {.number = grant->overhead}, {.number = grant->R.num}, {.number = grant->R.den},
              {.number = grant->Qm}, {.number = grant->N_L}, {.number = grant->scaling});
    return relay_for_number(work, &OP_NR_TBS_SIZE, in, A);
}

const operation OP_NR_TBS_SIZE = {
    ROW("nr.tbs.size", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.214 5.1.3.2",
    .summary = "The transport block size of a grant; dmrs and overhead are per PRB",
    .inputs = INPUTS(NR_PRBS, {INTEGER("N_symb", 1, NR_MAX_SYMBOLS)}, {INTEGER("dmrs", 0, 167)},
                     {CHOICE("overhead", 0, 6, 12, 18)}, CODE_RATE, NR_QM, NR_LAYERS,
                     {INTEGER("scaling", 0, 2)}),
    .outputs = OUTPUTS({RESULT("A")}),
    .run = give_size,
    .relay = WRAP(NR_SIZE_RULE, run, relay_size),
};

static bool give_lbrm(model_call *call) {
    return nr_lbrm_size(&call->work, input_number(call, "N_prb"), input_number(call, "Qm"),
                        input_number(call, "N_L"), &output_place(call, "tbs_lbrm")->number);
}

const operation OP_NR_LBRM_SIZE = {
    ROW("nr.lbrm.size", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.2.1",
    .summary = "The size that limits the buffer, from the most that the cell configures",
    .inputs = INPUTS(NR_PRBS, {CHOICE("Qm", 6, 8, 10)}, NR_LAYERS),
    .outputs = OUTPUTS({RESULT("tbs_lbrm")}),
    .run = give_lbrm,
    .steps = ROWS(&OP_NR_TBS_SIZE),
};

static bool give_share(model_call *call) {
    ldpc_share_config config = {input_number(call, "G"), input_number(call, "Qm"),
                                input_number(call, "N_L"), input_number(call, "C"),
                                input_number(call, "r")};
    return ldpc_share(&call->work, &config, &output_place(call, "E")->number);
}

static bool relay_share(workspace *work, const ldpc_shares *clause, const ldpc_share_config *config,
                        int64_t *E) {
    (void)clause;
    const record *in = GIVEN({.number = config->G}, {.number = config->Qm}, {.number = config->N_L},
                             {.number = config->C}, {.number = config->r});
    return relay_for_number(work, &OP_NR_RATEMATCH_SIZES, in, E);
}

const operation OP_NR_RATEMATCH_SIZES = {
    ROW("nr.ratematch.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.2.1",
    .summary = "The share of G bits that block r of C gets; the longer shares come last",
    .inputs = INPUTS(CODED_SIZE("G"), NR_QM, NR_LAYERS, CODE_BLOCKS, {INTEGER("r", 0, INT32_MAX)}),
    .outputs = OUTPUTS({RESULT("E")}),
    .run = give_share,
    .relay = WRAP(LDPC_SHARES, run, relay_share),
};

static bool give_buffer(model_call *call) {
    ldpc_buffer_config config = {input_number(call, "bg"), input_number(call, "Zc"),
                                 input_number(call, "C"), input_number(call, "tbs_lbrm"),
                                 input_number(call, "rv")};
    ldpc_buffer_size size = {0};
    bool answered = ldpc_buffer_sizes(&call->work, &config, &size);
    output_number(call, "N_cb", size.N_cb);
    output_number(call, "k0", size.k0);
    return answered;
}

static bool relay_buffer(workspace *work, const ldpc_buffer *clause,
                         const ldpc_buffer_config *config, ldpc_buffer_size *size) {
    (void)clause;
    const record *in = GIVEN({.number = config->bg}, {.number = config->Zc}, {.number = config->C},
                             {.number = config->tbs_lbrm}, {.number = config->rv});
    record out;
    if (!model_relay(work, &OP_NR_BUFFER_SIZES, in, &out)) {
        return false;
    }
    *size = (ldpc_buffer_size){out.values[0].number, out.values[1].number};
    return true;
}

const operation OP_NR_BUFFER_SIZES = {
    ROW("nr.buffer.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.2.1",
    .summary = "A block's circular buffer, and where rv starts in it; tbs_lbrm 0 sets no limit",
    .inputs = INPUTS(BASE_GRAPH, NR_ZC, CODE_BLOCKS, NR_TBS_LBRM, NR_RV),
    .outputs = OUTPUTS({RESULT("N_cb")}, {OPTIONAL("k0")}),
    .run = give_buffer,
    .size_field = 1,
    .relay = WRAP(LDPC_BUFFER, run, relay_buffer),
};

static bool encode(model_call *call) {
    return ldpc_encode(&call->work, input_bits(call, "data"), input_number(call, "bg"),
                       input_number(call, "Zc"), &output_place(call, "codeword")->bits);
}

static bool relay_encode(workspace *work, const ldpc_encoder *encoder, bit_string c, int64_t bg,
                         int64_t Zc, bit_string *d) {
    (void)encoder;
    return relay_for_bits(work, &OP_NR_LDPC_ENCODE,
                          GIVEN({.bits = c}, {.number = bg}, {.number = Zc}), d);
}

const operation OP_NR_LDPC_ENCODE = {
    ROW("nr.ldpc.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.2",
    .summary = "All N coded bits: the data from bit 2 Zc on, NULL fillers, then the parity",
    .inputs = INPUTS(DATA_OF(5, LDPC_MAX_KB *LDPC_MAX_ZC), BASE_GRAPH, NR_ZC),
    .outputs = GIVES_CODEWORD,
    .run = encode,
    .relay = WRAP(LDPC_ENCODER, run, relay_encode),
};

static bool rate_match(model_call *call) {
    ldpc_transmission sent =
        input_transmission(call, input_number(call, "F"), input_number(call, "E"));
    return ldpc_rate_match(&call->work, input_bits(call, "coded"), &sent,
                           &output_place(call, "codeword")->bits);
}

static bool relay_rate_match(workspace *work, const ldpc_rate_matcher *clause, bit_string d,
                             const ldpc_transmission *sent, bit_string *f) {
    (void)clause;
    const record *in = GIVEN({.bits = d}, {.number = sent->bg}, {.number = sent->Zc},
                             {.number = sent->F}, {.number = sent->N_cb}, {.number = sent->rv},
                             {.number = sent->Qm}, {.number = sent->E});
    return relay_for_bits(work, &OP_NR_LDPC_RATEMATCH, in, f);
}

const operation OP_NR_LDPC_RATEMATCH = {
    ROW("nr.ldpc.ratematch", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.2",
    .summary = "E bits from the circular buffer, without its F fillers, interleaved by Qm",
    .inputs = INPUTS({BITS("coded", 100, 66 * LDPC_MAX_ZC), .role = ROLE_PAYLOAD}, BASE_GRAPH,
                     NR_ZC, NR_FILLERS, NR_N_CB, NR_RV, NR_QM, CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = rate_match,
    .relay = WRAP(LDPC_RATE_MATCHER, run, relay_rate_match),
};

static bool encode_block(model_call *call) {
    return nr_codeblock_encode(&call->work, input_bits(call, "data"),
                               input_number(call, "with_crc"),
                               input_transmission(call, 0, input_number(call, "E")),
                               &output_place(call, "codeword")->bits);
}

const operation OP_NR_CODEBLOCK_ENCODE = {
    ROW("nr.codeblock.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.2.2, 5.3.2, 5.4.2",
    .summary = "One code block, as an accelerator takes it: CRC24B if asked, LDPC, rate matching",
    .inputs = INPUTS(DATA_OF(1, LDPC_MAX_KB *LDPC_MAX_ZC), {BOOLEAN("with_crc")}, BASE_GRAPH, NR_ZC,
                     NR_N_CB, NR_RV, NR_QM, CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = encode_block,
    .steps = ROWS(&OP_CRC[CRC_24B].attach, &OP_NR_LDPC_ENCODE, &OP_NR_LDPC_RATEMATCH),
};

static bool encode_channel(model_call *call) {
    nr_sch_config config =
        input_sch_config(call, input_number(call, "G"), input_number(call, "rv"));
    return nr_sch_encode(&call->work, input_bits(call, "data"), &config,
                         &output_place(call, "codeword")->bits);
}

const operation OP_NR_SCH_ENCODE = {
    ROW("nr.sch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 6.2, 7.2",
    .summary = "A transport block of DL-SCH, PCH or UL-SCH to its G coded bits",
    .inputs = INPUTS(DATA(1), BASE_GRAPH, CODED_SIZE("G"), NR_QM, NR_LAYERS, NR_RV, NR_TBS_LBRM),
    .outputs = GIVES_CODEWORD,
    .run = encode_channel,
    .graph_choice = GRAPH_BY_PAYLOAD,
    .steps = ROWS(&OP_NR_TB_SIZES, &OP_NR_BUFFER_SIZES, &OP_NR_TB_ATTACH, &OP_NR_RATEMATCH_SIZES,
                  &OP_NR_LDPC_ENCODE, &OP_NR_LDPC_RATEMATCH),
};

const operation_list NR_SHARED_CHANNEL_ROWS =
    ROWS(&OP_NR_TBS_SIZE, &OP_NR_LBRM_SIZE, &OP_NR_RATEMATCH_SIZES, &OP_NR_BUFFER_SIZES,
         &OP_NR_LDPC_ENCODE, &OP_NR_LDPC_RATEMATCH, &OP_NR_CODEBLOCK_ENCODE, &OP_NR_SCH_ENCODE);
