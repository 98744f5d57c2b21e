/* Viterbi's algorithm round the circle of the tail-biting code (TS 36.212 5.1.3.1). */
#ifndef MODEL_CONV_VITERBI_H
#define MODEL_CONV_VITERBI_H

#include "base/cpu.h"
#include "base/soft.h"
#include "model/conv/encoder.h"

/* Bit n of an edge is the data bit of n steps ago. An edge leads from the state that is its top six
 * bits to the state that is its low six. */
enum { CONV_STATES = 1 << CONV_MEMORY };

/* What an edge sends: d0 in bit 0, d1 in bit 1 and d2 in bit 2. */
static inline unsigned conv_edge_bits(unsigned edge) {
    return (unsigned)(__builtin_parity(edge & 0x6d) | __builtin_parity(edge & 0x4f) << 1 |
                      __builtin_parity(edge & 0x57) << 2);
}

/* One block to decode, and its answer. */
typedef struct {
    const int8_t *d[3];
    uint32_t K;
    uint32_t overlap; /* the steps before the block, and after it */
    cpu_level level;  /* the highest path that may serve */
    uint8_t *c;       /* K bits, which come zeroed */
} viterbi_job;

/* Where in the block the first step lies. */
static inline size_t viterbi_first_position(const viterbi_job *job) {
    return (job->K - job->overlap % job->K) % job->K;
}

/* One step, at position k. A path scores the soft values where it sends 0. Each state gets the
 * better of its two edges, and in `leads` by how much that with a top bit of 1 beats the other. */
void viterbi_step(const viterbi_job *job, size_t k, int32_t metrics[CONV_STATES],
                  int32_t leads[CONV_STATES]);

/* The paths, for jobs with the same K and overlap. The first is the definition. */
void viterbi_plain(arena *pool, viterbi_job *jobs, size_t count);
void viterbi_avx2(arena *pool, viterbi_job *jobs, size_t count);
void viterbi_avx512(arena *pool, viterbi_job *jobs, size_t count);

#endif
