/* Rate matching for the turbo code: TS 36.212 5.1.4.1. */
#ifndef MODEL_TURBO_RATE_MATCHING_H
#define MODEL_TURBO_RATE_MATCHING_H

#include "model/turbo/encoder.h"

enum {
    TURBO_MOST_ROWS = TURBO_LARGEST_K / SUBBLOCK_COLUMNS + 1,
    TURBO_MOST_PLACES = STREAM_COUNT * SUBBLOCK_COLUMNS * TURBO_MOST_ROWS,
};

/* The places of one stream in the circular buffer, NULLs included, and of all three. */
static inline int64_t turbo_K_pi(int64_t K) {
    return SUBBLOCK_COLUMNS * subblock_rows(K + TURBO_STREAM_TAIL);
}

static inline int64_t turbo_K_w(int64_t K) {
    return STREAM_COUNT * turbo_K_pi(K);
}

/* What is taken from the buffer. */
typedef struct {
    int64_t F, rv, N_cb;
} turbo_selection;

typedef struct turbo_rate_matching turbo_rate_matching;
struct turbo_rate_matching {
    uint8_t P[SUBBLOCK_COLUMNS];
    uint8_t shift[STREAM_COUNT];
    bool has_fillers[STREAM_COUNT];
    subblock_reader source;
    int64_t (*place)(int64_t K_pi, int64_t stream, int64_t k); /* of v[k] in the buffer */
    /* k0 = R * (columns_per_rv * round_k0(N_cb, parts * R) * rv + first_column) */
    int64_t columns_per_rv, parts, first_column;
    rounding round_k0;
    int64_t (*k0)(const turbo_rate_matching *clause, int64_t K, turbo_selection selection);
    bool (*run)(workspace *work, const turbo_rate_matching *clause, const coded_streams *d,
                turbo_selection selection, int64_t E, bit_string *e);
};

extern const turbo_rate_matching TURBO_RATE_MATCHING;

/* One turn round the buffer from k0, without its NULLs: bit i of the codeword is bit
 * sources[i mod count] of d0, d1 and d2 joined. */
typedef struct {
    size_t count;
    uint16_t sources[TURBO_MOST_PLACES];
} turbo_turn;

/* Refuses a K, F or N_cb outside the domain. */
bool turbo_selection_fits(workspace *work, int64_t K, turbo_selection selection);
/* Refuses the same. */
bool turbo_find_turn(workspace *work, int64_t K, turbo_selection selection, turbo_turn *turn);

static inline bool turbo_rate_match(workspace *work, const coded_streams *d,
                                    turbo_selection selection, int64_t E, bit_string *e) {
    const turbo_rate_matching *clause = IN_USE(work, TURBO_RATE_MATCHING);
    return clause->run(work, clause, d, selection, E, e);
}

#endif
