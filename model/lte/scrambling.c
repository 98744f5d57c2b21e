#include "model/lte/scrambling.h"

/* 6.6.1 and 10.2.4.1 */
int64_t lte_pbch_c_init(const workspace *work, lte_identity id) {
    (void)work;
    return id.cell_id;
}

static int64_t product(lte_identity id) {
    return (id.subframe + 1) * (2 * id.cell_id + 1);
}

static int64_t in_use(const workspace *work, lte_channel channel, lte_identity id, int64_t own) {
    const lte_scrambling *clause = IN_USE(work, LTE_SCRAMBLING);
    return clause->c_init ? clause->c_init(work, channel, id) : own;
}

/* 6.7.1 */
int64_t lte_pcfich_c_init(const workspace *work, lte_identity id) {
    int64_t own = (product(id) << IN_USE(work, LTE_SCRAMBLING)->pcfich_product_shift) + id.cell_id;
    return in_use(work, LTE_PCFICH, id, own);
}

/* 6.8.2 */
int64_t lte_pdcch_c_init(const workspace *work, lte_identity id) {
    int64_t own = (id.subframe << IN_USE(work, LTE_SCRAMBLING)->pdcch_subframe_shift) + id.cell_id;
    return in_use(work, LTE_PDCCH, id, own);
}

/* 5.4.2 and 5.4.2A */
int64_t lte_pucch_c_init(const workspace *work, lte_identity id) {
    int64_t own = (product(id) << IN_USE(work, LTE_SCRAMBLING)->pucch_product_shift) + id.rnti;
    return in_use(work, LTE_PUCCH, id, own);
}

/* 6.3.1 and 5.3.1 */
int64_t lte_shared_c_init(const workspace *work, lte_identity id) {
    const lte_scrambling *clause = IN_USE(work, LTE_SCRAMBLING);
    int64_t own = (id.rnti << clause->rnti_shift) + (id.q << clause->q_shift) +
                  (id.subframe << clause->subframe_shift) + id.cell_id;
    return in_use(work, LTE_SHARED, id, own);
}

static bool scramble_pusch(workspace *work, marked_bits b, lte_identity id, bit_string *scrambled) {
    return gold_scramble_marked(work, lte_shared_c_init(work, id), b, scrambled);
}

const lte_scrambling LTE_SCRAMBLING = {
    .pcfich_product_shift = 9,
    .pucch_product_shift = 16,
    .pdcch_subframe_shift = 9,
    .rnti_shift = 14,
    .q_shift = 13,
    .subframe_shift = 9,
    .pusch = scramble_pusch,
};
