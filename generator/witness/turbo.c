/* The turbo witness: two iterations of unscaled max-log-MAP, in windows whose ends know nothing.
 * The tail and the fillers count as unknown. */
#include "generator/witness/trial.h"

#include "model/turbo/decoder.h"
#include "model/turbo/interleaver.h"
#include "model/turbo/trellis.h"

enum { ITERATIONS = 2, IMPOSSIBLE = -(1 << 28) };

static void run_windows(const int32_t *input, const int32_t *parity, size_t K, turbo_metrics *room,
                        int32_t *posteriors) {
    const size_t window = K / (K < 256 ? 8 : 16);
    for (size_t first = 0; first < K; first += window) {
        turbo_metrics start = {{0}};
        for (unsigned state = 1; state < TURBO_STATES && !first; state++) {
            start.of[state] = IMPOSSIBLE;
        }
        turbo_posteriors(input + first, parity + first, first + window < K ? window : K - first,
                         start, (turbo_metrics){{0}}, room, posteriors + first);
    }
}

static bool witness_finds(arena *pool, const turbo_block *block, turbo_qpp qpp, bit_string sent) {
    const arena before = *pool;
    const size_t K = sent.count, F = (size_t)block->F;
    int32_t *systematic = arena_zeroed(pool, 6 * K * sizeof *systematic);
    int32_t *parity[2] = {systematic + K, systematic + 2 * K};
    int32_t *extrinsic = systematic + 3 * K, *input = extrinsic + K, *posteriors = input + K;
    uint16_t *order = arena_alloc(pool, K * sizeof *order);
    turbo_metrics *room = arena_alloc(pool, K * sizeof *room);
    for (size_t k = 0; k < K; k++) {
        systematic[k] = k < F ? 0 : block->streams.d[0].values[k];
        parity[0][k] = k < F ? 0 : block->streams.d[1].values[k];
        parity[1][k] = (int32_t)block->streams.d[2].values[k];
        order[k] = (uint16_t)TURBO_INTERLEAVER.position(qpp, (int64_t)k);
    }
    bool right = false;
    for (int iteration = 0; iteration < ITERATIONS && !right; iteration++) {
        for (unsigned encoder = 0; encoder < 2; encoder++) {
            for (size_t i = 0; i < K; i++) {
                size_t k = encoder ? order[i] : i;
                input[i] = systematic[k] + extrinsic[k];
            }
            run_windows(input, parity[encoder], K, room, posteriors);
            for (size_t i = 0; i < K; i++) {
                extrinsic[encoder ? order[i] : i] = posteriors[i] - input[i];
            }
        }
        right = true;
        for (size_t i = 0; i < K; i++) {
            right &=
                order[i] < F || posteriors[i] * (1 - 2 * (int)bit_at(sent.bytes, order[i])) > 0;
        }
    }
    arena_rewind(pool, &before);
    return right;
}

static bool run(workspace *work, const turbo_decoder *decoder, const turbo_block *block,
                turbo_guess *guess) {
    turbo_qpp qpp;
    if (!TURBO_DECODER.run(work, decoder, block, guess) ||
        !turbo_qpp_for(work, guess->data.count, &qpp)) {
        return false;
    }
    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        const soft_string d = block->streams.d[stream];
        size_t F = stream < 2 ? (size_t)block->F : 0;
        trial_hear(work, soft_view(d.values + F, d.count - F));
    }
    trial_note_block(work, guess->data.count - block->F, WORDS_NEED_RV_0);
    if (trial_amplitude(work)) {
        trial_judge(work, (guess->accepted || !block->crc) &&
                              witness_finds(work->pool, block, qpp, guess->data));
    }
    return true;
}

static const void *copy(arena *pool) {
    turbo_decoder *decoder = arena_copy(pool, &TURBO_DECODER, sizeof *decoder);
    decoder->run = run;
    return decoder;
}

const code_witness TURBO_WITNESS = {&TURBO_DECODER, copy};
