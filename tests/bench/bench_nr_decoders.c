/* Times NR's decoders on each path, as the model calls them, and IT++'s where that is linked.
 * Prints lines of "code contender nanoseconds", for one word. */
#include "generator/noise.h"
#include "model/ldpc/decoder.h"
#include "model/polar/decoder.h"
#include "operations/families/nr_receivers.h"
#include "operations/row.h"
#include "operations/sending.h"
#include "tests/bench/clock.h"
#include "tests/bench/itpp_ldpc_baseline.h"

#include <stdio.h>
#include <stdlib.h>

/* The best round counts, so that other load on the machine favours no contender. The polar words
 * are many, so that the processor cannot learn their branches. */
enum { ROUNDS = 30, LDPC_ITERATIONS = 6, LDPC_WORDS = 8, POLAR_WORDS = 512 };

static const char *const LEVEL_NAMES[] = {"plain", "avx2", "avx512"};
static arena words, scratch;
static error_info error;
static soft_string ldpc_words[LDPC_WORDS], polar_words[POLAR_WORDS];

static void require(bool done) {
    if (!done) {
        fputs("the model refused a word\n", stderr);
        exit(1);
    }
}

static void send_words(const operation *op, const record *configuration, int level,
                       soft_string *soft, size_t count) {
    random_stream stream = random_for(0, op->name);
    for (size_t i = 0; i < count; i++) {
        record in;
        record due;
        sending link = sending_for(op, configuration, &due, &stream, &words, &error);
        require(sending_run(&link));
        int8_t *values = arena_alloc(&words, link.size);
        sending_signs(&link, values);
        noise_add(values, noise_draw(&stream, &words, link.size), link.size, level, 24, values);
        sending_deliver(&link, values, &in);
        soft[i] = in.values[0].soft;
    }
}

/* With no CRC to stop it. */
static void decode_ldpc(workspace *work, size_t word) {
    ldpc_guess guess;
    require(ldpc_decode(work, &(ldpc_block){ldpc_words[word], 8448, 1, 384, NULL}, &guess));
}

static void decode_polar(workspace *work, size_t word) {
    bit_string c;
    require(polar_decode(
        work, &(polar_block){polar_words[word], {164, 512, false}, &CRC_CODES[CRC_24C], 0}, &c));
}

static void time_decoder(const char *code, const char *name, cpu_level level,
                         void (*decode)(workspace *work, size_t word), size_t count) {
    double best = 1e18;
    for (int round = 0; round < ROUNDS; round++) {
        arena_reset(&scratch);
        workspace work = {.pool = &scratch, .error = &error};
        workspace_alter(&work, &(alteration)SET(LDPC_DECODER, iterations, LDPC_ITERATIONS));
        workspace_alter(&work, &(alteration)SET(LDPC_DECODER, highest_level, level));
        workspace_alter(&work, &(alteration)SET(POLAR_DECODER, highest_level, level));
        const double start = cpu_ns();
        for (size_t word = 0; word < count; word++) {
            decode(&work, word);
        }
        const double taken = (cpu_ns() - start) / (double)count;
        best = taken < best ? taken : best;
    }
    printf("%s %s %.0f\n", code, name, best);
}

#ifdef HAVE_ITPP
static void decode_with_itpp(workspace *work, size_t word) {
    (void)work;
    (void)word;
    itpp_ldpc_decode();
}
#endif

/* Both at -4 dB, on the waterfall, where a list decoder has the most to do. */
int main(void) {
    send_words(&OP_NR_LDPC_DECODE,
               GIVEN({.number = 0}, {.number = 8448}, {.number = 1}, {.number = 384}), -8,
               ldpc_words, LDPC_WORDS);
    send_words(&OP_NR_POLAR_DECODE,
               GIVEN({.number = 0}, {.number = 164}, {.number = 512}, {.number = false}), -8,
               polar_words, POLAR_WORDS);
    for (size_t level = CPU_PORTABLE; level < COUNT_OF(LEVEL_NAMES) && level <= cpu_best_level();
         level++) {
        time_decoder("ldpc", LEVEL_NAMES[level], (cpu_level)level, decode_ldpc,
                     level ? LDPC_WORDS : 1);
        time_decoder("polar", LEVEL_NAMES[level], (cpu_level)level, decode_polar, POLAR_WORDS);
    }
#ifdef HAVE_ITPP
    itpp_ldpc_prepare(1, 384, LDPC_ITERATIONS, ldpc_words[0].values);
    time_decoder("ldpc", "itpp", CPU_PORTABLE, decode_with_itpp, 1);
#endif
    return 0;
}
