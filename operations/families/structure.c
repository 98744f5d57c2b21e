#include "operations/families/structure.h"

#include "operations/row.h"

static bool attach(model_call *call) {
    return structure_attach(&call->work, (crc_structure)call->op->variant, input_bits(call, "data"),
                            input_number(call, "C"), &output_place(call, "blocks")->blocks);
}

static bool check(model_call *call) {
    bool ok = false;
    bool answered =
        structure_check(&call->work, (crc_structure)call->op->variant,
                        input(call, "blocks")->blocks, &ok, &output_place(call, "decoded")->number);
    output_number(call, "ok", ok);
    return answered;
}

/* clang-format off */
#define ONE_ROW(label, its_kind, id, its_crcs) ROW(label, 1, its_kind, BASIS_PROPOSAL), \
    .clause = "3GPP contribution on CRC per block, 2", .variant = (id), .crcs = (its_crcs)

#define TWO_ROWS(id, stem, crcs, title) [id] = { \
    {ONE_ROW(stem ".attach", KIND_SEGMENTATION, id, crcs), \
     .summary = "C parts, with " title "; the cut and the polynomials are phyproof's choice", \
     .inputs = INPUTS(DATA(1), {INTEGER("C", 1, MAX_BLOCKS), .role = ROLE_BLOCK_COUNT}), \
     .outputs = GIVES_BLOCKS, .run = attach}, \
    {ONE_ROW(stem ".check", KIND_CHECK, id, crcs), \
     .summary = "Whether every CRC holds, and the blocks decoded until that is known", .inputs = INPUTS(BLOCKS), \
     .outputs = OUTPUTS(VERDICT, {OPTIONAL("decoded"), .role = ROLE_DECODED_BLOCK_COUNT}), \
     .run = check, .sender = &OP_STRUCTURE[id].attach}}

const structure_rows OP_STRUCTURE[] = {
    TWO_ROWS(STRUCTURE_A, "structure.a", CRC_BIT(CRC_24A), "CRC24A of all behind the last"),
    TWO_ROWS(STRUCTURE_B, "structure.b", CRC_BIT(CRC_24B), "CRC24B behind each"),
    TWO_ROWS(STRUCTURE_C, "structure.c", CRC_BIT(CRC_24A) | CRC_BIT(CRC_24B),
             "CRC24B behind each but the last, and CRC24A of all behind that"),
};
/* clang-format on */

#define OF(id) &OP_STRUCTURE[id].attach, &OP_STRUCTURE[id].check

const operation_list STRUCTURE_ROWS = ROWS(OF(STRUCTURE_A), OF(STRUCTURE_B), OF(STRUCTURE_C));
