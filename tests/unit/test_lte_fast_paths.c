/* The packed coders against the plain ones, which any copy of a step's struct runs. */
#include "base/random.h"
#include "model/conv/encoder.h"
#include "model/gold/sequence.h"
#include "model/turbo/rate_matching.h"
#include "operations/alteration.h"
#include "tests/unit/harness.h"

static error_info error;

static workspace fast_workspace(void) {
    return (workspace){.pool = &test_pool, .error = &error};
}

static workspace plain_workspace(void) {
    workspace work = fast_workspace();
    COPY_OF(&work, TURBO_INTERLEAVER);
    COPY_OF(&work, TURBO_ENCODER);
    COPY_OF(&work, TURBO_RATE_MATCHING);
    COPY_OF(&work, CONV_ENCODER);
    COPY_OF(&work, GOLD_CODE);
    return work;
}

static bool expect_same(bit_string fast, bit_string plain) {
    return EXPECT_EQUAL(fast.count, plain.count) &&
           EXPECT_EQUAL(bits_first_difference(plain, fast), -1);
}

static bool expect_same_streams(const coded_streams *fast, const coded_streams *plain) {
    return expect_same(fast->d[0], plain->d[0]) && expect_same(fast->d[1], plain->d[1]) &&
           expect_same(fast->d[2], plain->d[2]);
}

/* Its spare bits are ones, and must not count. */
static bit_string drawn(random_stream *stream, int64_t count, int64_t fillers) {
    uint8_t *bytes = random_bytes(stream, &test_pool, (size_t)count);
    bits_fill(bytes, 0, (size_t)fillers, false);
    bytes[bytes_for((size_t)count) - 1] |= (uint8_t)~last_byte_mask((size_t)count);
    return bits_view(bytes, (size_t)count);
}

static void turbo_encoder_at_every_size(void) {
    workspace fast = fast_workspace(), plain = plain_workspace();
    random_stream stream = random_for(0, __func__);
    for (size_t i = 0; i < 2 * (size_t)TURBO_SIZE_COUNT; i++) {
        int64_t F = i % 2 ? random_between(&stream, 1, 39) : 0;
        bit_string c = drawn(&stream, TURBO_INTERLEAVER.table[i / 2].K, F);
        coded_streams one = {0}, other = {0};
        if (!EXPECT(turbo_encode(&fast, c, F, &one) && turbo_encode(&plain, c, F, &other)) ||
            !expect_same_streams(&one, &other)) {
            return;
        }
    }
}

static bool expect_same_matching(random_stream *stream, int64_t K, turbo_selection selection,
                                 int64_t E) {
    arena_reset(&test_pool);
    workspace fast = fast_workspace(), plain = plain_workspace();
    coded_streams d;
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        d.d[i] = drawn(stream, K + TURBO_STREAM_TAIL, i < 2 ? selection.F : 0);
    }
    bit_string one = {0}, other = {0};
    return EXPECT(turbo_rate_match(&fast, &d, selection, E, &one) &&
                  turbo_rate_match(&plain, &d, selection, E, &other)) &&
           expect_same(one, other);
}

static void rate_matching_at_every_size(void) {
    random_stream stream = random_for(0, __func__);
    bool same = true;
    for (int64_t i = 0; same && i < 8 * (int64_t)TURBO_SIZE_COUNT; i++) {
        int64_t K = TURBO_INTERLEAVER.table[i / 8].K;
        turbo_selection selection = {0, i % 4, turbo_K_w(K)};
        if (i % 8 >= 4) {
            selection.F = random_between(&stream, 0, min_of(K - 1, TURBO_MOST_FILLERS));
            selection.N_cb = random_between(&stream, turbo_K_pi(K), turbo_K_w(K));
        }
        same = expect_same_matching(&stream, K, selection, random_between(&stream, 1, 7 * K));
    }
}

static void rate_matching_at_every_limit_and_filler_count(void) {
    random_stream stream = random_for(0, __func__);
    bool same = true;
    for (int64_t K = 40; K <= 64; K += 8) {
        for (int64_t N_cb = turbo_K_pi(K); N_cb <= turbo_K_w(K); N_cb++) {
            for (int64_t F = 0; same && F < K; F++) {
                same = expect_same_matching(
                    &stream, K, (turbo_selection){F, random_between(&stream, 0, 3), N_cb},
                    N_cb + 1);
            }
        }
    }
}

static void tail_biting_encoder_at_every_length(void) {
    workspace fast = fast_workspace(), plain = plain_workspace();
    random_stream stream = random_for(0, __func__);
    for (int64_t K = CONV_MEMORY; K <= 400; K++) {
        bit_string c = drawn(&stream, K, 0);
        coded_streams one = {0}, other = {0};
        if (!EXPECT(conv_encode(&fast, c, &one) && conv_encode(&plain, c, &other)) ||
            !expect_same_streams(&one, &other)) {
            return;
        }
    }
}

static void gold_sequence_at_every_length(void) {
    workspace fast = fast_workspace(), plain = plain_workspace();
    random_stream stream = random_for(0, __func__);
    for (int64_t length = 1; length <= 400; length++) {
        int64_t c_init = random_between(&stream, 0, INT32_MAX),
                bits = length < 400 ? length : 300000;
        bit_string one = {0}, other = {0};
        if (!EXPECT(gold_sequence(&fast, c_init, bits, &one) &&
                    gold_sequence(&plain, c_init, bits, &other)) ||
            !expect_same(one, other)) {
            return;
        }
    }
}

const unit_test UNIT_TESTS[] = {
    TEST(turbo_encoder_at_every_size),
    TEST(rate_matching_at_every_size),
    TEST(rate_matching_at_every_limit_and_filler_count),
    TEST(tail_biting_encoder_at_every_length),
    TEST(gold_sequence_at_every_length),
    {0},
};
