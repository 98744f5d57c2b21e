/* The rows that receive NR's polar code, small blocks, and control and broadcast channels. */
#include "operations/families/nr_receivers.h"

#include "model/nr/broadcast.h"
#include "model/nr/control_receiver.h"
#include "model/nr/small_block.h"
#include "model/polar/decoder.h"
#include "model/polar/rate_recovery.h"
#include "operations/families/crc.h"
#include "operations/families/nr_control.h"
#include "operations/families/nr_control_crc.h"
#include "operations/families/nr_fields.h"
#include "operations/families/nr_polar.h"
#include "operations/sending.h"

static bool recover(model_call *call) {
    return polar_rate_recover(&call->work, input(call, "soft")->soft, input_number(call, "K"),
                              input_number(call, "uplink"), &output_place(call, "buffer")->soft);
}

static bool relay_recover(workspace *work, const polar_recovery *step, soft_string f, int64_t K,
                          bool uplink, soft_string *d) {
    (void)step;
    return relay_for_soft(work, &OP_NR_POLAR_RATERECOVER,
                          GIVEN({.soft = f}, {.number = K}, {.number = uplink}), d);
}

const operation OP_NR_POLAR_RATERECOVER = {
    ROW("nr.polar.raterecover", 2, KIND_RECOVERY, BASIS_STANDARD),
    .clause = "TS 38.212 5.4.1",
    .summary = "Adds each of E soft values to its place among N; shortened places are NULL",
    .inputs = INPUTS(RECEIVED(21, POLAR_MAX_E), {INTEGER("K", 18, 1023)}, NR_UPLINK),
    .outputs = OUTPUTS({SOFT("buffer", 0, 0), .role = ROLE_PAYLOAD}),
    .run = recover,
    .sender = &OP_NR_POLAR_RATEMATCH,
    .relay = WRAP(POLAR_RECOVERY, run, relay_recover),
};

static bool decode_bare(model_call *call) {
    const polar_config config = input_polar_config(call);
    const polar_block block = {input(call, "soft")->soft, config, polar_bare_crc(config), 0};
    return polar_decode(&call->work, &block, &output_place(call, "data")->bits);
}

static bool send_bare(sending *link) {
    workspace *work = &link->call.work;
    const polar_config config = input_polar_config(&link->call);
    const crc_code *crc = polar_bare_crc(config);
    polar_shape shape;
    if (!polar_shape_of(work, config, &shape)) {
        return false;
    }
    output_bits(&link->call, "data",
                parity_attach(work, &(parity_rule){.code = crc},
                              sending_draw(link, config.K - crc->width)));
    if (!sending_encode(link, NULL, 0)) {
        return false;
    }
    bit_range known[POLAR_SUBBLOCKS];
    bit_string *d = &link->strings[0].bits;
    size_t count = d->count == shape.N ? polar_shortened(&shape, config.E, known) : 0;
    *d = bits_with_fillers(work->pool, *d, known, count);
    return true;
}

const operation OP_NR_POLAR_DECODE = {
    ROW("nr.polar.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.1",
    .summary = "The K bits behind all N coded ones; they end in their channel's CRC, unmasked",
    .inputs = INPUTS(RECEIVED(32, POLAR_MAX_N), NR_POLAR_K, NR_POLAR_E, NR_UPLINK),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_bare,
    .size_field = 1,
    .sender = &OP_NR_POLAR_ENCODE,
    .link = {.send = send_bare, .by_list = true},
    .steps = ROWS(&OP_NR_POLAR_CONSTRUCT),
};

static bool decode_small(model_call *call) {
    return nr_small_decode(&call->work, input(call, "soft")->soft, input_number(call, "A"),
                           input_number(call, "Qm"), &output_place(call, "data")->bits);
}

const operation OP_NR_SMALL_DECODE = {
    ROW("nr.small.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 5.3.3, 5.4.3",
    .summary = "The likeliest 1 to 11 bits; a placeholder y repeats the value before it",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS),
                     {INTEGER("A", 1, NR_SMALL_MOST_BITS), .role = ROLE_SIZE}, NR_UPLINK_QM),
    .outputs = OUTPUTS(DATA_OF(0, 0)),
    .run = decode_small,
    .size_field = 1,
    .sender = &OP_NR_SMALL_ENCODE,
    .link = {.send = send_payload, .size_name = "E"},
};

static bool decode_uci(model_call *call) {
    checked_data received = {0};
    bool answered =
        nr_uci_decode(&call->work, input(call, "soft")->soft, input_number(call, "A"), &received);
    output_checked(call, received);
    return answered;
}

const operation OP_NR_UCI_DECODE = {
    ROW("nr.uci.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 6.3.1.2-5, 6.3.2.2-5",
    .summary = "Uplink control, if its CRCs hold; up to 11 bits have none, and are never refused",
    .inputs = INPUTS(RECEIVED(1, MAX_SIZE_BITS), {INTEGER("A", 3, 1706), .role = ROLE_SIZE}),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_uci,
    .size_field = 1,
    .sender = &OP_NR_UCI_ENCODE,
    .link = {.send = send_payload, .size_name = "E", .by_list = true},
    .steps = ROWS(&OP_NR_POLAR_RATERECOVER, &OP_NR_POLAR_CONSTRUCT, &OP_NR_UCI_CHECK),
};

static bool decode_dci(model_call *call) {
    checked_data received = {0};
    bool answered = nr_dci_decode(&call->work, input(call, "soft")->soft, input_number(call, "A"),
                                  (uint32_t)input_number(call, "rnti"), &received);
    output_checked(call, received);
    return answered;
}

const operation OP_NR_DCI_DECODE = {
    ROW("nr.dci.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 7.3.2-4",
    .summary = "Downlink control, if its CRC holds under this rnti",
    .inputs = INPUTS(RECEIVED(36, POLAR_MAX_E), {INTEGER("A", 12, 140), .role = ROLE_SIZE}, RNTI),
    .outputs = GIVES_OK_AND_DATA,
    .run = decode_dci,
    .size_field = 1,
    .sender = &OP_NR_DCI_ENCODE,
    .link = {.send = send_payload, .size_name = "E", .by_list = true},
    .steps = ROWS(&OP_NR_POLAR_RATERECOVER, &OP_NR_POLAR_CONSTRUCT, &OP_NR_DCI_CHECK),
};

static bool decode_bch(model_call *call) {
    nr_bch_reception received;
    if (!nr_bch_decode(&call->work, input(call, "soft")->soft, input_number(call, "L_max"),
                       input_number(call, "cell_id"), &received)) {
        return false;
    }
    output_checked(call, received.message);
    if (received.message.ok) {
        output_number(call, "sfn", received.sfn);
        output_number(call, "half_frame", received.half_frame);
        output_bits(call, "payload", received.payload);
    }
    return true;
}

static bool send_bch(sending *link) {
    model_call *call = &link->call;
    const bit_string data = sending_draw(link, NR_BCH_DATA_BITS);
    const int64_t timing = link->zero_payload ? 0 : random_between(link->stream, 0, 4095);
    output_bits(call, "data", data);
    output_number(call, "sfn", 16 * (int64_t)bits_get_word(data.bytes, 1, 6) + timing % 16);
    output_number(call, "half_frame", timing >> 4 & 1);
    return SEND(link, {"k_ssb_msb", {.number = timing >> 5 & 1}},
                {"ssb_index", {.number = (timing >> 6) % input_number(call, "L_max")}});
}

const operation OP_NR_BCH_DECODE = {
    ROW("nr.bch.decode", 2, KIND_DECODER, BASIS_STANDARD),
    .clause = "TS 38.212 7.1",
    .summary = "The MIB, with its choice bit, and the timing bits, if the CRC holds",
    .inputs = INPUTS(RECEIVED(NR_BCH_CODED_BITS, NR_BCH_CODED_BITS), NR_L_MAX, NR_CELL_ID),
    .outputs = OUTPUTS(VERDICT, {BITS("data", 0, 0), .role = ROLE_PAYLOAD, .optional = true},
                       {OPTIONAL("sfn")}, {OPTIONAL("half_frame")},
                       {BITS("payload", 0, 0), .optional = true}),
    .run = decode_bch,
    .sender = &OP_NR_BCH_ENCODE,
    .link = {.send = send_bch, .by_list = true},
    .steps = ROWS(&OP_NR_POLAR_RATERECOVER, &OP_NR_POLAR_CONSTRUCT, &OP_CRC[CRC_24C].check),
};

const operation_list NR_CONTROL_RECEIVER_ROWS =
    ROWS(&OP_NR_POLAR_RATERECOVER, &OP_NR_POLAR_DECODE, &OP_NR_SMALL_DECODE, &OP_NR_UCI_DECODE,
         &OP_NR_DCI_DECODE, &OP_NR_BCH_DECODE);
