#include "model/turbo/rate_recovery.h"

#include "model/soft_sums.h"

#include <inttypes.h>

/* The definition. A turn has five positions or more, so the longest input cannot overflow a total.
 */
static void add_by_turn(workspace *work, soft_string e, int64_t K, turbo_selection selection,
                        int32_t *totals) {
    turbo_turn turn;
    if (turbo_find_turn(work, K, selection, &turn) && turn.count) {
        for (size_t i = 0; i < e.count; i++) {
            totals[turn.sources[i % turn.count]] += e.values[i];
        }
    }
}

/* For the standard's buffer alone: down a column, a stream's bits are 32 apart, and only a column's
 * first rows hold NULLs. */
static void add_by_columns(soft_string e, int64_t K, turbo_selection selection, int32_t *totals) {
    const turbo_rate_matching *clause = &TURBO_RATE_MATCHING;
    const int64_t D = K + TURBO_STREAM_TAIL, R = subblock_rows(D), K_pi = turbo_K_pi(K),
                  padding = K_pi - D;
    const int8_t *next = e.values, *end = next + e.count;
    int64_t k = clause->k0(clause, K, selection) % selection.N_cb;
    for (; next < end; k = k < selection.N_cb ? k : 0) {
        const int64_t width = k < K_pi ? 1 : 2, place = k < K_pi ? k : k - K_pi;
        const int64_t row = place / width % R;
        int64_t bit = clause->P[place / width / R] + SUBBLOCK_COLUMNS * row - padding;
        /* The last row is left out, since v2 may wrap there. */
        int64_t rows = min_of(R - 1 - row, min_of(selection.N_cb - k, end - next) / width);
        if (bit < selection.F || place % width || !rows) {
            int64_t stream = width - 1 + place % width;
            bit = stream == 2 ? (bit + padding + 1) % K_pi - padding : bit;
            if (bit >= (stream == 2 ? 0 : selection.F)) {
                totals[stream * D + bit] += *next++;
            }
            k++;
            continue;
        }
        k += rows * width;
        for (; width == 1 && rows; rows--, bit += SUBBLOCK_COLUMNS) {
            totals[bit] += *next++;
        }
        for (; rows; rows--, bit += SUBBLOCK_COLUMNS) {
            totals[D + bit] += *next++;
            totals[2 * D + bit + 1] += *next++;
        }
    }
}

static void add(workspace *work, soft_string e, int64_t K, turbo_selection selection,
                int32_t *totals) {
    if (IN_USE(work, TURBO_RATE_MATCHING) == &TURBO_RATE_MATCHING) {
        add_by_columns(e, K, selection, totals);
    } else {
        add_by_turn(work, e, K, selection, totals);
    }
}

static bool recover(workspace *work, const turbo_recovery *step, soft_string e,
                    soft_string previous, int64_t K, turbo_selection selection, soft_streams *d) {
    if (!turbo_selection_fits(work, K, selection)) {
        return false;
    }
    const size_t D = (size_t)K + TURBO_STREAM_TAIL;
    if (previous.count && previous.count != STREAM_COUNT * D) {
        return FAIL(work->error,
                    "there are %" PRIu32
                    " previous values, but there must be 3 (K + 4) = %zu, or none",
                    previous.count, STREAM_COUNT * D);
    }
    bit_range *fillers[STREAM_COUNT];
    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        fillers[stream] = arena_alloc(work->pool, sizeof(bit_range) + D);
    }
    const arena before = *work->pool;
    int32_t *totals = sums_start(work->pool, previous, STREAM_COUNT * D);
    step->add(work, e, K, selection, totals);
    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        uint32_t F = stream < 2 ? (uint32_t)selection.F : 0;
        int8_t *values = (int8_t *)(fillers[stream] + 1);
        sums_finish(work, totals + stream * D, D, values);
        memset(values, SOFT_SURE, F);
        *fillers[stream] = (bit_range){0, F};
        d->d[stream] = (soft_string){values, (uint32_t)D, F > 0};
    }
    arena_rewind(work->pool, &before);
    return true;
}

const turbo_recovery TURBO_RECOVERY = {.add = add, .run = recover};
