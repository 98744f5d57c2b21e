/* The rows that receive LTE's turbo code and shared channels. */
#include "operations/families/lte_receivers.h"

#include "model/lte/shared_receiver.h"
#include "model/lte/ulsch_receiver.h"
#include "model/turbo/decoder.h"
#include "model/turbo/rate_recovery.h"
#include "operations/families/crc.h"
#include "operations/families/lte_fields.h"
#include "operations/families/lte_segmentation.h"
#include "operations/families/lte_shared_channel.h"
#include "operations/families/lte_soft_fields.h"
#include "operations/families/lte_ulsch.h"
#include "operations/sending.h"

enum { LEAST_K = 40, LONGEST_STREAM = TURBO_LARGEST_K + TURBO_STREAM_TAIL };

/* clang-format off */
#define BLOCK_SIZE {INTEGER("K", LEAST_K, TURBO_LARGEST_K), .role = ROLE_SIZE}
/* clang-format on */

static bool recover(model_call *call) {
    soft_streams streams = {0};
    bool answered =
        turbo_rate_recover(&call->work, input(call, "soft")->soft, input(call, "previous")->soft,
                           input_number(call, "K"), input_selection(call), &streams);
    output_soft_streams(call, streams);
    return answered;
}

static bool relay_recover(workspace *work, const turbo_recovery *step, soft_string e,
                          soft_string previous, int64_t K, turbo_selection selection,
                          soft_streams *d) {
    (void)step;
    const record *in =
        GIVEN({.soft = e}, {.soft = previous}, {.number = K}, {.number = selection.F},
              {.number = selection.rv}, {.number = selection.N_cb});
    return relay_for_soft_streams(work, &OP_LTE_TURBO_RATERECOVER, in, d);
}

const operation OP_LTE_TURBO_RATERECOVER = {
    ROW("lte.turbo.raterecover", 2, KIND_RECOVERY, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.4.1",
    .summary = "Adds each soft value to its place in previous (d0, d1 and d2 joined), or in zeros",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), PREVIOUS((int64_t)STREAM_COUNT *LONGEST_STREAM),
                     BLOCK_SIZE, LTE_FILLERS, LTE_RV, LTE_N_CB),
    .outputs = GIVES_SOFT_STREAMS,
    .run = recover,
    .sender = &OP_LTE_TURBO_RATEMATCH,
    .relay = WRAP(TURBO_RECOVERY, run, relay_recover),
};

static bool decode_bare(model_call *call) {
    const turbo_block block = {input_soft_streams(call), input_number(call, "F"),
                               &CRC_CODES[CRC_24B]};
    turbo_guess guess;
    if (!turbo_decode(&call->work, &block, &guess)) {
        return false;
    }
    output_bits(call, "data", lte_mark_fillers(call->work.pool, guess.data, block.F));
    return true;
}

/* A block without its CRC: the fillers, then drawn bits. */
static bool draw_block(sending *link, lte_block_format format, turbo_selection selection,
                       bit_string *data) {
    workspace *work = &link->call.work;
    if (!lte_block_format_fits(work, format, selection)) {
        return false;
    }
    const size_t count = (size_t)(format.K - format.L), F = (size_t)selection.F;
    uint8_t *bytes = bits_alloc(work->pool, count);
    bits_copy(bytes, F, sending_draw(link, (int64_t)(count - F)).bytes, 0, count - F);
    *data = bits_view(bytes, count);
    return true;
}

static bool send_bare(sending *link) {
    model_call *call = &link->call;
    const int64_t K = (int64_t)input(call, "d0")->soft.count - TURBO_STREAM_TAIL,
                  F = input_number(call, "F");
    const lte_block_format format = {.K = K, .L = CRC_CODES[CRC_24B].width};
    bit_string c;
    if (!draw_block(link, format, (turbo_selection){.F = F, .N_cb = turbo_K_w(K)}, &c) ||
        !crc_attach(&call->work, CRC_24B, c, &c)) {
        return false;
    }
    output_bits(call, "data", lte_mark_fillers(call->work.pool, c, F));
    return SEND(link, {"data", {.bits = c}});
}

const operation OP_LTE_TURBO_DECODE = {
    ROW("lte.turbo.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.3.2",
    .summary = "The K bits behind three streams of K + 4 soft values; they end in CRC24B",
    .inputs =
        INPUTS(SOFT_STREAMS(LEAST_K + TURBO_STREAM_TAIL, LONGEST_STREAM, ROLE_CODED), LTE_FILLERS),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_bare,
    .sender = &OP_LTE_TURBO_ENCODE,
    .link = {.send = send_bare, .size_name = "K", .size_surplus = TURBO_STREAM_TAIL},
};

static lte_block_format input_block_format(const model_call *call) {
    return (lte_block_format){input_number(call, "K"), input_number(call, "L"),
                              input_number(call, "single")};
}

static bool decode_block(model_call *call) {
    checked_data received = {0};
    bool answered =
        lte_codeblock_decode(&call->work, input(call, "soft")->soft, input_block_format(call),
                             input_selection(call), &received);
    output_checked(call, received);
    return answered;
}

/* The sender attaches only CRC24B; a transport block's CRC comes with its data. */
static bool send_block(sending *link) {
    model_call *call = &link->call;
    const lte_block_format format = input_block_format(call);
    const turbo_selection selection = input_selection(call);
    bit_string data;
    if (!draw_block(link, format, selection, &data)) {
        return false;
    }
    output_bits(call, "data", lte_mark_fillers(call->work.pool, data, selection.F));
    return (!format.L || !format.single || crc_attach(&call->work, CRC_24A, data, &data)) &&
           SEND(link, {"data", {.bits = data}},
                {"with_crc", {.number = format.L && !format.single}});
}

const operation OP_LTE_CODEBLOCK_DECODE = {
    ROW("lte.codeblock.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.2 to 5.1.4.1",
    .summary = "One code block with a CRC of L bits: CRC24B, or if single CRC24A",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), BLOCK_SIZE, LTE_FILLERS, LTE_RV, LTE_N_CB,
                     {CHOICE("L", 0, 24)}, {BOOLEAN("single")}),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_block,
    .size_field = 1,
    .sender = &OP_LTE_CODEBLOCK_ENCODE,
    .link = {.send = send_block, .size_name = "E"},
    .steps = ROWS(&OP_LTE_TURBO_RATERECOVER, &OP_CRC[CRC_24A].check, &OP_CRC[CRC_24B].check),
};

static bool decode_channel(model_call *call) {
    const lte_transport_format format = {input_number(call, "A"), input_number(call, "Qm"),
                                         input_number(call, "N_L"), input_number(call, "N_IR")};
    checked_data received = {0};
    bool answered = lte_dlsch_decode(&call->work, input_transmissions(call), input_rvs(call),
                                     format, &received);
    output_checked(call, received);
    return answered;
}

/* clang-format off */
#define TRANSPORT_STEPS &OP_LTE_RATEMATCH_SIZES, &OP_LTE_TURBO_RATERECOVER, &OP_LTE_TB_CHECK
#define DLSCH_STEPS ROWS(&OP_LTE_SEGMENT_SIZES, &OP_LTE_BUFFER_SIZES, TRANSPORT_STEPS)
/* clang-format on */

const operation OP_LTE_DLSCH_DECODE = {
    ROW("lte.dlsch.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.2",
    .summary = "A transport block from its G soft values, if every CRC holds",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), SIZE("A", 1), LTE_DOWNLINK_QM, LTE_DOWNLINK_LAYERS,
                     LTE_RV, LTE_N_IR),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_channel,
    .size_field = 1,
    .sender = &OP_LTE_DLSCH_ENCODE,
    .link = {.send = send_payload, .size_name = "G"},
    .steps = DLSCH_STEPS,
};

const operation OP_LTE_DLSCH_COMBINE = {
    ROW("lte.dlsch.combine", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.2",
    .summary = "The same from 1 to 4 transmissions, added up in an empty buffer",
    .inputs =
        INPUTS(TRANSMISSIONS, SIZE("A", 1), LTE_DOWNLINK_QM, LTE_DOWNLINK_LAYERS, RVS, LTE_N_IR),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_channel,
    .size_field = 1,
    .sender = &OP_LTE_DLSCH_ENCODE,
    .link = {.send = send_payload, .size_name = "G"},
    .steps = DLSCH_STEPS,
};

static void output_if_any(model_call *call, const char *name, bit_string bits) {
    if (bits.count) {
        output_bits(call, name, bits);
    }
}

static bool decode_uplink(model_call *call) {
    const lte_ulsch_format format = {.A = input_number(call, "A"),
                                     .rv = input_number(call, "rv"),
                                     .N_bundled = input_number(call, "N_bundled"),
                                     .control = {input_number(call, "O_cqi"),
                                                 input_number(call, "O_ri"),
                                                 input_number(call, "O_ack")},
                                     .grant = input_uplink_grant(call)};
    lte_ulsch_reception received;
    if (!lte_ulsch_decode(&call->work, input(call, "soft")->soft, &format, &received)) {
        return false;
    }
    output_checked(call, received.data);
    if (received.data.ok) {
        output_if_any(call, "cqi", received.cqi.ok ? received.cqi.data : bits_view(NULL, 0));
        output_if_any(call, "ri", received.ri);
        output_if_any(call, "ack", received.ack);
    }
    return true;
}

static bool send_uplink(sending *link) {
    model_call *call = &link->call;
    output_bits(call, "data", sending_draw(link, input_number(call, "A")));
    const bit_string cqi = sending_draw(link, input_number(call, "O_cqi"));
    const bit_string ri = sending_draw(link, input_number(call, "O_ri"));
    const bit_string ack = sending_draw(link, input_number(call, "O_ack"));
    output_if_any(call, "cqi", cqi);
    output_if_any(call, "ri", ri);
    output_if_any(call, "ack", ack);
    return SEND(link, {"cqi", {.bits = cqi}}, {"ri", {.bits = ri}}, {"ack", {.bits = ack}});
}

const operation OP_LTE_ULSCH_DECODE = {
    ROW("lte.ulsch.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2",
    .summary = "A transport block, if every CRC holds, and the CQI, RI and HARQ-ACK sent with it",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), SIZE("A", 1), LTE_O_CQI, LTE_O_RI_AND_O_ACK,
                     LTE_UPLINK_GRANT, LTE_RV, LTE_N_BUNDLED),
    .outputs = OUTPUTS(VERDICT, {BITS("data", 0, 0), .role = ROLE_PAYLOAD, .optional = true},
                       {BITS("cqi", 0, 0), .optional = true}, {BITS("ri", 0, 0), .optional = true},
                       {BITS("ack", 0, 0), .optional = true}),
    .run = decode_uplink,
    .size_field = 1,
    .sender = &OP_LTE_ULSCH_ENCODE,
    .link = {.send = send_uplink, .several_codes = true},
    .steps = ROWS(&OP_LTE_ULSCH_SIZES, &OP_LTE_SEGMENT_SIZES, TRANSPORT_STEPS,
                  &OP_LTE_CONV_RATERECOVER, &OP_LTE_CONV_DECODE, &OP_CRC[CRC_8].check),
};

const operation_list LTE_SHARED_RECEIVER_ROWS =
    ROWS(&OP_LTE_TURBO_RATERECOVER, &OP_LTE_TURBO_DECODE, &OP_LTE_CODEBLOCK_DECODE,
         &OP_LTE_DLSCH_DECODE, &OP_LTE_DLSCH_COMBINE, &OP_LTE_ULSCH_DECODE);
