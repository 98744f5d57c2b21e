/* The circular buffer of a code block, and its share of the channel: TS 38.212 5.4.2.1. */
#ifndef MODEL_LDPC_BUFFER_H
#define MODEL_LDPC_BUFFER_H

#include "model/ldpc/graph.h"

typedef struct {
    int64_t bg, Zc, C;
    int64_t tbs_lbrm; /* 0 for no limit */
    int64_t rv;
} ldpc_buffer_config;

typedef struct {
    int64_t N_cb, k0;
} ldpc_buffer_size;

typedef struct ldpc_buffer ldpc_buffer;
struct ldpc_buffer {
    int64_t rate_num, rate_den; /* R_LBRM */
    rounding round_N_ref;
    int64_t start_column[2][4]; /* by bg and rv */
    rounding round_k0;
    int64_t (*start)(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb, int64_t rv);
    bool (*run)(workspace *work, const ldpc_buffer *clause, const ldpc_buffer_config *config,
                ldpc_buffer_size *size);
};

extern const ldpc_buffer LDPC_BUFFER;

static inline bool ldpc_buffer_sizes(workspace *work, const ldpc_buffer_config *config,
                                     ldpc_buffer_size *size) {
    const ldpc_buffer *clause = IN_USE(work, LDPC_BUFFER);
    return clause->run(work, clause, config, size);
}

/* k0, for an rv from 0 to 3. */
static inline int64_t ldpc_start(workspace *work, const ldpc_code *code, int64_t N_cb, int64_t rv) {
    const ldpc_buffer *clause = IN_USE(work, LDPC_BUFFER);
    return clause->start(clause, code, N_cb, rv);
}

/* Block r of C, which share G bits. */
typedef struct {
    int64_t G, Qm, N_L, C, r;
} ldpc_share_config;

typedef struct ldpc_shares ldpc_shares;
struct ldpc_shares {
    rounding round_first, round_last;
    bool (*run)(workspace *work, const ldpc_shares *clause, const ldpc_share_config *config,
                int64_t *E);
};

extern const ldpc_shares LDPC_SHARES;

static inline bool ldpc_share(workspace *work, const ldpc_share_config *config, int64_t *E) {
    const ldpc_shares *clause = IN_USE(work, LDPC_SHARES);
    return clause->run(work, clause, config, E);
}

#endif
