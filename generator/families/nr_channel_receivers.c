/* Receiving NR's shared channels: demultiplexing, decoding and combining. */
#include "generator/builder.h"
#include "generator/families/answered.h"
#include "generator/families/nr_reception.h"
#include "generator/families/schedule.h"
#include "model/nr/pusch_grid.h"
#include "model/nr/segmentation.h"
#include "operations/families/nr_receivers.h"

enum {
    MOST_SCHEDULED_SIZES = 1024,
    EVERY_SIZE_UP_TO = 40000,
    SIZES_APART = 16,
    DRAWN_POINTS = 1024
};

static sample channel(int64_t A, int64_t bg, int64_t Qm, int64_t N_L) {
    return SAMPLE(IN(A, A), IN(bg, bg), IN(Qm, Qm), IN(N_L, N_L));
}

/* One transmission of rv 0 for either row; where there may be several, it is sent in two. */
static sample sent(const builder *build, sample config, int64_t G) {
    return build->op == &OP_NR_SCH_DECODE
               ? sent_once(config, 0, G)
               : sent_again(config, SIZES(2 * G / 3, G / 2), THEN_RVS(2));
}

/* The largest single block of each lifting size, and both sides of each change of Kb. */
static void plan_codes(builder *build) {
    for (int64_t bg = 1, turn = 0; bg <= 2; bg++) {
        nr_transport_sizes own;
        nr_transport_sizes next;
        for (int64_t A = bg == 1 ? 293 : 1; nr_blocks_of(A + 1, bg).C == 1; A++) {
            const int64_t B = A + nr_crc_bits(A);
            const bool at_Kb =
                bg == 2 && (B == 192 || B == 193 || B == 560 || B == 561 || B == 640 || B == 641);
            ANSWERED(nr_tb_sizes, &build->pool, A, bg, &own);
            ANSWERED(nr_tb_sizes, &build->pool, A + 1, bg, &next);
            if (at_Kb || own.Zc != next.Zc) {
                sample config = channel(A, bg, 2 + turn % 4 * 2, 1);
                add_word_or_clean(build, word_in_turn(turn++),
                                  sent(build, config, 3 * B / 2 + 160));
            }
        }
    }
}

static void plan_either(builder *build) {
    plan_codes(build);
    static const int64_t sizes[][2] = {{24, 2},   {101, 2},  {296, 1},  {3824, 2},
                                       {3840, 2}, {3824, 1}, {3825, 1}, {3840, 1},
                                       {8424, 1}, {8456, 1}, {7632, 2}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const int64_t A = sizes[i][0];
        sample one = sent(build, channel(A, sizes[i][1], NR_MODULATIONS[i % 6], 1 + (int64_t)i % 4),
                          A < 1000 ? 4 * A + 100 : 8 * A / 5);
        add_word_or_clean(build, word_in_turn((int64_t)i), one);
        add_word(build, WORD_WRONG_CRC, one);
        if (i % 4 == 0 || A == 3840) {
            add_refused_words(build, one);
        }
    }
    /* The limit is shared among the blocks that are sent, not among its own. */
    add_word(build, WORD_CLEAN,
             sent(build, WITH(channel(3000, 2, 2, 1), IN(tbs_lbrm, 7632)), 12000));
    add_decoded_words(build, sent(build, channel(200, 2, 2, 1), 720));
    add_decoded_words(build, sent(build, channel(608, 1, 4, 2), 1400));
    add_decoded_words(build, sent(build, channel(80, 2, 2, 1), 2400));
    add(build, WHY_BLOCK_COUNT, sent(build, channel(28680, 2, 6, 1), 46002));
    add(build, WHY_BLOCK_COUNT, sent(build, channel(30576, 2, 4, 3), 49008));
}

static void plan_decode(builder *build) {
    plan_either(build);
    for (int64_t bg = 1; bg <= 2; bg++) {
        const int64_t A = bg == 1 ? 504 : 224;
        const int64_t N = bg == 1 ? 1584 : 1500;
        for (int64_t rv = 0; rv < 4; rv++) {
            for (int64_t limited = 0; limited < 2; limited++) {
                sample config = WITH(channel(A, bg, NR_MODULATIONS[1 + rv], 1 + limited),
                                     IN(tbs_lbrm, limited * (N / 2 + 3)));
                add_word_or_clean(build, word_in_turn(rv + limited),
                                  sent_once(config, rv, N - 100));
                add(build, WHY_SEQUENCE,
                    as_word(WORD_SATURATED,
                            sent_once(channel(A + 64 + 8 * (2 * rv + limited), bg, 2, 1), 0,
                                      3 * N / 2)));
                add(build, WHY_SEQUENCE, sent_once(config, rv, rv % 3 ? N : N / 2));
            }
        }
    }
    for (int64_t rv = 0; rv < 4; rv++) {
        add_word_or_clean(
            build, word_in_turn(rv + 1),
            sent_once(WITH(channel(8456, 1, 4, 2), IN(tbs_lbrm, 12000)), rv, rv ? 18008 : 12008));
    }
    add(build, WHY_LARGE,
        sent_once(WITH(channel(67584, 1, 8, 4), IN(tbs_lbrm, 1277992)), 0, 80032));
}

static void plan_combine(builder *build) {
    plan_either(build);
    for (int64_t bg = 1; bg <= 2; bg++) {
        const int64_t A = bg == 1 ? 504 : 224;
        for (int64_t limited = 0; limited < 2; limited++) {
            sample config = WITH(channel(A, bg, 2 + 2 * limited, 1), IN(tbs_lbrm, limited * 753));
            for (int64_t rv = 0; rv < 4; rv++) {
                add_word_or_clean(build, word_in_turn(rv),
                                  sent_again(config, SIZES(rv ? A : 2 * A, A + 12), THEN_RVS(rv)));
                add(build, WHY_SEQUENCE,
                    as_word(WORD_SATURATED,
                            sent_again(channel(A + 64 + 8 * (2 * rv + limited), bg, 2, 1),
                                       SIZES(2400), THEN_RVS(0))));
                add(build, WHY_SEQUENCE, sent_again(config, SIZES(3 * A / 2, A / 4), THEN_RVS(rv)));
            }
            add_decoded_words(
                build, sent_again(config, SIZES(A, A - 40, A - 80, A / 2), THEN_RVS(2, 3, 1)));
        }
    }
    add_decoded_words(build, sent_again(channel(3048, 2, 2, 1), SIZES(2202, 2202, 2202, 2202),
                                        THEN_RVS(2, 3, 1)));
    add_decoded_words(
        build, sent_again(channel(80, 2, 2, 1), SIZES(600, 600, 600, 600), THEN_RVS(0, 0, 0)));
    add_decoded_words(build,
                      sent_again(channel(80, 2, 2, 1), SIZES(600, 600, 600), THEN_RVS(2, 3)));
    add_word(build, WORD_WEAK,
             sent_again(WITH(channel(8456, 1, 4, 2), IN(tbs_lbrm, 12000)), SIZES(8008, 6008, 4008),
                        THEN_RVS(2, 3)));
}

/* A limit, in one draw of three, leaves each block from half of its buffer to all of it. */
static void draw_around(const operation *op, int64_t A, int64_t bg, random_stream *stream,
                        sample *wanted) {
    const int64_t bits = A + nr_crc_bits(A) + 24 * (nr_blocks_of(A, bg).C - 1);
    const int64_t Qm = nr_draw_modulation(stream);
    sample config = as_word(wanted->word, channel(A, bg, Qm, random_between(stream, 1, 4)));
    if (random_next(stream) % 3 == 0) {
        sample_set(&config, "tbs_lbrm",
                   random_between(stream, (bg + 1) * bits * 2 / 3, 2 * bg * bits));
    }
    if (op == &OP_NR_SCH_DECODE) {
        const int64_t rv = A > EVERY_SIZE_UP_TO ? 0 : max_of(0, random_between(stream, -2, 3));
        *wanted = sent_once(config, rv,
                            A > EVERY_SIZE_UP_TO ? bits * (4 + bg) / 4
                                                 : nr_draw_coded_size(stream, bg, rv, bits));
        return;
    }
    *wanted = draw_sent_again(config, bits, stream);
}

static bool draw_channel(const operation *op, random_stream *stream, sample *wanted) {
    const int64_t bg = random_between(stream, 1, 2);
    int64_t A = draw_up_to(stream, bg == 1 ? 293 : 8, random_next(stream) % 4 ? 1500 : 12000);
    A = random_next(stream) % 4 ? ceil_div(A, 8) * 8 : A;
    while (!nr_has_answer(A + nr_crc_bits(A), bg)) {
        A++;
    }
    draw_around(op, A, bg, stream, wanted);
    return true;
}

static bool sweep_size(const sweep_point *point, sample *wanted) {
    const int64_t bg = 1 + point->at[0];
    const size_list scheduled = nr_scheduled_sizes(bg);
    const size_t from_top = (size_t)point->at[1];
    if (from_top >= scheduled.count) {
        return false;
    }
    const int64_t A = scheduled.sizes[scheduled.count - 1 - from_top];
    draw_around(point->op, A, bg, point->stream, wanted);
    /* A whole buffer of rv 0 always has a case. */
    *wanted = WITH(sent_once(*wanted, 0, A > EVERY_SIZE_UP_TO ? A * (4 + bg) / 4 : 3 * A + 200),
                   IN(tbs_lbrm, 0));
    return A <= EVERY_SIZE_UP_TO || from_top % SIZES_APART == 0;
}

/* The streams' sizes in elements; the data takes what they leave. */
typedef struct {
    int64_t ack, reserved, csi1, csi2;
} control;

static sample grid(int64_t N_prb, int64_t symbols, int64_t dmrs, int64_t dmrs_re, int64_t Qm,
                   int64_t N_L, control uci) {
    const int64_t all =
        N_prb * (NR_SUBCARRIERS * symbols - dmrs_re * __builtin_popcountll((uint64_t)dmrs));
    const int64_t sch = all - (uci.reserved ? 0 : uci.ack) - uci.csi1 - uci.csi2;
    const int64_t bits = Qm * N_L;
    return SAMPLE(IN(soft, all * bits), IN(G_sch, sch * bits), IN(G_ack, uci.ack * bits),
                  IN(G_csi1, uci.csi1 * bits), IN(G_csi2, uci.csi2 * bits),
                  IN(G_reserved, uci.reserved * bits), IN(N_prb, N_prb),
                  IN(dmrs_symbols, symbols, .payload = PAYLOAD_NUMBER, .detail = dmrs),
                  IN(dmrs_re, dmrs_re), IN(Qm, Qm), IN(N_L, N_L));
}

static void plan_demultiplex(builder *build) {
    static const control loads[] = {{0, 0, 0, 0},    {3, 5, 5, 0},    {0, 5, 9, 7},  {5, 0, 0, 0},
                                    {7, 0, 13, 9},   {12, 0, 12, 12}, {13, 0, 0, 0}, {4, 7, 10, 30},
                                    {14, 17, 11, 8}, {5, 5, 25, 0},   {2, 12, 0, 0}};
    static const int64_t patterns[][2] = {{6, 0x10}, {7, 0x40}, {8, 0x30}, {14, 0x0884}};
    for (size_t p = 0; p < COUNT_OF(patterns); p++) {
        for (size_t i = 0; i < COUNT_OF(loads); i++) {
            static const int64_t lost[] = {12, 6, 4, 8};
            add(build, WHY_LENGTH,
                grid(1 + (i % 4 == 3), patterns[p][0], patterns[p][1], lost[(i + p) % 4],
                     NR_MODULATIONS[(i + p) % 5], 1 + (int64_t)(i * p % 7 % 4), loads[i]));
        }
    }
    add(build, WHY_EXAMPLE, grid(1, 4, 4, 12, 2, 1, (control){3, 5, 5, 0}));
    add(build, WHY_EMPTY, grid(1, 4, 4, 12, 2, 1, (control){3, 5, 11, 25}));
    add(build, WHY_EMPTY, grid(1, 4, 4, 12, 4, 1, (control){9, 0, 27, 0}));
    add(build, WHY_LARGE, grid(106, 14, 0x0804, 6, 4, 1, (control){700, 1500, 2000, 3000}));
}

static bool draw_demultiplex(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    static const int64_t lost[] = {4, 6, 8, 12};
    const int64_t N_prb = random_between(stream, 1, 6);
    const int64_t symbols = random_between(stream, 4, NR_MAX_SYMBOLS);
    const int64_t first = INT64_C(1) << random_between(stream, max_of(2, symbols - 4), symbols - 1);
    const uint64_t some = random_next(stream);
    const int64_t dmrs = first | ((int64_t)(some & some >> 16 & some >> 32) & (first - 2));
    const int64_t most = 3 * N_prb * (symbols - __builtin_popcountll((uint64_t)dmrs));
    control uci = {0};
    uci.reserved = random_next(stream) % 2 ? draw_up_to(stream, 1, most) : 0;
    uci.ack = draw_up_to(stream, 0, uci.reserved ? uci.reserved : most);
    uci.csi1 = random_next(stream) % 4 ? draw_up_to(stream, 1, most) : 0;
    uci.csi2 = uci.csi1 && random_next(stream) % 3 ? draw_up_to(stream, 1, 2 * most) : 0;
    const int64_t dmrs_re = lost[random_between(stream, 0, 3)];
    const int64_t Qm = NR_MODULATIONS[random_between(stream, 0, 4)];
    *wanted = grid(N_prb, symbols, dmrs, dmrs_re, Qm, random_between(stream, 1, 4), uci);
    return true;
}

static bool sweep_demultiplex(const sweep_point *point, sample *wanted) {
    return draw_demultiplex(point->op, point->stream, wanted);
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_NR_SCH_DECODE), .plan = plan_decode, .draw = draw_channel},
    {FOR(&OP_NR_SCH_COMBINE), .plan = plan_combine, .draw = draw_channel},
    {FOR(&OP_NR_ULSCH_DEMULTIPLEX), .plan = plan_demultiplex, .draw = draw_demultiplex},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_NR_SCH_DECODE), "size", "every scheduled A to 40,000, and above that every 16th from the largest down, in a clean word",
     AXES(INDEX(2), INDEX(MOST_SCHEDULED_SIZES)), .make = sweep_size, .chunk_points = 32},
    {FOR(&OP_NR_SCH_DECODE, &OP_NR_SCH_COMBINE), "drawn", "drawn configurations with A to 12,000, in " WITNESSED_WORDS,
     1, 4 * DRAWN_POINTS, .make = sweep_drawn_words, .skips_refused = true, .chunk_points = 256},
    {FOR(&OP_NR_ULSCH_DEMULTIPLEX), "drawn", "drawn grids of up to 6 PRBs, and drawn shares of them",
     1, 8 * DRAWN_POINTS, .make = sweep_demultiplex, .skips_refused = true},
};
/* clang-format on */

const case_family NR_CHANNEL_RECEIVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
