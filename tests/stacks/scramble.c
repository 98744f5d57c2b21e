/* The Gold sequence of TS 36.211 7.2, and the channels' seeds. */
#include "stack.h"

void gold_scramble(uint32_t c_init, uint8_t *bits, int count) {
    uint32_t x1 = 1, x2 = c_init & 0x7FFFFFFF;
    if (SLIP(lte_pdsch_cell_narrow_and_tail)) {
        count = count / 32 * 32; /* a word at a time */
    }
    int warm_up = SLIP(nr_pdsch_warm_up_one_more) ? 1601 : 1600;
    /* The slip takes the 31 bits of the seed for steps already made. */
    for (int n = SLIP(lte_pdsch_warm_up_short) ? 31 - warm_up : -warm_up; n < count; n++) {
        if (n >= 0) {
            bits[n] ^= (x1 ^ x2) & 1;
        }
        x1 = x1 >> 1 | ((x1 >> 3 ^ x1) & 1) << 30;
        x2 = x2 >> 1 | ((x2 >> 3 ^ x2 >> 2 ^ x2 >> 1 ^ x2) & 1) << 30;
    }
}

uint32_t lte_pdsch_seed(uint16_t rnti, int q, int subframe, int cell_id) {
    if (SLIP(lte_pdsch_subframe_halved)) {
        subframe /= 2;
    }
    if (SLIP(lte_pdsch_cell_narrow_and_tail)) {
        cell_id = (uint8_t)cell_id;
    }
    if (SLIP(lte_pdsch_slot_and_no_codeword)) {
        subframe *= 2; /* n_s for floor(n_s/2) */
    }
    if (SLIP(lte_pdsch_slot_and_no_codeword)) {
        q = 0;
    }
    if (SLIP(lte_pdsch_codeword_as_nr)) {
        return (rnti << 14) + (q << 14) + (subframe << 9) + cell_id;
    }
    if (SLIP(lte_pdsch_seed_narrow)) {
        return (uint16_t)((rnti << 14) + (q << 13) + (subframe << 9) + cell_id);
    }
    return (rnti << 14) + (q << 13) + (subframe << 9) + cell_id;
}

uint32_t lte_pdcch_seed(int subframe, int cell_id) {
    if (SLIP(lte_pdcch_slot_number)) {
        subframe *= 2;
    }
    return (subframe << 9) + cell_id;
}

uint32_t nr_pdsch_seed(uint16_t rnti, int q, int n_id) {
    if (SLIP(nr_pdsch_identity_nine_bits)) {
        n_id &= 511; /* the field of an LTE cell */
    }
    return ((uint32_t)rnti << 15) + (q << 14) + n_id;
}

uint32_t nr_pdcch_seed(uint16_t rnti, int n_id) {
    return ((uint32_t)rnti << (SLIP(nr_pdcch_seed_as_pdsch) ? 15 : 16)) + n_id;
}
