#include "operations/families/crc.h"

#include "operations/row.h"

static bool compute(model_call *call) {
    parity_rule rule = {.code = &CRC_CODES[call->op->variant]};
    output_number(call, "crc", parity_of(&call->work, &rule, input_bits(call, "data")));
    return true;
}

static bool attach(model_call *call) {
    return crc_attach(&call->work, (crc_id)call->op->variant, input_bits(call, "data"),
                      &output_place(call, "codeword")->bits);
}

static bool check(model_call *call) {
    bool ok = false;
    bool answered =
        crc_check(&call->work, (crc_id)call->op->variant, input_bits(call, "codeword"), &ok);
    output_number(call, "ok", ok);
    return answered;
}

static bool relay_attach(workspace *work, crc_id code, bit_string data, bit_string *codeword) {
    return relay_for_bits(work, &OP_CRC[code].attach, GIVEN({.bits = data}), codeword);
}

static bool relay_check(workspace *work, crc_id code, bit_string codeword, bool *ok) {
    return relay_for_verdict(work, &OP_CRC[code].check, GIVEN({.bits = codeword}), ok);
}

/* clang-format off */
#define ONE_ROW(label, its_kind, its_basis, its_clause, id) \
    ROW(label, 1, its_kind, its_basis), .clause = (its_clause), .variant = (id), .crcs = CRC_BIT(id)

#define THREE_ROWS(id, stem, width, title, basis, clause) [id] = { \
    {ONE_ROW(stem ".compute", KIND_PARITY, basis, clause, id), .summary = "The parity of " title, \
     .inputs = INPUTS(DATA(0)), .outputs = OUTPUTS({WORD("crc", width)}), .run = compute}, \
    {ONE_ROW(stem ".attach", KIND_ATTACHMENT, basis, clause, id), .summary = "The data, then " title, \
     .inputs = INPUTS(DATA(0)), .outputs = GIVES_CODEWORD, .run = attach, \
     .relay = WRAP(PLAIN_CRC, attach, relay_attach)}, \
    {ONE_ROW(stem ".check", KIND_CHECK, basis, clause, id), .summary = "Whether " title " holds", \
     .inputs = INPUTS(CODEWORD(width)), .outputs = GIVES_OK, .run = check, .sender = &OP_CRC[id].attach, \
     .relay = WRAP(PLAIN_CRC, check, relay_check)}}

#define LTE_AND_NR "TS 36.212 5.1.1, TS 38.212 5.1"

const crc_rows OP_CRC[CRC_CODE_COUNT] = {
    THREE_ROWS(CRC_24A, "crc.24a", 24, "CRC24A", BASIS_STANDARD, LTE_AND_NR),
    THREE_ROWS(CRC_24B, "crc.24b", 24, "CRC24B", BASIS_STANDARD, LTE_AND_NR ", TS 25.212 4.2.1.1"),
    THREE_ROWS(CRC_24C, "crc.24c", 24, "CRC24C", BASIS_STANDARD, "TS 38.212 5.1"),
    THREE_ROWS(CRC_16, "crc.16", 16, "CRC16", BASIS_STANDARD, LTE_AND_NR ", TS 25.212 4.2.1.1"),
    THREE_ROWS(CRC_12, "crc.12", 12, "CRC12", BASIS_STANDARD, "TS 25.212 4.2.1.1"),
    THREE_ROWS(CRC_11, "crc.11", 11, "CRC11", BASIS_STANDARD, "TS 38.212 5.1"),
    THREE_ROWS(CRC_8, "crc.8", 8, "CRC8", BASIS_STANDARD, "TS 36.212 5.1.1, TS 25.212 4.2.1.1"),
    THREE_ROWS(CRC_6, "crc.6", 6, "CRC6", BASIS_STANDARD, "TS 38.212 5.1"),
    THREE_ROWS(CRC_WIMAX_BURST, "wimax.burst_crc", 16, "the burst CRC (as in the source's example, not its equation 275)",
               BASIS_PROPOSAL, "P802.16m/D3 16.3.11.1.1"),
    THREE_ROWS(CRC_WIMAX_FEC, "wimax.fec_crc", 16, "the FEC block CRC", BASIS_PROPOSAL, "P802.16m/D3 16.3.11.1.4"),
};
/* clang-format on */

#define OF(id) &OP_CRC[id].compute, &OP_CRC[id].attach, &OP_CRC[id].check

const operation_list CRC_ROWS = ROWS(OF(CRC_24A), OF(CRC_24B), OF(CRC_24C), OF(CRC_16), OF(CRC_12),
                                     OF(CRC_11), OF(CRC_8), OF(CRC_6));
const operation_list WIMAX_CRC_ROWS = ROWS(OF(CRC_WIMAX_BURST), OF(CRC_WIMAX_FEC));
