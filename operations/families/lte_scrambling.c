#include "operations/families/lte_scrambling.h"

#include "model/lte/scrambling.h"
#include "operations/families/lte_fields.h"
#include "operations/families/lte_ulsch.h"

/* clang-format off */
#define CELL_ID {INTEGER("cell_id", 0, 503), .role = ROLE_SEED}
#define SUBFRAME_AND_CELL {INTEGER("subframe", 0, 9)}, CELL_ID
#define CODEWORD_NUMBER {CHOICE("q", 0, 1)}
#define DATA_AMONG(low, high, ...) \
    {BITS("data", low, high), .role = ROLE_PAYLOAD, .choices = (const int64_t[]){__VA_ARGS__}, .choice_count = LENGTH_OF(int64_t, __VA_ARGS__)}
/* clang-format on */

static bool generate(model_call *call) {
    return gold_sequence(&call->work, input_number(call, "c_init"), input_number(call, "length"),
                         &output_place(call, "sequence")->bits);
}

static bool relay_generate(workspace *work, const gold_code *code, int64_t c_init, int64_t length,
                           bit_string *c) {
    (void)code;
    return relay_for_bits(work, &OP_GOLD_SEQUENCE, GIVEN({.number = c_init}, {.number = length}),
                          c);
}

const operation OP_GOLD_SEQUENCE = {
    ROW("gold.sequence", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 7.2, TS 38.211 5.2.1",
    .summary = "The scrambling sequence of LTE and NR; bit i of c_init is x2[i]",
    .inputs = INPUTS({INTEGER("c_init", 0, INT32_MAX), .role = ROLE_SEED}, CODED_SIZE("length")),
    .outputs = OUTPUTS({BITS("sequence", 0, 0), .role = ROLE_CODED}),
    .run = generate,
    .size_field = 1,
    .relay = WRAP(GOLD_CODE, run, relay_generate),
};

static bool scramble(model_call *call, int64_t c_init) {
    return gold_scramble(&call->work, c_init, 0, input_bits(call, "data"),
                         &output_place(call, "codeword")->bits);
}

static lte_identity input_identity(const model_call *call, int64_t rnti, int64_t q) {
    return (lte_identity){rnti, q, input_number(call, "subframe"), input_number(call, "cell_id")};
}

static bool scramble_pbch(model_call *call) {
    return scramble(
        call,
        lte_pbch_c_init(&call->work, (lte_identity){.cell_id = input_number(call, "cell_id")}));
}

const operation OP_LTE_PBCH_SCRAMBLE = {
    ROW("lte.pbch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 6.6.1, 10.2.4.1",
    .summary = "c_init = cell_id, once over all the frames of a PBCH or NPBCH",
    .inputs = INPUTS(DATA_AMONG(1600, 1920, 1600, 1728, 1920), CELL_ID),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pbch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pcfich(model_call *call) {
    return scramble(call, lte_pcfich_c_init(&call->work, input_identity(call, 0, 0)));
}

const operation OP_LTE_PCFICH_SCRAMBLE = {
    ROW("lte.pcfich.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 6.7.1",
    .summary = "c_init = (subframe + 1) (2 cell_id + 1) 2^9 + cell_id",
    .inputs = INPUTS(DATA_OF(32, 32), SUBFRAME_AND_CELL),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pcfich,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pdcch(model_call *call) {
    return scramble(call, lte_pdcch_c_init(&call->work, input_identity(call, 0, 0)));
}

const operation OP_LTE_PDCCH_SCRAMBLE = {
    ROW("lte.pdcch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 6.8.2",
    .summary = "c_init = subframe 2^9 + cell_id, once over all the subframe's messages",
    .inputs = INPUTS(DATA(1), SUBFRAME_AND_CELL),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pdcch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static lte_identity input_shared_identity(const model_call *call) {
    return input_identity(call, input_number(call, "rnti"), input_number(call, "q"));
}

static bool scramble_pdsch(model_call *call) {
    return scramble(call, lte_shared_c_init(&call->work, input_shared_identity(call)));
}

const operation OP_LTE_PDSCH_SCRAMBLE = {
    ROW("lte.pdsch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 6.3.1",
    .summary = "c_init = rnti 2^14 + q 2^13 + subframe 2^9 + cell_id",
    .inputs = INPUTS(DATA(1), RNTI, CODEWORD_NUMBER, SUBFRAME_AND_CELL),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pdsch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pucch(model_call *call) {
    return scramble(
        call, lte_pucch_c_init(&call->work, input_identity(call, input_number(call, "rnti"), 0)));
}

const operation OP_LTE_PUCCH_SCRAMBLE = {
    ROW("lte.pucch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 5.4.2, 5.4.2A",
    .summary = "c_init = (subframe + 1) (2 cell_id + 1) 2^16 + rnti, for formats 2 and 3",
    .inputs = INPUTS(DATA_AMONG(20, 48, 20, 48), RNTI, SUBFRAME_AND_CELL),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pucch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pusch(model_call *call) {
    marked_bits b = input_marked(call);
    return lte_pusch_scramble(&call->work, b, input_shared_identity(call),
                              &output_place(call, "codeword")->bits);
}

static bool relay_pusch(workspace *work, marked_bits b, lte_identity id, bit_string *scrambled) {
    const record *in =
        GIVEN({.bits = b.bits}, {.bits = b.x_mask}, {.bits = b.y_mask}, {.number = id.rnti},
              {.number = id.q}, {.number = id.subframe}, {.number = id.cell_id});
    return relay_for_bits(work, &OP_LTE_PUSCH_SCRAMBLE, in, scrambled);
}

const operation OP_LTE_PUSCH_SCRAMBLE = {
    ROW("lte.pusch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.211 5.3.1",
    .summary = "Seeded as the PDSCH is; an x is sent as 1, and a y as the scrambled bit before it",
    .inputs = INPUTS(MARKED_DATA, RNTI, CODEWORD_NUMBER, SUBFRAME_AND_CELL),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pusch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
    .relay = WRAP(LTE_SCRAMBLING, pusch, relay_pusch),
};

static bool encode_pusch(model_call *call) {
    lte_uplink_control control = input_uplink_control(call);
    lte_uplink_grant grant = input_uplink_grant(call);
    marked_bits h;
    return lte_ulsch_encode(&call->work, input_bits(call, "data"), &control, &grant,
                            input_number(call, "rv"), &h) &&
           lte_pusch_scramble(&call->work, h, input_identity(call, input_number(call, "rnti"), 0),
                              &output_place(call, "codeword")->bits);
}

const operation OP_LTE_PUSCH_ENCODE = {
    ROW("lte.pusch.encode", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 36.212 5.2.2, TS 36.211 5.3.1",
    .summary =
        "lte.ulsch.encode, then scrambling with q = 0, for stacks that never show a placeholder",
    .inputs = INPUTS(LTE_ULSCH_INPUTS, RNTI, SUBFRAME_AND_CELL),
    .outputs = GIVES_CODEWORD,
    .run = encode_pusch,
    .steps = ROWS(&OP_LTE_ULSCH_ENCODE, &OP_LTE_PUSCH_SCRAMBLE),
};

const operation_list LTE_SCRAMBLING_ROWS = ROWS(
    &OP_GOLD_SEQUENCE, &OP_LTE_PBCH_SCRAMBLE, &OP_LTE_PCFICH_SCRAMBLE, &OP_LTE_PDCCH_SCRAMBLE,
    &OP_LTE_PDSCH_SCRAMBLE, &OP_LTE_PUCCH_SCRAMBLE, &OP_LTE_PUSCH_SCRAMBLE, &OP_LTE_PUSCH_ENCODE);
