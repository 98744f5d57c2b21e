#include "model/turbo/trellis.h"

#include "base/integer.h"

static inline int32_t branch(unsigned state, unsigned c, int32_t input, int32_t parity) {
    return (c ? 0 : input) + (turbo_parity_bit(state, c) ? 0 : parity);
}

static inline void raise_to(int32_t *best, int32_t score) {
    *best = score > *best ? score : *best;
}

static const turbo_metrics UNREACHED = {
    {INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN}};

void turbo_posteriors(const int32_t *input, const int32_t *parity, size_t count,
                      turbo_metrics start, turbo_metrics end, turbo_metrics *room,
                      int32_t *posteriors) {
    turbo_metrics *alphas = room, alpha = start, beta = end;
    for (size_t k = 0; k < count; k++) {
        turbo_metrics later = UNREACHED;
#pragma GCC unroll 16
        for (unsigned edge = 0; edge < 2 * TURBO_STATES; edge++) {
            unsigned state = edge / 2, c = edge % 2;
            raise_to(&later.of[turbo_next_state(state, c)],
                     alpha.of[state] + branch(state, c, input[k], parity[k]));
        }
        alphas[k] = alpha;
        alpha = later;
    }
    for (size_t k = count; k--;) {
        turbo_metrics earlier = UNREACHED;
        int32_t best[2] = {INT32_MIN, INT32_MIN};
#pragma GCC unroll 16
        for (unsigned edge = 0; edge < 2 * TURBO_STATES; edge++) {
            unsigned state = edge / 2, c = edge % 2;
            int32_t onward =
                branch(state, c, input[k], parity[k]) + beta.of[turbo_next_state(state, c)];
            raise_to(&earlier.of[state], onward);
            raise_to(&best[c], alphas[k].of[state] + onward);
        }
        posteriors[k] = best[0] - best[1];
        beta = earlier;
    }
}

static int32_t widened(int8_t value) {
    return value * (1 << TURBO_FRACTION_BITS);
}

/* 5.1.3.2.2: the twelve tail bits are dealt out to the three streams in turn. */
static int32_t tail_value(const turbo_job *job, unsigned index) {
    return widened(job->d[index % 3][job->K + index / 3]);
}

turbo_metrics turbo_tail_metrics(const turbo_job *job, unsigned encoder) {
    turbo_metrics metrics = {{0}};
    for (unsigned first = 0; first < TURBO_STATES; first++) {
        for (unsigned step = 0; step < TURBO_TAIL_STEPS; step++) {
            unsigned state = first >> step, index = 2 * (TURBO_TAIL_STEPS * encoder + step);
            metrics.of[first] += branch(state, (state >> 1 ^ state) & 1, tail_value(job, index),
                                        tail_value(job, index + 1));
        }
    }
    return metrics;
}

void turbo_settle(turbo_job *job, bool any_tie) {
    bits_fill(job->c, 0, job->F, false);
    /* These CRCs start from zero, so a block that ends in its own leaves nothing. */
    job->accepted = job->crc && !any_tie && !crc_compute(job->crc, bits_view(job->c, job->K));
}

/* Three quarters, to the nearest. */
static int32_t scaled_extrinsic(int32_t extrinsic) {
    return (int32_t)min_of(max_of((3 * extrinsic + 2) >> 2, -TURBO_MOST_EXTRINSIC),
                           TURBO_MOST_EXTRINSIC);
}

static void decode_block(arena *pool, turbo_job *job) {
    size_t K = job->K;
    int32_t *systematic = arena_alloc(pool, 6 * K * sizeof *systematic);
    int32_t *parity[2] = {systematic + K, systematic + 2 * K};
    int32_t *extrinsic = systematic + 3 * K, *input = extrinsic + K, *posteriors = input + K;
    uint32_t *order = arena_alloc(pool, K * sizeof *order);
    turbo_metrics *room = arena_alloc(pool, K * sizeof *room), start = {{0}};
    for (unsigned state = 1; state < TURBO_STATES; state++) {
        start.of[state] = TURBO_UNLIKELY;
    }
    for (size_t k = 0; k < K; k++) {
        systematic[k] = k < job->F ? widened(SOFT_SURE) : widened(job->d[0][k]);
        parity[0][k] = k < job->F ? widened(SOFT_SURE) : widened(job->d[1][k]);
        parity[1][k] = widened(job->d[2][k]);
        extrinsic[k] = 0;
        order[k] = (uint32_t)((job->f1 + (uint64_t)job->f2 * k) * k % K);
    }
    for (unsigned iteration = 0; iteration < job->iterations && !job->accepted; iteration++) {
        for (unsigned encoder = 0; encoder < 2; encoder++) {
            for (size_t i = 0; i < K; i++) {
                size_t k = encoder ? order[i] : i;
                input[i] = systematic[k] + extrinsic[k];
            }
            turbo_posteriors(input, parity[encoder], K, start, turbo_tail_metrics(job, encoder),
                             room, posteriors);
            for (size_t i = 0; i < K; i++) {
                extrinsic[encoder ? order[i] : i] = scaled_extrinsic(posteriors[i] - input[i]);
            }
        }
        bool any_tie = false;
        memset(job->c, 0, bytes_for(K));
        for (size_t i = 0; i < K; i++) {
            any_tie |= posteriors[i] == 0;
            job->c[order[i] / 8] |= (uint8_t)((posteriors[i] < 0) << (7 - order[i] % 8));
        }
        turbo_settle(job, any_tie);
    }
}

void turbo_decode_plain(arena *pool, turbo_job *jobs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        arena before = *pool;
        decode_block(pool, &jobs[i]);
        arena_rewind(pool, &before);
    }
}
