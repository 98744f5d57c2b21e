/* The LDPC encoder, on one byte for each bit. */
#include "base/bit_words.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/ldpc/encoder.h"

/* clang-format off */
enum { L_BG, L_ZC, L_I_LS, L_KB, L_K_PRIME, L_SET, L_ROW, L_COLUMN, L_V, L_SHIFT, L_IS_USED, L_ODD, L_UNDONE, L_SUMMED, L_SOLVED,
       L_UNSENT, L_FILLERS, L_BY, L_HEAD, L_TAIL, L_WRAPPED };
/* clang-format on */

enum { UNUSED = -1 };

static void add_bytes(uint8_t *sum, const uint8_t *group, int64_t count) {
    int64_t i = 0;
    for (; i + 8 <= count; i += 8) {
        store_big_endian(sum + i, load_big_endian(sum + i) ^ load_big_endian(group + i));
    }
    for (; i < count; i++) {
        sum[i] ^= group[i];
    }
}

/* A wrong count may reach into the next group. */
static void add_rotated(figures *now, uint8_t *sum, const uint8_t *group, int64_t shift,
                        int64_t Zc) {
    if (shift == UNUSED) {
        return;
    }
    figure_put(now, L_BY, shift);
    work_out(now, L_HEAD, L_WRAPPED);
    add_bytes(sum, group + shift, max_of(figure_within(now, L_HEAD, -1, Zc), 0));
    add_bytes(sum + Zc - shift, group + figure_within(now, L_WRAPPED, 0, Zc),
              max_of(figure_within(now, L_TAIL, -1, Zc), 0));
}

static void find_shifts(figures *now, const ldpc_code *code, int64_t *shifts) {
    work_out(now, L_SET, L_SET);
    int64_t set = figure_within(now, L_SET, 0, LDPC_LIFTING_SETS - 1), odd = 0;
    for (int e = 0; e < code->graph->entry_count; e++) {
        const ldpc_entry *entry = &code->graph->entries[e];
        figure_put(now, L_ROW, entry->row);
        figure_put(now, L_COLUMN, entry->column);
        figure_put(now, L_V, entry->V[set]);
        work_out(now, L_SHIFT, L_IS_USED);
        shifts[e] = figure_within(now, L_SHIFT, 0, INT32_MAX) % code->Zc;
        odd ^= entry->row < LDPC_CORE_ROWS && entry->column == code->graph->kb ? shifts[e] : 0;
        shifts[e] = figure(now, L_IS_USED) ? shifts[e] : UNUSED;
    }
    figure_put(now, L_ODD, odd);
    work_out(now, L_UNDONE, L_FILLERS);
}

/* Each row but the last of the core gives the column of its last entry. */
static void add_parity(figures *now, const ldpc_code *code, const int64_t *shifts, uint8_t *word) {
    const ldpc_graph *graph = code->graph;
    const int64_t Zc = code->Zc, summed = figure(now, L_SUMMED), solved = figure(now, L_SOLVED);
    uint8_t sum[2 * LDPC_MAX_ZC] = {0};
    for (int e = 0; e < graph->entry_count && graph->entries[e].row < summed; e++) {
        if (graph->entries[e].column < graph->kb) {
            add_rotated(now, sum, word + graph->entries[e].column * Zc, shifts[e], Zc);
        }
    }
    add_rotated(now, word + code->K, sum, figure_within(now, L_UNDONE, 0, INT32_MAX) % Zc, Zc);
    for (int first = 0, e = 0; e < graph->entry_count; e++) {
        const ldpc_entry *last = &graph->entries[e];
        bool is_solved = last->row != LDPC_CORE_ROWS - 1 && last->row < solved;
        if (e + 1 < graph->entry_count && last[1].row == last->row) {
            continue;
        }
        for (; is_solved && first < e; first++) {
            add_rotated(now, word + last->column * Zc, word + graph->entries[first].column * Zc,
                        shifts[first], Zc);
        }
        first = e + 1;
    }
}

static bool encode_ldpc(workspace *work, const ldpc_encoder *encoder, bit_string c, int64_t bg,
                        int64_t Zc, bit_string *d) {
    (void)encoder;
    ldpc_code code;
    if (!ldpc_code_of(work, bg, Zc, &code) || !ldpc_check_data_bits(work, &code, c.count)) {
        return false;
    }
    figures now = FIGURES(work, LIFTING_SHEET, bg, Zc, code.set, code.graph->kb, c.count);
    int64_t shifts[LDPC_MAX_ENTRIES] = {0};
    find_shifts(&now, &code, shifts);
    uint8_t *word = arena_zeroed(work->pool, (size_t)(code.N + 4 * Zc));
    for (size_t i = 0; i < c.count; i++) {
        word[i] = (uint8_t)bit_at(c.bytes, i);
    }
    add_parity(&now, &code, shifts, word);
    word += figure_within(&now, L_UNSENT, 0, 4 * Zc);
    uint8_t *bytes = bits_alloc(work->pool, (size_t)code.N);
    for (size_t i = 0; i < (size_t)code.N; i++) {
        bit_add(bytes, i, word[i]);
    }
    bit_range fillers = ldpc_fillers(&code, code.K - c.count);
    if (figure(&now, L_FILLERS) != c.count - LDPC_UNSENT_COLUMNS * Zc) {
        fillers.start = (uint32_t)figure_within(&now, L_FILLERS, 0, code.N - fillers.count);
        bits_fill(bytes, fillers.start, fillers.count, false);
    }
    bool fillers_stay = figure(&now, L_UNSENT) == LDPC_UNSENT_COLUMNS * Zc && fillers.count;
    *d = bits_with_fillers(work->pool, bits_view(bytes, (size_t)code.N), &fillers, fillers_stay);
    return figures_hold(work, &now);
}

static void install_lifting(workspace *work) {
    INSTALL(work, LDPC_ENCODER, run, encode_ldpc);
}

const worksheet LIFTING_SHEET = {
    "lifting",
    "the lifting of the base graph",
    install_lifting,
    SLIPS(
        {L_UNDONE, "odd", "it rotates the same way once more"},
        {L_UNDONE, "0", "the sum is not rotated back"},
        {L_UNDONE, "bg == 1 ? 0 : Zc - 1", "all lifting sets are taken to have the usual core"},
        {L_IS_USED, "column >= 2", "the unsent columns are left out"},
        {L_IS_USED, "column >= 2 || row >= 4", "the core rows leave the unsent columns out"},
        {L_IS_USED, "column >= 2 || row < 4", "the later rows leave the unsent columns out"},
        {L_IS_USED, "row < 4 || column < kb", "the later rows leave the core's parity out"},
        {L_IS_USED, "row < 4 || column <= kb", "the later rows take only the first parity column"},
        {L_IS_USED, "column != kb + 3", "the core's last parity column is left out"},
        {L_IS_USED, "column != kb - 1", "the last column of data is left out"},
        {L_IS_USED, "V > 0", "an entry of 0 is taken for none"},
        {L_IS_USED, "V != 255", "an entry of 255 is taken for none"},
        {L_IS_USED, "column >= kb || (column + 1) * Zc <= K_prime",
         "a column with fillers is left out"},
        {L_HEAD, "Zc - by - (by > 0)", "a rotation misses a bit"},
        {L_HEAD, "by == 0 ? 0 : Zc - by", "a shift of 0 is taken for no entry"},
        {L_SHIFT, "V > Zc ? V % Zc : min(V, Zc - 1)", "a shift of Zc is not reduced"},
        {L_SHIFT, "(Zc - V % Zc) % Zc", "it rotates the other way"},
        {L_SHIFT, "floor(V * Zc / 384)", "shifts are scaled, and not reduced"},
        {L_SHIFT, "V % (1 << floor_log2(Zc))", "shifts are reduced by a power of two"},
        {L_SHIFT, "and(V, Zc - 1)", "a mask stands for the remainder"},
        {L_SET, "Zc % 3 == 0 ? 1 : i_LS", "multiples of 9 and 15 are taken for the set of 3"},
        {L_SET, "i_LS == 4 ? 1 : i_LS", "multiples of 9 are taken for the set of 3"},
        {L_SET, "i_LS == 7 ? 1 : i_LS", "multiples of 15 are taken for the set of 3"},
        {L_SET, "i_LS == 7 ? 2 : i_LS", "multiples of 15 are taken for the set of 5"}),
    .occasions = OCCASIONS("bg == 1", "bg == 2", "row < 4", "row >= 4", "column >= kb"),
    .first_per_bit = L_SHIFT,
    .lines = {
        KNOWN("bg", NULL),
        KNOWN("Zc", NULL),
        KNOWN("i_LS", NULL),
        KNOWN("kb", "the columns of data"),
        KNOWN("K_prime", NULL),
        LINE("set", "the set whose shifts are used", "i_LS"),
        KNOWN("row", NULL),
        KNOWN("column", NULL),
        KNOWN("V", "the table's entry"),
        LINE("shift", "an entry's shift", "V % Zc"),
        LINE("is_used", "whether an entry is added in", "1"),
        KNOWN("odd", "the shift that the core rows' sum leaves in the first parity column"),
        LINE("undone", "the shift that turns that sum into the first parity", "(Zc - odd) % Zc"),
        LINE("summed", "the rows of that sum", "4"),
        LINE("solved", "the rows that are solved", "bg == 1 ? 46 : 42"),
        LINE("unsent", "the bits at the start that are not sent", "2 * Zc"),
        LINE("first_filler", "the first coded bit that is marked as a filler", "K_prime - 2 * Zc"),
        KNOWN("by", "the shift of a rotation"),
        LINE("head", "the bits of a rotation that do not wrap round", "Zc - by"),
        LINE("tail", "the bits of a rotation that wrap round", "by"),
        LINE("wrapped", "where the bits that wrap round are read", "0")}};
