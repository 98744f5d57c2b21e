/* A polar code's length, its frozen positions, and the bits that are sent. */
#include "base/gather.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/polar/construction.h"
#include "model/polar/rate_matching.h"

/* clang-format off */
enum { S_K, S_E, S_UPLINK, S_N_PC, S_LOG_E, S_IS_NEAR, S_IS_LOW, S_N1, S_N2, S_N_MAX, S_LOG_N, S_N,
       S_REPEATS, S_PUNCTURES };
enum { F_K, F_E, F_N, F_N_PC, F_PUNCTURES, F_SHORTENS, F_FIRST_SENT, F_SENT_END, F_IS_MILD, F_BELOW,
       F_IS_LIGHT, F_TOP, F_WANTED, F_FIRST_CHECK, F_AMONG, F_POSITION, F_BEST, F_WEIGHT,
       F_BEST_WEIGHT, F_IS_LIGHTER, F_I, F_J, F_FROZEN };
enum { R_K, R_E, R_N, R_UPLINK, R_PUNCTURES, R_SHORTENS, R_FIRST, R_INTERLEAVES, R_SCATTERS, R_T,
       R_SIDE, R_SENT, R_AT, R_PART, R_P, R_P_INVERSE, R_SOURCE, R_COLUMN,
       R_HEIGHT, R_ROW, R_WIDTH };
/* clang-format on */

enum { MOST_PARITY_CHECKS = 8 };

static polar_shape shape_of(const polar_sizing *clause, polar_config config) {
    figures now =
        figures_of(clause->context, (const int64_t[]){config.K, config.E, config.uplink}, 3);
    work_out(&now, S_N_PC, S_PUNCTURES);
    int64_t N = figure_within(&now, S_N, 1, POLAR_MAX_N);
    bool repeats = config.E > N || figure(&now, S_REPEATS);
    polar_shape shape = {N, figure_within(&now, S_N_PC, 0, MOST_PARITY_CHECKS),
                         .mode = repeats                     ? POLAR_REPETITION
                                 : figure(&now, S_PUNCTURES) ? POLAR_PUNCTURING
                                                             : POLAR_SHORTENING};
    return now.broken || N & (N - 1) ? (polar_shape){.N = 0} : shape;
}

static void install_shape(workspace *work) {
    polar_sizing *clause = COPY_OF(work, POLAR_SIZING);
    clause->shape = shape_of;
    clause->context = sheet_in_use(work, &POLAR_SHAPE_SHEET);
}

const worksheet POLAR_SHAPE_SHEET = {
    "polar-shape", "the polar code's length and mode", install_shape,
    .occasions = OCCASIONS("uplink", "uplink == 0"),
    .lines = {KNOWN("K", NULL), KNOWN("E", NULL), KNOWN("uplink", NULL),
              LINE("n_PC", NULL, "K <= 25 ? 3 : 0"),
              LINE("log_E", "the logarithm of E", "ceil_log2(E)"),
              LINE("is_near", "whether E is just above a power of two",
                   "E <= 9 / 8 * (1 << (log_E - 1))"),
              LINE("is_low_rate", "whether the rate allows the shorter code", "K / E < 9 / 16"),
              LINE("n1", NULL, "is_near && is_low_rate ? log_E - 1 : log_E"),
              LINE("n2", NULL, "ceil_log2(8 * K)"), LINE("n_max", NULL, "uplink ? 10 : 9"),
              LINE("n", NULL, "max(min(min(n1, n2), n_max), 5)"), LINE("N", NULL, "1 << n"),
              LINE("repeats", "whether bits are repeated", "E >= N"),
              LINE("punctures", "whether it punctures, and does not shorten", "K / E <= 7 / 16")}};

static void bar(figures *now, const polar_shape *shape, bool *barred) {
    int64_t first = figure(now, F_FIRST_SENT), end = figure(now, F_SENT_END);
    int64_t below = figure(now, F_BELOW);
    for (int64_t i = 0; i < shape->N; i++) {
        barred[i] |= i < below;
        if (i < first || i >= end) {
            figure_put(now, F_I, i);
            figure_put(now, F_J, polar_J(shape, i));
            work_out(now, F_FROZEN, F_FROZEN);
            barred[figure_within(now, F_FROZEN, 0, shape->N - 1)] = true;
        }
    }
}

/* `used` has the most reliable position first. */
static size_t lightest_of(figures *now, const uint16_t *used, int64_t count) {
    uint16_t lightest = used[0];
    for (int64_t i = 1, among = figure_within(now, F_AMONG, 0, count); i < among; i++) {
        figure_put(now, F_POSITION, used[i]);
        figure_put(now, F_BEST, lightest);
        figure_put(now, F_WEIGHT, __builtin_popcount(used[i]));
        figure_put(now, F_BEST_WEIGHT, __builtin_popcount(lightest));
        work_out(now, F_IS_LIGHTER, F_IS_LIGHTER);
        lightest = figure(now, F_IS_LIGHTER) ? used[i] : lightest;
    }
    return lightest;
}

static bool construct(workspace *work, const polar_construction *clause, polar_config config,
                      polar_code *code) {
    (void)clause;
    polar_shape shape;
    if (!polar_shape_of(work, config, &shape)) {
        return false;
    }
    figures now = FIGURES(work, POLAR_FROZEN_SHEET, config.K, config.E, shape.N, shape.n_PC,
                          shape.mode == POLAR_PUNCTURING, shape.mode == POLAR_SHORTENING);
    work_out(&now, F_FIRST_SENT, F_AMONG);
    bool barred[POLAR_MAX_N] = {0};
    bar(&now, &shape, barred);
    const uint16_t *order = IN_USE(work, POLAR_RELIABILITY)->entries;
    uint16_t used[POLAR_MAX_N] = {0};
    size_t N = (size_t)shape.N;
    uint8_t *info = bits_alloc(work->pool, N), *pc = bits_alloc(work->pool, N);
    int64_t count = 0, wanted = figure(&now, F_WANTED);
    for (int64_t rank = figure_within(&now, F_TOP, 0, POLAR_MAX_N - 1); rank >= 0 && count < wanted;
         rank--) {
        if (order[rank] < N && !barred[order[rank]]) {
            used[count++] = order[rank];
            bit_put(info, order[rank], 1);
        }
    }
    bool is_light = shape.n_PC && figure(&now, F_IS_LIGHT);
    for (int64_t i = figure_within(&now, F_FIRST_CHECK, 0, POLAR_MAX_N); i < count; i++) {
        bit_put(pc, used[i], 1);
    }
    if (is_light) {
        bit_put(pc, lightest_of(&now, used, count), 1);
    }
    *code = (polar_code){shape.N, bits_view(info, N), bits_view(pc, N)};
    return figures_hold(work, &now);
}

static void install_frozen(workspace *work) {
    INSTALL(work, POLAR_CONSTRUCTION, run, construct);
}

const worksheet POLAR_FROZEN_SHEET = {
    "polar-frozen", "the polar code's frozen positions", install_frozen,
    SLIPS({F_IS_LIGHTER, "position < best", "the lowest position is taken for the lightest"},
          {F_IS_LIGHTER, "weight < best_weight || weight == best_weight && position < best",
           "a tie goes to the lowest position"},
          {F_IS_LIGHTER, "weight < best_weight || weight == best_weight && position > best",
           "a tie goes to the highest position"},
          {F_TOP, "N - 1", "it reads the first N entries of the order"},
          {F_FROZEN, "punctures ? i : J",
           "punctured bits are frozen without the sub-block interleaver"},
          {F_FROZEN, "shortens ? i : J",
           "shortened bits are frozen without the sub-block interleaver"}),
    .lines = {
        KNOWN("K", NULL),
        KNOWN("E", NULL),
        KNOWN("N", NULL),
        KNOWN("n_PC", NULL),
        KNOWN("punctures", NULL),
        KNOWN("shortens", NULL),
        LINE("punctured", "the punctured bits that are frozen", "punctures ? N - E : 0"),
        LINE("shortened_from", "the first shortened bit that is frozen", "shortens ? E : N"),
        LINE("is_mild", "the test that picks the formula for the lowest positions",
             "E >= 3 * N / 4"),
        LINE("lowest", "the lowest positions that are frozen too",
             "punctures ? (is_mild ? ceil(3 * N / 4 - E / 2) : ceil(9 * N / 16 - E / 4)) : 0"),
        LINE("n_PC_wm", "whether a parity check takes the lightest row",
             "n_PC > 0 && E - K + 3 > 192"),
        LINE("top", "the entry of the reliability order at which the search begins", "1023"),
        LINE("wanted", "the positions that are not frozen", "K + n_PC"),
        LINE("first_check", "the rank from which they are parity checks", "K + n_PC_wm"),
        LINE("among", "the most reliable positions, among which the lightest is sought", "K"),
        KNOWN("position", "a less reliable position"),
        KNOWN("best", "the lightest so far"),
        KNOWN("weight", "the ones of position"),
        KNOWN("best_weight", "the ones of best"),
        LINE("is_lighter", "whether a row is preferred as the lightest", "weight < best_weight"),
        KNOWN("i", "a bit that is not sent"),
        KNOWN("J", "J(i) of the sub-block interleaver"),
        LINE("frozen", "the position that is frozen for it", "J")}};

/* The order in which a triangle with that side is read. */
static void read_triangle(figures *now, int64_t side, int64_t count, uint16_t *order) {
    const uint16_t *end = order + count;
    for (int64_t column = 0; column < side && !now->broken; column++) {
        figure_put(now, R_COLUMN, column);
        work_out(now, R_HEIGHT, R_HEIGHT);
        int64_t height = figure_within(now, R_HEIGHT, 0, 2 * count);
        for (int64_t row = 0, k = column; row < height && k < count && order < end; row++) {
            *order++ = (uint16_t)k;
            figure_put(now, R_ROW, row);
            work_out(now, R_WIDTH, R_WIDTH);
            k += figure_within(now, R_WIDTH, 0, INT32_MAX);
        }
    }
}

static void select_bits(figures *now, const polar_shape *shape, int64_t count, uint16_t *e) {
    int64_t inverse[POLAR_SUBBLOCKS] = {0};
    for (int64_t i = 0; i < POLAR_SUBBLOCKS; i++) {
        inverse[shape->P->entries[i]] = i;
    }
    for (int64_t k = 0; k < count && !now->broken; k++) {
        figure_put(now, R_SENT, k);
        work_out(now, R_AT, R_PART);
        int64_t part = figure_within(now, R_PART, 0, POLAR_SUBBLOCKS - 1);
        figure_put(now, R_P, shape->P->entries[part]);
        figure_put(now, R_P_INVERSE, inverse[part]);
        work_out(now, R_SOURCE, R_SOURCE);
        e[k] = (uint16_t)figure_within(now, R_SOURCE, 0, shape->N - 1);
    }
}

static bool rate_match(workspace *work, const polar_rate_matcher *clause, bit_string d,
                       polar_config config, bit_string *f) {
    polar_shape shape;
    if (!polar_shape_of(work, config, &shape)) {
        return false;
    }
    if (d.count != shape.N) {
        return POLAR_RATE_MATCHER.run(work, clause, d, config, f); /* it refuses, and says why */
    }
    figures now = FIGURES(work, POLAR_SELECTION_SHEET, config.K, config.E, shape.N, config.uplink,
                          shape.mode == POLAR_PUNCTURING, shape.mode == POLAR_SHORTENING);
    int64_t T = 1;
    while (T * (T + 1) / 2 < config.E) {
        T++;
    }
    figure_put(&now, R_T, T);
    work_out(&now, R_FIRST, R_SIDE);
    size_t size = (size_t)config.E * sizeof(uint16_t);
    uint16_t *e = arena_zeroed(work->pool, size), *sources = e;
    select_bits(&now, &shape, config.E, e);
    if (figure(&now, R_INTERLEAVES)) {
        uint16_t *order = arena_zeroed(work->pool, size);
        bool scatters = figure(&now, R_SCATTERS);
        read_triangle(&now, figure_within(&now, R_SIDE, T, config.E), config.E, order);
        sources = arena_zeroed(work->pool, size);
        for (int64_t k = 0; k < config.E; k++) {
            sources[scatters ? order[k] : k] = e[scatters ? k : order[k]];
        }
    }
    *f = bits_gather(work->pool, d, sources, (size_t)config.E);
    return figures_hold(work, &now);
}

static void install_selection(workspace *work) {
    INSTALL(work, POLAR_RATE_MATCHER, run, rate_match);
}

const worksheet POLAR_SELECTION_SHEET = {
    "polar-selection",
    "the polar code's rate matching",
    install_selection,
    SLIPS(
        {R_FIRST, "E < N ? N - E : 0", "shortening drops the first bits too"},
        {R_FIRST, "shortens ? N - E : 0", "puncturing and shortening are exchanged"},
        {R_FIRST, "punctures ? N - E : E > N ? N - E % N : 0", "a repetition starts at N - E too"},
        {R_FIRST, "E < N && (K - (uplink ? (K <= 25 ? 6 : 11) : 24)) / E <= 7 / 16 ? N - E : 0",
         "its own choice of puncturing leaves the CRC out of K"},
        {R_FIRST, "E < N && (K + (K <= 25 ? 3 : 0)) / E <= 7 / 16 ? N - E : 0",
         "its own choice of puncturing counts the parity checks in K"},
        {R_FIRST, "E < N && K / N <= 7 / 16 ? N - E : 0",
         "its own choice of puncturing takes K / N for the rate"},
        {R_INTERLEAVES, "uplink && E <= N", "repeated bits are not interleaved"},
        {R_INTERLEAVES, "uplink && E < N", "bits are interleaved only where some are dropped"},
        {R_AT, "k < N ? first + k : N - 1 - k % N", "the repetition runs backwards"},
        {R_SOURCE, "at", "the sub-block interleaver is left out"},
        {R_SOURCE, "k < N ? P * (N / 32) + at % (N / 32) : at",
         "repeated bits miss the sub-block interleaver"},
        {R_SOURCE, "P + 32 * (at % (N / 32))", "the sub-blocks are taken to be columns"}),
    .occasions = OCCASIONS("punctures", "shortens", "E > N", "k >= N"),
    .first_per_bit = R_AT,
    .lines = {
        KNOWN("K", NULL),
        KNOWN("E", NULL),
        KNOWN("N", NULL),
        KNOWN("uplink", NULL),
        KNOWN("punctures", NULL),
        KNOWN("shortens", NULL),
        LINE("first", "the first bit that is sent", "punctures ? N - E : 0"),
        LINE("I_BIL", "whether the triangular interleaver is used", "uplink"),
        LINE("is_inverse", "whether the triangle is written by columns and read by rows", "0"),
        KNOWN("T", "the least side of a triangle that holds E"),
        LINE("side", "the triangle's side", "T"),
        KNOWN("k", "the number of the selected bit"),
        LINE("at", "its place in the buffer", "(first + k) % N"),
        LINE("part", "its sub-block", "floor(32 * at / N)"),
        KNOWN("P", "the sub-block's entry of the pattern"),
        KNOWN("P_inverse", "its entry of the inverse pattern"),
        LINE("J", "the coded bit that is sent", "P * (N / 32) + at % (N / 32)"),
        KNOWN("column", NULL),
        LINE("height", "the rows that a column of the triangle has", "side - column"),
        KNOWN("row", NULL),
        LINE("width", "the bits in a row of the triangle", "side - row")}};
