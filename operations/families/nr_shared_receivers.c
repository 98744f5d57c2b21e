/* The rows that receive NR's LDPC code and shared channels. */
#include "operations/families/nr_receivers.h"

#include "model/ldpc/decoder.h"
#include "model/ldpc/rate_recovery.h"
#include "model/nr/shared_receiver.h"
#include "model/nr/ulsch_demultiplex.h"
#include "operations/families/crc.h"
#include "operations/families/nr_control.h"
#include "operations/families/nr_fields.h"
#include "operations/families/nr_segmentation.h"
#include "operations/families/nr_shared_channel.h"
#include "operations/sending.h"

enum { LONGEST_BUFFER = 66 * LDPC_MAX_ZC };

/* clang-format off */
#define K_PRIME {INTEGER("K_prime", 5, LDPC_MAX_KB * LDPC_MAX_ZC), .role = ROLE_SIZE}
#define SHARE(label) INTEGER(label, 0, MAX_SIZE_BITS)
/* clang-format on */

static bool recover(model_call *call) {
    soft_string f = input(call, "soft")->soft;
    ldpc_transmission sent = input_transmission(call, input_number(call, "F"), f.count);
    return ldpc_rate_recover(&call->work, f, input(call, "previous")->soft, &sent,
                             &output_place(call, "buffer")->soft);
}

static bool relay_recover(workspace *work, const ldpc_recovery *step, soft_string f,
                          soft_string previous, const ldpc_transmission *sent, soft_string *d) {
    (void)step;
    const record *in = GIVEN({.soft = f}, {.soft = previous}, {.number = sent->bg},
                             {.number = sent->Zc}, {.number = sent->F}, {.number = sent->N_cb},
                             {.number = sent->rv}, {.number = sent->Qm});
    return relay_for_soft(work, &OP_NR_LDPC_RATERECOVER, in, d);
}

const operation OP_NR_LDPC_RATERECOVER = {
    ROW("nr.ldpc.raterecover", 2, KIND_RECOVERY, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.2",
    .summary =
        "Adds each soft value to its place among the N of previous, or of zeros if that is empty",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), PREVIOUS(LONGEST_BUFFER), BASE_GRAPH, NR_ZC,
                     NR_FILLERS, NR_N_CB, NR_RV, NR_QM),
    .outputs = OUTPUTS({SOFT("buffer", 0, 0), .role = ROLE_PAYLOAD}),
    .run = recover,
    .sender = &OP_NR_LDPC_RATEMATCH,
    .relay = WRAP(LDPC_RECOVERY, run, relay_recover),
};

static bool demultiplex(model_call *call) {
    const nr_ulsch_shares G = {.sch = input_number(call, "G_sch"),
                               .ack = input_number(call, "G_ack"),
                               .reserved = input_number(call, "G_reserved"),
                               .csi1 = input_number(call, "G_csi1"),
                               .csi2 = input_number(call, "G_csi2")};
    const nr_pusch_grid grid = input_grid(call);
    soft_string streams[NR_STREAM_COUNT];
    if (!nr_ulsch_demultiplex(&call->work, input(call, "soft")->soft, &G, &grid, streams)) {
        return false;
    }
    output_place(call, "sch")->soft = streams[NR_SCH];
    output_place(call, "ack")->soft = streams[NR_ACK];
    output_place(call, "csi1")->soft = streams[NR_CSI1];
    output_place(call, "csi2")->soft = streams[NR_CSI2];
    return true;
}

const operation OP_NR_ULSCH_DEMULTIPLEX = {
    ROW("nr.ulsch.demultiplex", 2, KIND_RECOVERY, BASIS_STANDARD),
    .clause = "TS 38.212 6.2.7",
    .summary = "The soft values of data and control on a PUSCH; what HARQ-ACK overwrote is 0",
    .inputs =
        INPUTS(RECEIVED(1, MAX_SIZE_BITS), {SHARE("G_sch"), .role = ROLE_SIZE}, {SHARE("G_ack")},
               {SHARE("G_csi1")}, {SHARE("G_csi2")}, NR_G_RESERVED, NR_GRID),
    .outputs = OUTPUTS({SOFT("sch", 0, 0), .role = ROLE_PAYLOAD}, {SOFT("ack", 0, 0)},
                       {SOFT("csi1", 0, 0)}, {SOFT("csi2", 0, 0)}),
    .run = demultiplex,
    .sender = &OP_NR_ULSCH_MULTIPLEX,
};

static bool decode_bare(model_call *call) {
    const int64_t K_prime = input_number(call, "K_prime");
    const ldpc_block block = {input(call, "soft")->soft, K_prime, input_number(call, "bg"),
                              input_number(call, "Zc"), ldpc_bare_crc(K_prime)};
    ldpc_guess guess = {0};
    bool answered = ldpc_decode(&call->work, &block, &guess);
    output_bits(call, "data", guess.data);
    return answered;
}

static bool send_bare(sending *link) {
    const int64_t K_prime = input_number(&link->call, "K_prime");
    const crc_code *crc = ldpc_bare_crc(K_prime);
    bit_string data = sending_draw(link, K_prime - (crc ? crc->width : 0));
    output_bits(&link->call, "data",
                crc ? parity_attach(&link->call.work, &(parity_rule){.code = crc}, data) : data);
    return sending_encode(link, NULL, 0);
}

const operation OP_NR_LDPC_DECODE = {
    ROW("nr.ldpc.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.2",
    .summary = "The K_prime bits behind all N coded ones; from 40 bits on they end in CRC24B",
    .inputs = INPUTS(RECEIVED(100, LONGEST_BUFFER), K_PRIME, BASE_GRAPH, NR_ZC),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_bare,
    .size_field = 1,
    .sender = &OP_NR_LDPC_ENCODE,
    .link = {.send = send_bare},
};

static nr_block_format input_format(const model_call *call) {
    return (nr_block_format){input_number(call, "K_prime"), input_number(call, "L"),
                             input_number(call, "single")};
}

static bool decode_block(model_call *call) {
    soft_string f = input(call, "soft")->soft;
    nr_block_format format = input_format(call);
    checked_data received = {0};
    bool answered = nr_codeblock_decode(&call->work, f, format,
                                        input_transmission(call, 0, f.count), &received);
    output_checked(call, received);
    return answered;
}

/* The sender attaches only CRC24B; a transport block's CRC comes with its data. */
static bool send_block(sending *link) {
    model_call *call = &link->call;
    const nr_block_format format = input_format(call);
    bit_string data = sending_draw(link, format.K_prime - format.L);
    output_bits(call, "data", data);
    return nr_check_block_format(&call->work, format) &&
           (!format.L || !format.single ||
            crc_attach(&call->work, nr_block_crc(format), data, &data)) &&
           SEND(link, {"data", {.bits = data}},
                {"with_crc", {.number = format.L && !format.single}});
}

const operation OP_NR_CODEBLOCK_DECODE = {
    ROW("nr.codeblock.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.2.2, 5.3.2, 5.4.2",
    .summary = "One code block with a CRC of L bits: CRC24B, or if single the transport block's",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), K_PRIME, BASE_GRAPH, NR_ZC, NR_N_CB, NR_RV, NR_QM,
                     {CHOICE("L", 0, 16, 24)}, {BOOLEAN("single")}),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_block,
    .size_field = 1,
    .sender = &OP_NR_CODEBLOCK_ENCODE,
    .link = {.send = send_block, .size_name = "E"},
    .steps = ROWS(&OP_NR_LDPC_RATERECOVER, &OP_CRC[CRC_24A].check, &OP_CRC[CRC_24B].check,
                  &OP_CRC[CRC_16].check),
};

static bool decode_channel(model_call *call) {
    checked_data received = {0};
    bool answered = nr_sch_decode(&call->work, input_transmissions(call), input_rvs(call),
                                  input_number(call, "A"), input_sch_config(call, 0, 0), &received);
    output_checked(call, received);
    return answered;
}

#define CHANNEL_STEPS                                                                              \
    ROWS(&OP_NR_TB_SIZES, &OP_NR_BUFFER_SIZES, &OP_NR_RATEMATCH_SIZES, &OP_NR_LDPC_RATERECOVER,    \
         &OP_NR_TB_CHECK)

const operation OP_NR_SCH_DECODE = {
    ROW("nr.sch.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 6.2, 7.2",
    .summary = "A transport block from its G soft values, if every CRC holds",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), SIZE("A", 1), BASE_GRAPH, NR_QM, NR_LAYERS, NR_RV,
                     NR_TBS_LBRM),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_channel,
    .graph_choice = GRAPH_BY_PAYLOAD,
    .size_field = 1,
    .sender = &OP_NR_SCH_ENCODE,
    .link = {.send = send_payload, .size_name = "G"},
    .steps = CHANNEL_STEPS,
};

const operation OP_NR_SCH_COMBINE = {
    ROW("nr.sch.combine", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 6.2, 7.2",
    .summary = "The same from 1 to 4 transmissions, added up in an empty buffer",
    .inputs = INPUTS(TRANSMISSIONS, SIZE("A", 1), BASE_GRAPH, NR_QM, NR_LAYERS, RVS, NR_TBS_LBRM),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_channel,
    .graph_choice = GRAPH_BY_PAYLOAD,
    .size_field = 1,
    .sender = &OP_NR_SCH_ENCODE,
    .link = {.send = send_payload, .size_name = "G"},
    .steps = CHANNEL_STEPS,
};

const operation_list NR_SHARED_RECEIVER_ROWS =
    ROWS(&OP_NR_LDPC_RATERECOVER, &OP_NR_ULSCH_DEMULTIPLEX, &OP_NR_LDPC_DECODE,
         &OP_NR_CODEBLOCK_DECODE, &OP_NR_SCH_DECODE, &OP_NR_SCH_COMBINE);
