/* How each LTE channel seeds its scrambling: TS 36.211. */
#ifndef MODEL_LTE_SCRAMBLING_H
#define MODEL_LTE_SCRAMBLING_H

#include "model/gold/scrambling.h"

/* A channel uses only some of these. q is the codeword's number. */
typedef struct {
    int64_t rnti, q, subframe, cell_id;
} lte_identity;

typedef enum { LTE_PCFICH, LTE_PDCCH, LTE_PUCCH, LTE_SHARED } lte_channel;

typedef struct {
    unsigned pcfich_product_shift, pucch_product_shift, pdcch_subframe_shift;
    unsigned rnti_shift, q_shift, subframe_shift; /* of both shared channels */
    /* NULL, or it stands in for the four formulas that have shifts. */
    int64_t (*c_init)(const workspace *work, lte_channel channel, lte_identity id);
    bool (*pusch)(workspace *work, marked_bits b, lte_identity id, bit_string *scrambled);
} lte_scrambling;

extern const lte_scrambling LTE_SCRAMBLING;

int64_t lte_pbch_c_init(const workspace *work, lte_identity id);
int64_t lte_pcfich_c_init(const workspace *work, lte_identity id);
int64_t lte_pdcch_c_init(const workspace *work, lte_identity id);
int64_t lte_pucch_c_init(const workspace *work, lte_identity id);
/* Of the PDSCH and the PUSCH. */
int64_t lte_shared_c_init(const workspace *work, lte_identity id);

static inline bool lte_pusch_scramble(workspace *work, marked_bits b, lte_identity id,
                                      bit_string *scrambled) {
    return IN_USE(work, LTE_SCRAMBLING)->pusch(work, b, id, scrambled);
}

#endif
