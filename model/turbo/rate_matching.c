#include "model/turbo/rate_matching.h"

#include "model/block/repetition.h"
#include "model/turbo/packed.h"

#include <inttypes.h>

enum { NULL_SOURCE = UINT16_MAX };

/* 5.1.4.1.2: all of v0, then v1 and v2 in turn. */
static int64_t place_in_buffer(int64_t K_pi, int64_t stream, int64_t k) {
    return stream == 0 ? k : K_pi + 2 * k + (stream - 1);
}

static int64_t first_place(const turbo_rate_matching *clause, int64_t K,
                           turbo_selection selection) {
    int64_t R = subblock_rows(K + TURBO_STREAM_TAIL);
    return R * (clause->columns_per_rv * clause->round_k0(selection.N_cb, clause->parts * R) *
                    selection.rv +
                clause->first_column);
}

static void find_turn(const turbo_rate_matching *clause, int64_t K, turbo_selection selection,
                      turbo_turn *turn) {
    int64_t D = K + TURBO_STREAM_TAIL, R = subblock_rows(D);
    uint16_t w[TURBO_MOST_PLACES];
    memset(w, 0xff, (size_t)turbo_K_w(K) * sizeof *w);
    for (int64_t stream = 0; stream < STREAM_COUNT; stream++) {
        int64_t fillers = clause->has_fillers[stream] ? selection.F : 0;
        for (int64_t column = 0; column < SUBBLOCK_COLUMNS; column++) {
            for (int64_t row = 0; row < R; row++) {
                int64_t bit = clause->source(D, clause->P[column] + clause->shift[stream], row);
                if (bit >= fillers) {
                    w[clause->place(turbo_K_pi(K), stream, column * R + row)] =
                        (uint16_t)(stream * D + bit);
                }
            }
        }
    }
    turn->count = 0;
    int64_t k = clause->k0(clause, K, selection) % selection.N_cb;
    for (int64_t j = 0; j < selection.N_cb; j++, k = k + 1 < selection.N_cb ? k + 1 : 0) {
        if (w[k] != NULL_SOURCE) {
            turn->sources[turn->count++] = w[k];
        }
    }
}

bool turbo_selection_fits(workspace *work, int64_t K, turbo_selection selection) {
    turbo_qpp qpp;
    if (!turbo_qpp_for(work, K, &qpp)) {
        return false;
    }
    if (selection.F < 0 || selection.F >= K || selection.F > TURBO_MOST_FILLERS) {
        return FAIL(work->error,
                    "F is %" PRId64 ", but a block of K = %" PRId64 " has 0 to %" PRId64 " fillers",
                    selection.F, K, min_of(K - 1, TURBO_MOST_FILLERS));
    }
    return (selection.N_cb >= turbo_K_pi(K) && selection.N_cb <= turbo_K_w(K)) ||
           FAIL(work->error,
                "N_cb is %" PRId64 ", but for K = %" PRId64 " it must be %" PRId64
                " (K_pi) to %" PRId64 " (K_w)",
                selection.N_cb, K, turbo_K_pi(K), turbo_K_w(K));
}

bool turbo_find_turn(workspace *work, int64_t K, turbo_selection selection, turbo_turn *turn) {
    if (!turbo_selection_fits(work, K, selection)) {
        return false;
    }
    find_turn(IN_USE(work, TURBO_RATE_MATCHING), K, selection, turn);
    return true;
}

/* Writes one turn, or its first E bits, and gives how many that is. */
static size_t plain_turn(const turbo_rate_matching *clause, const coded_streams *streams,
                         turbo_selection selection, size_t E, uint8_t *e) {
    uint32_t D = streams->d[0].count;
    turbo_turn turn;
    find_turn(clause, D - TURBO_STREAM_TAIL, selection, &turn);
    size_t count = turn.count < E ? turn.count : E;
    for (size_t i = 0; i < count; i++) {
        bit_add(e, i, bit_at(streams->d[turn.sources[i] / D].bytes, turn.sources[i] % D));
    }
    return count;
}

static bool rate_match(workspace *work, const turbo_rate_matching *clause,
                       const coded_streams *streams, turbo_selection selection, int64_t E,
                       bit_string *e) {
    int64_t K = (int64_t)streams->d[0].count - TURBO_STREAM_TAIL;
    if (!streams_alike(work, streams) || !turbo_selection_fits(work, K, selection) ||
        !turbo_fillers_fit(work, "d0", streams->d[0], selection.F) ||
        !turbo_fillers_fit(work, "d1", streams->d[1], selection.F)) {
        return false;
    }
    if (E < 1) {
        return FAIL(work->error, "E must be 1 or more");
    }
    uint8_t *bytes = bits_alloc(work->pool, (size_t)E + 64);
    size_t period = (clause == &TURBO_RATE_MATCHING ? turbo_packed_turn : plain_turn)(
        clause, streams, selection, (size_t)E, bytes);
    if (!period) {
        return FAIL(work->error, "the buffer holds nothing but NULLs");
    }
    repeat_in_place(bytes, period, (size_t)E);
    *e = bits_view(bytes, (size_t)E);
    return true;
}

const turbo_rate_matching TURBO_RATE_MATCHING = {
    /* Table 5.1.4-1 */
    .P = {0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30,
          1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31},
    .shift = {0, 0, 1},
    .has_fillers = {true, true, false},
    .source = subblock_source,
    .place = place_in_buffer,
    .columns_per_rv = 2,
    .parts = 8,
    .first_column = 2,
    .round_k0 = ceil_div,
    .k0 = first_place,
    .run = rate_match,
};
