/* LTE's decoders: each fast path against the plain one, and rate recovery against the sender. */
#include "base/random.h"
#include "model/batch.h"
#include "model/conv/decoder.h"
#include "model/conv/rate_matching.h"
#include "model/conv/rate_recovery.h"
#include "model/crc/parity.h"
#include "model/turbo/decoder.h"
#include "model/turbo/rate_recovery.h"
#include "operations/alteration.h"
#include "tests/unit/harness.h"

#include <stdio.h>

static error_info error;

static workspace fresh_workspace(void) {
    return (workspace){.pool = &test_pool, .error = &error};
}

/* From words that decode at once, through those that take many iterations, to the extremes that
 * would overflow 16 bits if anything did. */
enum { EASY, MARGINAL, NOISE, EXTREME_NOISE, EXTREME_WORD, SPARSE, SILENT, CHANNEL_COUNT };

static int8_t heard(random_stream *stream, int channel, unsigned bit) {
    const int64_t sign = bit ? -1 : 1;
    const int64_t noise = random_between(stream, -12, 12) + random_between(stream, -12, 12);
    switch (channel) {
    case EASY:
        return (int8_t)(16 * sign + noise);
    case MARGINAL:
        return (int8_t)(9 * sign + noise);
    case NOISE:
        return (int8_t)random_between(stream, -128, 127);
    case EXTREME_NOISE:
        return noise < 0 ? -128 : 127;
    case EXTREME_WORD:
        return bit != (noise > 19) ? -128 : 127;
    case SPARSE:
        return (int8_t)(noise > 6 ? sign : 0);
    default:
        return 0;
    }
}

static soft_streams receive(random_stream *stream, int channel, const coded_streams *sent) {
    soft_streams streams;
    for (size_t s = 0; s < STREAM_COUNT; s++) {
        int8_t *values = arena_alloc(&test_pool, sent->d[s].count);
        for (size_t k = 0; k < sent->d[s].count; k++) {
            values[k] = heard(stream, channel, bit_at(sent->d[s].bytes, k));
        }
        streams.d[s] = soft_view(values, sent->d[s].count);
    }
    return streams;
}

enum { MOST_WORDS = 70 };

typedef struct {
    bool is_turbo;
    size_t count;
    turbo_block blocks[MOST_WORDS];
    turbo_guess guesses[MOST_WORDS];
} word_batch;

static bool decode_word(workspace *work, size_t word, void *context) {
    word_batch *batch = context;
    return batch->is_turbo
               ? turbo_decode(work, &batch->blocks[word], &batch->guesses[word])
               : conv_decode(work, &batch->blocks[word].streams, &batch->guesses[word].data);
}

static void decode_at(cpu_level level, int64_t iterations, word_batch *batch) {
    workspace work = fresh_workspace();
    workspace_alter(&work, &(alteration)SET(TURBO_DECODER, iterations, iterations));
    workspace_alter(&work, &(alteration)SET(TURBO_DECODER, highest_level, level));
    workspace_alter(&work, &(alteration)SET(CONV_DECODER, highest_level, level));
    EXPECT(batch_run(&work, batch->count, decode_word, batch));
}

static void expect_paths_agree(word_batch *plain, int64_t iterations) {
    decode_at(CPU_PORTABLE, iterations, plain);
    for (cpu_level level = CPU_AVX2; level <= cpu_best_level(); level++) {
        word_batch fast = *plain;
        decode_at(level, iterations, &fast);
        for (size_t word = 0; word < plain->count; word++) {
            const turbo_guess due = plain->guesses[word], got = fast.guesses[word];
            if (!EXPECT_EQUAL(bits_first_difference(due.data, got.data), -1) ||
                !EXPECT_EQUAL(got.accepted, due.accepted)) {
                printf("level %d, K %u, word %zu of %zu\n", (int)level, due.data.count, word,
                       plain->count);
                return;
            }
        }
    }
}

static void check_turbo(random_stream *stream, int64_t K, size_t count, bool stops_early) {
    workspace work = fresh_workspace();
    word_batch batch = {.is_turbo = true, .count = count};
    const int first_channel = (int)random_between(stream, 0, CHANNEL_COUNT - 1);
    for (size_t word = 0; word < count; word++) {
        const int64_t F = word % 3 == 1 ? random_between(stream, 0, min_of(63, K - 25)) : 0;
        uint8_t *bytes = random_bytes(stream, &test_pool, (size_t)K - 24);
        bits_fill(bytes, 0, (size_t)F, false);
        bit_string c;
        coded_streams sent;
        if (!EXPECT(crc_attach(&work, CRC_24B, bits_view(bytes, (size_t)K - 24), &c) &&
                    turbo_encode(&work, c, F, &sent))) {
            return;
        }
        const int channel = word ? (first_channel + (int)word) % CHANNEL_COUNT : MARGINAL;
        batch.blocks[word] = (turbo_block){receive(stream, channel, &sent), F,
                                           stops_early ? &CRC_CODES[CRC_24B] : NULL};
    }
    expect_paths_agree(&batch, random_between(stream, 1, 8));
    arena_reset(&test_pool);
}

static void turbo_paths_agree_at_every_size(void) {
    random_stream stream = random_for(1, "turbo paths");
    if (cpu_best_level() < CPU_AVX512) {
        printf("this processor runs only the paths up to level %d\n", (int)cpu_best_level());
    }
    for (size_t i = 0; i < TURBO_SIZE_COUNT; i++) {
        const int64_t K = TURBO_INTERLEAVER.table[i].K;
        check_turbo(&stream, K, 1, true);
        check_turbo(&stream, K,
                    (size_t)random_between(&stream, 2,
                                           K <= 256    ? MOST_WORDS
                                           : K <= 1024 ? 18
                                                       : 5),
                    i % 4);
    }
    check_turbo(&stream, TURBO_LARGEST_K, CHANNEL_COUNT + 1, false);
}

static void viterbi_paths_agree(void) {
    random_stream stream = random_for(1, "viterbi paths");
    for (size_t K = CONV_MEMORY; K < 2400; K += K < 100 ? 1 : K / 3) {
        workspace work = fresh_workspace();
        word_batch batch = {.count = K % 2 && K < 100
                                         ? CHANNEL_COUNT
                                         : (size_t)random_between(&stream, 16, MOST_WORDS)};
        for (size_t word = 0; word < batch.count; word++) {
            coded_streams sent;
            EXPECT(conv_encode(&work, random_bits(&stream, &test_pool, K), &sent));
            batch.blocks[word].streams = receive(&stream, (int)(word % CHANNEL_COUNT), &sent);
        }
        expect_paths_agree(&batch, 1);
        arena_reset(&test_pool);
    }
}

static soft_string small_values(random_stream *stream, size_t count) {
    int8_t *values = arena_alloc(&test_pool, count);
    for (size_t i = 0; i < count; i++) {
        values[i] = (int8_t)random_between(stream, -9, 9);
    }
    return soft_view(values, count);
}

static int64_t sum_at_ones(soft_string soft, bit_string bits) {
    int64_t sum = 0;
    for (size_t i = 0; i < bits.count; i++) {
        sum += bit_at(bits.bytes, i) ? soft.values[i] : 0;
    }
    return sum;
}

/* Recovery is the transpose of rate matching: the values at the ones of any streams add up to the
 * same on both sides. */
static void expect_transposed(soft_string e, bit_string matched, const soft_streams *recovered,
                              const coded_streams *streams) {
    int64_t sum = 0;
    for (size_t s = 0; s < STREAM_COUNT; s++) {
        sum += sum_at_ones(recovered->d[s], streams->d[s]);
    }
    EXPECT_EQUAL(sum, sum_at_ones(e, matched));
}

static coded_streams random_streams(random_stream *stream, int64_t D, int64_t F) {
    coded_streams streams;
    for (size_t s = 0; s < STREAM_COUNT; s++) {
        uint8_t *bytes = random_bytes(stream, &test_pool, (size_t)D);
        bits_fill(bytes, 0, s < 2 ? (size_t)F : 0, false);
        streams.d[s] = bits_view(bytes, (size_t)D);
    }
    return streams;
}

static void turbo_recovery_undoes_rate_matching(void) {
    random_stream stream = random_for(1, "turbo recovery");
    for (size_t i = 0; i < 12 * (size_t)TURBO_SIZE_COUNT; i++) {
        const int64_t K = TURBO_INTERLEAVER.table[i % TURBO_SIZE_COUNT].K;
        const turbo_selection selection = {
            .F = random_between(&stream, 0, 1) ? random_between(&stream, 0, min_of(63, K / 2)) : 0,
            .rv = random_between(&stream, 0, 3),
            .N_cb = i % 3 ? random_between(&stream, turbo_K_pi(K), turbo_K_w(K)) : turbo_K_w(K)};
        const soft_string e = small_values(&stream, (size_t)random_between(&stream, 1, 5 * K)),
                          none = {0};
        const coded_streams streams = random_streams(&stream, K + TURBO_STREAM_TAIL, selection.F);
        workspace work = fresh_workspace(), copied = fresh_workspace();
        COPY_OF(&copied, TURBO_RATE_MATCHING);
        bit_string matched = {0};
        soft_streams fast = {0}, plain = {0};
        const bool answered = turbo_rate_match(&work, &streams, selection, e.count, &matched) &&
                              turbo_rate_recover(&work, e, none, K, selection, &fast) &&
                              turbo_rate_recover(&copied, e, none, K, selection, &plain);
        EXPECT(answered);
        if (!answered) {
            return;
        }
        expect_transposed(e, matched, &plain, &streams);
        for (size_t s = 0; s < STREAM_COUNT; s++) {
            EXPECT(memcmp(fast.d[s].values, plain.d[s].values, plain.d[s].count) == 0);
        }
        arena_reset(&test_pool);
    }
}

static void tail_biting_recovery_undoes_rate_matching(void) {
    random_stream stream = random_for(1, "tail-biting recovery");
    workspace work = fresh_workspace();
    for (int64_t D = CONV_MEMORY; D < 300; D++) {
        const soft_string e = small_values(&stream, (size_t)random_between(&stream, 1, 12 * D));
        const coded_streams streams = random_streams(&stream, D, 0);
        bit_string matched = {0};
        soft_streams recovered = {0};
        const bool answered = conv_rate_match(&work, &streams, e.count, &matched) &&
                              conv_rate_recover(&work, e, D, &recovered);
        EXPECT(answered);
        if (answered) {
            expect_transposed(e, matched, &recovered, &streams);
        }
    }
}

const unit_test UNIT_TESTS[] = {TEST(turbo_paths_agree_at_every_size),
                                TEST(viterbi_paths_agree),
                                TEST(turbo_recovery_undoes_rate_matching),
                                TEST(tail_biting_recovery_undoes_rate_matching),
                                {0}};
