/* Receiving LTE's shared channels: decoding and combining, and the uplink with its control. */
#include "generator/builder.h"
#include "generator/families/lte_reception.h"
#include "generator/families/schedule.h"
#include "model/lte/uplink_control.h"
#include "model/turbo/interleaver.h"
#include "operations/families/lte_receivers.h"

enum { MOST_SCHEDULED_SIZES = 512, DRAWN_POINTS = 2048 };

static sample channel(int64_t A, int64_t Qm, int64_t N_L) {
    return SAMPLE(IN(A, A), IN(Qm, Qm), IN(N_L, N_L));
}

/* One transmission of rv 0 for either row; where there may be several, it is sent in two. */
static sample sent(const builder *build, sample config, int64_t G) {
    return build->op == &OP_LTE_DLSCH_DECODE
               ? sent_once(config, 0, G)
               : sent_again(config, SIZES(9 * G / 10, G / 3), THEN_RVS(2));
}

/* The A that just fills one code block of each size. */
static int64_t filling_size(int64_t index) {
    return TURBO_INTERLEAVER.table[index].K - 24;
}

/* The fewest values that the witness decodes at rv 0, and some to spare. */
static int64_t short_word(int64_t A) {
    return A < 512 ? 3 * A / 2 + 140 : 6 * A / 5 + 300;
}

static void plan_either(builder *build) {
    for (int64_t n = 0; n < TURBO_SIZE_COUNT; n++) {
        const int64_t A = filling_size(n);
        add_word_or_clean(build, A < 1000 ? word_in_turn(n) : WORD_CLEAN,
                          sent(build, channel(A, 2 + n % 4 * 2, 1), short_word(A)));
    }
    for (int64_t A = 24; A < 24 + 8 * 12; A += 8) {
        add_word(build, WORD_WRONG_CRC, sent(build, channel(A, 2, 1), 3 * A + 100));
    }
    /* Fillers; the last size with one block and the first with two; two block sizes; three blocks.
     */
    static const int64_t sizes[] = {8, 16, 101, 1, 500, 6120, 6121, 6136, 6200, 6201, 12216, 12217};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const int64_t A = sizes[i], n = (int64_t)i;
        const sample one = sent(build, channel(A, 2 + n % 5 * 2, 1 + n % 4),
                                A < 1000 ? 3 * A + 120 : 7 * A / 5 + n);
        add_word_or_clean(build, word_in_turn(n), one);
        add_word(build, WORD_WRONG_CRC, one);
        if (A == 16 || A == 101 || A == 6200) {
            add_refused_words(build, one);
        }
    }
    add_decoded_words(build, sent(build, channel(208, 2, 1), 640));
    add_decoded_words(build, sent(build, channel(1032, 4, 2), 1600));
    add_decoded_words(build, sent(build, channel(72, 2, 1), 1000));
    for (int64_t G = 1000; G <= 3000; G += 400) {
        add_word(build, WORD_NOISY, sent(build, channel(16, 2, 1), G));
    }
    /* An N_IR that leaves more than the whole buffer. */
    add(build, WHY_THRESHOLD, sent(build, WITH(channel(256, 2, 1), IN(N_IR, 5000)), 1700));
    add(build, WHY_BLOCK_COUNT, sent(build, channel(28336, 6, 1), 36006));
    add(build, WHY_BLOCK_COUNT, sent(build, channel(30576, 4, 3), 39024));
}

static void plan_decode(builder *build) {
    plan_either(build);
    for (int64_t rv = 0; rv < 4; rv++) {
        for (int64_t limited = 0; limited < 2; limited++) {
            const sample config =
                WITH(channel(256, 2 + 2 * rv, 1 + limited), IN(N_IR, limited * 701));
            add_word_or_clean(build, word_in_turn(rv + limited), sent_once(config, rv, 760));
            add(build, WHY_SEQUENCE,
                as_word(WORD_SATURATED,
                        sent_once(channel(328 + 8 * (2 * rv + limited), 2, 1), 0, 1300)));
            add(build, WHY_SEQUENCE, sent_once(config, rv, rv ? 640 : 480));
        }
        add_word_or_clean(
            build, word_in_turn(rv + 1),
            sent_once(WITH(channel(6200, 4, 2), IN(N_IR, 12001)), rv, rv ? 11608 : 8008));
    }
    add(build, WHY_THRESHOLD, sent_once(WITH(channel(256, 2, 1), IN(N_IR, 5000)), 3, 760));
    add(build, WHY_LARGE, sent_once(WITH(channel(75376, 6, 2), IN(N_IR, 114192)), 0, 86400));
    add(build, WHY_LARGE, sent_once(channel(81176, 8, 1), 0, 93000));
}

static void plan_combine(builder *build) {
    plan_either(build);
    const int64_t A = 504;
    for (int64_t limited = 0; limited < 2; limited++) {
        const sample config = WITH(channel(A, 2 + 2 * limited, 1), IN(N_IR, limited * 1201));
        for (int64_t rv = 0; rv < 4; rv++) {
            add_word_or_clean(build, word_in_turn(rv),
                              sent_again(config, SIZES(rv ? A : 2 * A, A + 12), THEN_RVS(rv)));
            add(build, WHY_SEQUENCE,
                as_word(WORD_SATURATED, sent_again(channel(A + 64 + 16 * (2 * rv + limited), 2, 1),
                                                   SIZES(2100), THEN_RVS(0))));
            add(build, WHY_SEQUENCE, sent_again(config, SIZES(3 * A / 2, A / 4), THEN_RVS(rv)));
        }
        add_decoded_words(build,
                          sent_again(config, SIZES(A, A - 40, A - 80, A / 2), THEN_RVS(2, 3, 1)));
    }
    add_decoded_words(build,
                      sent_again(channel(72, 2, 1), SIZES(300, 300, 300, 300), THEN_RVS(0, 0, 0)));
    add_decoded_words(build, sent_again(channel(72, 2, 1), SIZES(300, 300, 300), THEN_RVS(2, 3)));
    add_decoded_words(
        build, sent_again(channel(1000, 2, 1), SIZES(700, 700, 700, 700), THEN_RVS(2, 3, 1)));
    add_word(build, WORD_WEAK,
             sent_again(WITH(channel(6200, 4, 2), IN(N_IR, 14001)), SIZES(6008, 5008, 4008),
                        THEN_RVS(2, 3)));
}

/* A limit, in one draw of three, leaves each block from half of its buffer to all of it. */
static bool draw_channel(const operation *op, random_stream *stream, sample *wanted) {
    int64_t A = draw_up_to(stream, 8, random_next(stream) % 4 ? 1500 : 14000);
    A = random_next(stream) % 4 ? ceil_div(A, 8) * 8 : A;
    const int64_t bits = A + 24 * (1 + A / 6120), Qm = 2 * random_between(stream, 1, 5);
    sample config = as_word(wanted->word, channel(A, Qm, random_between(stream, 1, 4)));
    if (random_next(stream) % 3 == 0) {
        sample_set(&config, "N_IR", random_between(stream, 3 * bits / 2 + 96, 3 * bits + 96));
    }
    const int64_t rv = lte_draw_rv(stream);
    *wanted = op == &OP_LTE_DLSCH_DECODE
                  ? sent_once(config, rv, lte_draw_coded_size(stream, rv, bits))
                  : draw_sent_again(config, bits, stream);
    return true;
}

static bool sweep_size(const sweep_point *point, sample *wanted) {
    const size_list scheduled = point->at[0] ? lte_later_sizes() : lte_scheduled_sizes();
    if ((size_t)point->at[1] >= scheduled.count) {
        return false;
    }
    const int64_t A = scheduled.sizes[point->at[1]], Qm = 2 * random_between(point->stream, 1, 5);
    const sample config = channel(A, Qm, random_between(point->stream, 1, 4));
    *wanted = sent_once(config, 0, A < 2000 ? 3 * A + 100 : 3 * A / 2);
    return true;
}

typedef struct {
    int64_t N_prb, N_symb, Qm, N_L;
} uplink_room;

static sample uplink(int64_t A, uplink_room room, int64_t O_cqi, int64_t O_ri, int64_t O_ack) {
    return SAMPLE(IN(soft, 12 * room.N_prb * room.N_symb * room.Qm * room.N_L), IN(A, A),
                  IN(O_cqi, O_cqi), IN(O_ri, O_ri), IN(O_ack, O_ack), IN(I_cqi, 8), IN(I_ri, 5),
                  IN(I_ack, 5), IN(N_prb, room.N_prb), IN(N_symb, room.N_symb),
                  IN(N_prb_initial, room.N_prb), IN(N_symb_initial, room.N_symb), IN(Qm, room.Qm),
                  IN(N_L, room.N_L));
}

/* Data at about a third of the grid's bits. */
static sample filled(uplink_room room, int64_t O_cqi, int64_t O_ri, int64_t O_ack) {
    return uplink(max_of(8, room.N_prb * room.N_symb * room.Qm * room.N_L / 2 - 6) * 8, room, O_cqi,
                  O_ri, O_ack);
}

static void plan_uplink_control(builder *build) {
    static const int64_t counts[] = {1, 2, 3, 11, 12, 13, 22};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        for (int64_t Qm = 2; Qm <= 8; Qm += 2) {
            const int64_t n = (int64_t)i + Qm / 2;
            const uplink_room room = {Qm == 2 ? 3 : 2, 9 + n % 4, Qm, 1 + (n % 3 == 0)};
            add(build, WHY_LENGTH, filled(room, 0, counts[i], 0));
            add(build, WHY_LENGTH, filled(room, n % 2 * 4, n % 3 ? 0 : 2, counts[i]));
        }
    }
    for (int64_t N_bundled = 1; N_bundled <= 5; N_bundled++) {
        for (int64_t O = 1; O <= 2; O++) {
            for (int64_t I_ack = 1; I_ack < 9; I_ack += 3) {
                add(build, WHY_MASK,
                    WITH(filled((uplink_room){2, 12, 2, 1}, 0, 0, O), IN(N_bundled, N_bundled),
                         IN(I_ack, I_ack)));
            }
        }
    }
    static const int64_t reports[] = {1, 4, 11, 12, 20, 56, 57, 64};
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        add(build, WHY_THRESHOLD,
            filled((uplink_room){5, 12, 2 + (int64_t)i % 2 * 2, 1}, reports[i], (int64_t)i % 3,
                   (int64_t)i % 2));
    }
}

/* Where a wrong size moves the data, or leaves control no symbol. */
static void plan_uplink_sizes(builder *build) {
    const sample two_layers = uplink(6200, (uplink_room){10, 12, 4, 2}, 0, 1, 0);
    add(build, WHY_ROUNDING, two_layers);
    add(build, WHY_ROUNDING, WITH(two_layers, IN(O_ack, 1), IN(I_ack, 0)));
    add(build, WHY_THRESHOLD,
        WITH(uplink(328, (uplink_room){3, 12, 6, 1}, 0, 11, 0), IN(I_ri, 12),
             IN(N_prb_initial, 4)));
    add(build, WHY_TWO_SIZES,
        WITH(uplink(6136, (uplink_room){20, 12, 4, 1}, 64, 0, 0), IN(I_cqi, 15)));
}

static void plan_uplink(builder *build) {
    plan_uplink_control(build);
    plan_uplink_sizes(build);
    for (int64_t n = 0; n < TURBO_SIZE_COUNT; n++) {
        const int64_t A = filling_size(n), Qm = A < 1000 ? 2 : 2 + n % 3 * 2;
        add(build, WHY_TABLE_ENTRY,
            uplink(A, (uplink_room){ceil_div(short_word(A), 144 * Qm), 12, Qm, 1}, 0, n % 3 == 1,
                   n % 4 == 1));
    }
    /* Two block sizes with and without fillers, and a quotient just above a block size. */
    static const int64_t divided[] = {6121, 6136, 6201, 6208, 12217};
    for (size_t i = 0; i < COUNT_OF(divided); i++) {
        add(build, WHY_TWO_SIZES,
            uplink(divided[i], (uplink_room){divided[i] / 400, 12, 4, 1}, 0, 1, 0));
    }
    const uplink_room room = {3, 12, 4, 1};
    const sample all = filled(room, 14, 2, 2);
    for (int64_t mix = 0; mix < 8; mix++) {
        add(build, WHY_EMPTY,
            filled((uplink_room){2, 9 + mix % 4, 2, 1 + mix / 4}, mix & 4, mix & 2, mix & 1));
    }
    for (int64_t rv = 0; rv < 4; rv++) {
        add(build, WHY_LENGTH,
            WITH(all, IN(rv, rv), IN(N_prb_initial, 2 + rv), IN(N_symb_initial, 11 + rv % 2)));
    }
    for (int64_t rv = 0; rv < 4; rv++) {
        add(build, WHY_SEQUENCE, uplink(400 + 8 * rv, (uplink_room){5, 12, 2, 1}, 0, 0, 0));
        add(build, WHY_SEQUENCE,
            WITH(uplink(328, (uplink_room){3, 11, 2, 1}, 0, 0, 0), IN(rv, rv)));
    }
    for (int64_t I = 0; I <= 14; I++) {
        add(build, WHY_TABLE_ENTRY,
            WITH(filled(room, 9, 1, 1), IN(I_cqi, 2 + I % 14), IN(I_ri, I % 13), IN(I_ack, I)));
    }
    /* HARQ-ACK fills its four columns, and so overwrites CQI. */
    add(build, WHY_THRESHOLD,
        WITH(uplink(120, (uplink_room){2, 12, 2, 1}, 10, 8, 10), IN(I_ack, 12), IN(I_ri, 12)));
    /* It overwrites so much, and with so few copies, that the data must not be left to hear it. */
    for (int64_t A = 216; A <= 296; A += 8) {
        add(build, WHY_THRESHOLD,
            WITH(uplink(A, (uplink_room){2, 12, 2, 1}, 0, 0, 11), IN(I_ack, 4)));
    }
    add(build, WHY_FILLERS, uplink(301, room, 0, 1, 1));
    add_refused_words(build, all);
    add_refused_words(build, filled(room, 0, 0, 0));
    const sample two_blocks = uplink(6200, (uplink_room){12, 11, 6, 1}, 20, 1, 2);
    add(build, WHY_TWO_SIZES, two_blocks);
    add_word(build, WORD_WRONG_CRC, two_blocks);
    add(build, WHY_LARGE,
        WITH(uplink(51024, (uplink_room){100, 12, 6, 1}, 180, 2, 4), IN(I_cqi, 15)));
}

/* The witness allows only clean words here. */
static bool draw_uplink(const operation *op, random_stream *stream, sample *wanted) {
    uplink_room room = {.N_prb = draw_up_to(stream, 1, 12)};
    room.N_symb = random_between(stream, 9, 12);
    room.Qm = 2 * random_between(stream, 1, 4);
    room.N_L = random_between(stream, 1, 2);
    const int64_t bits = 12 * room.N_prb * room.N_symb * room.Qm * room.N_L;
    const int64_t A = 8 * random_between(stream, bits / 48, bits / 14);
    const int64_t O_cqi = random_next(stream) % 2 ? draw_up_to(stream, 1, 64) : 0;
    int64_t O[2];
    for (size_t i = 0; i < COUNT_OF(O); i++) {
        O[i] = random_between(stream, 0, random_next(stream) % 3 ? 2 : LTE_MOST_ACK_BITS);
    }
    const word_kind word = wanted->word == WORD_WRONG_CRC ? WORD_WRONG_CRC : WORD_CLEAN;
    *wanted = as_word(word, uplink(A, room, O_cqi, O[0], O[1]));
    static const char *const drawn[] = {"I_cqi", "I_ri", "I_ack"};
    for (size_t i = 0; i < COUNT_OF(drawn); i++) {
        draw_input(op, drawn[i], stream, wanted);
    }
    sample_set(wanted, "rv", lte_draw_rv(stream));
    sample_set(wanted, "N_prb_initial", max_of(1, room.N_prb + random_between(stream, -1, 1)));
    sample_set(wanted, "N_symb_initial",
               (room.N_symb > 10 ? 11 : 9) + random_between(stream, 0, 1));
    sample_set(wanted, "N_bundled",
               O[1] == 1 || O[1] == 2 ? max_of(0, random_between(stream, -9, 9)) : 0);
    return true;
}

static bool sweep_uplink(const sweep_point *point, sample *wanted) {
    wanted->word = point->serial % 8 ? WORD_CLEAN : WORD_WRONG_CRC;
    return draw_uplink(point->op, point->stream, wanted);
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_LTE_DLSCH_DECODE), .plan = plan_decode, .draw = draw_channel},
    {FOR(&OP_LTE_DLSCH_COMBINE), .plan = plan_combine, .draw = draw_channel},
    {FOR(&OP_LTE_ULSCH_DECODE), .plan = plan_uplink, .draw = draw_uplink},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_DLSCH_DECODE), "size", "every scheduled A, in a clean word",
     AXES(INDEX(2), INDEX(MOST_SCHEDULED_SIZES)), .make = sweep_size, .chunk_points = 32},
    {FOR(&OP_LTE_DLSCH_DECODE, &OP_LTE_DLSCH_COMBINE), "drawn", "drawn configurations with A to 14,000, in " WITNESSED_WORDS,
     1, DRAWN_POINTS, .make = sweep_drawn_words, .skips_refused = true, .chunk_points = 256},
    {FOR(&OP_LTE_ULSCH_DECODE), "drawn", "drawn grids of up to 12 PRBs with drawn control, clean or with a wrong CRC",
     1, DRAWN_POINTS, .make = sweep_uplink, .skips_refused = true, .chunk_points = 256},
};
/* clang-format on */

const case_family LTE_CHANNEL_RECEIVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
