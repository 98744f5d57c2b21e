#include "model/nr/ulsch_sizes.h"

/* The fillers count. */
static int64_t data_bits(const nr_transport_sizes *sizes) {
    return sizes->C * sizes->K;
}

static int64_t left_for_csi1(int64_t room, nr_ack_claim ack) {
    return room - ack.held - ack.reserved;
}

static int64_t left_for_csi2(int64_t room, nr_ack_claim ack, int64_t csi1) {
    return room - ack.held - csi1;
}

const nr_ulsch_sizing NR_ULSCH_SIZING = {.longest_without_crc = 11,
                                         .longest_with_crc6 = 19,
                                         .longest_puncturing = 2,
                                         .reserved_for = 2,
                                         .round_wanted = ceil_div,
                                         .round_cap = ceil_div,
                                         .data_bits = data_bits,
                                         .left_for_csi1 = left_for_csi1,
                                         .left_for_csi2 = left_for_csi2};

/* So many elements carry so many bits of data. */
typedef struct {
    int64_t elements, bits;
} density;

static bool density_of(workspace *work, const nr_ulsch_sizing *clause,
                       const nr_ulsch_config *config, int64_t M, density *X) {
    if (config->A == 0) {
        *X = (density){config->R.den, config->R.num * config->grid.Qm};
        return true;
    }
    int64_t bg;
    nr_transport_sizes sizes;
    if (!nr_graph_select(work, config->A, config->R, &bg) ||
        !nr_tb_sizes(work, config->A, bg, &sizes)) {
        return false;
    }
    *X = (density){M, clause->data_bits(&sizes)};
    return X->bits > 0 || FAIL(work->error, "the code blocks hold no bits");
}

/* The CRC counts once, even where the message goes in two blocks. */
static int64_t wanted(const nr_ulsch_sizing *clause, int64_t O, int64_t beta, density X) {
    int64_t L = O <= clause->longest_without_crc ? 0 : O <= clause->longest_with_crc6 ? 6 : 11;
    return clause->round_wanted((O + L) * beta * X.elements, 1000 * X.bits);
}

static bool check_content(workspace *work, const nr_ulsch_config *config) {
    if (config->O_csi2 && !config->O_csi1) {
        return FAIL(work->error, "O_csi1 is 0, but CSI part 2 needs a part 1");
    }
    if (config->A == 0 && !config->O_csi1) {
        return FAIL(work->error, "A and O_csi1 are 0, but a PUSCH without data carries CSI");
    }
    if (config->A == 0 && !config->O_csi2 && config->O_ack < 2) {
        return FAIL(work->error, "without data and CSI part 2, O_ack must be 2 or more: a UE "
                                 "first pads a shorter HARQ-ACK to 2 bits");
    }
    return nr_check_rate(work, config->R);
}

bool nr_ulsch_sizes(workspace *work, const nr_ulsch_config *config, nr_ulsch_shares *G) {
    const nr_ulsch_sizing *clause = IN_USE(work, NR_ULSCH_SIZING);
    nr_pusch_elements elements;
    if (!nr_pusch_elements_of(work, &config->grid, &elements) || !check_content(work, config)) {
        return false;
    }
    int64_t M = nr_pusch_count(&elements, elements.plain);
    density X;
    if (!density_of(work, clause, config, M, &X)) {
        return false;
    }

    /* 6.3.2.4.1.1 */
    int64_t ack_cap =
        clause->round_cap(config->alpha * nr_pusch_count(&elements, elements.late), 1000);
    int64_t ack = min_of(wanted(clause, config->O_ack, config->beta_ack, X), ack_cap);
    nr_ack_claim claim = {.held = ack};
    if (config->O_ack <= clause->longest_puncturing) {
        claim = (nr_ack_claim){
            .reserved = min_of(wanted(clause, clause->reserved_for, config->beta_ack, X), ack_cap)};
    }

    /* 6.3.2.4.1.2 and .3. Without data, the last part takes all that is left. */
    bool has_data = config->A > 0;
    int64_t room = has_data ? clause->round_cap(config->alpha * M, 1000) : M;
    int64_t csi1 = clause->left_for_csi1(room, claim);
    if (has_data || config->O_csi2) {
        csi1 = min_of(csi1, wanted(clause, config->O_csi1, config->beta_csi1, X));
    }
    int64_t csi2 = config->O_csi2 ? clause->left_for_csi2(room, claim, csi1) : 0;
    if (has_data) {
        csi2 = min_of(csi2, wanted(clause, config->O_csi2, config->beta_csi2, X));
    }
    if ((config->O_csi1 && csi1 < 1) || (config->O_csi2 && csi2 < 1)) {
        return FAIL(work->error, "no resource element is left for CSI part %d", csi1 < 1 ? 1 : 2);
    }

    int64_t sch = has_data ? elements.start[elements.symbols] - claim.held - csi1 - csi2 : 0;
    int64_t bits = elements.element_bits;
    *G = (nr_ulsch_shares){sch * bits, ack * bits, claim.reserved * bits, csi1 * bits, csi2 * bits};
    return true;
}
