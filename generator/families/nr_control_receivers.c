/* Receiving NR's polar code, small blocks, and control and broadcast channels. */
#include "generator/builder.h"
#include "generator/families/nr_reception.h"
#include "operations/families/nr_polar.h"
#include "operations/families/nr_receivers.h"

enum { LEVELS = 5, LEVEL_BITS = 108, MOST_E = 8192, MOST_EDGE_E = 400, MOST_SMALL_E = 96 };

typedef struct {
    int64_t K, E;
    bool uplink;
} code;

/* Each N in each mode that it has, both sides of where they change, and the parity checks. */
static const code CODES[] = {
    {18, 21, true},    {18, 32, true},     {18, 36, true},    {19, 49, true},
    {19, 50, true},    {21, 48, true},     {22, 48, true},    {20, 209, true},
    {20, 210, true},   {23, 213, true},    {25, 64, true},    {25, 100, true},
    {31, 64, true},    {32, 80, true},     {40, 72, true},    {40, 73, true},
    {80, 144, true},   {81, 144, true},    {32, 600, true},   {33, 600, true},
    {64, 120, true},   {60, 210, true},    {60, 211, true},   {165, 396, true},
    {250, 400, true},  {274, 627, true},   {300, 900, true},  {523, 1024, true},
    {600, 800, true},  {1023, 1100, true}, {200, 2300, true}, {500, MOST_E, true},
    {36, 40, false},   {36, 108, false},   {64, 108, false},  {56, 864, false},
    {64, 216, false},  {100, 256, false},  {164, 216, false}, {164, 432, false},
    {140, 300, false}, {88, 1728, false}};

static sample of_code(const operation *op, code of) {
    return op == &OP_NR_POLAR_RATERECOVER
               ? SAMPLE(IN(soft, of.E), IN(K, of.K), IN(uplink, of.uplink))
               : SAMPLE(IN(K, of.K), IN(E, of.E), IN(uplink, of.uplink));
}

static bool add_edge(void *context, const test_case *edge, int edition, error_info *error) {
    (void)edition;
    (void)error;
    builder *build = context;
    const code of = {case_input(edge, "K"), case_input(edge, "E"), case_input(edge, "uplink")};
    const int64_t A = of.K - (!of.uplink ? 24 : of.K <= 25 ? 6 : 11);
    if (build->op == &OP_NR_DCI_DECODE && !of.uplink) {
        add(build, WHY_THRESHOLD, SAMPLE(IN(soft, of.E), IN(A, A), IN(rnti, 0x4601)));
    } else if (build->op == &OP_NR_UCI_DECODE && of.uplink) {
        add(build, WHY_THRESHOLD, SAMPLE(IN(soft, of.E), IN(A, A)));
    } else if (build->op == &OP_NR_POLAR_DECODE ||
               (build->op == &OP_NR_POLAR_RATERECOVER && of.E <= MOST_EDGE_E &&
                case_has_flag(edge, WHY_THRESHOLD))) {
        add(build, WHY_THRESHOLD, of_code(build->op, of));
    }
    return !build->failed;
}

/* A receiver must pick the same code as its sender, on both sides of every threshold. Clean words
 * pack well; the values of rate recovery do not, so it takes only the short ones. */
static void add_edges_of_construction(builder *build) {
    const generator_job job = {
        .seed = PUBLISHED_SEED, .edition = build->edition, .take = add_edge, .context = build};
    build->failed |= !generate_operation(&job, &OP_NR_POLAR_CONSTRUCT, build->error);
}

static void plan_recovery(builder *build) {
    add_edges_of_construction(build);
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        add(build, WHY_THRESHOLD, of_code(build->op, CODES[i]));
    }
}

static void plan_bare(builder *build) {
    add_edges_of_construction(build);
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        add_decoded_words(build, of_code(build->op, CODES[i]));
    }
}

/* Mostly at a rate of 1/4 or more, where the mode and N change. */
static int64_t draw_size(random_stream *stream, int64_t K) {
    return random_between(stream, K + 3, min_of(MOST_E, (random_next(stream) % 4 ? 4 : 16) * K));
}

static void draw_code_of(const operation *op, int64_t K, bool uplink, random_stream *stream,
                         sample *wanted) {
    *wanted = as_word(wanted->word, of_code(op, (code){K, draw_size(stream, K), uplink}));
}

static bool draw_code(const operation *op, random_stream *stream, sample *wanted) {
    const bool uplink = random_next(stream) % 3;
    const int64_t K = uplink ? draw_up_to(stream, 18, 1023) : random_between(stream, 36, 164);
    draw_code_of(op, K, uplink, stream, wanted);
    return true;
}

static bool sweep_code(const sweep_point *point, sample *wanted, bool uplink) {
    const int64_t K = point->at[0];
    wanted->word = (word_kind)(point->at[1] % DECODED_WORD_KINDS);
    draw_code_of(point->op, K, uplink, point->stream, wanted);
    return K <= 25 || K >= 31;
}

static bool sweep_uplink(const sweep_point *point, sample *wanted) {
    return sweep_code(point, wanted, true);
}

static bool sweep_downlink(const sweep_point *point, sample *wanted) {
    return sweep_code(point, wanted, false);
}

static sample small(int64_t A, int64_t Qm, int64_t E) {
    return SAMPLE(IN(soft, ceil_div(E, Qm) * Qm), IN(A, A), IN(Qm, Qm));
}

static void plan_small(builder *build) {
    for (size_t i = 0; i < 5; i++) {
        const int64_t Qm = NR_MODULATIONS[i];
        for (int64_t A = 1; A <= 11; A++) {
            const int64_t pattern = A > 2 ? 32 : A == 2 ? 3 * Qm : Qm;
            const int64_t sizes[] = {A > 2 ? 24 : pattern - 1, pattern, 2 * pattern + 1,
                                     4 * pattern};
            for (size_t k = 0; k < COUNT_OF(sizes) && (A <= 2 || (size_t)A % 5 == i); k++) {
                add_decoded_words(build, small(A, Qm, max_of(1, sizes[k])));
            }
        }
    }
    add_decoded_words(build, small(11, 2, 1440));
}

static bool draw_small(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const int64_t A = max_of(1, random_between(stream, 0, 11));
    const int64_t Qm = NR_MODULATIONS[random_between(stream, 0, 4)];
    *wanted = as_word(wanted->word, small(A, Qm, draw_up_to(stream, A, 256)));
    return true;
}

static bool sweep_small(const sweep_point *point, sample *wanted) {
    static const word_kind kinds[] = {WORD_CLEAN, WORD_SATURATED_LOW, WORD_NOISY};
    *wanted = as_word(kinds[point->at[3]], small(point->at[0], point->at[1], point->at[2]));
    return point->at[2] % point->at[1] == 0;
}

static void plan_uci(builder *build) {
    add_edges_of_construction(build);
    static const int64_t sizes[][2] = {
        {3, 16},     {4, 32},    {7, 48},      {11, 32},     {11, 100},    {12, 32},
        {12, 207},   {12, 208},  {16, 48},     {19, 64},     {19, 216},    {20, 64},
        {20, 96},    {29, 72},   {29, 73},     {64, 128},    {53, 120},    {100, 600},
        {154, 396},  {263, 627}, {359, 1088},  {360, 1087},  {360, 1088},  {361, 1088},
        {361, 1089}, {500, 700}, {1012, 1087}, {1013, 1600}, {1706, 2000}, {1705, 4200}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        add_decoded_words(build, SAMPLE(IN(soft, sizes[i][1]), IN(A, sizes[i][0])));
    }
    add_word(build, WORD_NOISY, SAMPLE(IN(soft, 2 * MOST_E), IN(A, 400)));
}

static void draw_uci_of(int64_t A, random_stream *stream, sample *wanted) {
    const int64_t K = A + (A <= 11 ? 0 : A <= 19 ? 6 : A < 360 ? 11 : 26);
    const int64_t E = draw_size(stream, K);
    /* An odd E in two blocks is advisory. */
    *wanted = WITH(*wanted, IN(soft, A < 360 ? E : E / 2 * 2), IN(A, A));
}

static bool draw_uci(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    draw_uci_of(draw_up_to(stream, 3, 1706), stream, wanted);
    return true;
}

static bool sweep_uci(const sweep_point *point, sample *wanted) {
    wanted->word = (word_kind)point->at[1];
    draw_uci_of(point->at[0], point->stream, wanted);
    return true;
}

static void plan_dci(builder *build) {
    add_edges_of_construction(build);
    static const int64_t sizes[] = {12, 40, 41, 64, 65, 128, 129, 140};
    static const int64_t identities[] = {0x4601, 0xffff, 0x8001, 0, 0xfffe, 0x1234, 0xa5c3};
    int64_t turn = 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        for (int64_t E = LEVEL_BITS << (sizes[i] > 65); E < LEVEL_BITS << LEVELS; E *= 2, turn++) {
            sample one = SAMPLE(IN(soft, E), IN(A, sizes[i]),
                                IN(rnti, identities[(size_t)turn % COUNT_OF(identities)]));
            add_decoded_words(build, one);
            add_word(build, turn % 2 ? WORD_WRONG_CRC : WORD_WRONG_RNTI, one);
            if (turn % 9 == 1) {
                add_refused_words(build, one);
            }
        }
    }
}

static bool draw_dci(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const int64_t A = random_between(stream, 12, 140);
    const int64_t E = random_next(stream) % 2 ? LEVEL_BITS << random_between(stream, 0, LEVELS - 1)
                                              : draw_size(stream, A + 24);
    *wanted = WITH(*wanted, IN(soft, E), IN(A, A), IN(rnti, random_between(stream, 0, 0xffff)));
    return true;
}

static bool sweep_dci(const sweep_point *point, sample *wanted) {
    const int64_t E = LEVEL_BITS << point->at[1];
    sample_set(wanted, "soft", E);
    sample_set(wanted, "rnti", random_between(point->stream, 0, 0xffff));
    wanted->word = (word_kind)point->at[2];
    return point->at[0] + 24 <= E;
}

static void plan_bch(builder *build) {
    static const int64_t bursts[] = {4, 8, 64};
    static const int64_t cells[] = {0, 1, 256, 500, 1007};
    for (size_t i = 0; i < COUNT_OF(bursts); i++) {
        for (size_t k = 0; k < COUNT_OF(cells); k++) {
            add_decoded_words(build, SAMPLE(IN(L_max, bursts[i]), IN(cell_id, cells[k])));
        }
        add_refused_words(build, SAMPLE(IN(L_max, bursts[i]), IN(cell_id, cells[2 * i])));
    }
}

static bool sweep_bch(const sweep_point *point, sample *wanted) {
    wanted->word = word_in_turn(point->serial);
    return true;
}

static bool sweep_bch_refusal(const sweep_point *point, sample *wanted) {
    wanted->word = point->serial % 2 ? WORD_WRONG_CRC : WORD_NOISE_ONLY;
    return true;
}

/* clang-format off */
#define POLAR FOR(&OP_NR_POLAR_RATERECOVER, &OP_NR_POLAR_DECODE)

static const case_plan PLANS[] = {
    {FOR(&OP_NR_POLAR_RATERECOVER), .plan = plan_recovery, .draw = draw_code},
    {FOR(&OP_NR_POLAR_DECODE), .plan = plan_bare, .draw = draw_code},
    {FOR(&OP_NR_SMALL_DECODE), .plan = plan_small, .draw = draw_small},
    {FOR(&OP_NR_UCI_DECODE), .plan = plan_uci, .draw = draw_uci},
    {FOR(&OP_NR_DCI_DECODE), .plan = plan_dci, .draw = draw_dci},
    {FOR(&OP_NR_BCH_DECODE), .plan = plan_bch},
};

static const sweep_part PARTS[] = {
    {POLAR, "uplink", "every K of the uplink, with 6 draws of E",
     AXES(SPAN(K, 18, 1023), INDEX(DECODED_WORD_KINDS)), .make = sweep_uplink},
    {POLAR, "downlink", "every K of the downlink, with 24 draws of E",
     AXES(SPAN(K, 36, 164), INDEX(4 * DECODED_WORD_KINDS)), .make = sweep_downlink},
    {FOR(&OP_NR_SMALL_DECODE), "size", "every A, Qm and E to 96, in the clean, saturated and noisy words that the witness allows",
     AXES(SPAN(A, 1, 11), VALUES(Qm, 1, 2, 4, 6, 8), SPAN(soft, 1, MOST_SMALL_E), INDEX(3)), .make = sweep_small},
    {FOR(&OP_NR_UCI_DECODE), "size", "every A with a drawn E, in " WITNESSED_WORDS,
     AXES(SPAN(A, 3, 1706), INDEX(DECODED_WORD_KINDS)), .make = sweep_uci},
    {FOR(&OP_NR_DCI_DECODE), "size", "every A at every aggregation level, in " WITNESSED_WORDS,
     AXES(SPAN(A, 12, 140), INDEX(LEVELS), INDEX(FIRM_WORD_KINDS)), .make = sweep_dci},
    {FOR(&OP_NR_BCH_DECODE), "cell", "every cell at every L_max, with the kinds of word taking turns",
     AXES(SPAN(cell_id, 0, 1007), VALUES(L_max, 4, 8, 64)), .make = sweep_bch},
    {FOR(&OP_NR_BCH_DECODE), "refusal", "every cell with a wrong CRC or with noise alone",
     AXES(SPAN(cell_id, 0, 1007)), .make = sweep_bch_refusal},
};
/* clang-format on */

const case_family NR_CONTROL_RECEIVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
