#include "model/conv/viterbi.h"

void viterbi_step(const viterbi_job *job, size_t k, int32_t metrics[CONV_STATES],
                  int32_t leads[CONV_STATES]) {
    int32_t scores[8], later[CONV_STATES];
    for (unsigned bits = 0; bits < 8; bits++) {
        scores[bits] = (bits & 1 ? 0 : job->d[0][k]) + (bits & 2 ? 0 : job->d[1][k]) +
                       (bits & 4 ? 0 : job->d[2][k]);
        /* Only differences count, and so the metrics stay small. */
        scores[bits] -= metrics[0];
    }
#pragma GCC unroll 64
    for (unsigned state = 0; state < CONV_STATES; state++) {
        unsigned upper = CONV_STATES + state;
        int32_t by_0 = metrics[state >> 1] + scores[conv_edge_bits(state)];
        int32_t by_1 = metrics[upper >> 1] + scores[conv_edge_bits(upper)];
        later[state] = by_1 > by_0 ? by_1 : by_0;
        leads[state] = by_1 - by_0;
    }
    memcpy(metrics, later, sizeof later);
}

static void decode_block(arena *pool, viterbi_job *job) {
    size_t kept = (size_t)job->K + job->overlap, k = viterbi_first_position(job);
    uint64_t *choices = arena_zeroed(pool, kept * sizeof *choices);
    int32_t metrics[CONV_STATES] = {0}, leads[CONV_STATES];
    for (size_t step = 0; step < job->overlap + kept; step++, k = (k + 1) % job->K) {
        viterbi_step(job, k, metrics, leads);
        for (unsigned state = 0; state < CONV_STATES && step >= job->overlap; state++) {
            choices[step - job->overlap] |= (uint64_t)(leads[state] > 0) << state;
        }
    }
    unsigned best = 0;
    for (unsigned state = 1; state < CONV_STATES; state++) {
        best = metrics[state] > metrics[best] ? state : best;
    }
    for (size_t step = kept; step--;) {
        if (step < job->K && best & 1) {
            bit_flip(job->c, step);
        }
        best = ((unsigned)(choices[step] >> best & 1) << CONV_MEMORY | best) >> 1;
    }
}

void viterbi_plain(arena *pool, viterbi_job *jobs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        arena before = *pool;
        decode_block(pool, &jobs[i]);
        arena_rewind(pool, &before);
    }
}
