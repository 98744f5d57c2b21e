#include "model/conv/rate_recovery.h"

#include "model/conv/rate_matching.h"
#include "model/soft_sums.h"

static bool recover(workspace *work, const conv_recovery *step, soft_string e, int64_t D,
                    soft_streams *d) {
    (void)step;
    if (D < CONV_MEMORY) {
        return FAIL(work->error, "each stream must have %d values or more", CONV_MEMORY);
    }
    int8_t *values = arena_zeroed(work->pool, (size_t)(STREAM_COUNT * D));
    const arena before = *work->pool;
    const size_t period = (size_t)min_of(e.count, STREAM_COUNT * D);
    int32_t *totals = sums_start(work->pool, soft_view(NULL, 0), period);
    for (size_t first = 0; first < e.count; first += period) {
        for (size_t k = 0; k < period && first + k < e.count; k++) {
            totals[k] += e.values[first + k];
        }
    }
    int8_t *turn = arena_alloc(work->pool, period);
    sums_finish(work, totals, period, turn);
    conv_cursor cursor = conv_cursor_for(work, D);
    for (size_t k = 0; k < period; k++) {
        stream_bit source = conv_cursor_next(&cursor);
        values[source.stream * D + source.bit] = turn[k];
    }
    arena_rewind(work->pool, &before);
    for (int64_t stream = 0; stream < STREAM_COUNT; stream++) {
        d->d[stream] = soft_view(values + stream * D, (size_t)D);
    }
    return true;
}

const conv_recovery CONV_RECOVERY = {.run = recover};
