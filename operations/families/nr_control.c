#include "operations/families/nr_control.h"

#include "model/nr/broadcast.h"
#include "model/nr/control_channels.h"
#include "model/nr/small_block.h"
#include "model/nr/ulsch_multiplex.h"
#include "operations/families/crc.h"
#include "operations/families/lte_scrambling.h"
#include "operations/families/nr_control_crc.h"
#include "operations/families/nr_fields.h"
#include "operations/families/nr_polar.h"
#include "operations/families/nr_segmentation.h"

static bool encode_small(model_call *call) {
    marked_bits f = {0};
    bool answered = nr_small_encode(&call->work, input_bits(call, "data"), input_number(call, "Qm"),
                                    input_number(call, "E"), &f);
    output_marked(call, f);
    return answered;
}

static bool relay_small(workspace *work, const nr_small_code *clause, bit_string c, int64_t Qm,
                        int64_t E, marked_bits *f) {
    (void)clause;
    return relay_for_marked(work, &OP_NR_SMALL_ENCODE,
                            GIVEN({.bits = c}, {.number = Qm}, {.number = E}), f);
}

const operation OP_NR_SMALL_ENCODE = {
    ROW("nr.small.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.3, 5.4.3",
    .summary = "1 to 11 bits, repeated to E; a placeholder is 0, with a 1 in its mask",
    .inputs = INPUTS(DATA_OF(1, NR_SMALL_MOST_BITS), NR_UPLINK_QM, CODED_SIZE("E")),
    .outputs = GIVES_MARKED(false),
    .run = encode_small,
    .relay = WRAP(NR_SMALL_CODE, run, relay_small),
};

static bool encode_uci(model_call *call) {
    return nr_uci_encode(&call->work, input_bits(call, "data"), input_number(call, "E"),
                         &output_place(call, "codeword")->bits);
}

const operation OP_NR_UCI_ENCODE = {
    ROW("nr.uci.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 6.3.1.2-5, 6.3.2.2-5",
    .summary = "Uplink control: the small block code up to 11 bits, else one or two polar blocks",
    .inputs = INPUTS(DATA_OF(3, 1706), CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = encode_uci,
    .steps =
        ROWS(&OP_NR_SMALL_ENCODE, &OP_NR_UCI_ATTACH, &OP_NR_POLAR_ENCODE, &OP_NR_POLAR_RATEMATCH),
};

static bool encode_dci(model_call *call) {
    return nr_dci_encode(&call->work, input_bits(call, "data"),
                         (uint32_t)input_number(call, "rnti"), input_number(call, "E"),
                         &output_place(call, "codeword")->bits);
}

const operation OP_NR_DCI_ENCODE = {
    ROW("nr.dci.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 7.3.2-4",
    .summary = "Downlink control: its masked CRC, the polar code and rate matching",
    .inputs =
        INPUTS(DATA_OF(12, 140), RNTI, {INTEGER("E", 36, POLAR_MAX_E), .role = ROLE_CODED_SIZE}),
    .outputs = GIVES_CODEWORD,
    .run = encode_dci,
    .steps = ROWS(&OP_NR_DCI_ATTACH, &OP_NR_POLAR_ENCODE, &OP_NR_POLAR_RATEMATCH),
};

static bool encode_bch(model_call *call) {
    nr_bch_config config = {.sfn = input_number(call, "sfn"),
                            .half_frame = input_number(call, "half_frame"),
                            .L_max = input_number(call, "L_max"),
                            .ssb_index = input_number(call, "ssb_index"),
                            .k_ssb_msb = input_number(call, "k_ssb_msb"),
                            .cell_id = input_number(call, "cell_id")};
    bit_string payload = {0};
    bit_string codeword = {0};
    bool answered =
        nr_bch_encode(&call->work, input_bits(call, "data"), &config, &payload, &codeword);
    output_bits(call, "codeword", codeword);
    output_bits(call, "payload", payload);
    return answered;
}

const operation OP_NR_BCH_ENCODE = {
    ROW("nr.bch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 7.1",
    .summary = "The MIB, with its choice bit, and the timing bits to 864 coded bits",
    .inputs = INPUTS(DATA_OF(NR_BCH_DATA_BITS, NR_BCH_DATA_BITS), {INTEGER("sfn", 0, 1023)},
                     {CHOICE("half_frame", 0, 1)}, NR_L_MAX, NR_SSB_INDEX,
                     {CHOICE("k_ssb_msb", 0, 1)}, NR_CELL_ID),
    .outputs = OUTPUTS(CODEWORD_OF(0, 0), {BITS("payload", 0, 0), .optional = true}),
    .run = encode_bch,
    .steps = ROWS(&OP_GOLD_SEQUENCE, &OP_CRC[CRC_24C].attach, &OP_NR_POLAR_ENCODE,
                  &OP_NR_POLAR_RATEMATCH),
};

static bool give_shares(model_call *call) {
    nr_ulsch_config config = {.grid = input_grid(call),
                              .A = input_number(call, "A"),
                              .R = input_rate(call),
                              .O_ack = input_number(call, "O_ack"),
                              .O_csi1 = input_number(call, "O_csi1"),
                              .O_csi2 = input_number(call, "O_csi2"),
                              .alpha = input_number(call, "alpha"),
                              .beta_ack = input_number(call, "beta_ack"),
                              .beta_csi1 = input_number(call, "beta_csi1"),
                              .beta_csi2 = input_number(call, "beta_csi2")};
    nr_ulsch_shares G = {0};
    bool answered = nr_ulsch_sizes(&call->work, &config, &G);
    output_number(call, "G_sch", G.sch);
    output_number(call, "G_ack", G.ack);
    output_number(call, "G_reserved", G.reserved);
    output_number(call, "G_csi1", G.csi1);
    output_number(call, "G_csi2", G.csi2);
    /* Without any control the reservation changes no bit, and may be left at 0. */
    if (config.O_ack + config.O_csi1 + config.O_csi2 == 0) {
        call->open_outputs = 1U << (unsigned)field_find(call->op->outputs, "G_reserved");
    }
    return answered;
}

/* clang-format off */
#define CONTROL_BITS(label) {INTEGER(label, 0, 1706)}
#define BETA(label) {INTEGER(label, 1, 126000)}
#define STREAM(label) BITS(label, 0, MAX_SIZE_BITS)
/* clang-format on */

const operation OP_NR_ULSCH_SIZES = {
    ROW("nr.ulsch.sizes", 2, KIND_SIZES, BASIS_STANDARD),
    .clause = "TS 38.212 6.3.2.4",
    .summary =
        "The coded bits of data and control on a PUSCH; alpha and the betas are in thousandths",
    .inputs =
        INPUTS(NR_GRID, SIZE("A", 0), CODE_RATE, CONTROL_BITS("O_ack"), CONTROL_BITS("O_csi1"),
               CONTROL_BITS("O_csi2"), {CHOICE("alpha", 500, 650, 800, 1000)}, BETA("beta_ack"),
               BETA("beta_csi1"), BETA("beta_csi2")),
    .outputs = OUTPUTS({OPTIONAL("G_sch")}, {RESULT("G_ack")}, {OPTIONAL("G_reserved")},
                       {OPTIONAL("G_csi1")}, {OPTIONAL("G_csi2")}),
    .run = give_shares,
    .size_field = 5,
    .steps = ROWS(&OP_NR_GRAPH_SELECT, &OP_NR_TB_SIZES),
};

static bool multiplex(model_call *call) {
    const bit_string streams[NR_STREAM_COUNT] = {[NR_SCH] = input_bits(call, "sch"),
                                                 [NR_ACK] = input_bits(call, "ack"),
                                                 [NR_CSI1] = input_bits(call, "csi1"),
                                                 [NR_CSI2] = input_bits(call, "csi2")};
    nr_pusch_grid grid = input_grid(call);
    return nr_ulsch_multiplex(&call->work, streams, input_number(call, "G_reserved"), &grid,
                              &output_place(call, "codeword")->bits);
}

const operation OP_NR_ULSCH_MULTIPLEX = {
    ROW("nr.ulsch.multiplex", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.212 6.2.7",
    .summary = "Coded data and control in the order of the PUSCH's resource elements",
    .inputs = INPUTS({STREAM("sch"), .role = ROLE_PAYLOAD}, {STREAM("ack")}, {STREAM("csi1")},
                     {STREAM("csi2")}, NR_G_RESERVED, NR_GRID),
    .outputs = GIVES_CODEWORD,
    .run = multiplex,
};

const operation_list NR_CONTROL_ROWS =
    ROWS(&OP_NR_SMALL_ENCODE, &OP_NR_UCI_ENCODE, &OP_NR_DCI_ENCODE, &OP_NR_BCH_ENCODE,
         &OP_NR_ULSCH_SIZES, &OP_NR_ULSCH_MULTIPLEX);
