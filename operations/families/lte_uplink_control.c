#include "operations/families/lte_uplink_control.h"

#include "operations/families/lte_control.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/lte_fields.h"

/* clang-format off */
#define ACK_INPUTS DATA_OF(1, LTE_MOST_ACK_BITS), LTE_UPLINK_QM, {INTEGER("Q_prime", 1, LTE_MOST_CONTROL_SYMBOLS)}
/* clang-format on */

static bool encode_32(model_call *call) {
    return block_encode_32(&call->work, input_bits(call, "data"), input_number(call, "E"),
                           &output_place(call, "codeword")->bits);
}

static bool relay_32(workspace *work, const block_code *code, bit_string data, int64_t E,
                     bit_string *codeword) {
    (void)code;
    return relay_for_bits(work, &OP_LTE_RM32_ENCODE, GIVEN({.bits = data}, {.number = E}),
                          codeword);
}

const operation OP_LTE_RM32_ENCODE = {
    ROW("lte.rm32.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6.4",
    .summary = "The block code of 32 bits, repeated to E; that is 48 on PUCCH format 3",
    .inputs = INPUTS(DATA_OF(1, 11), CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = encode_32,
    .relay = WRAP(BLOCK_CODE_32, run, relay_32),
};

static bool encode_20(model_call *call) {
    return block_encode_20(&call->work, input_bits(call, "data"),
                           &output_place(call, "codeword")->bits);
}

const operation OP_LTE_RM20_ENCODE = {
    ROW("lte.rm20.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.3.3",
    .summary = "The block code of 20 bits, for PUCCH format 2",
    .inputs = INPUTS(DATA_OF(1, 13)),
    .outputs = GIVES_CODEWORD,
    .run = encode_20,
};

static bool encode_cqi(model_call *call) {
    return lte_cqi_encode(&call->work, input_bits(call, "data"), input_number(call, "E"),
                          &output_place(call, "codeword")->bits);
}

static bool relay_cqi(workspace *work, const lte_cqi_code *code, bit_string o, int64_t E,
                      bit_string *q) {
    (void)code;
    return relay_for_bits(work, &OP_LTE_CQI_ENCODE, GIVEN({.bits = o}, {.number = E}), q);
}

const operation OP_LTE_CQI_ENCODE = {
    ROW("lte.cqi.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6",
    .summary = "CQI on the PUSCH: the block code up to 11 bits, then CRC8 and the tail-biting code",
    .inputs = INPUTS(DATA(1), CODED_SIZE("E")),
    .outputs = GIVES_CODEWORD,
    .run = encode_cqi,
    .steps =
        ROWS(&OP_LTE_RM32_ENCODE, &OP_LTE_CQI_ATTACH, &OP_LTE_CONV_ENCODE, &OP_LTE_CONV_RATEMATCH),
    .relay = WRAP(LTE_CQI_CODE, run, relay_cqi),
};

static lte_symbols input_symbols(const model_call *call) {
    return (lte_symbols){input_number(call, "Qm"), input_number(call, "Q_prime")};
}

static bool encode_ack(model_call *call) {
    marked_bits q = {0};
    bool answered = lte_ack_encode(&call->work, input_bits(call, "data"), input_symbols(call),
                                   input_number(call, "N_bundled"), &q);
    output_marked(call, q);
    return answered;
}

static bool relay_ack(workspace *work, const lte_ack_code *code, bit_string o, lte_symbols room,
                      int64_t N_bundled, marked_bits *q) {
    (void)code;
    const record *in =
        GIVEN({.bits = o}, {.number = room.Qm}, {.number = room.Q_prime}, {.number = N_bundled});
    return relay_for_marked(work, &OP_LTE_ACK_ENCODE, in, q);
}

const operation OP_LTE_ACK_ENCODE = {
    ROW("lte.ack.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6",
    .summary = "HARQ-ACK in Q_prime symbols; a placeholder is 0 in codeword and 1 in its mask. "
               "N_bundled 0 is no bundling",
    .inputs = INPUTS(ACK_INPUTS, LTE_N_BUNDLED),
    .outputs = GIVES_MARKED(false),
    .run = encode_ack,
    .steps = ROWS(&OP_LTE_RM32_ENCODE),
    .relay = WRAP(LTE_ACK_CODE, run, relay_ack),
};

static bool encode_ri(model_call *call) {
    marked_bits q = {0};
    bool answered = lte_ri_encode(&call->work, input_bits(call, "data"), input_symbols(call), &q);
    output_marked(call, q);
    return answered;
}

static bool relay_ri(workspace *work, const lte_ack_code *code, bit_string o, lte_symbols room,
                     int64_t N_bundled, marked_bits *q) {
    (void)code;
    (void)N_bundled;
    return relay_for_marked(work, &OP_LTE_RI_ENCODE,
                            GIVEN({.bits = o}, {.number = room.Qm}, {.number = room.Q_prime}), q);
}

const operation OP_LTE_RI_ENCODE = {
    ROW("lte.ri.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6",
    .summary = "The rank, top bit first, coded as HARQ-ACK is without bundling",
    .inputs = INPUTS(ACK_INPUTS),
    .outputs = GIVES_MARKED(false),
    .run = encode_ri,
    .steps = ROWS(&OP_LTE_RM32_ENCODE),
    .relay = WRAP(LTE_RI_CODE, run, relay_ri),
};

const operation_list LTE_UPLINK_CONTROL_ROWS =
    ROWS(&OP_LTE_RM32_ENCODE, &OP_LTE_RM20_ENCODE, &OP_LTE_CQI_ENCODE, &OP_LTE_ACK_ENCODE,
         &OP_LTE_RI_ENCODE);
