/* The polar code: its steps, and the control channels that are little more than it. */
#include "operations/families/nr_polar.h"
#include "generator/builder.h"
#include "generator/families/answered.h"
#include "model/nr/control_crc.h"
#include "model/polar/shape.h"
#include "operations/families/nr_control.h"

#define WHY_RANK "reliability"
#define WHY_PARITY_CHECK "parity-check"
#define WHY_TRIANGLE "triangle"

enum { DCI_CRC_BITS = 24, LEAST_DOWNLINK_K = 36, LEAST_E = 108, LEVELS = 5, EDGES = 50 };

static bool shape_of(polar_config config, polar_shape *shape) {
    error_info unused;
    return polar_shape_of(&(workspace){.error = &unused}, config, shape);
}

/* False where the row has no such code. A UCI is given as one block, or else as two. */
static bool sample_of(const operation *op, polar_config config, sample *made) {
    polar_shape shape;
    if (!shape_of(config, &shape)) {
        return false;
    }
    if (op == &OP_NR_DCI_ENCODE) {
        *made = SAMPLE(IN(data, config.K - DCI_CRC_BITS), IN(rnti, 0x4601), IN(E, config.E));
        return !config.uplink;
    }
    if (op == &OP_NR_UCI_ENCODE) {
        int64_t A = config.K - (shape.n_PC ? 6 : 11);
        int64_t C = nr_uci_layout(&NR_UCI_CRC, A, config.E).count;
        *made = SAMPLE(IN(data, C * A), IN(E, C * config.E));
        return config.uplink && C * A <= 1706;
    }
    *made = op == &OP_NR_POLAR_ENCODE      ? SAMPLE(IN(data, config.K))
            : op == &OP_NR_POLAR_RATEMATCH ? SAMPLE(IN(coded, shape.N), IN(K, config.K))
                                           : SAMPLE(IN(K, config.K));
    *made = WITH(*made, IN(E, config.E), IN(uplink, config.uplink));
    return true;
}

static void add_draws(builder *build, const char *why, polar_config config, int64_t draws) {
    sample made;
    for (int64_t i = 0; i < draws && sample_of(build->op, config, &made); i++) {
        made.inputs[0].detail = gives_sizes_only(build) ? 0 : i;
        add(build, why, made);
    }
}

/* On whichever link has it. */
static void add_code(builder *build, const char *why, int64_t K, int64_t E) {
    add_draws(build, why, (polar_config){K, E, true}, 1);
    add_draws(build, why, (polar_config){K, E, false}, 1);
}

/* Both sides of every E at which N, the mode, a barred range or a parity position may change. */
static int64_t edge(int64_t K, int64_t index) {
    int64_t N = 32 << index % 6;
    const int64_t of_length[] = {N - 1,         N,        N + 1, 9 * N / 8, 9 * N / 8 + 1,
                                 3 * N / 4 - 1, 3 * N / 4};
    const int64_t of_rate[] = {
        K + (K <= 25 ? 3 : 0), 16 * K / 9, 16 * K / 9 + 1, ceil_div(16 * K, 7) - 1,
        ceil_div(16 * K, 7),   K + 189,    K + 190,        POLAR_MAX_E};
    return index < 42 ? of_length[index / 6] : of_rate[index - 42];
}

static void add_shapes(builder *build) {
    static const int64_t sizes[] = {18, 21, 22, 25,  31,  32,  33,  36,  40,  63,  64,
                                    65, 80, 81, 126, 164, 252, 324, 504, 864, 1023};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        for (int64_t j = 0; j < EDGES; j++) {
            int64_t E = edge(sizes[i], j);
            if (E <= 5 * sizes[i] + 60 || (j >= 42 && (E < POLAR_MAX_E || i % 5 == 0))) {
                add_code(build, WHY_THRESHOLD, sizes[i], E);
            }
        }
    }
    /* Where the length turns on K, and where each of the barred ranges decides a position. */
    static const int64_t codes[][2] = {
        {32, 600},  {33, 600},  {64, 1100}, {65, 1100}, {19, 49},   {19, 50},   {32, 80},
        {165, 396}, {36, 288},  {36, 289},  {40, 511},  {40, 1023}, {100, 700}, {100, 800},
        {274, 627}, {280, 640}, {35, 80},   {42, 96},   {43, 99},   {70, 160},  {84, 192},
        {85, 195},  {140, 320}, {160, 370}, {168, 384}, {336, 768}, {337, 771}, {400, 915},
        {40, 97},   {40, 98},   {56, 193},  {56, 194}};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        add_draws(build, WHY_THRESHOLD, (polar_config){codes[i][0], codes[i][1], true}, 2);
        add_draws(build, WHY_THRESHOLD, (polar_config){codes[i][0], codes[i][1], false}, 2);
    }
    for (int64_t K = LEAST_DOWNLINK_K; K <= POLAR_MAX_INTERLEAVED; K++) {
        add_code(build, WHY_THRESHOLD, K, ceil_div(16 * K, 7));
    }
    for (int64_t K = 18; K <= 25; K++) {
        static const int64_t spare[] = {3, 14, 30, 46, 110, 189, 190};
        for (size_t i = 0; i < COUNT_OF(spare); i++) {
            add_draws(build, WHY_PARITY_CHECK, (polar_config){K, K + spare[i], true}, 3);
        }
    }
}

/* Data of ones lays bare the used positions, where a zero could move unseen. */
static void add_ones(builder *build, polar_config config) {
    sample made;
    if (!gives_sizes_only(build) && sample_of(build->op, config, &made)) {
        made.inputs[0].payload = PAYLOAD_ONES;
        add(build, WHY_RANK, made);
    }
}

/* Each K of each N puts the line between frozen and used positions at another rank. */
static void add_ranks(builder *build) {
    for (int64_t N = 32; N <= POLAR_MAX_N; N *= 2) {
        bool all = gives_sizes_only(build) || N == POLAR_MAX_N;
        for (int64_t K = N / 16 + 1; K <= N; K++) {
            if (all || K <= 64 || K == N) {
                add_draws(build, WHY_RANK, (polar_config){K, N, true}, 1);
                add_ones(build, (polar_config){K, N, true});
            }
        }
    }
}

static void add_triangles(builder *build) {
    static const int64_t sides[] = {7, 8, 9, 15, 16, 22, 23, 32, 45, 64, 127};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        for (int64_t more = -1; more <= 1; more++) {
            int64_t E = sides[i] * (sides[i] + 1) / 2 + more;
            add_draws(build, WHY_TRIANGLE, (polar_config){E < 100 ? 20 : 72, E, true}, 1);
        }
    }
}

/* Each size of DCI, or each `step`th, at each aggregation level that holds it. */
static void add_levels(builder *build, int64_t step) {
    for (int64_t K = LEAST_DOWNLINK_K; K <= POLAR_MAX_INTERLEAVED; K += step) {
        for (int64_t E = LEAST_E; E < LEAST_E << LEVELS; E *= 2) {
            add_draws(build, K < E ? WHY_SCHEDULED : WHY_THRESHOLD, (polar_config){K, E, false}, 1);
        }
    }
}

static sample usual(const operation *op, int64_t K, int64_t E, bool uplink) {
    sample made = {0};
    if (!sample_of(op, (polar_config){K, E, uplink}, &made)) {
        plan_refused(op->name, &(error_info){.text = "it has no such code"});
    }
    return made;
}

static void plan_code(builder *build) {
    if (gives_sizes_only(build)) {
        add(build, WHY_EXAMPLE, usual(build->op, 18, 32, true));
    } else {
        add(build, WHY_EXAMPLE,
            SAMPLE(IN(data, 18, PAYLOAD_NUMBER, 0x12348 >> 2), IN(E, 48), IN(uplink, 1)));
    }
    add_patterns(build, usual(build->op, 20, 60, true));
    add_patterns(build, usual(build->op, 64, 216, false));
    add_change_of_setting(build, usual(build->op, 64, 864, false), "uplink", 1);
    add_change_of_setting(build, usual(build->op, 64, 216, false), "E", 140);
    add_shapes(build);
    add_levels(build, 4);
    if (!gives_sizes_only(build)) {
        add_positions(build, usual(build->op, POLAR_MAX_INTERLEAVED, 216, false));
    }
    add_ranks(build);
}

static void plan_rate_matching(builder *build) {
    add_positions(build, usual(build->op, 18, 32, true));
    add_positions(build, usual(build->op, 40, 108, false));
    add_positions(build, usual(build->op, 64, 108, false));
    add_positions(build, usual(build->op, 56, 864, false));
    add_patterns(build, usual(build->op, 20, 60, true));
    add_change_of_setting(build, usual(build->op, 64, 216, false), "uplink", 1);
    add_change_of_setting(build, usual(build->op, 64, 216, false), "K", 120);
    add_shapes(build);
    add_triangles(build);
    add_levels(build, 16);
}

static void plan_interleaver(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 36, PAYLOAD_NUMBER, 0x123456789)));
    add_patterns(build, SAMPLE(IN(data, 56)));
    for (int64_t K = 1; K <= POLAR_MAX_INTERLEAVED; K++) {
        add(build, WHY_LENGTH, SAMPLE(IN(data, K)));
        add_positions(build, SAMPLE(IN(data, K)));
    }
}

static void plan_transform(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 32, PAYLOAD_NUMBER, 0x1234abcd)));
    for (int64_t N = 32; N <= POLAR_MAX_N; N *= 2) {
        add_patterns(build, SAMPLE(IN(data, N)));
        for (int64_t draw = 0; draw < 8; draw++) {
            add(build, WHY_LENGTH, SAMPLE(IN(data, N, .detail = draw)));
        }
        for (int64_t bit = 1; bit < N; bit = N == 32 ? bit + 1 : 2 * bit) {
            add(build, WHY_SINGLE_BIT, SAMPLE(IN(data, N, PAYLOAD_ONE_BIT, bit)));
        }
        add(build, WHY_SCHEDULED,
            sample_of_step(&OP_NR_POLAR_ENCODE, 0, usual(&OP_NR_POLAR_ENCODE, N * 5 / 8, N, true)));
    }
}

static void plan_dci(builder *build) {
    add(build, WHY_EXAMPLE,
        SAMPLE(IN(data, 12, PAYLOAD_NUMBER, 0x123), IN(rnti, 0x4601), IN(E, LEAST_E)));
    add_levels(build, 1);
    for (int64_t K = LEAST_DOWNLINK_K; K <= POLAR_MAX_INTERLEAVED; K++) {
        add_ones(build, (polar_config){K, 864, false});
    }
    add_positions(build, usual(build->op, POLAR_MAX_INTERLEAVED, 216, false));
    add_identities(build, usual(build->op, 64, LEAST_E, false), "rnti", 16);
    add_patterns(build, usual(build->op, 64, 216, false));
    add_patterns(build, WITH(usual(build->op, 65, 216, false), IN(rnti, 0)));
    add_patterns(build, usual(build->op, 164, 432, false));
    add_change_of_setting(build, usual(build->op, 63, 216, false), "rnti", 0xffff);
    add_change_of_setting(build, usual(build->op, 64, 216, false), "E", 432);
    add_shapes(build);
}

static void add_small_uci(builder *build) {
    for (int64_t A = 3; A <= 11; A++) {
        static const int64_t lengths[] = {1, 16, 31, 32, 33, 64, 100};
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            add(build, WHY_LENGTH, SAMPLE(IN(data, A), IN(E, lengths[i])));
        }
    }
    for (int64_t bit = 0; bit < 11; bit++) {
        add(build, WHY_SINGLE_BIT, SAMPLE(IN(data, 11, PAYLOAD_ONE_BIT, bit), IN(E, 32)));
    }
    add(build, WHY_LARGE, SAMPLE(IN(data, 11), IN(E, 65600)));
}

static void plan_uci(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 12, PAYLOAD_NUMBER, 0x123), IN(E, 48)));
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 20, PAYLOAD_NUMBER, 0x12345), IN(E, 64)));
    add_small_uci(build);
    static const int64_t sizes[] = {11, 12, 19, 20, 359, 360, 361, 1012, 1013, 1014, 1705, 1706};
    static const int64_t lengths[] = {1087, 1088, 1089, 1090, 2048, 2304, 8192, 16384};
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(lengths); i++) {
        int64_t A = sizes[i / COUNT_OF(lengths)];
        int64_t E = lengths[i % COUNT_OF(lengths)];
        if (E >= A + 24 && (E <= POLAR_MAX_E || A >= 360)) {
            add(build, WHY_THRESHOLD, SAMPLE(IN(data, A), IN(E, E)));
        }
    }
    for (int64_t A = 362; A <= 378; A++) {
        add(build, A % 2 ? WHY_FILLERS : WHY_LENGTH, SAMPLE(IN(data, A), IN(E, 1088)));
    }
    static const int64_t patterned[] = {16, 19, 24, 361, 368};
    for (size_t i = 0; i < COUNT_OF(patterned); i++) {
        add_patterns(build, SAMPLE(IN(data, patterned[i]), IN(E, patterned[i] < 360 ? 96 : 1088)));
    }
    add_change_of_setting(build, SAMPLE(IN(data, 400), IN(E, 1086)), "E", 1088);
    add_shapes(build);
    add_triangles(build);
    add_ranks(build);
}

static bool is_level(int64_t K, int64_t E) {
    int64_t level = E / LEAST_E;
    return K < E && E % LEAST_E == 0 && level < 1 << LEVELS && (level & (level - 1)) == 0;
}

static bool code_is_scheduled(const test_case *item) {
    int64_t K = case_input(item, item->op == &OP_NR_POLAR_ENCODE ? "data" : "K");
    int64_t E = case_input(item, "E");
    /* From that E on a long UCI is split, and no half is longer than 864 bits. */
    return case_input(item, "uplink")
               ? E % 2 == 0 && 5 * K <= 4 * E && (E < NR_UCI_CRC.split_from_E || K <= 864)
               : is_level(K, E);
}

static bool interleaver_is_scheduled(const test_case *item) {
    return case_input(item, "data") >= LEAST_DOWNLINK_K;
}

static bool dci_is_scheduled(const test_case *item) {
    return is_level(case_input(item, "data") + DCI_CRC_BITS, case_input(item, "E"));
}

static bool uci_is_scheduled(const test_case *item) {
    int64_t A = case_input(item, "data");
    int64_t E = case_input(item, "E");
    int64_t C = nr_uci_layout(&NR_UCI_CRC, A, E).count;
    int64_t K = ceil_div(A, C) + (A <= 11 ? 0 : A <= 19 ? 6 : 11);
    return E % 2 == 0 && 5 * K <= 4 * (E / C);
}

static bool draw_code(const operation *op, random_stream *stream, sample *wanted) {
    bool uplink = random_next(stream) % 2;
    int64_t K = uplink ? draw_up_to(stream, 18, 1023) : random_between(stream, 36, 164);
    return sample_of(op, (polar_config){K, draw_up_to(stream, K, POLAR_MAX_E), uplink}, wanted);
}

static bool draw_length(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    sample_set(wanted, "data", 32 << random_between(stream, 0, 5));
    return true;
}

static bool at_edge(const sweep_point *point, sample *wanted) {
    polar_config config = {point->at[1], edge(point->at[1], point->at[2]), point->at[0]};
    return sample_of(point->op, config, wanted);
}

static bool at_code(const sweep_point *point, sample *wanted) {
    return sample_of(point->op, (polar_config){point->at[1], point->at[2], point->at[0]}, wanted);
}

static bool at_half_rate(const sweep_point *point, sample *wanted) {
    return sample_of(point->op, (polar_config){point->at[1], 2 * point->at[1], point->at[0]},
                     wanted);
}

static bool at_level(const sweep_point *point, sample *wanted) {
    bool exists =
        sample_of(point->op, (polar_config){point->at[0], LEAST_E << point->at[1], false}, wanted);
    if (exists && point->op == &OP_NR_DCI_ENCODE) {
        draw_input(point->op, "rnti", point->stream, wanted);
    }
    return exists;
}

static bool at_coded_size(const sweep_point *point, sample *wanted) {
    int64_t K = max_of(18, min_of(point->serial / 3, 200));
    return sample_of(point->op, (polar_config){K > 25 ? max_of(K, 31) : K, point->serial, true},
                     wanted);
}

/* clang-format off */
#define CONSTRUCT &OP_NR_POLAR_CONSTRUCT
#define ENCODE &OP_NR_POLAR_ENCODE
#define MATCH &OP_NR_POLAR_RATEMATCH
#define DCI &OP_NR_DCI_ENCODE
#define UCI &OP_NR_UCI_ENCODE
#define EVERY_K INDEX(2), FROM_TO(18, 1023)
#define EVERY_N VALUES(data, 32, 64, 128, 256, 512, 1024)
#define AT_EDGES "every K on both sides of each E where the length or the mode changes"

static const case_plan PLANS[] = {
    {FOR(CONSTRUCT, ENCODE), .plan = plan_code, .scheduled = code_is_scheduled, .draw = draw_code},
    {FOR(MATCH), .plan = plan_rate_matching, .scheduled = code_is_scheduled, .draw = draw_code},
    {FOR(&OP_NR_POLAR_INTERLEAVE), .plan = plan_interleaver, .scheduled = interleaver_is_scheduled},
    {FOR(&OP_NR_POLAR_TRANSFORM), .plan = plan_transform, .draw = draw_length},
    {FOR(DCI), .plan = plan_dci, .scheduled = dci_is_scheduled},
    {FOR(UCI), .plan = plan_uci, .scheduled = uci_is_scheduled},
};

static const sweep_part PARTS[] = {
    {FOR(CONSTRUCT, ENCODE, MATCH, DCI, UCI), "edge", AT_EDGES, AXES(EVERY_K, INDEX(EDGES)),
     .make = at_edge, .chunk_points = 4096},
    {FOR(CONSTRUCT, ENCODE, MATCH, DCI), "level", "every size of DCI at every aggregation level that holds it",
     AXES(FROM_TO(LEAST_DOWNLINK_K, POLAR_MAX_INTERLEAVED), INDEX(LEVELS)), .make = at_level},
    {FOR(MATCH, UCI), "triangle", "every E of one uplink block", 21, POLAR_MAX_E, .make = at_coded_size},
    {FOR(UCI), "size", "every A at E = 2048", 3, 1706, .varies = "data", FIXED(IN(E, 2048))},
    {FOR(DCI), "rnti", "every rnti", 0, 65535, .varies = "rnti", FIXED(IN(data, 39), IN(E, LEAST_E)),
     .chunk_points = 16384, .level = SWEEP_EXHAUSTIVE},
    {FOR(&OP_NR_POLAR_INTERLEAVE), "positions", "every K", 1, POLAR_MAX_INTERLEAVED, .varies = "data",
     .payloads = PAYLOADS_SPELLING},
    {FOR(&OP_NR_POLAR_TRANSFORM), "basis", "every N", AXES(EVERY_N), .payloads = PAYLOADS_BASIS},
    {FOR(CONSTRUCT, DCI), "code", "every K at every E to 1,153, beyond which no code changes",
     AXES(EVERY_K, FROM_TO(21, 1153)), .make = at_code, .level = SWEEP_EXHAUSTIVE},
    {FOR(ENCODE), "basis", "every K at E = 2K", AXES(EVERY_K), .make = at_half_rate,
     .payloads = PAYLOADS_BASIS, .chunk_points = 16, .level = SWEEP_EXHAUSTIVE},
    {FOR(MATCH), "positions", AT_EDGES, AXES(EVERY_K, INDEX(EDGES)), .make = at_edge,
     .payloads = PAYLOADS_SPELLING, .chunk_points = 1024, .level = SWEEP_EXHAUSTIVE},
};

static const explained_flag NOTES[] = {
    {WHY_RANK, "One K of a run at one N: hunts a wrong entry of the polar reliability order."},
    {WHY_PARITY_CHECK, "A polar code with parity-check bits: hunts their places and values."},
    {WHY_TRIANGLE, "E fills the uplink's triangular interleaver, or is one away from it."},
};
/* clang-format on */

const case_family NR_POLAR_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
