/* Max-log-MAP on the trellis of a constituent encoder (TS 36.212 5.1.3.2.1), and what the paths of
 * the turbo decoder share. */
#ifndef MODEL_TURBO_TRELLIS_H
#define MODEL_TURBO_TRELLIS_H

#include "base/cpu.h"
#include "base/soft.h"
#include "model/crc/crc.h"

/* A state is s1 s2 s3, from the top bit down, and c is the input bit. */
enum { TURBO_STATES = 8, TURBO_TAIL_STEPS = 3 };

static inline unsigned turbo_next_state(unsigned state, unsigned c) {
    return ((c ^ state >> 1 ^ state) & 1) << 2 | state >> 1;
}

static inline unsigned turbo_parity_bit(unsigned state, unsigned c) {
    return (c ^ state >> 2 ^ state >> 1) & 1;
}

/* Soft values get two bits of fraction, and extrinsic values are clipped. So no branch scores over
 * 2047, no two states differ by over three times that, and 16 bits hold all that matters. */
enum { TURBO_FRACTION_BITS = 2, TURBO_MOST_EXTRINSIC = 1023, TURBO_UNLIKELY = -8192 };

typedef struct {
    int32_t of[TURBO_STATES];
} turbo_metrics;

/* For each of `count` steps, by how much the best path with c = 0 beats the best with c = 1. A path
 * scores `input` where its c is 0, `parity` where its parity bit is 0, and the metrics of the
 * states at its two ends. `room` holds `count` items. */
void turbo_posteriors(const int32_t *input, const int32_t *parity, size_t count,
                      turbo_metrics start, turbo_metrics end, turbo_metrics *room,
                      int32_t *posteriors);

/* One code block to decode, and its answer. */
typedef struct {
    const int8_t *d[3]; /* K + 4 values each */
    uint32_t K, F;
    uint32_t f1, f2;
    unsigned iterations;
    const crc_code *crc; /* that ends the block, or NULL for no early stop */
    cpu_level level;     /* the path that serves */
    uint8_t *c;          /* K bits */
    bool accepted;
} turbo_job;

/* The metrics that the tail of encoder 0 or 1 gives to the states after the block. */
turbo_metrics turbo_tail_metrics(const turbo_job *job, unsigned encoder);

/* Clears the fillers in an iteration's decisions, job->c, and sets job->accepted. */
void turbo_settle(turbo_job *job, bool any_tie);

/* The paths, for jobs with the same K, interleaver and iterations. The first is the definition. The
 * others need a K of the standard, and an f1 and f2 that give a permutation. */
void turbo_decode_plain(arena *pool, turbo_job *jobs, size_t count);
void turbo_decode_avx2(arena *pool, turbo_job *jobs, size_t count);
void turbo_decode_avx512(arena *pool, turbo_job *jobs, size_t count);

#endif
