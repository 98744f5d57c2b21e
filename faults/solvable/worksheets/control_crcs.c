/* The masked CRCs of downlink control. */
#include "base/bit_words.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/lte/control_crc.h"
#include "model/nr/control_crc.h"

/* clang-format off */
enum { L_A, L_RNTI, L_ANTENNA, L_REVERSED, L_MASK, L_COVERED, L_PARITY, L_MASKED };
enum { N_A, N_RNTI, N_REVERSED, N_LEADING, N_ONES, N_TRAILING, N_COVERED, N_MASK, N_PARITY, N_MASKED };
/* clang-format on */

enum { RNTI_BITS = 16, MOST_ADDED = 32 };

/* Zeros follow the data. */
static bit_string covered_part(workspace *work, figures *now, size_t line, bit_string a) {
    return bits_view(bits_duplicate(work->pool, a, MOST_ADDED),
                     (size_t)figure_within(now, line, 0, a.count + MOST_ADDED));
}

/* The parity's line comes just before `masked`. */
static bit_string with_parity(workspace *work, figures *now, size_t masked, crc_id id,
                              bit_string covered, bit_string a) {
    const crc_code *code = &CRC_CODES[id];
    figure_put(now, masked - 1, parity_of(work, &(parity_rule){.code = code}, covered));
    work_out(now, masked, masked);
    return bits_append_word(work->pool, a, code->width,
                            (uint32_t)figure(now, masked) & low_ones(code->width));
}

static bool attach_lte(workspace *work, const lte_dci_crc *clause, bit_string a, uint32_t rnti,
                       int64_t antenna, bit_string *c) {
    (void)clause;
    figures now =
        FIGURES(work, LTE_DCI_SHEET, a.count, rnti, antenna, word_reverse(rnti, RNTI_BITS));
    work_out(&now, L_MASK, L_COVERED);
    *c = with_parity(work, &now, L_MASKED, CRC_16, covered_part(work, &now, L_COVERED, a), a);
    return figures_hold(work, &now);
}

static void install_lte(workspace *work) {
    INSTALL(work, LTE_DCI_CRC, attach, attach_lte);
}

const worksheet LTE_DCI_SHEET = {
    "lte-dci-crc", "the CRC of LTE's DCI", install_lte,
    SLIPS({L_MASK, "antenna ? 1 : rnti", "the antenna's mask replaces the RNTI"},
          {L_MASK, "xor(rnti, 65535 * antenna)", "the antenna's mask is all ones"},
          {L_MASK, "xor(rnti, 1 - antenna)", "the antennas are exchanged"},
          {L_MASKED, "or(xor(parity, rnti), antenna)", "the antenna sets the last bit"},
          {L_MASKED, "xor(parity, rnti) + antenna", "the antenna is added to the masked parity"}),
    .lines = {KNOWN("A", NULL), KNOWN("rnti", NULL), KNOWN("antenna", NULL),
              KNOWN("reversed", "the RNTI's bits in reverse order"),
              LINE("mask", NULL, "xor(rnti, antenna)"),
              LINE("covered", "the bits that the CRC covers", "A"), KNOWN("parity", NULL),
              LINE("masked", "the parity that is sent", "xor(parity, mask)")}};

static bool attach_nr(workspace *work, const nr_dci_crc *clause, bit_string a, uint32_t rnti,
                      bit_string *c) {
    (void)clause;
    figures now = FIGURES(work, NR_DCI_SHEET, a.count, rnti, word_reverse(rnti, RNTI_BITS));
    work_out(&now, N_LEADING, N_MASK);
    bit_string covered =
        bits_prepend_word(work->pool, (unsigned)figure_within(&now, N_LEADING, 1, MOST_ADDED),
                          (uint32_t)figure(&now, N_ONES), covered_part(work, &now, N_COVERED, a));
    unsigned trailing = (unsigned)figure_within(&now, N_TRAILING, 0, MOST_ADDED);
    if (trailing) {
        covered = bits_append_word(work->pool, covered, trailing, UINT32_MAX);
    }
    *c = with_parity(work, &now, N_MASKED, CRC_24C, covered, a);
    return figures_hold(work, &now);
}

static void install_nr(workspace *work) {
    INSTALL(work, NR_DCI_CRC, attach, attach_nr);
}

const worksheet NR_DCI_SHEET = {
    "nr-dci-crc", "the CRC of NR's DCI", install_nr,
    SLIPS({N_ONES, "65793", "each of three bytes is set to 1"},
          {N_ONES, "14680064", "three bits are set, not three bytes"},
          {N_COVERED, "max(A - 24, 0)", "the ones are not added to the count"},
          {N_MASK, "reversed << 8", "the RNTI is reversed over all 24 bits"},
          {N_MASK, "rnti % 256 * 256 + (rnti >> 8)", "the RNTI's bytes are exchanged"}),
    .lines = {KNOWN("A", NULL), KNOWN("rnti", NULL),
              KNOWN("reversed", "the RNTI's bits in reverse order"),
              LINE("leading", "the bits that are put before the data", "24"),
              LINE("ones", "those bits, as a number", "(1 << leading) - 1"),
              LINE("trailing", "the ones that are put after the data", "0"),
              LINE("covered", "the data bits that the CRC covers", "A"), LINE("mask", NULL, "rnti"),
              KNOWN("parity", NULL),
              LINE("masked", "the parity that is sent", "xor(parity, mask)")}};
