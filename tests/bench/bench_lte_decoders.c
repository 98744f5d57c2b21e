/* Prints "NAME NANOSECONDS" for one word: the best of several rounds, in CPU time. The words lie on
 * each code's waterfall, and the turbo decoders run four iterations with no early stop. */
#include "base/random.h"
#include "model/batch.h"
#include "model/conv/decoder.h"
#include "model/conv/encoder.h"
#include "model/turbo/decoder.h"
#include "model/turbo/encoder.h"
#include "operations/alteration.h"
#include "tests/bench/clock.h"
#include "tests/bench/itpp_turbo.h"

#ifdef HAVE_OSMOCORE
#include "plugins/adapters/libosmocore_encoder.h"
#endif

#include <stdio.h>
#include <stdlib.h>

enum { ITERATIONS = 4, TAIL_BITING_K = 40, ROUNDS = 9 };

typedef struct {
    soft_streams streams;
    const int8_t *in_turn; /* d0[k] d1[k] d2[k], as the baselines take them */
} noisy_word;

static noisy_word turbo_words[BATCH_WORDS], tail_biting_words[BATCH_WORDS];
static arena results;

/* Es/N0 is -4.3 dB at a deviation of 1.16, and -2.8 dB at 0.97. The gain is 8 over the variance. */
static noisy_word add_noise(arena *pool, random_stream *stream, const coded_streams *sent,
                            double deviation) {
    const size_t D = sent->d[0].count;
    int8_t *in_turn = arena_alloc(pool, STREAM_COUNT * D);
    noisy_word word = {.in_turn = in_turn};
    for (size_t s = 0; s < STREAM_COUNT; s++) {
        int8_t *values = arena_alloc(pool, D);
        for (size_t k = 0; k < D; k++) {
            double heard = bit_at(sent->d[s].bytes, k) ? -1 : 1;
            for (int i = 0; i < 12; i++) {
                heard += deviation * (double)random_between(stream, -500, 500) / 1000;
            }
            in_turn[STREAM_COUNT * k + s] = values[k] =
                (int8_t)(8 * heard / deviation / deviation + (heard < 0 ? -0.5 : 0.5));
        }
        word.streams.d[s] = soft_view(values, D);
    }
    return word;
}

static bool receive_turbo(workspace *work, size_t word, void *context) {
    (void)context;
    turbo_guess guess;
    return turbo_decode(work, &(turbo_block){.streams = turbo_words[word].streams}, &guess);
}

static bool receive_tail_biting(workspace *work, size_t word, void *context) {
    (void)context;
    bit_string c;
    return conv_decode(work, &tail_biting_words[word].streams, &c);
}

#ifdef HAVE_ITPP
static bool receive_by_itpp(workspace *work, size_t word, void *context) {
    (void)work;
    (void)context;
    itpp_turbo_decode_6144(turbo_words[word].in_turn, ITERATIONS);
    return true;
}
#endif

#ifdef HAVE_OSMOCORE
static bool receive_by_osmocore(workspace *work, size_t word, void *context) {
    (void)work;
    (void)context;
    static struct osmo_conv_code code;
    if (!code.len) {
        code = tail_biting_code(TAIL_BITING_K);
    }
    ubit_t data[TAIL_BITING_K];
    return osmo_conv_decode(&code, tail_biting_words[word].in_turn, data) >= 0;
}
#endif

typedef struct {
    const char *name;
    word_receiver receive;
    size_t words;
    int calls;
    cpu_level level;
    bool one_by_one;
    double best;
} contender;

static double time_word(const contender *timed) {
    const double start = cpu_ns();
    for (int call = 0; call < timed->calls; call++) {
        error_info error;
        arena_reset(&results);
        workspace work = {.pool = &results, .error = &error};
        workspace_alter(&work, &(alteration)SET(TURBO_DECODER, iterations, ITERATIONS));
        workspace_alter(&work, &(alteration)SET(TURBO_DECODER, highest_level, timed->level));
        workspace_alter(&work, &(alteration)SET(CONV_DECODER, highest_level, timed->level));
        bool fine = timed->one_by_one || batch_run(&work, timed->words, timed->receive, NULL);
        for (size_t word = 0; timed->one_by_one && word < timed->words; word++) {
            fine = fine && timed->receive(&work, word, NULL);
        }
        if (!fine) {
            abort();
        }
    }
    return (cpu_ns() - start) / timed->calls / (double)timed->words;
}

static void make_words(arena *pool) {
    error_info error;
    workspace work = {.pool = pool, .error = &error};
    random_stream stream = random_for(0, "bench");
    for (size_t i = 0; i < BATCH_WORDS; i++) {
        coded_streams turbo, tail_biting;
        if (!turbo_encode(&work, random_bits(&stream, pool, TURBO_LARGEST_K), 0, &turbo) ||
            !conv_encode(&work, random_bits(&stream, pool, TAIL_BITING_K), &tail_biting)) {
            abort();
        }
        turbo_words[i] = add_noise(pool, &stream, &turbo, 1.16);
        tail_biting_words[i] = add_noise(pool, &stream, &tail_biting, 0.97);
    }
}

int main(void) {
    const cpu_level best = cpu_best_level();
    arena pool = {0};
    make_words(&pool);
    contender timed[] = {
        {"turbo", receive_turbo, BATCH_WORDS, 8, best, false, 0},
        {"turbo-avx2", receive_turbo, BATCH_WORDS, 4, CPU_AVX2, false, 0},
#ifdef HAVE_ITPP
        {"itpp", receive_by_itpp, 4, 1, CPU_PORTABLE, true, 0},
#endif
        {"tail-biting", receive_tail_biting, BATCH_WORDS, 400, best, false, 0},
        {"tail-biting-alone", receive_tail_biting, BATCH_WORDS, 200, best, true, 0},
        {"tail-biting-avx2", receive_tail_biting, BATCH_WORDS, 200, CPU_AVX2, false, 0},
#ifdef HAVE_OSMOCORE
        {"libosmocore", receive_by_osmocore, BATCH_WORDS, 50, CPU_PORTABLE, true, 0},
#endif
    };
    for (int round = 0; round < ROUNDS; round++) {
        for (contender *one = timed; one < timed + COUNT_OF(timed); one++) {
            double each = one->level <= best ? time_word(one) : 0;
            one->best = round == 0 || each < one->best ? each : one->best;
        }
    }
    for (const contender *one = timed; one < timed + COUNT_OF(timed); one++) {
        if (one->level <= best) {
            printf("%s %.1f\n", one->name, one->best);
        }
    }
    arena_free(&pool);
    arena_free(&results);
    return 0;
}
