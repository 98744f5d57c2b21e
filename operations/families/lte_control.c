#include "operations/families/lte_control.h"

#include "model/lte/control_channels.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/lte_fields.h"

static bool encode(model_call *call) {
    coded_streams streams = {0};
    bool answered = conv_encode(&call->work, input_bits(call, "data"), &streams);
    output_streams(call, streams);
    return answered;
}

static bool relay_encode(workspace *work, const conv_encoder *code, bit_string c,
                         coded_streams *d) {
    (void)code;
    return relay_for_streams(work, &OP_LTE_CONV_ENCODE, GIVEN({.bits = c}), d);
}

const operation OP_LTE_CONV_ENCODE = {
    ROW("lte.conv.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.3.1",
    .summary = "The tail-biting code of rate 1/3: octal 133, 171 and 165",
    .inputs = INPUTS(DATA(CONV_MEMORY)),
    .outputs = GIVES_STREAMS,
    .run = encode,
    .relay = WRAP(CONV_ENCODER, run, relay_encode),
};

static bool rate_match(model_call *call) {
    coded_streams streams = input_streams(call);
    return conv_rate_match(&call->work, &streams, input_number(call, "E"),
                           &output_place(call, "codeword")->bits);
}

static bool relay_rate_match(workspace *work, const conv_rate_matching *clause,
                             const coded_streams *streams, int64_t E, bit_string *e) {
    (void)clause;
    const record *in = GIVEN({.bits = streams->d[0]}, {.bits = streams->d[1]},
                             {.bits = streams->d[2]}, {.number = E});
    return relay_for_bits(work, &OP_LTE_CONV_RATEMATCH, in, e);
}

const operation OP_LTE_CONV_RATEMATCH = {
    ROW("lte.conv.ratematch", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.4.2",
    .summary = "The three interleaved streams one after another, repeated to E bits",
    .inputs = INPUTS(LTE_STREAMS(CONV_MEMORY, MAX_SIZE_BITS, ROLE_PAYLOAD), CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = rate_match,
    .relay = WRAP(CONV_RATE_MATCHING, run, relay_rate_match),
};

static bool encode_bch(model_call *call) {
    return lte_bch_encode(&call->work, input_bits(call, "data"), input_number(call, "ports"),
                          input_number(call, "extended"), &output_place(call, "codeword")->bits);
}

const operation OP_LTE_BCH_ENCODE = {
    ROW("lte.bch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.1",
    .summary = "The MIB to the 1920 bits of four frames, or 1728 with the extended cyclic prefix",
    .inputs = INPUTS(DATA_OF(24, 24), {CHOICE("ports", 1, 2, 4)}, {BOOLEAN("extended")}),
    .outputs = GIVES_CODEWORD,
    .run = encode_bch,
    .steps = ROWS(&OP_LTE_PBCH_ATTACH, &OP_LTE_CONV_ENCODE, &OP_LTE_CONV_RATEMATCH),
};

static bool encode_npbch(model_call *call) {
    return lte_npbch_encode(&call->work, input_bits(call, "data"), input_number(call, "ports"),
                            &output_place(call, "codeword")->bits);
}

const operation OP_LTE_NPBCH_ENCODE = {
    ROW("lte.npbch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 6.4.1",
    .summary = "NB-IoT's MIB to its 1600 bits",
    .inputs = INPUTS(DATA_OF(34, 34), {CHOICE("ports", 1, 2)}),
    .outputs = GIVES_CODEWORD,
    .run = encode_npbch,
    .steps = ROWS(&OP_LTE_NPBCH_ATTACH, &OP_LTE_CONV_ENCODE, &OP_LTE_CONV_RATEMATCH),
};

static bool encode_dci(model_call *call) {
    return lte_dci_encode(&call->work, input_bits(call, "data"),
                          (uint32_t)input_number(call, "rnti"), input_number(call, "antenna"),
                          input_number(call, "E"), &output_place(call, "codeword")->bits);
}

const operation OP_LTE_DCI_ENCODE = {
    ROW("lte.dci.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.3.2 to 5.3.3.4",
    .summary = "A DCI to E bits: its masked CRC, the tail-biting code and rate matching",
    .inputs = INPUTS(DATA(1), RNTI, ANTENNA, CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = encode_dci,
    .steps = ROWS(&OP_LTE_DCI_ATTACH, &OP_LTE_CONV_ENCODE, &OP_LTE_CONV_RATEMATCH),
};

static bool encode_cfi(model_call *call) {
    output_bits(call, "codeword", lte_cfi_encode(&call->work, input_number(call, "cfi")));
    return true;
}

const operation OP_LTE_CFI_ENCODE = {
    ROW("lte.cfi.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.4",
    .summary = "The 32 bits of a control format indicator",
    .inputs = INPUTS({CHOICE("cfi", 1, 2, 3)}),
    .outputs = GIVES_CODEWORD,
    .run = encode_cfi,
};

static bool encode_hi(model_call *call) {
    output_bits(call, "codeword", lte_hi_encode(&call->work, input_number(call, "hi")));
    return true;
}

const operation OP_LTE_HI_ENCODE = {
    ROW("lte.hi.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.5",
    .summary = "The HARQ indicator three times; 1 is ACK",
    .inputs = INPUTS({CHOICE("hi", 0, 1)}),
    .outputs = GIVES_CODEWORD,
    .run = encode_hi,
};

const operation_list LTE_CONTROL_ROWS =
    ROWS(&OP_LTE_CONV_ENCODE, &OP_LTE_CONV_RATEMATCH, &OP_LTE_BCH_ENCODE, &OP_LTE_NPBCH_ENCODE,
         &OP_LTE_DCI_ENCODE, &OP_LTE_CFI_ENCODE, &OP_LTE_HI_ENCODE);
