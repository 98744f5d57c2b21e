#include "model/block/subblock.h"

bool streams_alike(workspace *work, const coded_streams *streams) {
    const bit_string *d = streams->d;
    return (d[0].count == d[1].count && d[0].count == d[2].count) ||
           FAIL(work->error, "d0, d1 and d2 have %u, %u and %u bits, but must be equally long",
                d[0].count, d[1].count, d[2].count);
}

int64_t subblock_source(int64_t D, int64_t column, int64_t row) {
    int64_t K_pi = SUBBLOCK_COLUMNS * subblock_rows(D);
    int64_t place = column + SUBBLOCK_COLUMNS * row;
    /* The turbo code's third stream is read one column on, which wraps once, at the very end. */
    return (place < K_pi ? place : place - K_pi) - (K_pi - D);
}
