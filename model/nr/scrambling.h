/* What NR's channels start the Gold sequence from: TS 38.211. */
#ifndef MODEL_NR_SCRAMBLING_H
#define MODEL_NR_SCRAMBLING_H

#include "model/gold/scrambling.h"

/* c_init = (rnti 2^rnti_shift + q 2^q_shift + n_id) mod 2^31 */
typedef struct nr_seed_rule nr_seed_rule;
struct nr_seed_rule {
    int64_t rnti_shift, q_shift;
    int64_t (*c_init)(const nr_seed_rule *clause, int64_t rnti, int64_t q, int64_t n_id);
    const void *context; /* for another c_init */
};

/* 7.3.2.3; 7.3.1.1; 6.3.2.5.1 and 6.3.2.6.1; 6.3.1.1 */
extern const nr_seed_rule NR_PDCCH_SEED, NR_PDSCH_SEED, NR_PUCCH_SEED, NR_PUSCH_SEED;

/* For one of those four. Only the PDSCH has a q. */
static inline int64_t nr_c_init(workspace *work, const nr_seed_rule *channel, int64_t rnti,
                                int64_t q, int64_t n_id) {
    const nr_seed_rule *clause = IN_USE(work, *channel);
    return clause->c_init(clause, rnti, q, n_id);
}

/* 7.3.3.1 */
typedef struct {
    int64_t stretch_bits; /* each index takes a stretch of the sequence */
    int64_t stretches;    /* at L_max = 4 the index is below 4 anyway */
} nr_pbch_scrambling;

extern const nr_pbch_scrambling NR_PBCH_SCRAMBLING;

bool nr_pbch_scramble(workspace *work, bit_string b, int64_t L_max, int64_t ssb_index,
                      int64_t cell_id, bit_string *scrambled);

#endif
