#include "model/conv/rate_matching.h"

#include "base/bit_words.h"
#include "model/block/repetition.h"

static conv_place place_after(conv_place place, int64_t R) {
    if (place.row + 1 < R) {
        return (conv_place){place.stream, place.column, place.row + 1};
    }
    if (place.column + 1 < SUBBLOCK_COLUMNS) {
        return (conv_place){place.stream, place.column + 1, 0};
    }
    return (conv_place){(place.stream + 1) % STREAM_COUNT, 0, 0};
}

/* The standard's own step is called by name, so that the place stays in registers. */
stream_bit conv_cursor_next(conv_cursor *cursor) {
    const conv_rate_matching *clause = cursor->clause;
    const int64_t R = subblock_rows(cursor->D);
    for (conv_place at = cursor->place;;) {
        const int64_t stream = at.stream;
        const int64_t bit =
            clause->source(cursor->D, clause->P[at.column] + clause->shift[stream], at.row);
        at = clause->after == place_after ? place_after(at, R) : clause->after(at, R);
        if (bit >= 0) {
            cursor->place = at;
            return (stream_bit){stream, bit};
        }
    }
}

static bool rate_match(workspace *work, const conv_rate_matching *clause,
                       const coded_streams *streams, int64_t E, bit_string *e) {
    if (!streams_alike(work, streams)) {
        return false;
    }
    int64_t D = streams->d[0].count;
    if (D < CONV_MEMORY || E < 1) {
        return FAIL(work->error, "each stream must have %d bits or more, and E must be 1 or more",
                    CONV_MEMORY);
    }
    uint8_t *bytes = bits_alloc(work->pool, (size_t)E);
    size_t period = (size_t)min_of(E, STREAM_COUNT * D);
    conv_cursor cursor = {clause, D, clause->first};
    for (size_t k = 0; k < period; k++) {
        stream_bit source = conv_cursor_next(&cursor);
        bit_add(bytes, k, bit_at(streams->d[source.stream].bytes, (size_t)source.bit));
    }
    repeat_in_place(bytes, period, (size_t)E);
    *e = bits_view(bytes, (size_t)E);
    return true;
}

const conv_rate_matching CONV_RATE_MATCHING = {
    /* Table 5.1.4-2 */
    .P = {1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31,
          0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30},
    .shift = {0, 0, 0},
    .first = {0, 0, 0},
    .source = subblock_source,
    .after = place_after,
    .run = rate_match,
};
