/* The bit selection and the bit interleaver of the LDPC code. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/ldpc/buffer.h"
#include "model/ldpc/rate_matching.h"

/* clang-format off */
enum { BG, ZC, K, N, F, N_CB, RV, QM, E, NUMERATOR, FILLERS_END, FILLERS_START, K0, FIRST, RING, ROWS,
       RESTART, COLUMNS, TURNS, SENT, NEXT, RESUMED, AT, IS_SKIPPED, SOURCE, PLACE };
/* clang-format on */

/* Beyond the coded bits it reads zeros. */
static bit_string select_slowly(arena *pool, figures *now, bit_string d, ldpc_ring ring,
                                int64_t count) {
    uint8_t *f = bits_alloc(pool, (size_t)count);
    int64_t restart = figure_within(now, RESTART, 0, ring.N_cb - 1), at = ring.position;
    for (int64_t k = 0, idle = 0; k < count && !now->broken;) {
        if (!idle && line_is_altered(now, RESUMED)) {
            figure_put(now, SENT, k);
            figure_put(now, NEXT, at);
            work_out(now, RESUMED, RESUMED);
            at = figure_within(now, RESUMED, 0, INT32_MAX);
        }
        figure_put(now, AT, at);
        work_out(now, IS_SKIPPED, IS_SKIPPED);
        idle = figure(now, IS_SKIPPED) ? idle + 1 : 0;
        if (!idle) {
            figure_put(now, SENT, k++);
            work_out(now, SOURCE, PLACE);
            int64_t source = figure_within(now, SOURCE, 0, INT32_MAX);
            bit_put(f, (size_t)figure_within(now, PLACE, 0, count - 1),
                    source < d.count && bit_at(d.bytes, (size_t)source));
        }
        now->broken |= idle > ring.N_cb;
        now->of[TURNS] += at + 1 >= ring.N_cb;
        at = at + 1 < ring.N_cb ? at + 1 : restart;
    }
    return bits_view(f, (size_t)count);
}

static bool rate_match(workspace *work, const ldpc_rate_matcher *clause, bit_string d,
                       const ldpc_transmission *sent, bit_string *f) {
    ldpc_code code;
    ldpc_ring ring;
    if (!ldpc_ring_of(work, sent, &code, &ring)) {
        return false;
    }
    if (d.count != code.N) {
        return LDPC_RATE_MATCHER.run(work, clause, d, sent, f); /* it refuses, and says why */
    }
    figures now = FIGURES(work, LDPC_RING_SHEET, code.bg, code.Zc, code.K, code.N, sent->F,
                          sent->N_cb, sent->rv, sent->Qm, sent->E,
                          IN_USE(work, LDPC_BUFFER)->start_column[code.bg - 1][sent->rv]);
    work_out(&now, FILLERS_END, COLUMNS);
    ring = (ldpc_ring){figure_within(&now, RING, 1, 2 * code.N), figure(&now, FILLERS_START),
                       figure(&now, FILLERS_END), figure_within(&now, FIRST, 0, 2 * code.N)};
    int64_t rows = figure_within(&now, ROWS, 1, sent->E);
    bool is_plain = ring.fillers_start > 0 && ring.fillers_start <= ring.fillers_end &&
                    ring.fillers_end < ring.N_cb && ring.N_cb <= d.count &&
                    ring.position < ring.N_cb && rows <= LDPC_MAX_QM && sent->E % rows == 0;
    *f = is_plain && alters_only(&now, FILLERS_END, ROWS)
             ? clause->select(work->pool, d, ring, rows, sent->E)
             : select_slowly(work->pool, &now, d, ring, sent->E);
    return figures_hold(work, &now);
}

static void install(workspace *work) {
    INSTALL(work, LDPC_RATE_MATCHER, run, rate_match);
}

const worksheet LDPC_RING_SHEET = {
    "ldpc-ring",
    "the LDPC code's rate matching",
    install,
    SLIPS(
        {K0, "floor(numerator * N_cb / (N + 2 * Zc)) * Zc", "the unsent columns are counted in N"},
        {K0, "floor(numerator * N_cb / (66 * Zc)) * Zc", "graph 2 takes graph 1's denominator"},
        {K0, "floor(numerator * N_cb / (50 * Zc)) * Zc", "graph 1 takes graph 2's denominator"},
        {K0, "floor(rv * N_cb / (4 * Zc)) * Zc", "the starts are quarters of the buffer"},
        {K0, "floor(rv * N_cb / 4)", "the starts are quarters of the buffer"},
        {K0, "numerator * Zc", "the buffer's limit does not move the start"},
        {K0, "floor((rv == 0 ? 0 : rv == 1 ? 17 : rv == 2 ? 33 : 56) * N_cb / N) * Zc",
         "graph 2 takes graph 1's numerators"},
        {K0, "floor((rv == 0 ? 0 : rv == 1 ? 13 : rv == 2 ? 25 : 43) * N_cb / N) * Zc",
         "graph 1 takes graph 2's numerators"},
        {FIRST, "(k0 < fillers_start ? k0 : k0 + F) % N_cb", "k0 is counted without the fillers"},
        {FIRST,
         "k0 < fillers_start ? k0 : k0 % (N_cb - F) + (k0 % (N_cb - F) < fillers_start ? 0 : F)",
         "k0 is counted without the fillers"},
        {FIRST, "(k0 + 2 * Zc) % N_cb", "the unsent columns are skipped once more"},
        {FIRST, "k0 >= fillers_start && k0 < fillers_end ? (k0 + F) % N_cb : k0 % N_cb",
         "a start among the fillers jumps by F"},
        {RESUMED, "k % columns == 0 ? (first + k) % end : next",
         "each row of the interleaver starts as if there were no fillers"},
        {RESUMED, "k % columns == 0 ? first : next", "each row of the interleaver starts at k0"},
        {RESUMED, "(first + k) % end", "skipped fillers do not move the place on"},
        {RESTART, "min(2 * Zc, end - 1)", "each new turn skips the unsent columns once more"},
        {RING, "min(N, N_cb + F)", "N_cb is counted without the fillers"},
        {IS_SKIPPED, "at >= fillers_start && at < fillers_end && turns == 0",
         "fillers are sent as zeros once the buffer repeats"},
        {IS_SKIPPED,
         "at >= fillers_start && at < fillers_end && (turns > 0 || k0 <= fillers_start)",
         "a start among the fillers sends them"},
        {PLACE, "k % rows * columns + floor(k / rows)",
         "the interleaver moves the bits the other way"},
        {PLACE, "k", "the bits are not interleaved"},
        {PLACE, "k % columns * rows + rows - 1 - floor(k / columns)",
         "each symbol's bits are reversed"}),
    .occasions = OCCASIONS("bg == 1", "bg == 2", "N_cb < N", "turns == 0", "turns > 0"),
    .first_per_bit = RESTART,
    .lines = {
        KNOWN("bg", NULL),
        KNOWN("Zc", NULL),
        KNOWN("K", NULL),
        KNOWN("N", NULL),
        KNOWN("F", NULL),
        KNOWN("N_cb", NULL),
        KNOWN("rv", NULL),
        KNOWN("Qm", NULL),
        KNOWN("E", NULL),
        KNOWN("numerator", "the table's number for this rv"),
        LINE("fillers_end", "the place after the last filler", "K - 2 * Zc"),
        LINE("fillers_start", "the place of the first filler", "fillers_end - F"),
        LINE("k0", NULL, "floor(numerator * N_cb / N) * Zc"),
        LINE("first", "the first place that is read", "k0 % N_cb"),
        LINE("end", "where the reading turns round", "N_cb"),
        LINE("rows", "the interleaver's rows", "Qm"),
        LINE("restart", "where the reading goes on after the buffer's end", "0"),
        LINE("columns", "the interleaver's columns", "floor(E / rows)"),
        KNOWN("turns", "how often the buffer's end was passed"),
        KNOWN("k", "the number of the selected bit"),
        KNOWN("next", "the place after the last that was read"),
        LINE("resumed", "where the search for bit k begins", "next"),
        KNOWN("at", "the place in the buffer"),
        LINE("is_skipped", "whether a place is passed over",
             "at >= fillers_start && at < fillers_end"),
        LINE("source", "the coded bit that is read", "at"),
        LINE("place", "where the interleaver puts it", "k % columns * rows + floor(k / columns)")}};
