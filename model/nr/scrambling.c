#include "model/nr/scrambling.h"

#include "model/nr/broadcast.h"

static int64_t c_init(const nr_seed_rule *clause, int64_t rnti, int64_t q, int64_t n_id) {
    return ((rnti << clause->rnti_shift) + (q << clause->q_shift) + n_id) % (INT64_C(1) << 31);
}

const nr_seed_rule NR_PDCCH_SEED = {.rnti_shift = 16, .c_init = c_init};
const nr_seed_rule NR_PDSCH_SEED = {.rnti_shift = 15, .q_shift = 14, .c_init = c_init};
const nr_seed_rule NR_PUCCH_SEED = {.rnti_shift = 15, .c_init = c_init};
const nr_seed_rule NR_PUSCH_SEED = {.rnti_shift = 15, .c_init = c_init};

const nr_pbch_scrambling NR_PBCH_SCRAMBLING = {.stretch_bits = NR_BCH_CODED_BITS, .stretches = 8};

bool nr_pbch_scramble(workspace *work, bit_string b, int64_t L_max, int64_t ssb_index,
                      int64_t cell_id, bit_string *scrambled) {
    const nr_pbch_scrambling *clause = IN_USE(work, NR_PBCH_SCRAMBLING);
    int64_t v = ssb_index % clause->stretches;
    return nr_check_ssb_index(work, L_max, ssb_index) &&
           gold_scramble(work, cell_id, v * clause->stretch_bits, b, scrambled);
}
