#include "operations/families/lte_control_crc.h"

#include "model/lte/control_crc.h"
#include "operations/row.h"

enum { PBCH_BITS = 24, NPBCH_BITS = 34 };

static bool attach_broadcast(model_call *call) {
    return lte_broadcast_attach(&call->work, input_bits(call, "data"), input_number(call, "ports"),
                                &output_place(call, "codeword")->bits);
}

/* The variant is the most ports that the channel has. */
static bool check_broadcast(model_call *call) {
    return lte_broadcast_check(&call->work, input_bits(call, "codeword"), call->op->variant,
                               &output_place(call, "ports")->number);
}

static bool relay_attach_broadcast(workspace *work, const lte_broadcast_crc *clause, bit_string a,
                                   int64_t ports, bit_string *c) {
    (void)clause;
    return relay_for_bits(work, a.count == NPBCH_BITS ? &OP_LTE_NPBCH_ATTACH : &OP_LTE_PBCH_ATTACH,
                          GIVEN({.bits = a}, {.number = ports}), c);
}

static bool relay_check_broadcast(workspace *work, const lte_broadcast_crc *clause, bit_string c,
                                  int64_t most_ports, int64_t *ports) {
    (void)clause;
    return relay_for_number(work, most_ports == 2 ? &OP_LTE_NPBCH_CHECK : &OP_LTE_PBCH_CHECK,
                            GIVEN({.bits = c}), ports);
}

#define GIVES_PORTS OUTPUTS({RESULT("ports"), .role = ROLE_VERDICT})

const operation OP_LTE_PBCH_ATTACH = {
    ROW("lte.pbch.attach", 1, KIND_ATTACHMENT, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.1.1",
    .summary = "CRC16 under the mask of the antenna ports",
    .inputs = INPUTS(DATA_OF(PBCH_BITS, PBCH_BITS), {CHOICE("ports", 1, 2, 4)}),
    .outputs = GIVES_CODEWORD,
    .run = attach_broadcast,
    .variant = 4,
    .crcs = CRC_BIT(CRC_16),
    .relay = WRAP(LTE_BROADCAST_CRC, attach, relay_attach_broadcast),
};

const operation OP_LTE_PBCH_CHECK = {
    ROW("lte.pbch.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.1.1",
    .summary = "The ports whose mask fits, or 0",
    .inputs = INPUTS(CODEWORD_OF(PBCH_BITS + 16, PBCH_BITS + 16)),
    .outputs = GIVES_PORTS,
    .run = check_broadcast,
    .variant = 4,
    .crcs = CRC_BIT(CRC_16),
    .sender = &OP_LTE_PBCH_ATTACH,
    .relay = WRAP(LTE_BROADCAST_CRC, check, relay_check_broadcast),
};

const operation OP_LTE_NPBCH_ATTACH = {
    ROW("lte.npbch.attach", 1, KIND_ATTACHMENT, BASIS_STANDARD),
    .clause = "TS 36.212 6.4.1",
    .summary = "CRC16 under the mask of the antenna ports",
    .inputs = INPUTS(DATA_OF(NPBCH_BITS, NPBCH_BITS), {CHOICE("ports", 1, 2)}),
    .outputs = GIVES_CODEWORD,
    .run = attach_broadcast,
    .variant = 2,
    .crcs = CRC_BIT(CRC_16),
    .relay = WRAP(LTE_BROADCAST_CRC, attach, relay_attach_broadcast),
};

const operation OP_LTE_NPBCH_CHECK = {
    ROW("lte.npbch.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 36.212 6.4.1",
    .summary = "The ports whose mask fits, or 0",
    .inputs = INPUTS(CODEWORD_OF(NPBCH_BITS + 16, NPBCH_BITS + 16)),
    .outputs = GIVES_PORTS,
    .run = check_broadcast,
    .variant = 2,
    .crcs = CRC_BIT(CRC_16),
    .sender = &OP_LTE_NPBCH_ATTACH,
    .relay = WRAP(LTE_BROADCAST_CRC, check, relay_check_broadcast),
};

static bool attach_dci(model_call *call) {
    return lte_dci_attach(&call->work, input_bits(call, "data"),
                          (uint32_t)input_number(call, "rnti"), input_number(call, "antenna"),
                          &output_place(call, "codeword")->bits);
}

static bool check_dci(model_call *call) {
    bool ok = false;
    bool answered =
        lte_dci_check(&call->work, input_bits(call, "codeword"),
                      (uint32_t)input_number(call, "rnti"), input_number(call, "antenna"), &ok);
    output_number(call, "ok", ok);
    return answered;
}

static bool relay_attach_dci(workspace *work, const lte_dci_crc *clause, bit_string a,
                             uint32_t rnti, int64_t antenna, bit_string *c) {
    (void)clause;
    return relay_for_bits(work, &OP_LTE_DCI_ATTACH,
                          GIVEN({.bits = a}, {.number = rnti}, {.number = antenna}), c);
}

static bool relay_check_dci(workspace *work, const lte_dci_crc *clause, bit_string c, uint32_t rnti,
                            int64_t antenna, bool *ok) {
    (void)clause;
    return relay_for_verdict(work, &OP_LTE_DCI_CHECK,
                             GIVEN({.bits = c}, {.number = rnti}, {.number = antenna}), ok);
}

const operation OP_LTE_DCI_ATTACH = {
    ROW("lte.dci.attach", 1, KIND_ATTACHMENT, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.3.2",
    .summary = "CRC16 XOR rnti XOR the UE's transmit antenna",
    .inputs = INPUTS(DATA(1), RNTI, ANTENNA),
    .outputs = GIVES_CODEWORD,
    .run = attach_dci,
    .crcs = CRC_BIT(CRC_16),
    .relay = WRAP(LTE_DCI_CRC, attach, relay_attach_dci),
};

const operation OP_LTE_DCI_CHECK = {
    ROW("lte.dci.check", 1, KIND_CHECK, BASIS_STANDARD),
    .clause = "TS 36.212 5.3.3.2",
    .summary = "Whether the word is for this rnti and antenna",
    .inputs = INPUTS(CODEWORD(17), RNTI, ANTENNA),
    .outputs = GIVES_OK,
    .run = check_dci,
    .crcs = CRC_BIT(CRC_16),
    .sender = &OP_LTE_DCI_ATTACH,
    .relay = WRAP(LTE_DCI_CRC, check, relay_check_dci),
};

static bool attach_cqi(model_call *call) {
    return lte_cqi_attach(&call->work, input_bits(call, "data"),
                          &output_place(call, "codeword")->bits);
}

static bool relay_attach_cqi(workspace *work, const lte_cqi_crc *clause, bit_string o,
                             bit_string *c) {
    (void)clause;
    return relay_for_bits(work, &OP_LTE_CQI_ATTACH, GIVEN({.bits = o}), c);
}

const operation OP_LTE_CQI_ATTACH = {
    ROW("lte.cqi.attach", 1, KIND_ATTACHMENT, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2.6",
    .summary = "Up to 11 bits go unchanged; more take CRC8",
    .inputs = INPUTS(DATA(1)),
    .outputs = GIVES_CODEWORD,
    .run = attach_cqi,
    .crcs = CRC_BIT(CRC_8),
    .relay = WRAP(LTE_CQI_CRC, attach, relay_attach_cqi),
};

const operation_list LTE_CONTROL_CRC_ROWS =
    ROWS(&OP_LTE_PBCH_ATTACH, &OP_LTE_PBCH_CHECK, &OP_LTE_NPBCH_ATTACH, &OP_LTE_NPBCH_CHECK,
         &OP_LTE_DCI_ATTACH, &OP_LTE_DCI_CHECK, &OP_LTE_CQI_ATTACH);
