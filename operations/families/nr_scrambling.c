#include "operations/families/nr_scrambling.h"

#include "model/nr/broadcast.h"
#include "model/nr/scrambling.h"
#include "operations/families/lte_scrambling.h"
#include "operations/families/nr_fields.h"

/* clang-format off */
#define N_ID(most) {INTEGER("n_id", 0, most), .role = ROLE_SEED}
/* clang-format on */

static bool scramble_pbch(model_call *call) {
    return nr_pbch_scramble(&call->work, input_bits(call, "data"), input_number(call, "L_max"),
                            input_number(call, "ssb_index"), input_number(call, "cell_id"),
                            &output_place(call, "codeword")->bits);
}

const operation OP_NR_PBCH_SCRAMBLE = {
    ROW("nr.pbch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.211 7.3.3.1",
    .summary = "The cell's sequence, from bit 864 (ssb_index mod 8) on",
    .inputs =
        INPUTS(DATA_OF(NR_BCH_CODED_BITS, NR_BCH_CODED_BITS), NR_L_MAX, NR_SSB_INDEX, NR_CELL_ID),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pbch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static int64_t input_seed(model_call *call, const nr_seed_rule *channel, int64_t q) {
    return nr_c_init(&call->work, channel, input_number(call, "rnti"), q,
                     input_number(call, "n_id"));
}

static bool scramble(model_call *call, const nr_seed_rule *channel, int64_t q) {
    return gold_scramble(&call->work, input_seed(call, channel, q), 0, input_bits(call, "data"),
                         &output_place(call, "codeword")->bits);
}

static bool scramble_pdcch(model_call *call) {
    return scramble(call, &NR_PDCCH_SEED, 0);
}

const operation OP_NR_PDCCH_SCRAMBLE = {
    ROW("nr.pdcch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.211 7.3.2.3",
    .summary = "c_init = (rnti 2^16 + n_id) mod 2^31; rnti is 0 where no identity is configured",
    .inputs = INPUTS(DATA(1), RNTI, N_ID(65535)),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pdcch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pdsch(model_call *call) {
    return scramble(call, &NR_PDSCH_SEED, input_number(call, "q"));
}

const operation OP_NR_PDSCH_SCRAMBLE = {
    ROW("nr.pdsch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.211 7.3.1.1",
    .summary = "c_init = rnti 2^15 + q 2^14 + n_id",
    .inputs = INPUTS(DATA(1), RNTI, {CHOICE("q", 0, 1)}, N_ID(1023)),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pdsch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pucch(model_call *call) {
    return scramble(call, &NR_PUCCH_SEED, 0);
}

const operation OP_NR_PUCCH_SCRAMBLE = {
    ROW("nr.pucch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.211 6.3.2.5.1, 6.3.2.6.1",
    .summary = "c_init = rnti 2^15 + n_id",
    .inputs = INPUTS(DATA(1), RNTI, N_ID(1023)),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pucch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

static bool scramble_pusch(model_call *call) {
    marked_bits b = input_marked(call);
    return gold_scramble_marked(&call->work, input_seed(call, &NR_PUSCH_SEED, 0), b,
                                &output_place(call, "codeword")->bits);
}

const operation OP_NR_PUSCH_SCRAMBLE = {
    ROW("nr.pusch.scramble", 2, KIND_CODER, BASIS_STANDARD),
    .clause = "TS 38.211 6.3.1.1",
    .summary = "c_init = rnti 2^15 + n_id; an x is sent as 1, and a y as the bit before it",
    .inputs = INPUTS(MARKED_DATA, RNTI, N_ID(1023)),
    .outputs = GIVES_CODEWORD,
    .run = scramble_pusch,
    .steps = ROWS(&OP_GOLD_SEQUENCE),
};

const operation_list NR_SCRAMBLING_ROWS =
    ROWS(&OP_NR_PBCH_SCRAMBLE, &OP_NR_PDCCH_SCRAMBLE, &OP_NR_PDSCH_SCRAMBLE, &OP_NR_PUCCH_SCRAMBLE,
         &OP_NR_PUSCH_SCRAMBLE);
