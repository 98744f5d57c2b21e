#include "operations/families/nr_control_crc.h"

#include "model/nr/control_crc.h"
#include "operations/row.h"

static bool attach_dci(model_call *call) {
    return nr_dci_attach(&call->work, input_bits(call, "data"),
                         (uint32_t)input_number(call, "rnti"),
                         &output_place(call, "codeword")->bits);
}

static bool relay_attach_dci(workspace *work, const nr_dci_crc *clause, bit_string a, uint32_t rnti,
                             bit_string *c) {
    (void)clause;
    return relay_for_bits(work, &OP_NR_DCI_ATTACH, GIVEN({.bits = a}, {.number = rnti}), c);
}

const operation OP_NR_DCI_ATTACH = {
    ROW("nr.dci.attach", 1, KIND_ATTACHMENT, BASIS_STANDARD),
    .clause = "TS 38.212 7.3.2",
    .summary = "CRC24C of 24 unsent ones and the data, its last 16 bits XOR rnti",
    .inputs = INPUTS(DATA_OF(12, 140), RNTI),
    .outputs = GIVES_CODEWORD,
    .run = attach_dci,
    .crcs = CRC_BIT(CRC_24C),
    .relay = WRAP(NR_DCI_CRC, attach, relay_attach_dci),
};

static bool check_dci(model_call *call) {
    bool ok = false;
    bool answered = nr_dci_check(&call->work, input_bits(call, "codeword"),
                                 (uint32_t)input_number(call, "rnti"), &ok);
    output_number(call, "ok", ok);
    return answered;
}

static bool relay_check_dci(workspace *work, const nr_dci_crc *clause, bit_string c, uint32_t rnti,
                            bool *ok) {
    (void)clause;
    return relay_for_verdict(work, &OP_NR_DCI_CHECK, GIVEN({.bits = c}, {.number = rnti}), ok);
}

const operation OP_NR_DCI_CHECK = {
    ROW("nr.dci.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 38.212 7.3.2",
    .summary = "Whether the word is for this rnti",
    .inputs = INPUTS(CODEWORD_OF(36, 164), RNTI),
    .outputs = GIVES_OK,
    .run = check_dci,
    .crcs = CRC_BIT(CRC_24C),
    .sender = &OP_NR_DCI_ATTACH,
    .relay = WRAP(NR_DCI_CRC, check, relay_check_dci),
};

static bool attach_uci(model_call *call) {
    return nr_uci_attach(&call->work, input_bits(call, "data"), input_number(call, "E"),
                         &output_place(call, "blocks")->blocks);
}

static bool relay_attach_uci(workspace *work, const nr_uci_crc *clause, bit_string a, int64_t E,
                             block_list *c) {
    (void)clause;
    return relay_for_blocks(work, &OP_NR_UCI_ATTACH, GIVEN({.bits = a}, {.number = E}), c);
}

const operation OP_NR_UCI_ATTACH = {
    ROW("nr.uci.attach", 1, KIND_SEGMENTATION, BASIS_STANDARD),
    .clause = "TS 38.212 6.3.1.2, 5.2.1",
    .summary = "One block or two, with no CRC, CRC6 or CRC11",
    .inputs = INPUTS(DATA_OF(1, 1706), CODED_SIZE("E")),
    .outputs = GIVES_BLOCKS,
    .run = attach_uci,
    .crcs = CRC_BIT(CRC_11) | CRC_BIT(CRC_6),
    .relay = WRAP(NR_UCI_CRC, attach, relay_attach_uci),
};

static bool check_uci(model_call *call) {
    checked_data received = {0};
    bool answered = nr_uci_check(&call->work, input(call, "blocks")->blocks,
                                 input_number(call, "A"), &received);
    output_checked(call, received);
    return answered;
}

static bool relay_check_uci(workspace *work, const nr_uci_crc *clause, block_list c, int64_t A,
                            checked_data *received) {
    (void)clause;
    return relay_for_checked(work, &OP_NR_UCI_CHECK, GIVEN({.blocks = c}, {.number = A}), received);
}

const operation OP_NR_UCI_CHECK = {
    ROW("nr.uci.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 38.212 6.3.1.2, 5.2.1",
    .summary = "Whether each block's CRC holds, and then the data",
    .inputs = INPUTS(BLOCKS, {INTEGER("A", 12, 1706), .role = ROLE_SIZE}),
    .outputs = GIVES_OK_AND_DATA,
    .run = check_uci,
    .crcs = CRC_BIT(CRC_11) | CRC_BIT(CRC_6),
    .sender = &OP_NR_UCI_ATTACH,
    .relay = WRAP(NR_UCI_CRC, check, relay_check_uci),
};

const operation_list NR_CONTROL_CRC_ROWS =
    ROWS(&OP_NR_DCI_ATTACH, &OP_NR_DCI_CHECK, &OP_NR_UCI_ATTACH, &OP_NR_UCI_CHECK);
