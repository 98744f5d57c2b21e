/* Rate recovery and decoding of one LDPC code block. */
#include "generator/builder.h"
#include "generator/families/nr_reception.h"
#include "model/nr/segmentation.h"
#include "operations/families/nr_receivers.h"

enum { CODES = 2 * NR_LIFTING_SIZES, LONGEST_DRAWN_ZC_INDEX = 30 };

typedef struct {
    int64_t bg, Zc, K, N;
} code;

static code code_of(int64_t bg, int64_t Zc) {
    return (code){bg, Zc, nr_code_K(bg, Zc), nr_code_N(bg, Zc)};
}

static code code_number(int64_t number) {
    return code_of(1 + number % 2, nr_lifting_size(number / 2));
}

static code draw_code(random_stream *stream) {
    return code_number(random_between(stream, 0, 2 * LONGEST_DRAWN_ZC_INDEX + 1));
}

/* None in one draw of three; else up to half of the bits that are sent. */
static int64_t draw_fillers(random_stream *stream, code of) {
    return random_next(stream) % 3 ? random_between(stream, 1, (of.K - 2 * of.Zc) / 2) : 0;
}

static int64_t draw_buffer(random_stream *stream, code of, int64_t least) {
    return random_next(stream) % 3 ? of.N : random_between(stream, least, of.N - 1);
}

static sample recovery(code of, int64_t F, int64_t N_cb, int64_t rv, int64_t Qm, int64_t E) {
    return SAMPLE(IN(soft, ceil_div(E, Qm) * Qm), IN(bg, of.bg), IN(Zc, of.Zc), IN(F, F),
                  IN(N_cb, N_cb), IN(rv, rv), IN(Qm, Qm));
}

static void plan_recovery(builder *build) {
    for (int64_t n = 0; n < CODES; n++) {
        const code of = code_number(n);
        add(build, WHY_TABLE_ENTRY,
            recovery(of, n % 3 * of.Zc / 2, of.N - n / 2 % 2 * (of.N / 5), 1 + n % 3,
                     NR_MODULATIONS[n % 5], 3 * of.Zc));
    }
    for (int64_t bg = 1; bg <= 2; bg++) {
        const code of = code_of(bg, 7);
        const int64_t F = 30;
        for (int64_t rv = 0; rv < 4; rv++) {
            for (size_t i = 0; i < COUNT_OF(NR_MODULATIONS); i++) {
                sample one = recovery(of, F * (int64_t)(i % 2), of.N - (int64_t)(i % 3 * 51), rv,
                                      NR_MODULATIONS[i], 120 + 90 * (int64_t)i);
                add(build, WHY_LENGTH, one);
                add(build, WHY_LENGTH, WITH(one, IN(previous, of.N)));
            }
            const int64_t buffers[] = {of.K, of.K + 9, of.N - 1};
            for (size_t i = 0; i < COUNT_OF(buffers); i++) {
                add(build, WHY_SEQUENCE,
                    WITH(recovery(of, 0, of.N, rv, 2, of.N), IN(soft, of.N, .detail = (int64_t)i)));
                add(build, WHY_SEQUENCE, recovery(of, F, buffers[i], rv, 2, 40));
            }
        }
        const int64_t before = of.K - 2 * of.Zc - F;
        const int64_t ring = of.N - F;
        const int64_t lengths[] = {1, before - 1, before, before + 1, ring, ring + 1, 7 * ring};
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            add(build, WHY_THRESHOLD, recovery(of, F, of.N, 0, 1, lengths[i]));
        }
        add(build, WHY_FILLERS, recovery(of, 1, of.N, 0, 2, 200));
        add(build, WHY_FILLERS, recovery(of, of.K - 2 * of.Zc - 1, of.N, 1, 2, 200));
    }
    const code largest = code_of(1, 384);
    add(build, WHY_LARGE,
        WITH(recovery(largest, 24, largest.N, 2, 8, 66000), IN(previous, largest.N)));
    add(build, WHY_LARGE, recovery(largest, 0, 12672, 3, 4, 9504));
}

static void draw_recovery_of(code of, int64_t rv, random_stream *stream, sample *wanted) {
    const int64_t F = draw_fillers(stream, of);
    const int64_t N_cb = draw_buffer(stream, of, of.K);
    const int64_t Qm = nr_draw_modulation(stream);
    *wanted = recovery(of, F, N_cb, rv, Qm, random_between(stream, 1, 5 * N_cb / 2));
    sample_set(wanted, "previous", random_next(stream) % 2 ? of.N : 0);
}

static bool draw_recovery(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const code of = draw_code(stream);
    draw_recovery_of(of, random_between(stream, 0, 3), stream, wanted);
    return true;
}

static bool sweep_recovery(const sweep_point *point, sample *wanted) {
    draw_recovery_of(code_number(point->at[0]), point->at[1], point->stream, wanted);
    return true;
}

static sample bare(code of, int64_t F) {
    return SAMPLE(IN(soft, of.N), IN(K_prime, of.K - F), IN(bg, of.bg), IN(Zc, of.Zc));
}

static void plan_bare(builder *build) {
    for (int64_t n = 0; n < CODES; n++) {
        const code of = code_number(n);
        add_word_or_clean(build, word_in_turn(n), bare(of, n % 7 % 3 * (of.Zc + 1)));
    }
    for (int64_t bg = 1; bg <= 2; bg++) {
        add_decoded_words(build, bare(code_of(bg, 16), 0));
        add_decoded_words(build, bare(code_of(bg, 13), 70));
    }
    for (int64_t F = 30; F <= 31; F++) {
        add_decoded_words(build, bare(code_of(2, 7), F));
    }
}

static bool draw_bare(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const code of = draw_code(stream);
    const int64_t F = random_between(stream, 0, of.K - 2 * of.Zc - 1);
    *wanted = as_word(wanted->word, bare(of, random_next(stream) % 3 ? F : 0));
    return true;
}

static bool sweep_bare(const sweep_point *point, sample *wanted) {
    const code of = code_number(point->at[0]);
    const int64_t F = point->at[2] ? random_between(point->stream, 1, of.K / 2) : 0;
    *wanted = as_word((word_kind)point->at[1], bare(of, F));
    return true;
}

/* The longest CRC that leaves a byte of data. */
static sample block(code of, int64_t F, int64_t N_cb, int64_t rv, int64_t Qm, int64_t E) {
    const int64_t K_prime = of.K - F;
    const int64_t L = K_prime >= 32 ? 24 : K_prime >= 24 ? 16 : 0;
    return WITH(bare(of, F), IN(soft, ceil_div(E, Qm) * Qm), IN(N_cb, N_cb), IN(rv, rv), IN(Qm, Qm),
                IN(L, L), IN(single, L == 16));
}

static void plan_block_formats(builder *build) {
    static const int64_t formats[][2] = {
        {24, false}, {24, true}, {16, true}, {0, false}, {0, true}};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        for (int64_t bg = 1; bg <= 2; bg++) {
            const code of = code_of(bg, 16);
            sample one = WITH(block(of, bg == 1 ? 8 : 35, of.N, 0, 2, 3 * of.K),
                              IN(L, formats[i][0]), IN(single, formats[i][1]));
            add_decoded_words(build, one);
            add_refused_words(build, one);
        }
    }
}

static void plan_block(builder *build) {
    for (int64_t n = 0; n < CODES; n++) {
        const code of = code_number(n);
        const int64_t F = of.K % 8 + n % 3 * (of.Zc / 8 * 8);
        add_word_or_clean(build, word_in_turn(n + 3),
                          block(of, F, of.N, 0, 2 + n % 4 * 2, of.Zc < 64 ? of.N : 2 * of.K));
    }
    plan_block_formats(build);
    for (int64_t F = 0; F < 64 * INT64_C(8); F += 8) {
        add(build, WHY_STRIDE, block(code_of(1, 120), F, 7920, 0, 2, 3200));
    }
    for (int64_t bg = 1; bg <= 2; bg++) {
        const code of = code_of(bg, 24);
        for (int64_t rv = 0; rv < 4; rv++) {
            for (size_t i = 0; i < COUNT_OF(NR_MODULATIONS); i++) {
                const int64_t N_cb = i % 2 ? of.N : 3 * of.N / 4 + 1;
                add_word_or_clean(
                    build, word_in_turn(rv + (int64_t)i),
                    block(of, (int64_t)(i % 3 * 40), N_cb, rv, NR_MODULATIONS[i], N_cb - 60));
            }
            for (int64_t limited = 0; limited < 2; limited++) {
                const code shorter = code_of(bg, 20);
                const int64_t N_cb = shorter.N / (1 + limited);
                add(build, WHY_SEQUENCE,
                    as_word(WORD_SATURATED, WITH(block(of, 0, of.N, 0, 2, of.N),
                                                 IN(soft, of.N, .detail = 2 * rv + limited))));
                add(build, WHY_SEQUENCE,
                    block(shorter, 0, N_cb, rv, 2, rv % 3 ? N_cb : 3 * N_cb / 4));
            }
        }
        add_decoded_words(build, block(of, 64, of.N, 0, 4, 7 * of.N / 2));
        add_decoded_words(
            build, block(code_of(bg, 64), 96, bg == 1 ? 4224 : 3200, 0, 6, bg == 1 ? 1560 : 780));
    }
    add_decoded_words(build, block(code_of(2, 7), 30, 350, 0, 2, 9600));
    for (int64_t rv = 0; rv < 4; rv++) {
        add_word(build, WORD_NOISY, block(code_of(2, 4), 0, 60, rv, 2, 1280));
    }
    add_word(build, WORD_CLEAN, block(code_of(1, 384), 0, 25344, 0, 8, 8960));
    add_word(build, WORD_CLEAN, block(code_of(1, 384), 0, 25344, 2, 2, 66000));
    add(build, WHY_SEQUENCE,
        as_word(WORD_SATURATED, block(code_of(1, 384), 0, 25344, 0, 2, 25344)));
    add(build, WHY_SEQUENCE, block(code_of(1, 384), 0, 12672, 0, 2, 9504));
}

static void draw_format(random_stream *stream, sample *wanted) {
    const uint64_t choice = random_next(stream) % 8;
    /* Only a 24-bit CRC allows every kind of word. */
    if (sample_number(wanted, "L") == 24) {
        sample_set(wanted, "L",
                   choice == 0 && wanted->word < WORD_WRONG_CRC     ? 0
                   : choice == 1 && wanted->word != WORD_NOISE_ONLY ? 16
                                                                    : 24);
        sample_set(wanted, "single", choice < 4);
    }
}

static void draw_block_of(code of, int64_t rv, random_stream *stream, sample *wanted) {
    const int64_t F = draw_fillers(stream, of);
    const int64_t N_cb = draw_buffer(stream, of, 3 * of.K / 2);
    const int64_t Qm = nr_draw_modulation(stream);
    const int64_t E = nr_draw_coded_size(stream, of.bg, rv, of.K - F);
    *wanted = as_word(wanted->word, block(of, F, N_cb, rv, Qm, E));
    draw_format(stream, wanted);
}

static bool draw_block(const operation *op, random_stream *stream, sample *wanted) {
    (void)op;
    const code of = draw_code(stream);
    draw_block_of(of, max_of(0, random_between(stream, -2, 3)), stream, wanted);
    return true;
}

static bool sweep_whole_buffer(const sweep_point *point, sample *wanted) {
    const code of = code_number(point->at[0]);
    *wanted = as_word((word_kind)point->at[2],
                      block(of, 0, of.N, point->at[1], nr_draw_modulation(point->stream), of.N));
    draw_format(point->stream, wanted);
    return true;
}

static bool sweep_drawn_block(const sweep_point *point, sample *wanted) {
    wanted->word = (word_kind)point->at[2];
    draw_block_of(code_number(point->at[0]), point->at[1], point->stream, wanted);
    return true;
}

static bool is_limited(const test_case *item) {
    return case_input(item, "N_cb") < item->out.values[0].soft.count;
}

/* clang-format off */
static const case_plan PLANS[] = {
    {FOR(&OP_NR_LDPC_RATERECOVER), .plan = plan_recovery, .draw = draw_recovery,
     .marks = {{FLAG_FILLERS, is_told_of_fillers}, {FLAG_LIMITED, is_limited}}},
    {FOR(&OP_NR_LDPC_DECODE), .plan = plan_bare, .draw = draw_bare},
    {FOR(&OP_NR_CODEBLOCK_DECODE), .plan = plan_block, .draw = draw_block},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_NR_LDPC_RATERECOVER), "code", "every code at every rv, with 12 draws of the other inputs",
     AXES(INDEX(CODES), INDEX(4), INDEX(12)), .make = sweep_recovery},
    {FOR(&OP_NR_LDPC_DECODE), "code", "every code with and without fillers, in " WITNESSED_WORDS,
     AXES(INDEX(CODES), INDEX(DECODED_WORD_KINDS), INDEX(2)), .make = sweep_bare, .chunk_points = 128},
    {FOR(&OP_NR_CODEBLOCK_DECODE), "code", "every code at every rv with its whole buffer sent, in " WITNESSED_WORDS,
     AXES(INDEX(CODES), INDEX(4), INDEX(FIRM_WORD_KINDS)), .make = sweep_whole_buffer, .chunk_points = 256},
    {FOR(&OP_NR_CODEBLOCK_DECODE), "rate", "every code at every rv with a drawn rate, fillers and buffer, in " WITNESSED_WORDS,
     AXES(INDEX(CODES), INDEX(4), INDEX(FIRM_WORD_KINDS)), .make = sweep_drawn_block, .chunk_points = 256},
};
/* clang-format on */

const case_family NR_LDPC_RECEIVER_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
