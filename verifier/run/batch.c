#include "verifier/run/batch.h"

/* More single cases leave the cache before they are judged. Fewer, or a shorter series, make more
 * turns, which are slow on a busy machine. */
enum { MOST_SINGLE_CASES = 1024, LEAST_SERIES_CASES = 512 };

void batch_empty(batch *cases) {
    arena_reset(&cases->pool);
    cases->count = 0;
    cases->is_series = false;
}

static void unpack_series(batch *cases) {
    for (size_t i = 0; i < cases->count; i++) {
        series_case(&cases->series, i, &cases->cases[i]);
    }
    cases->is_series = false;
}

/* From the batch's one case. */
static void try_series(batch *next, case_stream *stream) {
    if (stream_pull_series(stream, next->cases, BATCH_CASES, BATCH_BYTES / 2, &next->pool,
                           &next->series)) {
        next->count = next->series.count;
        next->is_series = true;
        if (next->count < LEAST_SERIES_CASES) {
            unpack_series(next);
        }
    }
}

bool batch_fill(batch *next, case_stream *stream, const implementation *tested, error_info *error) {
    batch_empty(next);
    while (!next->is_series && next->count < MOST_SINGLE_CASES && next->pool.used < BATCH_BYTES) {
        prefetch_case(&next->cases[next->count + PREFETCH_CASES]);
        pull_result result = stream_pull(stream, &next->pool, &next->cases[next->count], error);
        if (result != PULL_CASE) {
            return result == PULL_END;
        }
        if (++next->count == 1 && tested->methods->send_series) {
            try_series(next, stream);
        }
    }
    return true;
}

void batch_send(const batch *next, implementation *tested) {
    if (next->is_series) {
        implementation_send_series(tested, &next->series);
    } else {
        implementation_send(tested, next->cases, next->count);
    }
}

void batch_collect(batch *sent, implementation *tested) {
    if (sent->is_series && implementation_passes_series(tested, &sent->series)) {
        return;
    }
    if (sent->is_series) {
        unpack_series(sent);
    }
    implementation_collect(tested, sent->cases, sent->count, &sent->pool, sent->answers);
}
