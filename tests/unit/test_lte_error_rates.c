/* LTE's reference decoders on a Gaussian channel, against block error rates found elsewhere. */
#include "model/turbo/decoder.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"
#include "operations/sending.h"
#include "operations/side_by_side.h"
#include "tests/unit/harness.h"

#include <math.h>
#include <stdio.h>

enum { LEVELS = 1 << 16 };

/* What a 0 becomes, for equally likely values of the noise. */
static void tabulate_channel(double es_n0, int8_t heard[LEVELS]) {
    const double variance = 0.5 * pow(10, -es_n0 / 10), gain = fmin(8 / variance, 24);
    size_t level = 0;
    for (int soft = -SOFT_SURE; soft <= SOFT_SURE; soft++) {
        double below =
            soft == SOFT_SURE ? 1 : erfc((1 - (soft + 0.5) / gain) / sqrt(2 * variance)) / 2;
        for (; (double)level + 0.5 < below * LEVELS; level++) {
            heard[level] = (int8_t)soft;
        }
    }
}

typedef struct {
    const operation *op;
    record in;
    int64_t iterations;
} configuration;

static bool send_word(const configuration *code, const int8_t *heard, random_stream *stream,
                      record *in, record *due) {
    error_info error;
    sending link = sending_for(code->op, &code->in, due, stream, &test_pool, &error);
    if (!EXPECT(sending_run(&link))) {
        return false;
    }
    int8_t *values = arena_alloc(&test_pool, link.size);
    sending_signs(&link, values);
    uint64_t drawn = 0;
    for (size_t i = 0; i < link.size; i++) {
        drawn = i % 4 ? drawn >> 16 : random_next(stream);
        values[i] = (int8_t)(values[i] * heard[drawn % LEVELS]);
    }
    sending_deliver(&link, values, in);
    return true;
}

static double error_rate(configuration code, double es_n0, int words) {
    static int8_t heard[LEVELS];
    static record ins[BATCH_WORDS], outs[BATCH_WORDS], dues[BATCH_WORDS];
    const size_t data = (size_t)field_with_role(code.op->outputs, ROLE_PAYLOAD);
    random_stream stream = random_for(1, code.op->name);
    int sent = 0, errors = 0;
    tabulate_channel(es_n0, heard);
    for (; sent < words; sent += BATCH_WORDS, arena_reset(&test_pool)) {
        error_info error;
        workspace work = {.pool = &test_pool, .error = &error};
        workspace_alter(&work, &(alteration)SET(TURBO_DECODER, iterations, code.iterations));
        for (size_t i = 0; i < BATCH_WORDS; i++) {
            if (!send_word(&code, heard, &stream, &ins[i], &dues[i])) {
                return NAN;
            }
        }
        EXPECT(model_run_side_by_side(&work, code.op, ins, outs, BATCH_WORDS));
        for (size_t i = 0; i < BATCH_WORDS; i++) {
            errors += !record_has(&outs[i], data) ||
                      !bits_agree(dues[i].values[data].bits, outs[i].values[data].bits);
        }
    }
    return (double)errors / sent;
}

/* clang-format off */
#define OF_SIZE(size) {.soft = {.count = (uint32_t)(size)}}
/* clang-format on */

static configuration turbo(int64_t K, int64_t E, int64_t iterations) {
    return (configuration){&OP_LTE_CODEBLOCK_DECODE,
                           {0x7f,
                            {OF_SIZE(E),
                             {.number = K},
                             {.number = 0},
                             {.number = 0},
                             {.number = turbo_K_w(K)},
                             {.number = 24},
                             {.number = false}}},
                           iterations};
}

static configuration tail_biting(int64_t K, int64_t E) {
    return (configuration){
        &OP_LTE_DCI_DECODE,
        {0xf, {OF_SIZE(E), {.number = K - 16}, {.number = 0x4601}, {.number = 0}}},
        0};
}

static void expect_rate(configuration code, int64_t K, double eb_n0, int words, double due) {
    const int64_t E = code.in.values[0].soft.count;
    double rate = error_rate(code, eb_n0 + 10 * log10((double)K / (double)E), words);
    printf("%s, K %d, E %d, Eb/N0 %.1f dB: %.4f against %.4f\n", code.op->name, (int)K, (int)E,
           eb_n0, rate, due);
    EXPECT(rate > due / 1.5 && rate < due * 1.5);
}

static void rates_are_those_of_other_decoders(void) {
    /* The figures are those of the same algorithms in 32 bits. AFF3CT's error_rate_references have
     * 0.221 and 0.038 (Turbo_N18432_K6144_BCJR_i6_p32_LTE). */
    expect_rate(turbo(6144, 18444, 6), 6144, 0.5, 1024, 0.25);
    expect_rate(turbo(6144, 18444, 6), 6144, 0.6, 4096, 0.046);
    /* Log-MAP has 0.063 here, in Sionna's Evolution_of_FEC. */
    expect_rate(turbo(2048, 6156, 8), 2048, 0.4, 1024, 0.25);
    /* IT++, trying all 64 states, has 0.013. */
    expect_rate(tail_biting(40, 120), 40, 2.0, 32768, 0.014);
}

/* The Es/N0 at which the same algorithms, in 32 bits, have rates of 10% and of 1%. */
static void expect_crossings(configuration code, int words, double at_10, double at_1) {
    const double margin = 0.2;
    EXPECT(error_rate(code, at_10 - margin, words / 4) > 0.1);
    EXPECT(error_rate(code, at_10 + margin, words / 4) < 0.1);
    EXPECT(error_rate(code, at_1 - margin, words) > 0.01);
    EXPECT(error_rate(code, at_1 + margin, words) < 0.01);
}

static void crossings_are_those_of_wide_arithmetic(void) {
    expect_crossings(turbo(40, 132, 8), 16384, -3.7, -2.5);
    expect_crossings(turbo(1024, 3084, 8), 1024, -4.25, -3.95);
    expect_crossings(turbo(6144, 18444, 8), 256, -4.34, -4.23);
    expect_crossings(turbo(6144, 6912, 8), 256, 3.25, 3.41);
    expect_crossings(tail_biting(40, 1920), 16384, -15.8, -14.6);
    expect_crossings(tail_biting(56, 144), 16384, -2.9, -1.6);
    expect_crossings(tail_biting(43, 72), 16384, -0.45, 0.8);
}

const unit_test UNIT_TESTS[] = {
    TEST(rates_are_those_of_other_decoders), TEST(crossings_are_those_of_wide_arithmetic), {0}};
