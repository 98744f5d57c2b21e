/* Viterbi's algorithm in lanes: a word in each, or for few words a state in each.
 *
 * Every polynomial has its first and last tap. So states j and j + 32 lead to 2j and 2j + 1 by
 * edges that send just two patterns, each the other's complement: a butterfly. */
#ifndef MODEL_CONV_X86_BUTTERFLIES_H
#define MODEL_CONV_X86_BUTTERFLIES_H

#include "model/conv/viterbi.h"
#include "model/x86/lanes.h"

enum {
    BUTTERFLIES = CONV_STATES / 2,
    /* Metrics differ by under 2 * 18 * 128, and a step moves them by 3 * 128 at most. */
    STEPS_IN_16_BITS = 64,
    /* What the kernels keep for each step should stay in the caches. */
    MOST_BITS_SIDE_BY_SIDE = 2048,
    MOST_BITS_ALONE = 1 << 18,
    /* Fewer words are faster one by one. */
    LEAST_WORDS_SIDE_BY_SIDE = LANES / 2,
};

/* A step for a word in each lane. `choices` may be NULL. */
LANES_INLINE void step_words(const lanes *restrict metrics, lanes *restrict later, lanes d0,
                             lanes d1, lanes d2, uint32_t *restrict choices) {
    lanes d01 = lanes_add(d0, d1);
    const lanes scores[7] = {
        lanes_add(d01, d2), lanes_add(d1, d2), lanes_add(d0, d2), d2, d01, d1, d0};
    UNROLLED for (unsigned j = 0; j < BUTTERFLIES; j++) {
        lanes low = metrics[j], high = metrics[BUTTERFLIES + j];
        UNROLLED for (unsigned state = 2 * j; state < 2 * j + 2; state++) {
            unsigned bits = conv_edge_bits(state);
            lanes by_0 = bits == 7 ? low : lanes_add(low, scores[bits]);
            lanes by_1 = bits == 0 ? high : lanes_add(high, scores[7 - bits]);
            later[state] = lanes_max(by_0, by_1);
            if (choices) {
                choices[state] = lanes_greater(by_1, by_0);
            }
        }
    }
}

LANES_INLINE void trace_words(const lanes *metrics, const uint32_t *choices, viterbi_job *jobs,
                              size_t count) {
    lanes best = metrics[0];
    for (unsigned state = 1; state < CONV_STATES; state++) {
        best = lanes_max(best, metrics[state]);
    }
    /* The lowest state that has the best metric. */
    lane_array first = {lanes_of(CONV_STATES)};
    for (unsigned state = 0; state < CONV_STATES; state++) {
        lanes behind = lanes_min(lanes_sub(best, metrics[state]), lanes_of(1));
        first.all =
            lanes_min(first.all, ON_LANES(slli_epi16)(behind, CONV_MEMORY) | lanes_of(state));
    }
    /* Eight words at a time, so that their chains of loads overlap. */
    for (size_t lane = 0; lane < count; lane += 8) {
        /* A path is a state, and below it the eight data bits that follow its newest. */
        uint32_t paths[8];
        UNROLLED for (size_t i = 0; i < 8; i++) {
            paths[i] = (uint32_t)first.at[lane + i] << 8;
        }
        for (size_t step = (size_t)jobs->K + jobs->overlap; step--;) {
            const uint32_t *row = choices + step * CONV_STATES;
            UNROLLED for (size_t i = 0; i < 8; i++) {
                uint32_t choice = row[paths[i] >> 8] >> (lane + i) * LANE_MASK_STRIDE & 1;
                paths[i] = paths[i] >> 1 | choice << (8 + CONV_MEMORY - 1);
            }
            if (step % 8 == 0 && step < jobs->K) {
                UNROLLED for (size_t i = 0; i < 8; i++) {
                    if (lane + i < count) {
                        jobs[lane + i].c[step / 8] = (uint8_t)paths[i];
                    }
                }
            }
        }
    }
}

LANES_TARGET static void decode_side_by_side(arena *pool, viterbi_job *jobs, size_t count) {
    size_t K = jobs->K, overlap = jobs->overlap, k = viterbi_first_position(jobs);
    lanes *d =
        lanes_alloc(pool, 3 * K * sizeof *d + (K + overlap) * CONV_STATES * sizeof(uint32_t));
    uint32_t *choices = (uint32_t *)(d + 3 * K);
    for (unsigned stream = 0; stream < 3; stream++) {
        const int8_t *sources[LANES];
        for (size_t lane = 0; lane < LANES; lane++) {
            sources[lane] = jobs[lane < count ? lane : 0].d[stream];
        }
        lanes_transpose(sources, K, 0, d + stream * K);
    }
    lanes both[2][CONV_STATES];
    memset(both[0], 0, sizeof both[0]);
    size_t steps = K + 2 * overlap;
    for (size_t step = 0; step < steps; step++, k = k + 1 < K ? k + 1 : 0) {
        lanes *metrics = both[step % 2], *later = both[!(step % 2)];
        if (step % STEPS_IN_16_BITS == 0) {
            for (unsigned state = CONV_STATES; state--;) {
                metrics[state] = lanes_sub(metrics[state], metrics[0]);
            }
        }
        if (step < overlap) {
            step_words(metrics, later, d[k], d[K + k], d[2 * K + k], NULL);
        } else {
            uint32_t *row = choices + (step - overlap) * CONV_STATES;
            if (!row) {
                __builtin_unreachable();
            }
            step_words(metrics, later, d[k], d[K + k], d[2 * K + k], row);
        }
    }
    trace_words(both[steps % 2], choices, jobs, count);
    for (size_t word = 0; word < count; word++) {
        jobs[word].c[(K - 1) / 8] &= last_byte_mask(K);
    }
}

enum { HALF_VECTORS = BUTTERFLIES / LANES };

/* For each position, what the edge from j to 2j scores above the mean of it and its complement,
 * doubled. */
LANES_INLINE const lanes *score_butterflies(arena *pool, const viterbi_job *job) {
    lanes *scores = lanes_alloc(pool, (size_t)job->K * HALF_VECTORS * sizeof *scores);
    lane_array signs[3][HALF_VECTORS];
    UNROLLED for (unsigned j = 0; j < BUTTERFLIES; j++) {
        UNROLLED for (unsigned stream = 0; stream < 3; stream++) {
            signs[stream][j / LANES].at[j % LANES] = conv_edge_bits(2 * j) >> stream & 1 ? -1 : 1;
        }
    }
    for (size_t k = 0; k < job->K; k++) {
        UNROLLED for (unsigned part = 0; part < HALF_VECTORS; part++) {
            lanes sum = lanes_of(0);
            UNROLLED for (unsigned stream = 0; stream < 3; stream++) {
                sum =
                    lanes_add(sum, lanes_mul(lanes_of(job->d[stream][k]), signs[stream][part].all));
            }
            scores[k * HALF_VECTORS + part] = sum;
        }
    }
    return scores;
}

/* A step for a state in each lane. Gives the choices of the even states, then of the odd. */
LANES_INLINE uint64_t step_states(lanes metrics[2 * HALF_VECTORS], const lanes *scores) {
    lanes later[2 * HALF_VECTORS];
    uint64_t choices = 0;
    UNROLLED for (unsigned part = 0; part < HALF_VECTORS; part++) {
        lanes low = metrics[part], high = metrics[HALF_VECTORS + part], score = scores[part];
        lanes by_0[2] = {lanes_add(low, score), lanes_sub(low, score)};
        lanes by_1[2] = {lanes_sub(high, score), lanes_add(high, score)};
        lanes_interleave(lanes_max(by_0[0], by_1[0]), lanes_max(by_0[1], by_1[1]),
                         later + 2 * part);
        UNROLLED for (unsigned odd = 0; odd < 2; odd++) {
            uint32_t mask = lanes_greater(by_1[odd], by_0[odd]);
            mask = LANE_MASK_STRIDE == 1 ? mask : _pext_u32(mask, 0x55555555);
            choices |= (uint64_t)mask << (odd * BUTTERFLIES + part * LANES);
        }
    }
    UNROLLED for (unsigned part = 0; part < 2 * HALF_VECTORS; part++) {
        metrics[part] = later[part];
    }
    return choices;
}

LANES_TARGET static void decode_alone(arena *pool, viterbi_job *job) {
    size_t K = job->K, overlap = job->overlap, k = viterbi_first_position(job);
    const lanes *scores = score_butterflies(pool, job);
    uint64_t *choices = arena_alloc(pool, (K + overlap) * sizeof *choices);
    lanes metrics[2 * HALF_VECTORS] = {0};
    for (size_t step = 0; step < K + 2 * overlap; step++, k = k + 1 < K ? k + 1 : 0) {
        if (step % STEPS_IN_16_BITS == 0) {
            lanes base = lanes_of_first(metrics[0]);
            UNROLLED for (unsigned part = 0; part < 2 * HALF_VECTORS; part++) {
                metrics[part] = lanes_sub(metrics[part], base);
            }
        }
        if (step < overlap) {
            step_states(metrics, scores + k * HALF_VECTORS);
        } else {
            choices[step - overlap] = step_states(metrics, scores + k * HALF_VECTORS);
        }
    }
    lane_array last[2 * HALF_VECTORS];
    UNROLLED for (unsigned part = 0; part < 2 * HALF_VECTORS; part++) {
        last[part].all = metrics[part];
    }
    int best = INT32_MIN; /* a metric, and below it the state's complement */
    for (unsigned state = 0; state < CONV_STATES; state++) {
        int ranked =
            last[state / LANES].at[state % LANES] * CONV_STATES + (int)(CONV_STATES - 1 - state);
        best = ranked > best ? ranked : best;
    }
    /* The state's low bit, and the rest of it, are the number of its choice. */
    unsigned state = ~(unsigned)best % CONV_STATES, byte = 0;
    unsigned place = (state & 1) * BUTTERFLIES | state >> 1;
    for (size_t step = K + overlap; step--;) {
        byte = byte >> 1 | (place & BUTTERFLIES) << 2;
        if (step % 8 == 0 && step < K) {
            job->c[step / 8] = (uint8_t)byte;
        }
        place = ((place & 1) << 5 | (place >> 1 & 15)) | (unsigned)(choices[step] >> place & 1)
                                                             << 4;
    }
    job->c[(K - 1) / 8] &= last_byte_mask(K);
}

LANES_TARGET static void decode_in_lanes(arena *pool, viterbi_job *jobs, size_t count) {
    size_t K = jobs->K;
    for (size_t words; count; jobs += words, count -= words) {
        arena before = *pool;
        words = 1;
        if (count >= LEAST_WORDS_SIDE_BY_SIDE && K >= LANES_LEAST_ROWS &&
            K <= MOST_BITS_SIDE_BY_SIDE) {
            words = count < LANES ? count : LANES;
            decode_side_by_side(pool, jobs, words);
        } else if (K <= MOST_BITS_ALONE) {
            decode_alone(pool, jobs);
        } else {
            viterbi_plain(pool, jobs, 1);
        }
        arena_rewind(pool, &before);
    }
}

#endif
