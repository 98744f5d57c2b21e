#include "tests/unit/error_rates.h"

#include "operations/sending.h"
#include "operations/side_by_side.h"

#include <math.h>
#include <stdio.h>

enum { LEVELS = 1 << 16 };

/* An emulator takes a share of the words, and the bounds leave room for their wider scatter. */
#ifdef EMULATED
static const int WORDS_DIVISOR = 16;
static const double RATE_FACTOR = 2, MARGIN_DB = 0.4;
#else
static const int WORDS_DIVISOR = 1;
static const double RATE_FACTOR = 1.5, MARGIN_DB = 0.2;
#endif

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

static bool send_word(const rated_code *code, const int8_t *heard, random_stream *stream,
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

static double error_rate(rated_code code, double es_n0, int words) {
    static int8_t heard[LEVELS];
    static record ins[BATCH_WORDS], outs[BATCH_WORDS], dues[BATCH_WORDS];
    const size_t data = (size_t)field_with_role(code.op->outputs, ROLE_PAYLOAD);
    random_stream stream = random_for(1, code.op->name);
    int sent = 0, errors = 0;
    tabulate_channel(es_n0, heard);
    for (; sent * WORDS_DIVISOR < words; sent += BATCH_WORDS, arena_reset(&test_pool)) {
        error_info error;
        workspace work = {.pool = &test_pool, .error = &error};
        workspace_alter(&work, &code.change);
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
    if (WORDS_DIVISOR > 1) {
        printf("Under emulation: %d words in place of %d\n", sent, words);
    }
    return (double)errors / sent;
}

void expect_rate(rated_code code, int64_t K, double eb_n0, int words, double due) {
    const int64_t E = code.in.values[0].soft.count;
    double rate = error_rate(code, eb_n0 + 10 * log10((double)K / (double)E), words);
    printf("%s, K %d, E %d, Eb/N0 %.1f dB: %.4f against %.4f\n", code.op->name, (int)K, (int)E,
           eb_n0, rate, due);
    EXPECT(rate > due / RATE_FACTOR && rate < due * RATE_FACTOR);
}

void expect_crossings(rated_code code, int words, double at_10, double at_1) {
    EXPECT(error_rate(code, at_10 - MARGIN_DB, words / 4) > 0.1);
    EXPECT(error_rate(code, at_10 + MARGIN_DB, words / 4) < 0.1);
    EXPECT(error_rate(code, at_1 - MARGIN_DB, words) > 0.01);
    EXPECT(error_rate(code, at_1 + MARGIN_DB, words) < 0.01);
}
