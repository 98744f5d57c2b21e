/* Rate matching for the tail-biting code: TS 36.212 5.1.4.2. */
#ifndef MODEL_CONV_RATE_MATCHING_H
#define MODEL_CONV_RATE_MATCHING_H

#include "model/conv/encoder.h"

/* A place in the circular buffer, which is v0, v1 and v2 one after another. */
typedef struct {
    int64_t stream, column, row;
} conv_place;

typedef struct conv_rate_matching conv_rate_matching;
struct conv_rate_matching {
    uint8_t P[SUBBLOCK_COLUMNS];
    uint8_t shift[STREAM_COUNT];
    conv_place first;
    subblock_reader source;
    conv_place (*after)(conv_place place, int64_t R);
    bool (*run)(workspace *work, const conv_rate_matching *clause, const coded_streams *d,
                int64_t E, bit_string *e);
};

extern const conv_rate_matching CONV_RATE_MATCHING;

/* Goes round and round the buffer of streams of D bits. */
typedef struct {
    const conv_rate_matching *clause;
    int64_t D;
    conv_place place;
} conv_cursor;

static inline conv_cursor conv_cursor_for(const workspace *work, int64_t D) {
    const conv_rate_matching *clause = IN_USE(work, CONV_RATE_MATCHING);
    return (conv_cursor){clause, D, clause->first};
}

typedef struct {
    int64_t stream, bit;
} stream_bit;

/* Where the next bit of the codeword comes from. */
stream_bit conv_cursor_next(conv_cursor *cursor);

static inline bool conv_rate_match(workspace *work, const coded_streams *d, int64_t E,
                                   bit_string *e) {
    const conv_rate_matching *clause = IN_USE(work, CONV_RATE_MATCHING);
    return clause->run(work, clause, d, E, e);
}

#endif
