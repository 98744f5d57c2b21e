/* Bit selection and bit interleaving: TS 38.212 5.4.2. */
#ifndef MODEL_LDPC_RATE_MATCHING_H
#define MODEL_LDPC_RATE_MATCHING_H

#include "model/ldpc/graph.h"

enum { LDPC_MAX_QM = 10 };

/* One transmission of one code block. */
typedef struct {
    int64_t bg, Zc, F, N_cb, rv, Qm, E;
} ldpc_transmission;

/* A walk round the circular buffer. */
typedef struct {
    int64_t N_cb;
    int64_t fillers_start, fillers_end; /* passed over */
    int64_t position;
} ldpc_ring;

/* Refuses a transmission outside the domain; else sets the walk at k0. */
bool ldpc_ring_of(workspace *work, const ldpc_transmission *sent, ldpc_code *code, ldpc_ring *ring);

/* The next adjacent positions that are selected: at least one, and at most `wanted`. */
static inline bit_range ldpc_ring_take(ldpc_ring *ring, int64_t wanted) {
    int64_t at = ring->position < ring->N_cb ? ring->position : ring->position % ring->N_cb;
    if (at >= ring->fillers_start && at < ring->fillers_end) {
        at = ring->fillers_end;
    }
    int64_t count =
        min_of(wanted, (at < ring->fillers_start ? ring->fillers_start : ring->N_cb) - at);
    ring->position = at + count;
    return (bit_range){(uint32_t)at, (uint32_t)count};
}

/* 5.4.2.2: where in the output selected bit k goes. */
static inline int64_t ldpc_interleaved_position(int64_t k, int64_t Qm, int64_t E) {
    return k % (E / Qm) * Qm + k / (E / Qm);
}

/* The definition, a bit at a time, and the same on whole bytes. Both take E bits from the ring. */
bit_string ldpc_select_plain(arena *pool, bit_string d, ldpc_ring ring, int64_t Qm, int64_t E);
bit_string ldpc_select_fast(arena *pool, bit_string d, ldpc_ring ring, int64_t Qm, int64_t E);

typedef struct ldpc_rate_matcher ldpc_rate_matcher;
struct ldpc_rate_matcher {
    bit_string (*select)(arena *pool, bit_string d, ldpc_ring ring, int64_t Qm, int64_t E);
    bool (*run)(workspace *work, const ldpc_rate_matcher *clause, bit_string d,
                const ldpc_transmission *sent, bit_string *f);
};

extern const ldpc_rate_matcher LDPC_RATE_MATCHER;

static inline bool ldpc_rate_match(workspace *work, bit_string d, const ldpc_transmission *sent,
                                   bit_string *f) {
    const ldpc_rate_matcher *clause = IN_USE(work, LDPC_RATE_MATCHER);
    return clause->run(work, clause, d, sent, f);
}

#endif
