#include "model/nr/control_crc.h"

/* The rnti falls on the last 16 of the 24 parity bits. */
static parity_rule dci_rule(uint32_t rnti) {
    return (parity_rule){.code = &CRC_CODES[CRC_24C], .mask = rnti};
}

static bit_string dci_covered(workspace *work, const nr_dci_crc *clause, bit_string a) {
    return bits_prepend_word(work->pool, clause->leading_ones, UINT32_MAX, a);
}

static bool attach_dci(workspace *work, const nr_dci_crc *clause, bit_string a, uint32_t rnti,
                       bit_string *c) {
    parity_rule rule = dci_rule(rnti);
    *c = bits_append_word(work->pool, a, 24, parity_of(work, &rule, dci_covered(work, clause, a)));
    return true;
}

static bool check_dci(workspace *work, const nr_dci_crc *clause, bit_string c, uint32_t rnti,
                      bool *ok) {
    split_codeword word = parity_split(c, 24);
    parity_rule rule = dci_rule(rnti);
    bool holds = parity_matches(work, &rule, dci_covered(work, clause, word.data), word.parity);
    *ok = parity_verdict(work, holds, word.data);
    return true;
}

const nr_dci_crc NR_DCI_CRC = {.leading_ones = 24, .attach = attach_dci, .check = check_dci};

/* An odd A in two blocks gets a real 0 in front. */
block_layout nr_uci_layout(const nr_uci_crc *clause, int64_t A, int64_t E) {
    bool split = A >= clause->always_split_from ||
                 (A >= clause->may_split_from && E >= clause->split_from_E);
    block_layout layout = {.count = split ? 2 : 1};
    layout.part_bits = clause->round_part(A, layout.count);
    layout.front_fill = layout.count * layout.part_bits - A;
    if (A > clause->longest_without_crc) {
        layout.block_crc = &CRC_CODES[A > clause->longest_with_crc6 ? CRC_11 : CRC_6];
    }
    return layout;
}

static bool attach_uci(workspace *work, const nr_uci_crc *clause, bit_string a, int64_t E,
                       block_list *c) {
    block_layout layout = nr_uci_layout(clause, a.count, E);
    return blocks_send(work, &layout, a, c);
}

/* The receiver is not told E: the block count shows on which side it was. */
static bool check_uci(workspace *work, const nr_uci_crc *clause, block_list c, int64_t A,
                      checked_data *received) {
    block_layout layout = nr_uci_layout(clause, A, c.count > 1 ? clause->split_from_E : 0);
    return blocks_receive(work, &layout, c, received);
}

const nr_uci_crc NR_UCI_CRC = {.longest_without_crc = 11,
                               .longest_with_crc6 = 19,
                               .always_split_from = 1013,
                               .may_split_from = 360,
                               .split_from_E = 1088,
                               .round_part = ceil_div,
                               .attach = attach_uci,
                               .check = check_uci};
