/* Wrong sizes, multiplexing and channel interleaving of LTE's UL-SCH. */
#include "operations/families/lte_ulsch.h"

#include "base/bit_words.h"
#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "faults/thresholds.h"
#include "model/lte/segmentation.h"
#include "model/lte/ulsch_interleaver.h"

typedef enum {
    PRESENT_PRBS,
    PRESENT_SYMBOLS,
    CAP_OF_FIRST_GRID,
    G_LESS_ACK,
    G_WITH_RI,
    RI_BITS_AS_SYMBOLS,
    CQI_CAP_WITH_RI,
    OTHER_BLOCK_IGNORED,
    LEAST_BY_OWN_QM,
} wrong_sizing;

/* a: the wrong_sizing. */
static bool size_wrongly(workspace *work, const lte_uplink_sizing *clause, int64_t A,
                         lte_control_bits control, const lte_uplink_grant *given,
                         lte_uplink_sizes *sizes) {
    wrong_sizing way = (wrong_sizing)fault_of(work)->a;
    lte_uplink_grant grant = *given;
    grant.initial.N_prb = way == PRESENT_PRBS ? grant.grid.N_prb : grant.initial.N_prb;
    grant.initial.N_symb = way == PRESENT_SYMBOLS ? grant.grid.N_symb : grant.initial.N_symb;
    grant.other.A = way == OTHER_BLOCK_IGNORED ? 0 : grant.other.A;
    grant.other.Qm = way == LEAST_BY_OWN_QM ? grant.Qm : grant.other.Qm;
    lte_uplink_grant capped = grant;
    capped.grid.N_prb = way == CAP_OF_FIRST_GRID ? grant.initial.N_prb : grant.grid.N_prb;
    lte_uplink_sizes without_ri;
    if (!LTE_UPLINK_SIZING.with_data(work, clause, A, control, &capped, sizes) ||
        !LTE_UPLINK_SIZING.with_data(work, clause, A, (lte_control_bits){.O_cqi = control.O_cqi},
                                     &grant, &without_ri)) {
        return false;
    }
    int64_t S = lte_grid_S(grant.grid), ri = sizes->Q_prime_ri;
    sizes->Q_prime_cqi = min_of(without_ri.Q_prime_cqi, way == CQI_CAP_WITH_RI ? S : S - ri);
    int64_t taken = way == G_LESS_ACK           ? ri + sizes->Q_prime_ack
                    : way == G_WITH_RI          ? 0
                    : way == RI_BITS_AS_SYMBOLS ? ri * grant.Qm
                                                : ri;
    sizes->G = grant.N_L * grant.Qm * (S - sizes->Q_prime_cqi - taken);
    return true;
}

static void add_formulas(operation_set with_data) {
    const char *first = "Take the symbols in the quotient from the first transmission's grid, and "
                        "the caps from the present one.";
    const char *G = "Take G = N_L Qm (S - Q_prime_cqi - Q_prime_ri), where CQI has at most what RI "
                    "leaves; HARQ-ACK only overwrites.";
    const char *two = "With two transport blocks, size RI and HARQ-ACK from both, and their least "
                      "size from the lower Qm.";
    const struct {
        const char *id, *text, *mend;
    } ways[] = {
        [PRESENT_PRBS] = {"present-prbs",
                          "Control is sized by the present N_prb, not the first transmission's.",
                          first},
        [PRESENT_SYMBOLS] =
            {"present-symbols",
             "Control is sized by the present N_symb, not the first transmission's.", first},
        [CAP_OF_FIRST_GRID] = {"cap-of-first-grid",
                               "RI and HARQ-ACK are capped by the first transmission's N_prb.",
                               first},
        [G_LESS_ACK] = {"g-less-ack", "HARQ-ACK's symbols are taken from G too.", G},
        [G_WITH_RI] = {"g-with-ri", "RI's symbols are not taken from G.", G},
        [RI_BITS_AS_SYMBOLS] = {"ri-bits-as-symbols", "G loses a symbol for each coded bit of RI.",
                                G},
        [CQI_CAP_WITH_RI] = {"cqi-cap-with-ri", "CQI may take all the symbols, RI's too.", G},
        [OTHER_BLOCK_IGNORED] = {"other-block-ignored",
                                 "RI and HARQ-ACK are sized as for one transport block.", two},
        [LEAST_BY_OWN_QM] = {"least-by-own-qm",
                             "The least size of RI and HARQ-ACK follows this block's Qm alone.",
                             two},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("lte-uci-sizes/%s", ways[i].id), ways[i].text, ways[i].mend,
                              i < OTHER_BLOCK_IGNORED ? with_data : THESE(&OP_LTE_ULSCH2_SIZES),
                              .changes = {WRAP(LTE_UPLINK_SIZING, with_data, size_wrongly)},
                              .a = (int64_t)i});
    }
}

/* Only the sum of these sizes is read. */
static bool blocks_without_extras(workspace *work, const lte_segmentation *clause, int64_t B,
                                  lte_sizes *sizes) {
    (void)work;
    (void)clause;
    *sizes = (lte_sizes){.C = 1, .C_plus = 1, .K_plus = B};
    return true;
}

static bool blocks_all_long(workspace *work, const lte_segmentation *clause, int64_t B,
                            lte_sizes *sizes) {
    bool answered = LTE_SEGMENTATION.run(work, clause, B, sizes);
    sizes->K_minus = sizes->K_plus;
    return answered;
}

static void ri_takes_ack_offsets(workspace *work) {
    lte_uplink_sizing *clause = COPY_OF(work, LTE_UPLINK_SIZING);
    memcpy(clause->beta_ri, clause->beta_ack, sizeof clause->beta_ri);
}

static void offsets_in_whole_numbers(workspace *work) {
    lte_uplink_sizing *clause = COPY_OF(work, LTE_UPLINK_SIZING);
    for (size_t i = 0; i < COUNT_OF(clause->beta_ri); i++) {
        clause->beta_cqi[i] = (uint16_t)(clause->beta_cqi[i] / 8 * 8);
        clause->beta_ri[i] = (uint16_t)(clause->beta_ri[i] / 8 * 8);
        clause->beta_ack[i] = (uint16_t)(clause->beta_ack[i] / 8 * 8);
    }
}

static void cqi_offsets_from_zero(workspace *work) {
    lte_uplink_sizing *clause = COPY_OF(work, LTE_UPLINK_SIZING);
    for (size_t i = 0; i < COUNT_OF(clause->beta_cqi); i++) {
        clause->beta_cqi[i] =
            LTE_UPLINK_SIZING.beta_cqi[i + 2 < COUNT_OF(clause->beta_cqi) ? i + 2 : 15];
    }
}

static void cqi_offsets_of_one(workspace *work) {
    lte_uplink_sizing *clause = COPY_OF(work, LTE_UPLINK_SIZING);
    for (size_t i = 0; i < COUNT_OF(clause->beta_cqi); i++) {
        clause->beta_cqi[i] = 8;
    }
}

static void add_sizes(void) {
    operation_set with_data = THESE(&OP_LTE_ULSCH_SIZES, &OP_LTE_ULSCH2_SIZES);
    operation_set alone = THESE(&OP_LTE_UCI_SIZES), all = ANY_OF(with_data, alone);
    add_formulas(with_data);
    const char *T = "Divide by the sum of the code blocks' sizes, with all their CRCs and fillers.";
    const char *offsets =
        "Take each offset from its own table of TS 36.213 8.6.3, exactly: all are whole eighths.";
    const char *cap = "Cap each at 4 symbols for every subcarrier.";
    const fault faults[] = {
        {"lte-uci-sizes/by-a-and-crc",
         "Control is sized by A + 24, without the code blocks' CRCs and fillers.", T, with_data,
         .changes = {WRAP(LTE_SEGMENTATION, run, blocks_without_extras)}},
        {"lte-uci-sizes/by-a", "Control is sized by A alone.", T, with_data,
         .changes = {WRAP(LTE_SEGMENTATION, run, blocks_without_extras),
                     SET(LTE_UPLINK_SIZING, transport_crc_bits, 0)}},
        {"lte-uci-sizes/all-blocks-long", "Control is sized as if all code blocks had K_plus bits.",
         T, with_data, .changes = {WRAP(LTE_SEGMENTATION, run, blocks_all_long)}},
        {"lte-uci-sizes/cqi-without-crc", "CQI is sized without its CRC.",
         "Add 8 to a CQI of 12 bits or more.", with_data,
         .changes = {SET(LTE_UPLINK_SIZING, cqi_crc_bits, 0)}},
        {"lte-uci-sizes/ri-not-capped", "RI may take more symbols than its four columns hold.", cap,
         all, .changes = {SET(LTE_UPLINK_SIZING, most_ri_columns, 1 << 30)}},
        {"lte-uci-sizes/ack-not-capped",
         "HARQ-ACK may take more symbols than its four columns hold.", cap, all,
         .changes = {SET(LTE_UPLINK_SIZING, most_ack_columns, 1 << 30)}},
        {"lte-uci-sizes/without-cqi-offset",
         "Without data, the offsets of RI and HARQ-ACK are not divided by that of CQI.",
         "Divide each by the offset of CQI.", alone, .steps.alter_steps = cqi_offsets_of_one},
        {"lte-offset/ack-14-is-101", "HARQ-ACK's offset 14 is 101.", "Make it 126.", all,
         .changes = {SET(LTE_UPLINK_SIZING, beta_ack[14], 808)}},
        {"lte-offset/ri-from-ack-table", "RI's offset comes from the table of HARQ-ACK.", offsets,
         all, .steps.alter_steps = ri_takes_ack_offsets},
        {"lte-offset/whole-numbers", "The offsets lose their fractions.", offsets, all,
         .steps.alter_steps = offsets_in_whole_numbers},
        {"lte-offset/cqi-two-further", "CQI's offset is that of I_cqi + 2, or of 15 at most.",
         offsets, all, .steps.alter_steps = cqi_offsets_from_zero},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_threshold(
        (threshold){"lte-cqi-sized-without-crc", MEMBER(LTE_UPLINK_SIZING, longest_cqi_without_crc),
                    "The longest CQI that is sized without a CRC", with_data, .wrong = {10, 12}});
    add_ceiling((quotient){"lte-cqi-symbols", MEMBER(LTE_UPLINK_SIZING, round_cqi), "Q_prime_cqi",
                           MEND_CEILING, with_data});
    add_ceiling((quotient){"lte-ri-symbols", MEMBER(LTE_UPLINK_SIZING, round_ri), "Q_prime_ri",
                           MEND_CEILING, all});
    add_ceiling((quotient){"lte-ack-symbols", MEMBER(LTE_UPLINK_SIZING, round_ack), "Q_prime_ack",
                           MEND_CEILING, all});
    add_cut(SIDE_OUTPUT, "G", 16, with_data);
    add_cut(SIDE_INPUT, "A", 16, with_data);
}

static bool data_first(workspace *work, bit_string q, bit_string f, int64_t Qm, int64_t N_L,
                       bit_string *g) {
    return LTE_MULTIPLEXING.multiplex(work, f, q, Qm, N_L, g);
}

static bool data_at_whole_byte(workspace *work, bit_string q, bit_string f, int64_t Qm, int64_t N_L,
                               bit_string *g) {
    (void)Qm;
    (void)N_L;
    bit_string padded = bits_view(bits_duplicate(work->pool, q, 8), 8 * bytes_for(q.count));
    *g = bits_view(bits_joined(work->pool, padded, f).bytes, (size_t)q.count + f.count);
    return true;
}

static int64_t from_the_top(int64_t M, int64_t i) {
    (void)M;
    return i / 4;
}

static int64_t read_by_rows(lte_grid grid, int64_t row, int64_t column) {
    return row * grid.N_symb + column;
}

typedef enum { IN_TABLE_ORDER, COLUMNS_EXCHANGED, ALWAYS_NORMAL } wrong_columns;

/* a: the wrong_columns. */
static void other_columns(workspace *work) {
    lte_channel_interleaver *clause = COPY_OF(work, LTE_CHANNEL_INTERLEAVER);
    const lte_channel_interleaver *right = &LTE_CHANNEL_INTERLEAVER;
    int64_t way = fault_of(work)->a;
    for (size_t prefix = 0; prefix < 2; prefix++) {
        for (size_t i = 0; i < 4; i++) {
            size_t from_prefix = way == ALWAYS_NORMAL ? 0 : prefix,
                   from = way == IN_TABLE_ORDER ? (4 - i) % 4 : i;
            uint8_t ri = right->ri_columns[from_prefix][from],
                    ack = right->ack_columns[from_prefix][from];
            clause->ri_columns[prefix][i] = way == COLUMNS_EXCHANGED ? ack : ri;
            clause->ack_columns[prefix][i] = way == COLUMNS_EXCHANGED ? ri : ack;
        }
    }
}

typedef enum {
    RI_OVERWRITES,
    ACK_SKIPPED,
    ACK_LEFT_OUT,
    RI_STEPS_BY_BITS,
    FIRST_LAYER_ONLY
} wrong_filling;

static void put_control(uint8_t *h, const uint16_t *cells, size_t stride, bit_string symbols,
                        size_t Qm, size_t cell_bits, size_t copies) {
    for (size_t i = 0; i < symbols.count / Qm; i++) {
        bits_fill(h, cells[i * stride] * cell_bits, cell_bits, false);
        for (size_t layer = 0; layer < copies; layer++) {
            bits_copy(h, cells[i * stride] * cell_bits + layer * Qm, symbols.bytes, i * Qm, Qm);
        }
    }
}

/* a: the wrong_filling. */
static bool fill_wrongly(workspace *work, const lte_channel_interleaver *clause,
                         const lte_ulsch_parts *parts, lte_grid grid, int64_t Qm, int64_t N_L,
                         bit_string *h) {
    int64_t way = fault_of(work)->a, ri = parts->ri.count / Qm, ack = parts->ack.count / Qm;
    size_t S = (size_t)lte_grid_S(grid), cell_bits = (size_t)(Qm * N_L),
           stride = way == RI_STEPS_BY_BITS ? (size_t)Qm : 1;
    lte_ulsch_cells control, all;
    if (!LTE_CHANNEL_INTERLEAVER.run(work, clause, parts, grid, Qm, N_L, h) ||
        !lte_ulsch_find_cells(work, grid, ri ? (ri - 1) * (int64_t)stride + 1 : 0, ack, &control) ||
        !lte_ulsch_find_cells(work, grid, 0, 0, &all)) {
        return false;
    }
    bool *skipped = arena_zeroed(work->pool, S * sizeof *skipped);
    for (size_t i = 0; i < (size_t)ri && way != RI_OVERWRITES; i++) {
        skipped[control.ri[i * stride]] = true;
    }
    for (int64_t i = 0; i < ack && way == ACK_SKIPPED; i++) {
        skipped[control.ack[i]] = true;
    }
    uint8_t *bytes = bits_alloc(work->pool, S * cell_bits);
    for (size_t i = 0, taken = 0; i < S && taken < parts->data.count; i++) {
        if (!skipped[all.data[i]]) {
            bits_copy(bytes, all.data[i] * cell_bits, parts->data.bytes, taken, cell_bits);
            taken += cell_bits;
        }
    }
    size_t copies = way == FIRST_LAYER_ONLY ? 1 : (size_t)N_L;
    put_control(bytes, control.ri, stride, parts->ri, (size_t)Qm, cell_bits, copies);
    if (way != ACK_LEFT_OUT) {
        put_control(bytes, control.ack, 1, parts->ack, (size_t)Qm, cell_bits, copies);
    }
    *h = bits_view(bytes, S * cell_bits);
    return true;
}

static void add_interleaver(void) {
    operation_set interleaver = THESE(&OP_LTE_ULSCH_INTERLEAVE),
                  multiplexer = THESE(&OP_LTE_ULSCH_MULTIPLEX);
    const char *joined = "Send the coded CQI first, and the data right behind it.";
    const char *columns = "From the bottom row up, RI takes columns 1, 10, 7, 4 and HARQ-ACK 2, 9, "
                          "8, 3; with the extended prefix, 0, 8, 5, 3 and 1, 7, 6, 2.";
    const fault faults[] = {
        {"lte-multiplex/data-first", "The data comes before the CQI.", joined, multiplexer,
         .changes = {WRAP(LTE_MULTIPLEXING, multiplex, data_first)}},
        {"lte-multiplex/at-whole-byte", "The data starts at the next whole byte behind the CQI.",
         joined, multiplexer, .changes = {WRAP(LTE_MULTIPLEXING, multiplex, data_at_whole_byte)}},
        {"lte-interleaver/columns-ascending",
         "RI and HARQ-ACK take their columns from left to right.", columns, interleaver,
         .steps.alter_steps = other_columns, .a = IN_TABLE_ORDER},
        {"lte-interleaver/columns-exchanged", "RI and HARQ-ACK have each other's columns.", columns,
         interleaver, .steps.alter_steps = other_columns, .a = COLUMNS_EXCHANGED},
        {"lte-interleaver/normal-columns",
         "With the extended cyclic prefix, RI and HARQ-ACK take the normal one's columns, mod "
         "N_symb.",
         columns, interleaver, .steps.alter_steps = other_columns, .a = ALWAYS_NORMAL},
        {"lte-interleaver/from-the-top",
         "RI and HARQ-ACK fill their columns from the top row down.", columns, interleaver,
         .changes = {WRAP(LTE_CHANNEL_INTERLEAVER, row, from_the_top)}},
        {"lte-interleaver/read-by-rows", "The channel interleaver's matrix is read row by row.",
         "Write it by rows, and read it by columns.", interleaver,
         .changes = {WRAP(LTE_CHANNEL_INTERLEAVER, cell, read_by_rows)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    static const char *const ways[][2] = {
        [RI_OVERWRITES] = {"ri-overwrites", "RI overwrites data, which does not go round it."},
        [ACK_SKIPPED] = {"ack-skipped", "Data goes round HARQ-ACK, as it does round RI."},
        [ACK_LEFT_OUT] = {"ack-left-out", "HARQ-ACK is not written into the channel interleaver."},
        [RI_STEPS_BY_BITS] = {"ri-steps-by-bits", "RI symbol i goes to the cell of symbol i Qm."},
        [FIRST_LAYER_ONLY] =
            {"first-layer-only",
             "RI and HARQ-ACK are on the first layer alone, with zeros on the second."},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("lte-interleaver/%s", ways[i][0]), ways[i][1],
                              "Place RI first, a symbol to a cell and once for each layer; fill "
                              "the other cells with data; then write HARQ-ACK over it.",
                              interleaver,
                              .changes = {WRAP(LTE_CHANNEL_INTERLEAVER, run, fill_wrongly)},
                              .a = (int64_t)i});
    }
}

void add_lte_ulsch_faults(void) {
    add_sizes();
    add_interleaver();
}
