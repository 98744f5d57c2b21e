/* NR's vector decoders against the plain ones; the LDPC witness and the generator's noise against
 * known figures. */
#include "generator/noise.h"
#include "generator/witness/witness.h"
#include "model/ldpc/decoder.h"
#include "model/nr/segmentation.h"
#include "model/polar/decoder.h"
#include "operations/families/nr_receivers.h"
#include "operations/row.h"
#include "operations/sending.h"
#include "operations/side_by_side.h"
#include "tests/unit/harness.h"

#include <stdio.h>

enum { MOST_WORDS = 40 };

static random_stream stream;

/* In turn: noise at the level given, in half decibels; any bytes at all; only the extremes and 0.
 */
static bool hard_word(const operation *op, const record *configuration, int level, size_t turn,
                      record *in, record *due) {
    error_info error;
    sending link = sending_for(op, configuration, due, &stream, &test_pool, &error);
    if (!sending_run(&link)) {
        return false;
    }
    int8_t *values = arena_alloc(&test_pool, link.size);
    sending_signs(&link, values);
    noise_add(values, noise_draw(&stream, &test_pool, link.size), link.size, level, 24, values);
    for (size_t i = 0; turn % 4 >= 2 && i < link.size; i++) {
        const int64_t drawn = random_between(&stream, INT8_MIN, INT8_MAX);
        values[i] = (int8_t)(turn % 4 == 2     ? drawn
                             : drawn % 16 == 0 ? 0
                             : values[i] < 0   ? INT8_MIN
                                               : INT8_MAX);
    }
    sending_deliver(&link, values, in);
    return true;
}

static workspace at_level(cpu_level level, error_info *error) {
    workspace work = {.pool = &test_pool, .error = error};
    workspace_alter(&work, &(alteration)SET(LDPC_DECODER, highest_level, level));
    workspace_alter(&work, &(alteration)SET(LDPC_DECODER, iterations, 5));
    workspace_alter(&work, &(alteration)SET(POLAR_DECODER, highest_level, level));
    return work;
}

/* The plain decoder takes a word at a time. Gives how many words it got wrong. */
static int expect_paths_agree(const operation *op, const record *ins, const record *dues,
                              size_t count) {
    static record plain[MOST_WORDS], fast[MOST_WORDS];
    error_info error;
    int wrong = 0;
    for (size_t i = 0; i < count; i++) {
        EXPECT(model_run(&(model_call){
            .work = at_level(CPU_PORTABLE, &error), .op = op, .in = &ins[i], .out = &plain[i]}));
        wrong += !bits_agree(dues[i].values[0].bits, plain[i].values[0].bits);
    }
    for (int level = CPU_AVX2; level <= (int)cpu_best_level(); level++) {
        workspace work = at_level((cpu_level)level, &error);
        EXPECT(model_run_side_by_side(&work, op, ins, fast, 1));
        EXPECT(model_run_side_by_side(&work, op, ins + 1, fast + 1, count - 1));
        for (size_t i = 0; i < count; i++) {
            EXPECT(bits_agree(plain[i].values[0].bits, fast[i].values[0].bits));
        }
    }
    return wrong;
}

static void ldpc_paths_agree_on_every_code(void) {
    static record ins[MOST_WORDS], dues[MOST_WORDS];
    int words = 0, wrong = 0;
    for (size_t n = 0; n < 2 * NR_SEGMENTATION.Z.count; n++, arena_reset(&test_pool)) {
        const int64_t bg = 1 + (int64_t)n % 2, Zc = NR_SEGMENTATION.Z.entries[n / 2];
        const int64_t K_prime = (bg == 1 ? 22 : 10) * Zc - random_between(&stream, 0, 2 * Zc);
        const size_t count = Zc <= 32 ? MOST_WORDS : 5;
        for (size_t i = 0; i < count; i++) {
            const record *code =
                GIVEN({.number = 0}, {.number = K_prime}, {.number = bg}, {.number = Zc});
            EXPECT(hard_word(&OP_NR_LDPC_DECODE, code, (bg == 1 ? -8 : -13) + (int)(i % 4) * 2, i,
                             &ins[i], &dues[i]));
            /* A high rate leaves rows out. */
            const soft_string soft = ins[i].values[0].soft;
            memset((int8_t *)soft.values + soft.count * 3 / 4, 0, i % 5 == 4 ? soft.count / 4 : 0);
        }
        wrong += expect_paths_agree(&OP_NR_LDPC_DECODE, ins, dues, count);
        words += (int)count;
    }
    EXPECT(wrong > words / 4 && wrong < words - words / 16);
    printf("highest level tested: %d of %d\n", cpu_best_level(), CPU_AVX512);
}

static void polar_paths_agree(void) {
    enum { CODES = 600, WORDS = 4 };
    static record ins[WORDS], dues[WORDS];
    int wrong = 0;
    for (int n = 0; n < CODES; n++, arena_reset(&test_pool)) {
        const bool uplink = n % 3;
        const int64_t K = uplink ? random_between(&stream, 31, n % 2 ? 1023 : 100)
                                 : random_between(&stream, 36, 164);
        const int64_t E = n < 3 && uplink ? 32 : random_between(&stream, K, n % 5 ? 3 * K : 8 * K);
        const record *code =
            GIVEN({.number = 0}, {.number = E == 32 ? 31 : K}, {.number = E}, {.number = uplink});
        for (size_t i = 0; i < WORDS; i++) {
            EXPECT(hard_word(&OP_NR_POLAR_DECODE, code,
                             noise_first_level((size_t)K, (size_t)E) + 3 * (int)i, i, &ins[i],
                             &dues[i]));
        }
        wrong += expect_paths_agree(&OP_NR_POLAR_DECODE, ins, dues, WORDS);
    }
    EXPECT(wrong > CODES && wrong < CODES * WORDS - CODES / 4);
}

static bool witness_takes_clean_word(int64_t bg, int64_t rv, int64_t E) {
    const record *code = GIVEN({.soft = {.count = (uint32_t)E}}, {.number = bg == 1 ? 8448 : 3840},
                               {.number = bg}, {.number = 384}, {.number = bg == 1 ? 25344 : 19200},
                               {.number = rv}, {.number = 1}, {.number = 24}, {.number = false});
    record in, due;
    /* At 30 dB no value is 0 or wrong. */
    return EXPECT(hard_word(&OP_NR_CODEBLOCK_DECODE, code, 60, 0, &in, &due)) &&
           witness_decodes(&test_pool, &OP_NR_CODEBLOCK_DECODE, in.values, due.values, 24);
}

/* The highest rates, in hundredths, that another implementation of this witness reached. */
static void ldpc_witness_has_its_known_limits(void) {
    static const int64_t highest[2][4] = {{96, 40, 51, 88}, {90, 26, 38, 66}};
    for (int64_t bg = 1; bg <= 2; bg++) {
        for (int64_t rv = 0; rv < 4; rv++) {
            const int64_t bits = 100 * INT64_C(384) * (bg == 1 ? 22 : 10);
            EXPECT(witness_takes_clean_word(bg, rv, bits / (highest[bg - 1][rv] - 1)));
            EXPECT(!witness_takes_clean_word(bg, rv, bits / (highest[bg - 1][rv] + 1)));
        }
    }
}

static void noise_has_its_deviation_and_its_first_levels(void) {
    enum { COUNT = 1 << 18 };
    const int16_t *noise = noise_draw(&stream, &test_pool, COUNT);
    int8_t *values = memset(arena_alloc(&test_pool, COUNT), 1, COUNT);
    /* At -3 dB the variance is 0.998, and the gain 8.02. */
    EXPECT_EQUAL(noise_add(values, noise, COUNT, -6, 24, values), 9);
    double sum = 0, squares = 0;
    for (size_t i = 0; i < COUNT; i++) {
        sum += values[i];
        squares += (values[i] - 8.02) * (values[i] - 8.02);
    }
    EXPECT(sum > 7.97 * COUNT && sum < 8.07 * COUNT);
    EXPECT(squares > 63.5 * COUNT && squares < 65 * COUNT);
    /* Shannon's limits are -5.32, -3.01, 0.94 and -21.6 dB. */
    EXPECT_EQUAL(noise_first_level(1, 3), 2 * -5);
    EXPECT_EQUAL(noise_first_level(1, 2), 2 * -3);
    EXPECT_EQUAL(noise_first_level(9, 10), 2 * 1);
    EXPECT_EQUAL(noise_first_level(1, 100), 2 * -21);
}

const unit_test UNIT_TESTS[] = {TEST(ldpc_paths_agree_on_every_code),
                                TEST(polar_paths_agree),
                                TEST(ldpc_witness_has_its_known_limits),
                                TEST(noise_has_its_deviation_and_its_first_levels),
                                {0}};
