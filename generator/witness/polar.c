/* The polar witness: min-sum successive cancellation, with parity positions taken as data.
 *
 * It succeeds only if every decision is right, so each may be worked out from the right ones before
 * it. With the sent codeword's signs taken out of the values, all of those are 0. */
#include "generator/witness/trial.h"

#include "model/polar/decoder.h"
#include "model/polar/encoder.h"
#include "model/polar/rate_recovery.h"

/* Beyond any sum of soft values; and 1024 of them still fit. */
enum { KNOWN = 1 << 20 };

static bool witness_finds(const polar_code *code, soft_string soft, bit_string codeword) {
    const size_t N = soft.count;
    int32_t values[POLAR_MAX_N] = {0};
    for (size_t i = 0; i < N; i++) {
        values[i] = bit_at(codeword.bytes, i) ? -soft.values[i] : soft.values[i];
    }
    for (size_t r = 0; r < soft.filler_ranges; r++) {
        for (size_t i = 0; i < soft_fillers(soft)[r].count; i++) {
            values[soft_fillers(soft)[r].start + i] = KNOWN;
        }
    }
    for (size_t half = N / 2; half; half /= 2) {
        for (size_t i = 0; i < N; i = (i + half + 1) & ~half) {
            int32_t a = values[i];
            int32_t b = values[i + half];
            values[i] = (int32_t)max_of(min_of(a, b), -max_of(a, b));
            values[i + half] = a + b;
        }
    }
    bool right = true;
    for (size_t i = 0; i < N; i++) {
        right &= values[i] > 0 || !bit_at(code->info_mask.bytes, i);
    }
    return right;
}

static bool run(workspace *work, const polar_decoder *decoder, const polar_block *block,
                bit_string *c) {
    const polar_config config = block->config;
    polar_shape shape;
    polar_code code;
    bit_string codeword;
    if (!POLAR_DECODER.run(work, decoder, block, c) ||
        !polar_block_code(work, block, &shape, &code) ||
        !polar_encode(work, *c, config.E, config.uplink, &codeword)) {
        return false;
    }
    soft_string soft = polar_mark_shortened(work->pool, &shape, config.E, block->soft.values, 0);
    trial_hear(work, soft);
    trial_note_block(work, config.K, 0);
    if (trial_amplitude(work)) {
        trial_judge(work, witness_finds(&code, soft, codeword));
    }
    return true;
}

static const void *copy(arena *pool) {
    polar_decoder *decoder = arena_copy(pool, &POLAR_DECODER, sizeof *decoder);
    decoder->run = run;
    return decoder;
}

const code_witness POLAR_WITNESS = {&POLAR_DECODER, copy};
