/* The circular buffers of the turbo code and of the tail-biting code. */
#include "base/bit_words.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/conv/rate_matching.h"
#include "model/turbo/rate_matching.h"

/* clang-format off */
enum { D, F, RV, N_CB, E, R, K_PI, K_W, N_D, K0, FIRST, RING, RESTART, SKIPS_LATER, STREAM, COLUMN,
       ROW, P, P_INVERSE, P_NEXT, K, Y, BIT, IS_NULL, PLACE, SOURCE, SENT, WRITTEN };
/* clang-format on */

enum { NULL_BIT = 2 };

/* Of d0, d1 and d2, one after another. Outside them it is 0. */
static bool joined_bit(const coded_streams *streams, int64_t index) {
    for (const bit_string *d = streams->d; index >= 0 && d < streams->d + STREAM_COUNT; d++) {
        if (index < d->count) {
            return bit_at(d->bytes, (size_t)index);
        }
        index -= d->count;
    }
    return false;
}

/* Each place holds 0, 1 or NULL_BIT. */
static uint8_t *fill_ring(arena *pool, figures *now, const coded_streams *streams,
                          const uint8_t columns[SUBBLOCK_COLUMNS], int64_t places) {
    int64_t rows = figure_within(now, R, 1, places / SUBBLOCK_COLUMNS);
    uint8_t *ring = memset(arena_alloc(pool, (size_t)places), NULL_BIT, (size_t)places);
    uint8_t inverse[SUBBLOCK_COLUMNS] = {0};
    for (size_t column = 0; column < SUBBLOCK_COLUMNS; column++) {
        inverse[columns[column] % SUBBLOCK_COLUMNS] = (uint8_t)column;
    }
    for (int64_t i = 0; i < STREAM_COUNT * SUBBLOCK_COLUMNS && !now->broken; i++) {
        int64_t length = streams->d[0].count;
        figure_put(now, STREAM, i / SUBBLOCK_COLUMNS);
        figure_put(now, COLUMN, i % SUBBLOCK_COLUMNS);
        figure_put(now, P, columns[i % SUBBLOCK_COLUMNS]);
        figure_put(now, P_NEXT, columns[(i + 1) % SUBBLOCK_COLUMNS]);
        figure_put(now, P_INVERSE, inverse[i % SUBBLOCK_COLUMNS]);
        for (int64_t row = 0; row < rows; row++) {
            figure_put(now, ROW, row);
            work_out(now, K, PLACE);
            int64_t bit = figure(now, BIT);
            if (!figure(now, IS_NULL) && bit < length) {
                int64_t source = line_or(now, SOURCE, i / SUBBLOCK_COLUMNS * length + bit);
                ring[figure_within(now, PLACE, 0, places - 1)] =
                    (uint8_t)(bit >= 0 && joined_bit(streams, source));
            }
        }
    }
    return ring;
}

static bool walk_ring(workspace *work, figures *now, const coded_streams *streams,
                      const uint8_t columns[SUBBLOCK_COLUMNS], bit_string *e) {
    int64_t places = 2 * STREAM_COUNT * (streams->d[0].count + (int64_t)SUBBLOCK_COLUMNS);
    int64_t count = figure(now, E), size = figure_within(now, RING, 1, places);
    int64_t at = figure_within(now, FIRST, 0, places - 1);
    int64_t restart = figure_within(now, RESTART, 0, size - 1);
    bool skips = true, skips_later = figure(now, SKIPS_LATER);
    const uint8_t *ring = fill_ring(work->pool, now, streams, columns, places);
    uint8_t *bytes = bits_alloc(work->pool, (size_t)count);
    for (int64_t k = 0, idle = 0; k < count && !now->broken;) {
        idle = ring[at] == NULL_BIT && skips ? idle + 1 : 0;
        if (!idle) {
            figure_put(now, SENT, k);
            int64_t written = line_or(now, WRITTEN, k++);
            now->broken |= written < 0 || written >= count;
            bit_put(bytes, now->broken ? 0 : (size_t)written, ring[at] & 1);
        }
        now->broken |= idle > places;
        skips &= at + 1 < size || skips_later;
        at = at + 1 < size ? at + 1 : restart;
    }
    *e = bits_view(bytes, (size_t)count);
    return figures_hold(work, now);
}

typedef struct {
    turbo_rate_matching clause; /* first, so that it finds its start */
    int64_t start;
} started_clause;

static int64_t given_start(const turbo_rate_matching *clause, int64_t size,
                           turbo_selection selection) {
    (void)size, (void)selection;
    return ((const started_clause *)clause)->start;
}

static bool match_turbo(workspace *work, const turbo_rate_matching *clause,
                        const coded_streams *streams, turbo_selection selection, int64_t count,
                        bit_string *e) {
    figures now = FIGURES(work, TURBO_RING_SHEET, streams->d[0].count, selection.F, selection.rv,
                          selection.N_cb, count);
    work_out(&now, R, SKIPS_LATER);
    int64_t size = (int64_t)streams->d[0].count - TURBO_STREAM_TAIL;
    bool is_standard = selection.N_cb >= turbo_K_pi(size) && selection.N_cb <= turbo_K_w(size) &&
                       selection.F <= TURBO_MOST_FILLERS;
    if (is_standard && alters_only(&now, K0, K0)) {
        started_clause started = {*clause, figure_within(&now, K0, 0, UINT32_MAX)};
        started.clause.k0 = given_start;
        return figures_hold(work, &now) &&
               TURBO_RATE_MATCHING.run(work, &started.clause, streams, selection, count, e);
    }
    return walk_ring(work, &now, streams, clause->P, e);
}

static void install_turbo(workspace *work) {
    INSTALL(work, TURBO_RATE_MATCHING, run, match_turbo);
}

void install_lenient_ring(workspace *work) {
    if (IN_USE(work, TURBO_RATE_MATCHING) == &TURBO_RATE_MATCHING) {
        install_turbo(work);
    }
}

static bool match_conv(workspace *work, const conv_rate_matching *clause,
                       const coded_streams *streams, int64_t count, bit_string *e) {
    int64_t length = streams->d[0].count;
    figures now = FIGURES(work, CONV_RING_SHEET, length, 0, 0, STREAM_COUNT * length, count);
    work_out(&now, R, SKIPS_LATER);
    now.of[FIRST] = now.of[K0];
    return walk_ring(work, &now, streams, clause->P, e);
}

static void install_conv(workspace *work) {
    INSTALL(work, CONV_RATE_MATCHING, run, match_conv);
}

/* clang-format off */
#define SHARED_LINES \
    [D] = KNOWN("D", NULL), KNOWN("F", NULL), KNOWN("rv", NULL), \
    [E] = KNOWN("E", NULL), \
    LINE("R", "the rows of the sub-block interleaver", "ceil(D / 32)"), \
    LINE("K_pi", NULL, "32 * R"), \
    LINE("K_w", NULL, "3 * K_pi"), \
    LINE("N_D", "the NULLs in front of a stream", "K_pi - D"), \
    [RESTART] = LINE("restart", "where the reading goes on after the buffer's end", "0"), \
    LINE("skips_later", "whether NULLs are still skipped after the buffer's end", "1"), \
    KNOWN("stream", NULL), KNOWN("column", NULL), KNOWN("row", NULL), \
    KNOWN("P", "the column's entry of the permutation"), \
    KNOWN("P_inverse", "its entry of the inverse permutation"), \
    KNOWN("P_next", "the next column's entry"), \
    LINE("k", "the place in the interleaver's output", "column * R + row"), \
    [BIT] = LINE("bit", "the bit of the stream that lies there", "y - N_D"), \
    [SOURCE] = LINE("source", "the bit that is read, in d0, d1 and d2 joined", "stream * D + bit"), \
    KNOWN("n", "the number of the selected bit"), \
    LINE("written", "where it is written", "n")
#define SHARED_OCCASIONS OCCASIONS("stream == 0", "stream == 1", "stream == 2", "stream > 0", "stream < 2")
#define SHARED_SLIPS \
    {BIT, "y", "the NULLs follow the stream, and do not lead it"}, \
    {K, "row * 32 + column", "the matrix is read by rows"}, \
    {K, "column * R + R - 1 - row", "each column is read from the bottom"}, \
    {K, "P * R + row", "the permutation is applied twice"}, \
    {Y, "P * R + row", "the matrix is written by columns"}, \
    {PLACE, "3 * k + stream", "all three streams are interlaced"}, \
    {PLACE, "(2 - stream) * K_pi + k", "the streams stand in reverse order"}, \
    {PLACE, "(3 - stream) % 3 * K_pi + k", "v2 stands before v1"}, \
    {SOURCE, "3 * bit + stream", "the streams are read as if they were interlaced"}, \
    {SOURCE, "stream * (D - 4) + bit", "the streams are taken to lie D - 4 apart"}, \
    {SOURCE, "stream * K_pi + bit", "the streams are taken to lie K_pi apart"}, \
    {IS_NULL, "bit < (stream == 0 ? max(F, 1) : stream == 1 ? F : 0)", "an index of 0 is taken for a NULL"}, \
    {IS_NULL, "0", "NULLs are sent as zeros"}
/* clang-format on */

const worksheet TURBO_RING_SHEET = {
    "turbo-ring",
    "the turbo code's rate matching",
    install_turbo,
    SLIPS(
        SHARED_SLIPS, {R, "ceil((D - 4) / 32)", "the tail is not counted"},
        {K0, "R * (24 * rv + 2)", "the buffer's limit does not move the start"},
        {K0, "R * (2 * ceil(N_cb / (8 * R)) * (rv + 2))", "the 2 is added to rv"},
        {K0, "floor(N_cb * rv / 4) + 2 * R", "the starts are quarters of the buffer"},
        {K0, "R * (ceil(N_cb / (4 * R)) * rv + 2)", "the factor 2 is moved into the rounding"},
        {K0, "R * (2 * ceil(N_cb * rv / (8 * R)) + 2)", "rv is moved into the rounding"},
        {Y, "stream == 2 ? (P + 1) % 32 + 32 * row : P + 32 * row",
         "the third stream's shift wraps within its row"},
        {Y, "stream == 2 ? (P + 32 * row + K_pi - 1) % K_pi : P + 32 * row",
         "the third stream is shifted the other way"},
        {Y, "(stream == 2 ? P_next : P) + 32 * row",
         "the third stream's 1 is added to the column before the permutation"},
        {Y, "stream == 2 ? (row + 1 < R ? P + 32 * (row + 1) : P_next) : P + 32 * row",
         "the third stream is shifted after the interleaver"},
        {PLACE, "stream == 0 ? k : K_pi + 2 * k + 2 - stream", "v2 comes before v1 in each pair"},
        {IS_NULL, "bit < (stream < 2 && F > 0 ? F + 1 : 0)", "one bit more is taken for a filler"},
        {IS_NULL, "bit < (stream == 1 ? F : 0)", "the fillers of d0 are sent"},
        {PLACE, "stream * K_pi + k", "v1 and v2 stand one after another"}),
    .occasions = SHARED_OCCASIONS,
    .first_per_bit = FIRST,
    .lines = {
        SHARED_LINES, [N_CB] = KNOWN("N_cb", NULL),
        [K0] = LINE("k0", NULL, "R * (2 * ceil(N_cb / (8 * R)) * rv + 2)"),
        LINE("first", "the first place that is read", "k0 % N_cb"),
        LINE("end", "where the reading turns round", "N_cb"),
        [Y] = LINE("y", "the place in the interleaver's input",
                   "stream == 2 ? (P + 32 * row + 1) % K_pi : P + 32 * row"),
        [IS_NULL] = LINE("is_null", "whether it is skipped", "bit < (stream < 2 ? F : 0)"),
        LINE("place", "its place in the buffer", "stream == 0 ? k : K_pi + 2 * k + stream - 1")}};

const worksheet CONV_RING_SHEET = {
    "conv-ring",
    "the tail-biting code's rate matching",
    install_conv,
    SLIPS(SHARED_SLIPS, {K0, "2 * R", "it starts where the turbo code does"},
          {Y, "(P + 32 * row + (stream == 2)) % K_pi",
           "the third stream is shifted, as in the turbo code"},
          {PLACE, "stream == 0 ? k : K_pi + 2 * k + stream - 1",
           "v1 and v2 are interlaced, as in the turbo code"}),
    .occasions = SHARED_OCCASIONS,
    .first_per_bit = K,
    .lines = {SHARED_LINES, [N_CB] = KNOWN("coded", "the bits of all three streams"),
              [K0] = LINE("k0", "the start in the buffer", "0"), KNOWN("first", NULL),
              LINE("end", "where the reading turns round", "K_w"),
              [Y] = LINE("y", "the place in the interleaver's input", "P + 32 * row"),
              [IS_NULL] = LINE("is_null", "whether it is skipped", "bit < 0"),
              LINE("place", "its place in the buffer", "stream * K_pi + k")}};
