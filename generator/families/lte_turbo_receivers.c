/* Rate recovery and decoding of one turbo code block. */
#include "generator/builder.h"
#include "generator/families/lte_blocks.h"
#include "generator/families/lte_reception.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"

/* Draws stay at or below K = 1024. */
enum { LAST_DRAWN_SIZE = 91, CRC_BITS = 24 };

static int64_t coded_bits(int64_t K) {
    return STREAM_COUNT * (K + TURBO_STREAM_TAIL);
}

/* They leave a byte of data beside a CRC. */
static int64_t most_fillers(int64_t K) {
    return min_of(TURBO_MOST_FILLERS, K - CRC_BITS - 8);
}

static int64_t draw_fillers(random_stream *stream, int64_t K) {
    return random_next(stream) % 3 ? 0 : random_between(stream, 1, most_fillers(K));
}

static int64_t draw_buffer(random_stream *stream, int64_t K, int64_t least) {
    return random_next(stream) % 3 ? turbo_K_w(K) : random_between(stream, least, turbo_K_w(K) - 1);
}

static sample selection(int64_t K, int64_t F, int64_t N_cb, int64_t rv, int64_t E) {
    return SAMPLE(IN(soft, E), IN(K, K), IN(F, F), IN(rv, rv), IN(N_cb, N_cb));
}

static void plan_buffers(builder *build, int64_t K, int64_t rv) {
    const int64_t K_pi = turbo_K_pi(K), K_w = turbo_K_w(K), whole = coded_bits(K);
    /* k0 moves on just past each multiple of 8R. */
    const int64_t buffers[] = {K_pi, K_pi + 1, 2 * K_pi, 2 * K_pi + 1, K_w - 1, K_w};
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        const sample one = selection(K, i % 2 ? 0 : 8, buffers[i], rv, whole - 20 + 9 * (int64_t)i);
        add(build, WHY_THRESHOLD, WITH(one, IN(previous, (i + (size_t)rv) % 2 ? whole : 0)));
    }
    for (int64_t limited = 0; limited < 2; limited++) {
        add(build, WHY_SEQUENCE,
            WITH(selection(K + 32, 0, K_w + 96, rv, 0), IN(soft, whole + 96, .detail = limited)));
        add(build, WHY_SEQUENCE, selection(K, 0, K_w - limited * K_pi, rv, 30));
    }
}

static void plan_recovery(builder *build) {
    for (int64_t n = 0; n < TURBO_SIZE_COUNT; n += n < 60 ? 1 : 9) {
        const int64_t K = turbo_size_at(n);
        add(build, WHY_TABLE_ENTRY,
            selection(K, n % 3 ? 0 : most_fillers(K), turbo_K_w(K) - n / 4 % 2 * (K / 2), n % 4,
                      K / 2 + n % 8));
    }
    /* These have each of the four paddings. */
    for (int64_t K = 40; K <= 64; K += 8) {
        for (int64_t rv = 0; rv < 4; rv++) {
            plan_buffers(build, K, rv);
        }
    }
    const int64_t K = 104, K_w = turbo_K_w(K);
    static const int64_t fillers[] = {0, 1, 8, 63};
    for (size_t f = 0; f < COUNT_OF(fillers); f++) {
        const int64_t turn = coded_bits(K) - 2 * fillers[f];
        const int64_t lengths[] = {1, turn - 1, turn, turn + 1, 2 * turn + 5, 7 * turn};
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            add(build, WHY_LENGTH, selection(K, fillers[f], K_w, (int64_t)(f + i) % 4, lengths[i]));
        }
    }
    const sample largest = selection(TURBO_LARGEST_K, 0, turbo_K_w(TURBO_LARGEST_K), 3, 66001);
    add(build, WHY_LARGE, WITH(largest, IN(previous, coded_bits(TURBO_LARGEST_K))));
    add(build, WHY_LARGE, selection(5824, 0, 8784, 2, 6648));
}

static void draw_recovery_of(int64_t K, int64_t rv, random_stream *stream, sample *wanted) {
    const int64_t F = draw_fillers(stream, K);
    const int64_t N_cb = draw_buffer(stream, K, turbo_K_pi(K));
    *wanted = selection(K, F, N_cb, rv, random_between(stream, 1, 5 * N_cb / 2));
    sample_set(wanted, "previous", random_next(stream) % 2 ? coded_bits(K) : 0);
}

static bool draw_recovery(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const int64_t K = turbo_size_at(random_between(stream, 0, LAST_DRAWN_SIZE));
    draw_recovery_of(K, random_between(stream, 0, 3), stream, wanted);
    return true;
}

static bool sweep_recovery(const sweep_point *point, sample *wanted) {
    draw_recovery_of(turbo_size_at(point->at[0]), point->at[1], point->stream, wanted);
    return true;
}

static sample bare(int64_t K, int64_t F) {
    const int64_t D = K + TURBO_STREAM_TAIL;
    return SAMPLE(IN(d0, D), IN(d1, D), IN(d2, D), IN(F, F));
}

static void plan_bare(builder *build) {
    for (int64_t n = 0; n < TURBO_SIZE_COUNT; n++) {
        add_word_or_clean(build, word_in_turn(n), bare(turbo_size_at(n), 0));
    }
    static const int64_t shapes[][2] = {{40, 0},  {40, 8},   {48, 1},  {96, 63},
                                        {128, 0}, {136, 56}, {528, 15}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        add_decoded_words(build, bare(shapes[i][0], shapes[i][1]));
    }
}

static bool draw_bare(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const int64_t K = turbo_size_at(draw_up_to(stream, 0, LAST_DRAWN_SIZE));
    *wanted = as_word(wanted->word, bare(K, draw_fillers(stream, K)));
    return true;
}

static bool sweep_bare(const sweep_point *point, sample *wanted) {
    const int64_t K = turbo_size_at(point->at[0]);
    const int64_t F = point->at[2] ? random_between(point->stream, 1, most_fillers(K)) : 0;
    *wanted = as_word((word_kind)point->at[1], bare(K, F));
    return true;
}

static sample block(int64_t K, int64_t F, int64_t N_cb, int64_t rv, int64_t E) {
    return WITH(selection(K, F, N_cb, rv, E), IN(L, CRC_BITS));
}

static sample unlimited(int64_t K, int64_t rv, int64_t E) {
    return block(K, 0, turbo_K_w(K), rv, E);
}

static void plan_block_versions(builder *build) {
    for (int64_t rv = 0; rv < 4; rv++) {
        for (int64_t i = 0; i < 8; i++) {
            const int64_t K = 200 + 8 * i, N_cb = i % 2 ? turbo_K_w(K) : 3 * turbo_K_w(K) / 4 + i;
            add_word_or_clean(build, word_in_turn(rv + i),
                              block(K, i % 3 * 20, N_cb, rv, N_cb - 130));
        }
        for (int64_t limited = 0; limited < 2; limited++) {
            const int64_t N_cb = turbo_K_w(256) - limited * 200;
            add(build, WHY_SEQUENCE,
                as_word(WORD_SATURATED, unlimited(320 + 8 * (2 * rv + limited), 0, 1200)));
            add(build, WHY_SEQUENCE, block(256, 0, N_cb, rv, rv ? 600 : 440));
        }
    }
}

static void plan_block(builder *build) {
    for (int64_t n = 0; n < TURBO_SIZE_COUNT; n++) {
        const int64_t K = turbo_size_at(n), E = K <= 512 ? 2 * K + 60 : K * (10 + n % 4) / 8;
        add_word_or_clean(build, word_in_turn(n + 3), WITH(unlimited(K, 0, E), IN(single, n % 2)));
    }
    for (int64_t format = 0; format < 4; format++) {
        const sample one = WITH(block(160, format % 3 * 5, turbo_K_w(160), 0, 450),
                                IN(L, format < 2 ? CRC_BITS : 0), IN(single, format % 2));
        add_decoded_words(build, one);
        add_refused_words(build, one);
    }
    plan_block_versions(build);
    add_decoded_words(build, unlimited(40, 0, 132));
    add_decoded_words(build, block(96, 63, turbo_K_w(96), 0, 140));
    add_decoded_words(build, unlimited(96, 0, 1100));
    add_decoded_words(build, unlimited(40, 0, 6000));
    /* No one turn of these holds enough. */
    for (int64_t E = 800; E <= 2000; E += 150) {
        add_word(build, WORD_NOISY, unlimited(40, 0, E));
    }
    add_decoded_words(build, unlimited(1024, 0, 1300));
    add_word(build, WORD_CLEAN, unlimited(TURBO_LARGEST_K, 0, 6912));
    add_word(build, WORD_WRONG_CRC, unlimited(TURBO_LARGEST_K, 0, 8000));
    add_word(build, WORD_CLEAN, unlimited(TURBO_LARGEST_K, 3, 66001));
    add_word(build, WORD_CLEAN, block(5824, 0, 8784, 2, 8600));
}

/* Only a CRC allows words that must be refused. */
static void draw_format(random_stream *stream, sample *wanted) {
    const uint64_t choice = random_next(stream) % 8;
    sample_set(wanted, "L", choice == 0 && wanted->word < WORD_WRONG_CRC ? 0 : CRC_BITS);
    sample_set(wanted, "single", choice < 4);
}

static void draw_block_of(int64_t K, int64_t rv, random_stream *stream, sample *wanted) {
    const int64_t F = draw_fillers(stream, K);
    const int64_t N_cb = draw_buffer(stream, K, 3 * turbo_K_pi(K) / 2);
    *wanted = as_word(wanted->word, block(K, F, N_cb, rv, lte_draw_coded_size(stream, rv, K - F)));
    draw_format(stream, wanted);
}

static bool draw_block(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const int64_t K = turbo_size_at(draw_up_to(stream, 0, LAST_DRAWN_SIZE));
    draw_block_of(K, lte_draw_rv(stream), stream, wanted);
    return true;
}

static bool sweep_whole_buffer(const sweep_point *point, sample *wanted) {
    const int64_t K = turbo_size_at(point->at[0]);
    *wanted = as_word((word_kind)point->at[2], unlimited(K, point->at[1], coded_bits(K)));
    draw_format(point->stream, wanted);
    return true;
}

static bool sweep_drawn_block(const sweep_point *point, sample *wanted) {
    wanted->word = (word_kind)point->at[2];
    draw_block_of(turbo_size_at(point->at[0]), point->at[1], point->stream, wanted);
    return true;
}

static bool is_limited(const test_case *item) {
    return case_input(item, "N_cb") < turbo_K_w(case_input(item, "K"));
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_LTE_TURBO_RATERECOVER), .plan = plan_recovery, .draw = draw_recovery,
     .marks = {{FLAG_FILLERS, is_told_of_fillers}, {FLAG_LIMITED, is_limited}}},
    {FOR(&OP_LTE_TURBO_DECODE), .plan = plan_bare, .draw = draw_bare},
    {FOR(&OP_LTE_CODEBLOCK_DECODE), .plan = plan_block, .draw = draw_block},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_TURBO_RATERECOVER), "size", "every K at every rv, with 8 draws of the other inputs",
     AXES(INDEX(TURBO_SIZE_COUNT), INDEX(4), INDEX(8)), .make = sweep_recovery},
    {FOR(&OP_LTE_TURBO_DECODE), "size", "every K with and without fillers, in " WITNESSED_WORDS,
     AXES(INDEX(TURBO_SIZE_COUNT), INDEX(DECODED_WORD_KINDS), INDEX(2)), .make = sweep_bare, .chunk_points = 128},
    {FOR(&OP_LTE_CODEBLOCK_DECODE), "size", "every K at every rv with its whole buffer sent, in " WITNESSED_WORDS,
     AXES(INDEX(TURBO_SIZE_COUNT), INDEX(4), INDEX(FIRM_WORD_KINDS)), .make = sweep_whole_buffer, .chunk_points = 256},
    {FOR(&OP_LTE_CODEBLOCK_DECODE), "rate", "every K at every rv with a drawn rate, fillers and buffer, in " WITNESSED_WORDS,
     AXES(INDEX(TURBO_SIZE_COUNT), INDEX(4), INDEX(FIRM_WORD_KINDS)), .make = sweep_drawn_block, .chunk_points = 256},
};
/* clang-format on */

const case_family LTE_TURBO_RECEIVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
