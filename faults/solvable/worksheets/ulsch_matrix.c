/* The channel interleaver of LTE's uplink. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/lte/ulsch_interleaver.h"

/* clang-format off */
enum { N_PRB, N_SYMB, QM, N_L, Q_RI, Q_ACK, M, EXTENDED, RI_SET, ACK_SET, RI_COUNT, ACK_COUNT,
       SKIPS_RI, SKIPS_ACK, IS_ACK, LAYERS, I, J, RI_J, ACK_J, RI_ENTRY, ACK_ENTRY, CONTROL_ROW, RI_ROW,
       ACK_ROW, RI_COLUMN, ACK_COLUMN, FIRST_BIT, RI_BIT, ACK_BIT, COUNTED, DATA_ROW, DATA_COLUMN, ROW, COLUMN, CELL,
       TAKEN, DATA_SOURCE, DATA_PLACE };
/* clang-format on */

typedef struct {
    figures now;
    lte_grid grid;
    int64_t Qm, cell_bits;
    uint8_t *bytes;
    bool *is_taken;
} matrix;

static size_t cell_at(matrix *self, size_t row, size_t column) {
    figures *now = &self->now;
    now->of[ROW] = now->of[row];
    now->of[COLUMN] = now->of[column];
    work_out(now, CELL, CELL);
    return (size_t)figure_within(now, CELL, 0, lte_grid_S(self->grid) - 1);
}

/* The model lists a set's columns in the order of use. */
static int64_t column_entry(figures *now, const uint8_t sets[2][4], size_t set, size_t j) {
    return sets[figure_within(now, set, 0, 1)][3 * figure_within(now, j, 0, 3) % 4];
}

static void put_control(matrix *self, const lte_channel_interleaver *clause, bit_string symbols,
                        bool is_ack) {
    figures *now = &self->now;
    int64_t count = figure_within(now, is_ack ? ACK_COUNT : RI_COUNT, 0, symbols.count / self->Qm);
    figure_put(now, IS_ACK, is_ack);
    work_out(now, LAYERS, LAYERS);
    int64_t layers = figure_within(now, LAYERS, 1, self->cell_bits / self->Qm);
    bool is_skipped = figure(now, is_ack ? SKIPS_ACK : SKIPS_RI);
    for (int64_t i = 0; i < count && !now->broken; i++) {
        figure_put(now, I, i);
        work_out(now, J, ACK_J);
        figure_put(now, RI_ENTRY, column_entry(now, clause->ri_columns, RI_SET, RI_J));
        figure_put(now, ACK_ENTRY, column_entry(now, clause->ack_columns, ACK_SET, ACK_J));
        work_out(now, CONTROL_ROW, ACK_BIT);
        int64_t first = figure_within(now, is_ack ? ACK_BIT : RI_BIT, 0, symbols.count - self->Qm);
        size_t cell =
            is_ack ? cell_at(self, ACK_ROW, ACK_COLUMN) : cell_at(self, RI_ROW, RI_COLUMN);
        self->is_taken[cell] |= is_skipped;
        for (int64_t layer = 0; layer < layers; layer++) {
            bits_copy(self->bytes, cell * (size_t)self->cell_bits + (size_t)(layer * self->Qm),
                      symbols.bytes, (size_t)first, (size_t)self->Qm);
        }
    }
}

static void put_data(matrix *self, bit_string data) {
    size_t taken = 0, width = (size_t)self->cell_bits;
    for (int64_t n = 0; n < lte_grid_S(self->grid) && !self->now.broken; n++) {
        figure_put(&self->now, COUNTED, n);
        work_out(&self->now, DATA_ROW, DATA_COLUMN);
        size_t cell = cell_at(self, DATA_ROW, DATA_COLUMN);
        if (!self->is_taken[cell] && taken + width <= data.count) {
            figures *now = &self->now;
            figure_put(now, TAKEN, (int64_t)taken);
            work_out(now, DATA_SOURCE, DATA_PLACE);
            int64_t last = (lte_grid_S(self->grid) - 1) * self->cell_bits;
            bits_copy(self->bytes, (size_t)figure_within(now, DATA_PLACE, 0, last), data.bytes,
                      (size_t)figure_within(now, DATA_SOURCE, 0, data.count - self->cell_bits),
                      width);
            taken += width;
        }
    }
}

static bool interleave(workspace *work, const lte_channel_interleaver *clause,
                       const lte_ulsch_parts *parts, lte_grid grid, int64_t Qm, int64_t layers,
                       bit_string *h) {
    size_t cells = (size_t)lte_grid_S(grid), bit_count = cells * (size_t)(Qm * layers);
    matrix self = {FIGURES(work, ULSCH_MATRIX_SHEET, grid.N_prb, grid.N_symb, Qm, layers,
                           parts->ri.count / Qm, parts->ack.count / Qm, lte_grid_M(grid)),
                   grid,
                   Qm,
                   Qm * layers,
                   bits_alloc(work->pool, bit_count),
                   arena_zeroed(work->pool, cells)};
    work_out(&self.now, EXTENDED, SKIPS_ACK);
    put_control(&self, clause, parts->ri, false);
    if (figure(&self.now, SKIPS_ACK)) {
        put_control(&self, clause, parts->ack, true);
    }
    put_data(&self, parts->data);
    if (!figure(&self.now, SKIPS_RI)) {
        put_control(&self, clause, parts->ri, false);
    }
    put_control(&self, clause, parts->ack, true);
    *h = bits_view(self.bytes, bit_count);
    return figures_hold(work, &self.now);
}

static void install(workspace *work) {
    INSTALL(work, LTE_CHANNEL_INTERLEAVER, run, interleave);
}

const worksheet ULSCH_MATRIX_SHEET = {
    "ulsch-matrix",
    "the uplink's channel interleaver",
    install,
    SLIPS({EXTENDED, "N_symb < 12",
           "a subframe with sounding is taken for one with the extended prefix"},
          {RI_ROW, "floor(i / 4)", "RI is written from the first row down"},
          {ACK_ROW, "floor(i / 4)", "HARQ-ACK is written from the first row down"},
          {RI_J, "i % 4", "RI takes its columns in rising order"},
          {ACK_J, "i % 4", "HARQ-ACK takes its columns in rising order"},
          {ACK_J, "3 * (i + Q_ri) % 4", "HARQ-ACK goes on with RI's counter"},
          {ACK_ROW, "M - 1 - floor((i + Q_ri) / 4)", "HARQ-ACK goes on with RI's row"},
          {RI_COLUMN, "extended ? ack_entry : ri_entry",
           "with the extended prefix, RI takes HARQ-ACK's columns"},
          {RI_COLUMN, "extended ? ri_entry : ack_entry",
           "with the normal prefix, RI takes HARQ-ACK's columns"},
          {ACK_COLUMN, "extended ? ri_entry : ack_entry",
           "with the extended prefix, HARQ-ACK takes RI's columns"},
          {ACK_COLUMN, "extended ? ack_entry : ri_entry",
           "with the normal prefix, HARQ-ACK takes RI's columns"},
          {RI_BIT, "(Q_ri - 1 - i) * Qm", "RI's symbols are taken from the last"},
          {ACK_BIT, "(Q_ack - 1 - i) * Qm", "HARQ-ACK's symbols are taken from the last"},
          {RI_BIT, "2 * i", "RI's symbols are taken to have two bits"},
          {ACK_BIT, "2 * i", "HARQ-ACK's symbols are taken to have two bits"},
          {DATA_ROW, "M - 1 - floor(n / N_symb)", "the data is written from the last row up"},
          {CELL, "row * N_symb + column", "the matrix is read by rows"}),
    .occasions = OCCASIONS("is_ack", "is_ack == 0", "extended", "extended == 0"),
    .first_per_bit = J,
    .lines = {
        KNOWN("N_prb", NULL),
        KNOWN("N_symb", NULL),
        KNOWN("Qm", NULL),
        KNOWN("N_L", NULL),
        KNOWN("Q_ri", "the symbols of RI"),
        KNOWN("Q_ack", "the symbols of HARQ-ACK"),
        KNOWN("M", "the rows"),
        LINE("extended", "whether the cyclic prefix is taken as extended", "N_symb <= 10"),
        LINE("ri_set", "whether RI takes the extended prefix's columns", "extended"),
        LINE("ack_set", "whether HARQ-ACK takes the extended prefix's columns", "extended"),
        LINE("ri_count", "the symbols of RI that are written", "Q_ri"),
        LINE("ack_count", "the symbols of HARQ-ACK that are written", "Q_ack"),
        LINE("skips_ri", "whether the data goes round RI, and is not overwritten", "1"),
        LINE("skips_ack", "whether the data goes round HARQ-ACK, and is not overwritten", "0"),
        KNOWN("is_ack", "whether HARQ-ACK is being written, and not RI"),
        LINE("layers", "the layers that get RI and HARQ-ACK", "N_L"),
        KNOWN("i", "the number of a symbol of RI or HARQ-ACK"),
        LINE("j", "its index into the column set", "3 * i % 4"),
        LINE("ri_j", "RI's index into its column set", "j"),
        LINE("ack_j", "HARQ-ACK's index into its column set", "j"),
        KNOWN("ri_entry", "the entry of RI's column set"),
        KNOWN("ack_entry", "the entry of HARQ-ACK's column set"),
        LINE("control_row", "the row of RI and HARQ-ACK", "M - 1 - floor(i / 4)"),
        LINE("ri_row", "RI's row", "control_row"),
        LINE("ack_row", "HARQ-ACK's row", "control_row"),
        LINE("ri_column", "RI's column", "ri_entry"),
        LINE("ack_column", "HARQ-ACK's column", "ack_entry"),
        LINE("first_bit", "where a symbol of RI or HARQ-ACK is read", "i * Qm"),
        LINE("ri_bit", "where a symbol of RI is read", "first_bit"),
        LINE("ack_bit", "where a symbol of HARQ-ACK is read", "first_bit"),
        KNOWN("n", "the cells that the data has passed"),
        LINE("data_row", "the data's row", "floor(n / N_symb)"),
        LINE("data_column", "the data's column", "n % N_symb"),
        KNOWN("row", NULL),
        KNOWN("column", NULL),
        LINE("cell", "a cell's place in the output", "column * M + row"),
        KNOWN("taken", "the data bits that were written before"),
        LINE("data_source", "where a cell's data is read", "taken"),
        LINE("data_place", "where it is written", "cell * Qm * N_L")}};
