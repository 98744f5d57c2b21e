/* Control on NR's PUSCH: its sizes, and its places among the data. */
#include "generator/builder.h"
#include "generator/families/answered.h"
#include "generator/families/nr_grants.h"
#include "model/nr/ulsch_sizes.h"
#include "operations/families/nr_control.h"

#define WHY_CAP "cap"
#define WHY_SPREAD "spreading"

static const int64_t ALPHAS[] = {500, 650, 800, 1000};
static const int64_t ACK_BETAS[] = {1000,  2000,  2500,  3125,  4000,  5000,  6250,  8000,
                                    10000, 12625, 15875, 20000, 31000, 50000, 80000, 126000};
static const int64_t CSI_BETAS[] = {1125, 1250, 1375, 1625, 1750, 2000,  2250,  2500,  2875, 3125,
                                    3500, 4000, 5000, 6250, 8000, 10000, 12625, 15875, 20000};

/* DMRS early, first, late, doubled and repeated. */
static const struct {
    uint8_t bytes[2];
    uint8_t symbols;
} PATTERNS[] = {{{0x40}, 4},        {{0x80}, 2},        {{0x80}, 7},        {{0x20, 0x00}, 14},
                {{0x20, 0x10}, 14}, {{0x30, 0x30}, 14}, {{0xc0}, 5},        {{0x21, 0x10}, 14},
                {{0x12, 0x40}, 12}, {{0x88}, 6},        {{0x24, 0x90}, 13}, {{0x90}, 4}};

static bit_string pattern(int64_t index) {
    return bits_view(PATTERNS[index].bytes, PATTERNS[index].symbols);
}

static sample with_grid(sample made, nr_pusch_grid grid) {
    bit_string dmrs = grid.dmrs_symbols;
    return WITH(
        made, IN(N_prb, grid.N_prb),
        IN(dmrs_symbols, dmrs.count, PAYLOAD_NUMBER, bits_get_word(dmrs.bytes, 0, dmrs.count)),
        IN(dmrs_re, grid.dmrs_re), IN(Qm, grid.Qm), IN(N_L, grid.N_L));
}

static int64_t size_of_grid(nr_pusch_grid grid, code_rate R) {
    bit_string dmrs = grid.dmrs_symbols;
    int64_t lost = __builtin_popcount(bits_get_word(dmrs.bytes, 0, dmrs.count)) * grid.dmrs_re;
    return nr_size_of((nr_grant){grid.N_prb, dmrs.count, lost, 0, R, grid.Qm, grid.N_L, 0});
}

static sample streams(nr_ulsch_shares G, nr_pusch_grid grid) {
    return with_grid(SAMPLE(IN(sch, G.sch), IN(ack, G.ack), IN(csi1, G.csi1), IN(csi2, G.csi2),
                            IN(G_reserved, G.reserved)),
                     grid);
}

/* For either row; false outside the domain. The rate is a line's, and the betas are the tables'. */
static bool sample_of(const operation *op, nr_ulsch_config config, sample *made) {
    error_info unused;
    arena pool = {0};
    nr_ulsch_shares G;
    bool valid = nr_ulsch_sizes(&(workspace){.pool = &pool, .error = &unused}, &config, &G);
    arena_free(&pool);
    if (!valid) {
        return false;
    }
    *made =
        op == &OP_NR_ULSCH_MULTIPLEX
            ? streams(G, config.grid)
            : with_grid(SAMPLE(IN(A, config.A), IN(rate_num, config.R.num),
                               IN(rate_den, config.R.den), IN(O_ack, config.O_ack),
                               IN(O_csi1, config.O_csi1), IN(O_csi2, config.O_csi2),
                               IN(alpha, config.alpha), IN(beta_ack, config.beta_ack),
                               IN(beta_csi1, config.beta_csi1), IN(beta_csi2, config.beta_csi2)),
                        config.grid);
    made->scheduled = config.grid.N_prb <= NR_WIDEST_CARRIER && config.grid.Qm > 1 &&
                      (!config.A || config.A == size_of_grid(config.grid, config.R));
    return true;
}

/* For a run of settings that crosses the domain's edge: control that has no room, or a size whose
 * blocks would be unequal. */
static void add_if_it_fits(builder *build, const char *why, nr_ulsch_config config) {
    sample made;
    if (sample_of(build->op, config, &made)) {
        add(build, why, made);
    }
}

static void add_config(builder *build, const char *why, nr_ulsch_config config) {
    nr_ulsch_shares G;
    ANSWERED(nr_ulsch_sizes, &build->pool, &config, &G);
    add_if_it_fits(build, why, config);
}

static nr_ulsch_config granted(int64_t line, int64_t N_prb, int64_t dmrs, int64_t dmrs_re,
                               int64_t N_L) {
    nr_mcs mcs = nr_mcs_line(line);
    nr_ulsch_config config = {.grid = {N_prb, pattern(dmrs), dmrs_re, mcs.Qm, N_L},
                              .R = {mcs.rate_num, NR_MCS_RATE_DEN},
                              .alpha = 1000,
                              .beta_ack = 4000,
                              .beta_csi1 = 2000,
                              .beta_csi2 = 2500};
    config.A = size_of_grid(config.grid, config.R);
    return config;
}

static nr_ulsch_config carrying(nr_ulsch_config config, int64_t ack, int64_t csi1, int64_t csi2) {
    config.O_ack = ack;
    config.O_csi1 = csi1;
    config.O_csi2 = csi2;
    return config;
}

#define ONE_OF(stream, array) (array)[random_between(stream, 0, (int64_t)COUNT_OF(array) - 1)]

static nr_ulsch_config draw_config(random_stream *stream, int64_t line, int64_t N_prb) {
    static const int64_t losses[] = {4, 6, 8, 12};
    int64_t dmrs = random_between(stream, 0, COUNT_OF(PATTERNS) - 1);
    bool has_data = random_next(stream) % 5;
    int64_t dmrs_re = has_data ? ONE_OF(stream, losses) : 12;
    int64_t N_L = random_next(stream) % 2 ? 1 : random_between(stream, 2, 4);
    nr_ulsch_config config = granted(line, N_prb, dmrs, dmrs_re, N_L);
    config.A *= has_data;
    int64_t most = min_of(40 * N_prb, 1706);
    config.O_ack =
        random_next(stream) % 2 ? random_between(stream, 0, 3) : draw_up_to(stream, 0, most);
    config.O_csi1 = random_next(stream) % 4 ? draw_up_to(stream, 1, most) : 0;
    config.O_csi2 = config.O_csi1 && random_next(stream) % 2 ? draw_up_to(stream, 1, most) : 0;
    config.alpha = ONE_OF(stream, ALPHAS);
    config.beta_ack = ONE_OF(stream, ACK_BETAS);
    config.beta_csi1 = ONE_OF(stream, CSI_BETAS);
    config.beta_csi2 = ONE_OF(stream, CSI_BETAS);
    return config;
}

/* What both rows get: each kind of content, with and without data, and each cap. */
static void add_contents(builder *build) {
    for (int64_t i = 0; i < 12 * (int64_t)COUNT_OF(PATTERNS); i++) {
        nr_ulsch_config config = carrying(granted(i % 29, 1 + i % 3, i / 12, i % 5 ? 12 : 6, 1),
                                          i % 4, i / 4 % 3 ? 7 : 0, i / 4 % 3 == 2 ? 13 : 0);
        add_config(build, WHY_SCHEDULED, config);
        config.A = 0;
        config.grid.dmrs_re = 12;
        add_if_it_fits(build, WHY_SCHEDULED, config);
    }
    static const int64_t contents[][3] = {{1, 0, 0},  {30, 0, 0}, {0, 60, 0},
                                          {2, 60, 0}, {3, 60, 0}, {2, 4, 60},
                                          {3, 4, 60}, {20, 4, 0}, {20, 4, 4}};
    /* With 48 and 72 elements, the caps have fractions below and above one half. */
    for (size_t i = 0; i < 16 * COUNT_OF(contents); i++) {
        const int64_t *O = contents[i / 16];
        nr_ulsch_config config =
            carrying(granted(2, 1, i / 8 % 2 ? 2 : 9, 12, 1), O[0], O[1], O[2]);
        config.alpha = ALPHAS[i % 4];
        config.beta_ack = O[0] == 1 ? 126000 : 2000;
        config.A *= i / 4 % 2 == 0;
        add_if_it_fits(build, WHY_CAP, config);
    }
    /* The seed must not decide which cases there are. */
    random_stream stream = random_for(0, "nr.ulsch");
    for (int64_t i = 0; i < (gives_sizes_only(build) ? 600 : NR_MCS_LINES); i++) {
        int64_t N_prb = draw_up_to(&stream, 1, gives_sizes_only(build) ? NR_WIDEST_CARRIER : 4);
        add_if_it_fits(build, WHY_SCHEDULED, draw_config(&stream, i % NR_MCS_LINES, N_prb));
    }
}

static nr_ulsch_config worked(void) {
    nr_ulsch_config config = carrying(granted(5, 1, 0, 12, 1), 1, 4, 0);
    config.beta_csi2 = 2000;
    return config;
}

/* Each size of a block that changes C K, with control so long that the change shows. */
static void add_segmentations(builder *build) {
    for (int64_t line = 0; line < 29; line += line ? 19 : 9) {
        nr_ulsch_config config = carrying(granted(line, 270, 3, 12, 1), 0, 11, 0);
        config.beta_csi1 = 1125;
        int64_t last = 0;
        for (int64_t A = 1; A <= 5 * 8424; A++) {
            int64_t bg = A <= 292 || line == 0 || (A <= 3824 && line == 9) ? 2 : 1;
            nr_transport_sizes sizes = nr_blocks_of(A, bg);
            if (sizes.C * sizes.K != last && sizes.C <= 5) {
                config.O_csi1 = max_of(1, min_of(A / 2, 1706));
                for (config.A = max_of(A - sizes.C, 1); config.A < A + sizes.C; config.A++) {
                    add_if_it_fits(build, WHY_TABLE_ENTRY, config);
                }
            }
            last = sizes.C * sizes.K;
        }
    }
}

static void plan_sizes(builder *build) {
    add_config(build, WHY_EXAMPLE, worked());
    nr_ulsch_config capped = carrying(worked(), 3, 11, 0);
    capped.beta_csi1 = 20000;
    add_config(build, WHY_CAP, capped);
    add_contents(build);
    static const int64_t lengths[] = {2, 3, 11, 12, 19, 20, 359, 360, 1012, 1013, 1706};
    for (size_t i = 0; i < 2 * COUNT_OF(lengths); i++) {
        int64_t O = lengths[i / 2];
        nr_ulsch_config config = granted(9, 106, 4, 12, 1);
        config.A *= (int64_t)i % 2;
        add_config(build, WHY_THRESHOLD, carrying(config, O, 5, 0));
        add_config(build, WHY_THRESHOLD, carrying(config, 4, O, 5));
        add_config(build, WHY_THRESHOLD, carrying(config, 4, 5, O));
    }
    for (size_t i = 0; i < COUNT_OF(CSI_BETAS); i++) {
        nr_ulsch_config config = carrying(granted(4, 273, 3, 6, 1), 100, 200, 300);
        config.beta_ack = ACK_BETAS[i % COUNT_OF(ACK_BETAS)];
        config.beta_csi1 = CSI_BETAS[i];
        config.beta_csi2 = CSI_BETAS[COUNT_OF(CSI_BETAS) - 1 - i];
        add_config(build, WHY_TABLE_ENTRY, config);
    }
    /* Without data and at rate 1/2, every beta of whole units gives whole elements. */
    for (int64_t Qm = 1; Qm <= 2; Qm++) {
        nr_ulsch_config config = carrying(granted(0, NR_MAX_PRB, 3, 12, 1), 4, 8, 4);
        config.A = 0;
        config.R.num = NR_MCS_RATE_DEN / 2;
        config.grid.Qm = Qm;
        add_config(build, WHY_EXACT_FIT, config);
    }
    /* Either side of the rates at which the graph changes. */
    static const int64_t rates[] = {511, 512, 513, 1365, 1366, 1372, 1373};
    for (size_t i = 0; i < 2 * COUNT_OF(rates); i++) {
        nr_ulsch_config config = carrying(granted(0, NR_MAX_PRB, 3, 12, 1), 40, 50, 0);
        config.R.num = rates[i / 2];
        config.A = i % 2 ? 1032 : 4104;
        add_config(build, WHY_THRESHOLD, config);
    }
    add_config(build, WHY_LARGE,
               carrying(granted(56, NR_WIDEST_CARRIER, 3, 12, 4), 1706, 1706, 1706));
    static const int64_t edges[] = {176, 544, 624, 632, 3824, 256 * 3816 - 25};
    for (size_t i = 0; i < 2 * COUNT_OF(edges); i++) {
        nr_ulsch_config config = carrying(granted(0, NR_MAX_PRB, 3, 12, 1), 0, 100, 0);
        config.A = edges[i / 2] + (int64_t)i % 2;
        add_if_it_fits(build, WHY_THRESHOLD, config);
    }
    add_segmentations(build);
}

/* Counts are in elements, and the data takes what is left. */
static sample filled(nr_pusch_grid grid, int64_t reserved, int64_t ack, int64_t csi1,
                     int64_t csi2) {
    nr_pusch_elements all;
    ANSWERED(nr_pusch_elements_of, NULL, &grid, &all);
    int64_t sch = all.start[all.symbols] - (reserved ? 0 : ack) - csi1 - csi2;
    int64_t bits = all.element_bits;
    return streams(
        (nr_ulsch_shares){sch * bits, ack * bits, reserved * bits, csi1 * bits, csi2 * bits}, grid);
}

static void plan_multiplex(builder *build) {
    add_positions(build, filled(worked().grid, 5, 3, 5, 0));
    nr_pusch_grid grid = {1, pattern(9), 6, 2, 1};
    add_positions(build, filled(grid, 14, 9, 7, 20));
    add_positions(build, filled(grid, 0, 17, 15, 9));
    /* Each count from a sparse spread, through d = 1 and a full symbol, to beyond the next DMRS. */
    for (int64_t n = 1; n <= 38; n++) {
        add(build, WHY_SPREAD, filled(grid, 0, n, 0, 0));
        add(build, WHY_SPREAD, filled(grid, n, (n + 1) / 2, 0, 0));
        add(build, WHY_SPREAD, filled(grid, 5, 3, n, 0));
        add(build, WHY_SPREAD, filled(grid, n % 2 ? 0 : 7, 5, 3, n));
    }
    add_contents(build);
    for (int64_t Qm = 1; Qm <= 8; Qm += Qm == 1 ? 1 : 2) {
        for (int64_t N_L = 1; N_L <= 4; N_L++) {
            add(build, WHY_SPREAD,
                filled((nr_pusch_grid){2, pattern(8), 4 * (1 + N_L % 3), Qm, N_L}, 9, 5, 31, 50));
        }
    }
    add_change_of_setting(build, filled(grid, 6, 3, 5, 0), "G_reserved", 18);
    add(build, WHY_LARGE,
        filled((nr_pusch_grid){NR_MAX_PRB, pattern(4), 6, 2, 1}, 0, 3400, 300, 7));
}

static bool draw_case(const operation *op, random_stream *stream, sample *wanted) {
    int64_t line = random_between(stream, 0, NR_MCS_LINES - 1);
    int64_t N_prb = draw_up_to(stream, 1, op == &OP_NR_ULSCH_SIZES ? NR_MAX_PRB : 32);
    return sample_of(op, draw_config(stream, line, N_prb), wanted);
}

/* Draws again while the control does not fit. */
static bool at_grant(const sweep_point *point, sample *wanted) {
    while (!sample_of(point->op, draw_config(point->stream, point->at[0], point->at[1]), wanted)) {
    }
    return true;
}

static bool at_counts(const sweep_point *point, sample *wanted) {
    int64_t ack = point->at[1];
    *wanted = filled((nr_pusch_grid){1, pattern(0), 6, 2, 1}, point->at[0] ? ack : 0,
                     point->at[0] ? (ack + 1) / 2 : ack, point->at[2], point->at[3]);
    return sample_number(wanted, "sch") >= 0;
}

/* clang-format off */
#define SIZES FOR(&OP_NR_ULSCH_SIZES)
#define MULTIPLEX FOR(&OP_NR_ULSCH_MULTIPLEX)
#define EVERY_COUNT AXES(INDEX(2), INDEX(25), INDEX(37), INDEX(37)), .make = at_counts, .skips_refused = true
#define COUNTS "every count of each kind of control in one PRB of four symbols"

static const case_plan PLANS[] = {
    {SIZES, .plan = plan_sizes, .draw = draw_case},
    {MULTIPLEX, .plan = plan_multiplex, .draw = draw_case},
};

static const sweep_part PARTS[] = {
    {SIZES, "mcs", "every line of the MCS tables at every N_prb, with 4 draws of the rest",
     AXES(INDEX(NR_MCS_LINES), FROM_TO(1, NR_WIDEST_CARRIER), INDEX(4)), .make = at_grant},
    {SIZES, "mcs-widely", "every line of the MCS tables at every N_prb, with 200 more draws of the rest",
     AXES(INDEX(NR_MCS_LINES), FROM_TO(1, NR_WIDEST_CARRIER), INDEX(200)), .make = at_grant, .level = SWEEP_EXHAUSTIVE},
    {MULTIPLEX, "mcs", "every line of the MCS tables at every N_prb to 52, with drawn control",
     AXES(INDEX(NR_MCS_LINES), FROM_TO(1, 52)), .make = at_grant},
    {MULTIPLEX, "count", COUNTS, EVERY_COUNT, .chunk_points = 8192},
    {MULTIPLEX, "mcs-widely", "every line of the MCS tables at every N_prb, with drawn control",
     AXES(INDEX(NR_MCS_LINES), FROM_TO(1, NR_WIDEST_CARRIER)), .make = at_grant, .level = SWEEP_EXHAUSTIVE},
    {MULTIPLEX, "positions", COUNTS, EVERY_COUNT, .payloads = PAYLOADS_SPELLING, .chunk_points = 4096,
     .level = SWEEP_EXHAUSTIVE},
};

static const explained_flag NOTES[] = {
    {WHY_CAP, "Control asks for more of the PUSCH than it may have: hunts the limits and their rounding."},
    {WHY_SPREAD, "One of a run of counts: hunts how control is spread over a symbol, and runs on to the next."},
};
/* clang-format on */

const case_family NR_PUSCH_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
