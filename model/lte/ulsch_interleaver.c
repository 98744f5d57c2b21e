#include "model/lte/ulsch_interleaver.h"

#include "base/bit_words.h"

#include <inttypes.h>

static bool whole_symbols(workspace *work, const char *name, bit_string bits, const char *unit,
                          int64_t symbol_bits) {
    return bits.count % symbol_bits == 0 ||
           FAIL(work->error, "%s is %u bits long, but must be a multiple of %s = %" PRId64, name,
                bits.count, unit, symbol_bits);
}

/* 5.2.2.7 */
static bool multiplex(workspace *work, bit_string q, bit_string f, int64_t Qm, int64_t N_L,
                      bit_string *g) {
    if (!q.count && !f.count) {
        return FAIL(work->error, "cqi and data are both empty, but one must have bits");
    }
    if (!whole_symbols(work, "cqi", q, "N_L * Qm", N_L * Qm) ||
        !whole_symbols(work, "data", f, "N_L * Qm", N_L * Qm)) {
        return false;
    }
    *g = bits_joined(work->pool, q, f);
    return true;
}

const lte_multiplexing_step LTE_MULTIPLEXING = {multiplex};

/* Four symbols to a row, from the bottom up. */
static int64_t control_row(int64_t M, int64_t i) {
    return M - 1 - i / 4;
}

/* The matrix is read column by column. */
static int64_t cell_number(lte_grid grid, int64_t row, int64_t column) {
    return column * lte_grid_M(grid) + row;
}

static uint16_t *control_cells(arena *pool, const lte_channel_interleaver *clause,
                               const uint8_t columns[4], lte_grid grid, int64_t count) {
    uint16_t *cells = arena_alloc(pool, (size_t)count * sizeof *cells);
    for (int64_t i = 0; i < count; i++) {
        cells[i] = (uint16_t)clause->cell(grid, clause->row(lte_grid_M(grid), i),
                                          columns[i % 4] % grid.N_symb);
    }
    return cells;
}

bool lte_ulsch_find_cells(workspace *work, lte_grid grid, int64_t Q_prime_ri, int64_t Q_prime_ack,
                          lte_ulsch_cells *cells) {
    const lte_channel_interleaver *clause = IN_USE(work, LTE_CHANNEL_INTERLEAVER);
    int64_t M = lte_grid_M(grid), S = lte_grid_S(grid);
    if (max_of(Q_prime_ri, Q_prime_ack) > 4 * M || min_of(Q_prime_ri, Q_prime_ack) < 0) {
        return FAIL(work->error,
                    "ri has %" PRId64 " symbols and ack %" PRId64
                    ", but their four columns hold %" PRId64 " each",
                    Q_prime_ri, Q_prime_ack, 4 * M);
    }
    bool extended = lte_grid_is_extended(grid);
    cells->ri = control_cells(work->pool, clause, clause->ri_columns[extended], grid, Q_prime_ri);
    cells->ack =
        control_cells(work->pool, clause, clause->ack_columns[extended], grid, Q_prime_ack);
    bool *holds_ri = arena_zeroed(work->pool, (size_t)S * sizeof *holds_ri);
    for (int64_t i = 0; i < Q_prime_ri; i++) {
        holds_ri[cells->ri[i]] = true;
    }
    uint16_t *next = arena_alloc(work->pool, (size_t)S * sizeof *next);
    cells->data = next;
    for (int64_t row = 0; row < M; row++) {
        for (int64_t column = 0; column < grid.N_symb; column++) {
            int64_t cell = clause->cell(grid, row, column);
            if (!holds_ri[cell]) {
                *next++ = (uint16_t)cell;
            }
        }
    }
    return true;
}

/* Puts each symbol of `width` bits into its cell, `copies` times over. */
static void fill_cells(arena *pool, uint16_t *matrix, const uint16_t *cells, bit_string symbols,
                       size_t width, int64_t copies) {
    const uint8_t *padded = bits_duplicate(pool, symbols, 8 * SPARE_BYTES);
    for (size_t i = 0, count = symbols.count / width; i < count; i++) {
        uint64_t symbol = word_at(padded, i * width) >> (64 - width);
        matrix[cells[i]] = (uint16_t)(copies == 2 ? symbol << width | symbol : symbol);
    }
}

/* 5.2.2.8 */
static bool interleave(workspace *work, const lte_channel_interleaver *clause,
                       const lte_ulsch_parts *parts, lte_grid grid, int64_t Qm, int64_t N_L,
                       bit_string *h) {
    (void)clause;
    lte_ulsch_cells cells;
    if (!whole_symbols(work, "ri", parts->ri, "Qm", Qm) ||
        !whole_symbols(work, "ack", parts->ack, "Qm", Qm) ||
        !lte_ulsch_find_cells(work, grid, parts->ri.count / Qm, parts->ack.count / Qm, &cells)) {
        return false;
    }
    size_t S = (size_t)lte_grid_S(grid), cell_bits = (size_t)(N_L * Qm);
    size_t free_bits = (S - parts->ri.count / (size_t)Qm) * cell_bits;
    if (parts->data.count != free_bits) {
        return FAIL(work->error, "data is %u bits long, but must fill the %zu bits that RI leaves",
                    parts->data.count, free_bits);
    }
    uint16_t *matrix = arena_zeroed(work->pool, S * sizeof *matrix);
    fill_cells(work->pool, matrix, cells.ri, parts->ri, (size_t)Qm, N_L);
    fill_cells(work->pool, matrix, cells.data, parts->data, cell_bits, 1);
    fill_cells(work->pool, matrix, cells.ack, parts->ack, (size_t)Qm, N_L);
    uint8_t *bytes = arena_alloc(work->pool, bytes_for(S * cell_bits) + SPARE_BYTES);
    bit_writer out = {.next = bytes};
    for (size_t cell = 0; cell < S; cell++) {
        writer_put(&out, (uint64_t)matrix[cell] << (64 - cell_bits), cell_bits);
    }
    writer_finish(&out);
    *h = bits_view(bytes, S * cell_bits);
    return true;
}

const lte_channel_interleaver LTE_CHANNEL_INTERLEAVER = {
    /* Tables 5.2.2.8-1 and -2, whose entries are used in the order 0, 3, 2, 1 */
    .ri_columns = {{1, 10, 7, 4}, {0, 8, 5, 3}},
    .ack_columns = {{2, 9, 8, 3}, {1, 7, 6, 2}},
    .row = control_row,
    .cell = cell_number,
    .run = interleave,
};
