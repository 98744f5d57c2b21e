/* What a decoder of rate 1/3 is given. */
#ifndef MODEL_BLOCK_SOFT_STREAMS_H
#define MODEL_BLOCK_SOFT_STREAMS_H

#include "base/soft.h"
#include "model/block/subblock.h"

typedef struct {
    soft_string d[STREAM_COUNT];
} soft_streams;

/* Refuses streams of different lengths. */
static inline bool soft_streams_alike(workspace *work, const soft_streams *streams) {
    const soft_string *d = streams->d;
    return (d[0].count == d[1].count && d[0].count == d[2].count) ||
           FAIL(work->error, "d0, d1 and d2 have %u, %u and %u values, but must be equally long",
                d[0].count, d[1].count, d[2].count);
}

static inline soft_string soft_streams_joined(arena *pool, const soft_streams *streams) {
    const soft_string *d = streams->d;
    size_t count = 0;
    int8_t *values = arena_alloc(pool, (size_t)d[0].count + d[1].count + d[2].count);
    for (size_t stream = 0; stream < STREAM_COUNT; count += d[stream++].count) {
        memcpy(values + count, d[stream].values, d[stream].count);
    }
    return soft_view(values, count);
}

#endif
