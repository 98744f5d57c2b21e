#include "operations/families/lte_control.h"

#include "model/lte/control_channels.h"
#include "operations/row.h"

static bool encode(model_call *call) {
    coded_streams streams = {0};
    bool answered = conv_encode(&call->work, input_bits(call, "data"), &streams);
    output_bits(call, "d0", streams.d[0]);
    output_bits(call, "d1", streams.d[1]);
    output_bits(call, "d2", streams.d[2]);
    return answered;
}

const operation OP_LTE_CONV_ENCODE = {
    ROW("lte.conv.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.1.3.1",
    .summary = "The tail-biting code of rate 1/3: octal 133, 171 and 165",
    .inputs = INPUTS(DATA(CONV_MEMORY)),
    .outputs =
        OUTPUTS({BITS("d0", 0, 0), .role = ROLE_CODED}, {BITS("d1", 0, 0), .role = ROLE_CODED},
                {BITS("d2", 0, 0), .role = ROLE_CODED}),
    .run = encode,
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
    ROWS(&OP_LTE_CONV_ENCODE, &OP_LTE_CFI_ENCODE, &OP_LTE_HI_ENCODE);
