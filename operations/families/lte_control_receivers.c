/* The rows that receive LTE's tail-biting and block codes, and the channels that use them. */
#include "operations/families/lte_receivers.h"

#include "model/conv/decoder.h"
#include "model/conv/encoder.h"
#include "model/conv/rate_recovery.h"
#include "model/lte/control_receiver.h"
#include "operations/families/crc.h"
#include "operations/families/lte_control.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/lte_soft_fields.h"
#include "operations/families/lte_uplink_control.h"
#include "operations/sending.h"

/* clang-format off */
#define CONV_STEPS &OP_LTE_CONV_RATERECOVER, &OP_LTE_CONV_DECODE
#define GIVES_PORTS_AND_DATA \
    OUTPUTS({RESULT("ports"), .role = ROLE_VERDICT}, {BITS("data", 0, 0), .role = ROLE_PAYLOAD, .optional = true})
/* clang-format on */

static bool recover(model_call *call) {
    soft_streams streams = {0};
    bool answered = conv_rate_recover(&call->work, input(call, "soft")->soft,
                                      input_number(call, "D"), &streams);
    output_soft_streams(call, streams);
    return answered;
}

static bool relay_recover(workspace *work, const conv_recovery *step, soft_string e, int64_t D,
                          soft_streams *d) {
    (void)step;
    return relay_for_soft_streams(work, &OP_LTE_CONV_RATERECOVER, GIVEN({.soft = e}, {.number = D}),
                                  d);
}

const operation OP_LTE_CONV_RATERECOVER = {
    ROW("lte.conv.raterecover", 2, KIND_RECOVERY, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.4.2",
    .summary = "Adds each soft value to its place in three streams of D",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), SIZE("D", CONV_MEMORY)),
    .outputs = GIVES_SOFT_STREAMS,
    .run = recover,
    .sender = &OP_LTE_CONV_RATEMATCH,
    .relay = WRAP(CONV_RECOVERY, run, relay_recover),
};

static bool decode_bare(model_call *call) {
    const soft_streams streams = input_soft_streams(call);
    return conv_decode(&call->work, &streams, &output_place(call, "data")->bits);
}

static bool relay_decode(workspace *work, const conv_decoder *decoder, const soft_streams *streams,
                         bit_string *c) {
    (void)decoder;
    const record *in =
        GIVEN({.soft = streams->d[0]}, {.soft = streams->d[1]}, {.soft = streams->d[2]});
    return relay_for_bits(work, &OP_LTE_CONV_DECODE, in, c);
}

static bool send_bare(sending *link) {
    output_bits(&link->call, "data", sending_draw(link, input(&link->call, "d0")->soft.count));
    return sending_encode(link, NULL, 0);
}

const operation OP_LTE_CONV_DECODE = {
    ROW("lte.conv.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.3.1",
    .summary = "The K bits behind three streams of K soft values",
    .inputs = INPUTS(SOFT_STREAMS(CONV_MEMORY, MAX_SIZE_BITS, ROLE_CODED)),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_bare,
    .sender = &OP_LTE_CONV_ENCODE,
    .link = {.send = send_bare, .size_name = "K"},
    .relay = WRAP(CONV_DECODER, run, relay_decode),
};

static void output_broadcast(model_call *call, lte_broadcast_reception received) {
    output_number(call, "ports", received.ports);
    if (received.ports) {
        output_bits(call, "data", received.data);
    }
}

/* Draws one of the values that the sender's input may have, as the decoder's output of that name.
 * Gives their count. */
static int64_t draw_choice(sending *link, const char *name) {
    const field_list inputs = link->call.op->sender->inputs;
    const field *chosen = &inputs.items[field_find(inputs, name)];
    output_number(
        &link->call, name,
        chosen->choices[random_between(link->stream, 0, (int64_t)chosen->choice_count - 1)]);
    return (int64_t)chosen->choice_count;
}

static bool send_broadcast(sending *link) {
    const field_list inputs = link->call.op->sender->inputs;
    draw_choice(link, "ports");
    output_bits(&link->call, "data",
                sending_draw(link, inputs.items[field_find(inputs, "data")].min));
    return sending_encode(link, NULL, 0);
}

static bool decode_bch(model_call *call) {
    lte_broadcast_reception received = {0};
    bool answered = lte_bch_decode(&call->work, input(call, "soft")->soft,
                                   input_number(call, "extended"), &received);
    output_broadcast(call, received);
    return answered;
}

const operation OP_LTE_BCH_DECODE = {
    ROW("lte.bch.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.1",
    .summary = "The MIB of four frames and the ports whose mask fits, or 0 ports",
    .inputs = INPUTS(RECEIVED(1728, 1920), {BOOLEAN("extended")}),
    .outputs = GIVES_PORTS_AND_DATA,
    .run = decode_bch,
    .sender = &OP_LTE_BCH_ENCODE,
    .link = {.send = send_broadcast},
    .steps = ROWS(CONV_STEPS, &OP_LTE_PBCH_CHECK),
};

static bool decode_npbch(model_call *call) {
    lte_broadcast_reception received = {0};
    bool answered = lte_npbch_decode(&call->work, input(call, "soft")->soft, &received);
    output_broadcast(call, received);
    return answered;
}

const operation OP_LTE_NPBCH_DECODE = {
    ROW("lte.npbch.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 6.4.1",
    .summary = "NB-IoT's MIB and the ports whose mask fits, or 0 ports",
    .inputs = INPUTS(RECEIVED(1600, 1600)),
    .outputs = GIVES_PORTS_AND_DATA,
    .run = decode_npbch,
    .sender = &OP_LTE_NPBCH_ENCODE,
    .link = {.send = send_broadcast},
    .steps = ROWS(CONV_STEPS, &OP_LTE_NPBCH_CHECK),
};

static bool decode_dci(model_call *call) {
    checked_data received = {0};
    bool answered = lte_dci_decode(&call->work, input(call, "soft")->soft, input_number(call, "A"),
                                   (uint32_t)input_number(call, "rnti"),
                                   input_number(call, "antenna"), &received);
    output_checked(call, received);
    return answered;
}

const operation OP_LTE_DCI_DECODE = {
    ROW("lte.dci.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.3.2 to 5.3.3.4",
    .summary = "Downlink control, if its CRC holds under this rnti and antenna",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS),
                     {INTEGER("A", 1, MAX_SIZE_BITS - 16), .role = ROLE_SIZE}, RNTI, ANTENNA),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_dci,
    .size_field = 1,
    .sender = &OP_LTE_DCI_ENCODE,
    .link = {.send = send_payload, .size_name = "E"},
    .steps = ROWS(CONV_STEPS, &OP_LTE_DCI_CHECK),
};

/* The one output is drawn. */
static bool send_indicator(sending *link) {
    link->data_bits += (size_t)ceil_log2(draw_choice(link, link->call.op->outputs.items[0].name));
    return sending_encode(link, NULL, 0);
}

static bool decode_cfi(model_call *call) {
    return lte_cfi_decode(&call->work, input(call, "soft")->soft,
                          &output_place(call, "cfi")->number);
}

const operation OP_LTE_CFI_DECODE = {
    ROW("lte.cfi.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.4",
    .summary = "The likeliest control format indicator, 1 to 3",
    .inputs = INPUTS(RECEIVED(32, 32)),
    .outputs = OUTPUTS({RESULT("cfi")}),
    .run = decode_cfi,
    .sender = &OP_LTE_CFI_ENCODE,
    .link = {.send = send_indicator},
};

static bool decode_hi(model_call *call) {
    return lte_hi_decode(&call->work, input(call, "soft")->soft, &output_place(call, "hi")->number);
}

const operation OP_LTE_HI_DECODE = {
    ROW("lte.hi.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.5",
    .summary = "The likelier HARQ indicator; 1 is ACK",
    .inputs = INPUTS(RECEIVED(3, 3)),
    .outputs = OUTPUTS({RESULT("hi")}),
    .run = decode_hi,
    .sender = &OP_LTE_HI_ENCODE,
    .link = {.send = send_indicator},
};

static bool decode_by(model_call *call, const block_code *code) {
    return lte_block_decode(&call->work, code, input(call, "soft")->soft, input_number(call, "O"),
                            &output_place(call, "data")->bits);
}

static bool decode_rm32(model_call *call) {
    return decode_by(call, IN_USE(&call->work, BLOCK_CODE_32));
}

const operation OP_LTE_RM32_DECODE = {
    ROW("lte.rm32.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6.4",
    .summary = "The likeliest 1 to 11 bits of the (32, O) code, repeated to any size",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), {INTEGER("O", 1, 11), .role = ROLE_SIZE}),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_rm32,
    .size_field = 1,
    .sender = &OP_LTE_RM32_ENCODE,
    .link = {.send = send_payload, .size_name = "E"},
};

static bool decode_rm20(model_call *call) {
    return decode_by(call, IN_USE(&call->work, BLOCK_CODE_20));
}

const operation OP_LTE_RM20_DECODE = {
    ROW("lte.rm20.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.3.3",
    .summary = "The likeliest 1 to 13 bits of the (20, O) code",
    .inputs = INPUTS(RECEIVED(20, 20), {INTEGER("O", 1, 13), .role = ROLE_SIZE}),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_rm20,
    .size_field = 1,
    .sender = &OP_LTE_RM20_ENCODE,
    .link = {.send = send_payload},
};

static bool decode_cqi(model_call *call) {
    checked_data received = {0};
    bool answered =
        lte_cqi_decode(&call->work, input(call, "soft")->soft, input_number(call, "O"), &received);
    output_checked(call, received);
    return answered;
}

const operation OP_LTE_CQI_DECODE = {
    ROW("lte.cqi.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6",
    .summary = "A CQI report, if its CRC8 holds; up to 11 bits have none, and are never refused",
    .inputs =
        INPUTS(RECEIVED(1, MAX_SIZE_BITS), {INTEGER("O", 1, MAX_SIZE_BITS - 8), .role = ROLE_SIZE}),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_cqi,
    .size_field = 1,
    .sender = &OP_LTE_CQI_ENCODE,
    .link = {.send = send_payload, .size_name = "E"},
    .steps = ROWS(CONV_STEPS, &OP_CRC[CRC_8].check),
};

const operation_list LTE_CONTROL_RECEIVER_ROWS =
    ROWS(&OP_LTE_CONV_RATERECOVER, &OP_LTE_CONV_DECODE, &OP_LTE_BCH_DECODE, &OP_LTE_NPBCH_DECODE,
         &OP_LTE_DCI_DECODE, &OP_LTE_CFI_DECODE, &OP_LTE_HI_DECODE, &OP_LTE_RM32_DECODE,
         &OP_LTE_RM20_DECODE, &OP_LTE_CQI_DECODE);
