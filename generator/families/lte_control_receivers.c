/* Receiving LTE's tail-biting and block codes, and the channels that use them. */
#include "generator/builder.h"
#include "generator/families/reception.h"
#include "model/conv/encoder.h"
#include "operations/families/lte_receivers.h"

enum { LONGEST_DRAWN = 160, LONGEST_BLOCK_CODED = 11, SOME_RNTI = 0x4601 };

/* Another payload and other noise, in the same configuration. */
static sample redrawn(sample config, int64_t draw) {
    config.inputs[0].detail = draw;
    return config;
}

static void add_draws(builder *build, sample config, int64_t draws) {
    for (int64_t draw = 0; draw < draws; draw++) {
        add_decoded_words(build, redrawn(config, draw));
    }
}

static void plan_recovery(builder *build) {
    for (int64_t D = CONV_MEMORY; D <= 72; D++) {
        add(build, WHY_LENGTH, SAMPLE(IN(soft, 3 * D - 1 + D % 3), IN(D, D)));
    }
    static const int64_t lengths[] = {1, 42, 43, 44, 72, 128, 129, 130, 144, 288, 576};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        add(build, WHY_THRESHOLD, SAMPLE(IN(soft, lengths[i]), IN(D, 43)));
    }
    add(build, WHY_SEQUENCE, SAMPLE(IN(soft, 200), IN(D, 64)));
    add(build, WHY_SEQUENCE, SAMPLE(IN(soft, 72), IN(D, 56)));
    add(build, WHY_LENGTH, SAMPLE(IN(soft, 1920), IN(D, 40)));
    add(build, WHY_LENGTH, SAMPLE(IN(soft, 1600), IN(D, 50)));
    add(build, WHY_LARGE, SAMPLE(IN(soft, 1400), IN(D, 257)));
    add(build, WHY_LARGE, SAMPLE(IN(soft, 65700), IN(D, 2049)));
}

static bool draw_recovery(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const int64_t D = draw_up_to(stream, CONV_MEMORY, 4 * (int64_t)LONGEST_DRAWN);
    *wanted = SAMPLE(IN(soft, draw_up_to(stream, 1, 24 * D)), IN(D, D));
    return true;
}

static bool sweep_recovery(const sweep_point *point, sample *wanted) {
    const int64_t D = point->at[0], turns = point->at[1];
    sample_set(wanted, "soft", 3 * D * turns + random_between(point->stream, 1, 3 * D));
    return true;
}

static sample bare(int64_t K) {
    return SAMPLE(IN(d0, K), IN(d1, K), IN(d2, K));
}

static void plan_bare(builder *build) {
    for (int64_t K = CONV_MEMORY; K <= 96; K++) {
        add_word_or_clean(build, word_in_turn(K), bare(K));
    }
    static const int64_t sizes[] = {20, 40, 43, 50, 64, 129, 257};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        add_draws(build, bare(sizes[i]), 2);
    }
    add_word_or_clean(build, WORD_SATURATED_LOW, bare(1025));
    add_word_or_clean(build, WORD_NOISY, bare(1025));
}

static bool draw_bare(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    *wanted = as_word(wanted->word, bare(draw_up_to(stream, CONV_MEMORY, LONGEST_DRAWN)));
    return true;
}

static bool sweep_bare(const sweep_point *point, sample *wanted) {
    *wanted = as_word((word_kind)point->at[1], bare(point->at[0]));
    return true;
}

static sample broadcast(const operation *op, bool extended) {
    return op == &OP_LTE_NPBCH_DECODE
               ? SAMPLE(IN(soft, 1600))
               : SAMPLE(IN(soft, extended ? 1728 : 1920), IN(extended, extended));
}

/* The ports are drawn with the payload, so there are enough words for each. */
static void plan_broadcast(builder *build) {
    for (int64_t draw = 0; draw < 12; draw++) {
        const sample one = redrawn(broadcast(build->op, draw % 2), draw);
        if (draw < 4) {
            add_decoded_words(build, one);
        }
        add_word(build, WORD_CLEAN, one);
        add_word(build, WORD_WRONG_CRC, one);
    }
    add_refused_words(build, broadcast(build->op, false));
}

static bool draw_broadcast(const operation *op, random_stream *stream, sample *wanted) {
    *wanted = as_word(wanted->word, broadcast(op, random_next(stream) % 2));
    return true;
}

static sample dci(int64_t A, int64_t E, int64_t rnti, int64_t antenna) {
    return SAMPLE(IN(soft, E), IN(A, A), IN(rnti, rnti), IN(antenna, antenna));
}

static void plan_dci(builder *build) {
    for (int64_t A = 1; A <= 72; A++) {
        const int64_t E = INT64_C(72) << max_of(A % 4, A > 28),
                      rnti = (int64_t)(hash_mix((uint64_t)A) >> 48);
        add_word_or_clean(build, word_in_turn(A), dci(A, E, rnti, A % 5 == 0));
    }
    for (int64_t E = 72; E <= 576; E *= 2) {
        for (int64_t antenna = 0; antenna < 2; antenna++) {
            const sample one = dci(24 + 3 * antenna, E, SOME_RNTI, antenna);
            add_decoded_words(build, one);
            add_refused_words(build, one);
            add_word(build, WORD_WRONG_CRC, redrawn(one, 1));
            add_word(build, WORD_WRONG_RNTI, redrawn(one, 1));
        }
    }
    for (int bit = -1; bit <= 16; bit++) {
        add(build, WHY_IDENTITY,
            dci(21, 72,
                bit < 0     ? 0
                : bit == 16 ? 0xffff
                            : INT64_C(1) << bit,
                bit % 2 != 0));
    }
    add_draws(build, dci(37, 72, SOME_RNTI, 0), 3);
    add(build, WHY_LARGE, dci(257, 1152, SOME_RNTI, 0));
}

static bool draw_dci(const operation *op, random_stream *stream, sample *wanted) {
    const int64_t A = draw_up_to(stream, 1, LONGEST_DRAWN);
    const int64_t E = random_next(stream) % 2 ? INT64_C(72) << random_between(stream, 0, 3)
                                              : random_between(stream, A + 16, 12 * (A + 16));
    *wanted = as_word(wanted->word, SAMPLE(IN(soft, E), IN(A, A)));
    return draw_the_rest(op, stream, wanted);
}

static bool sweep_dci(const sweep_point *point, sample *wanted) {
    wanted->word = (word_kind)point->at[2];
    return draw_the_rest(point->op, point->stream, wanted);
}

/* A word's value is drawn, so there are enough of them for each. */
static void plan_indicator(builder *build) {
    add_draws(build, SAMPLE(IN(soft, build->op->inputs.items[0].min)), 16);
}

/* Only noise tells a soft decoder of these from a majority vote, and seldom. */
static bool draw_indicator(const operation *op, random_stream *stream, sample *wanted) {
    wanted->word = random_next(stream) % 8 ? WORD_NOISY : wanted->word;
    return draw_the_rest(op, stream, wanted);
}

static sample coded(int64_t O, int64_t E) {
    return SAMPLE(IN(soft, E), IN(O, O));
}

static void plan_rm20(builder *build) {
    for (int64_t O = 1; O <= 13; O++) {
        add_draws(build, coded(O, 20), O < 11 ? 2 : 5);
    }
}

static void plan_rm32(builder *build) {
    static const int64_t lengths[] = {24, 32, 33, 48, 64, 100, 128};
    for (int64_t O = 1; O <= LONGEST_BLOCK_CODED; O++) {
        add_decoded_words(build, coded(O, 32));
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            add_word_or_clean(build, i % 2 ? WORD_NOISY : word_in_turn(O + (int64_t)i),
                              coded(O, lengths[i]));
        }
    }
    add_draws(build, coded(LONGEST_BLOCK_CODED, 48), 3);
    add_draws(build, coded(LONGEST_BLOCK_CODED, 128), 3);
    add_draws(build, coded(LONGEST_BLOCK_CODED, 1300), 2);
}

static void plan_cqi(builder *build) {
    plan_rm32(build);
    for (int64_t O = LONGEST_BLOCK_CODED + 1; O <= 66; O++) {
        add_word_or_clean(build, word_in_turn(O), coded(O, (O + 8) * (2 + O % 4) + O % 7));
    }
    for (int64_t O = 72; O <= 136; O += 8) {
        add(build, WHY_STRIDE, coded(O, 3 * O));
    }
    add_draws(build, coded(12, 60), 2);
    add_draws(build, coded(40, 80), 2);
    add_decoded_words(build, coded(20, 330));
    add_decoded_words(build, coded(57, 1320));
    add(build, WHY_LARGE, coded(260, 900));
}

/* Of the block codes, and of CQI. */
static bool draw_report(const operation *op, random_stream *stream, sample *wanted) {
    const field *sizes = op->inputs.items;
    const int64_t O = draw_up_to(stream, 1, min_of(sizes[1].max, LONGEST_DRAWN));
    const int64_t E =
        sizes[0].min == sizes[0].max ? sizes[0].min : draw_up_to(stream, O + 8, 20 * (O + 8));
    *wanted = as_word(wanted->word, coded(O, E));
    return true;
}

static bool sweep_report(const sweep_point *point, sample *wanted) {
    const int64_t O = point->at[0];
    wanted->word = (word_kind)point->at[2];
    sample_set(wanted, "soft",
               random_between(point->stream, O + 16, (2 + point->at[1]) * (O + 16)));
    return true;
}

static bool sweep_kind(const sweep_point *point, sample *wanted) {
    wanted->word = (word_kind)point->at[0];
    return true;
}

static bool sweep_bch(const sweep_point *point, sample *wanted) {
    *wanted = as_word((word_kind)point->at[0], broadcast(point->op, point->at[1] % 2));
    return true;
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_LTE_CONV_RATERECOVER), .plan = plan_recovery, .draw = draw_recovery},
    {FOR(&OP_LTE_CONV_DECODE), .plan = plan_bare, .draw = draw_bare},
    {FOR(&OP_LTE_BCH_DECODE, &OP_LTE_NPBCH_DECODE), .plan = plan_broadcast, .draw = draw_broadcast},
    {FOR(&OP_LTE_DCI_DECODE), .plan = plan_dci, .draw = draw_dci},
    {FOR(&OP_LTE_CFI_DECODE, &OP_LTE_HI_DECODE), .plan = plan_indicator, .draw = draw_indicator},
    {FOR(&OP_LTE_RM32_DECODE), .plan = plan_rm32, .draw = draw_report},
    {FOR(&OP_LTE_RM20_DECODE), .plan = plan_rm20, .draw = draw_report},
    {FOR(&OP_LTE_CQI_DECODE), .plan = plan_cqi, .draw = draw_report},
};

#define DECODED INDEX(DECODED_WORD_KINDS)
#define FIRM INDEX(FIRM_WORD_KINDS)

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_CONV_RATERECOVER), "size", "every D to 600, with a drawn E in each of the buffer's first four turns",
     AXES(SPAN(D, CONV_MEMORY, 600), INDEX(4)), .make = sweep_recovery},
    {FOR(&OP_LTE_CONV_DECODE), "size", "every K to 260, in " WITNESSED_WORDS,
     AXES(FROM_TO(CONV_MEMORY, 260), DECODED), .make = sweep_bare},
    {FOR(&OP_LTE_BCH_DECODE, &OP_LTE_NPBCH_DECODE), "drawn", "128 draws of " WITNESSED_WORDS,
     AXES(FIRM, INDEX(128)), .make = sweep_bch},
    {FOR(&OP_LTE_DCI_DECODE), "size", "every A to 128 at every aggregation level, in " WITNESSED_WORDS,
     AXES(SPAN(A, 1, 128), VALUES(soft, 72, 144, 288, 576), FIRM), .make = sweep_dci},
    {FOR(&OP_LTE_CFI_DECODE, &OP_LTE_HI_DECODE), "drawn", "128 draws of " WITNESSED_WORDS,
     AXES(DECODED, INDEX(128)), .make = sweep_kind},
    {FOR(&OP_LTE_RM32_DECODE), "size", "every O at every E to 130, in " WITNESSED_WORDS,
     AXES(DECODED, SPAN(O, 1, LONGEST_BLOCK_CODED), SPAN(soft, 1, 130)), .make = sweep_kind},
    {FOR(&OP_LTE_RM20_DECODE), "size", "every O, with 64 draws of " WITNESSED_WORDS,
     AXES(DECODED, SPAN(O, 1, 13), INDEX(64)), .make = sweep_kind},
    {FOR(&OP_LTE_CQI_DECODE), "size", "every O to 128 at six drawn E, in " WITNESSED_WORDS,
     AXES(SPAN(O, 1, 128), INDEX(6), DECODED), .make = sweep_report},
};
/* clang-format on */

const case_family LTE_CONTROL_RECEIVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
