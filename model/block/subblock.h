/* The sub-block interleaver of LTE's rate matching: TS 36.212 5.1.4.1.1 and 5.1.4.2.1. A stream of
 * D bits, with NULLs in front, is written into rows of 32 and read by permuted columns. */
#ifndef MODEL_BLOCK_SUBBLOCK_H
#define MODEL_BLOCK_SUBBLOCK_H

#include "model/workspace.h"

enum { SUBBLOCK_COLUMNS = 32, STREAM_COUNT = 3 };

/* What a coder of rate 1/3 gives. */
typedef struct {
    bit_string d[STREAM_COUNT];
} coded_streams;

/* Refuses streams of different lengths. */
bool streams_alike(workspace *work, const coded_streams *streams);

static inline int64_t subblock_rows(int64_t D) {
    return ceil_div(D, SUBBLOCK_COLUMNS);
}

/* The bit of the stream that is read from that column of the input matrix and that row, or a
 * negative number for a NULL. */
typedef int64_t (*subblock_reader)(int64_t D, int64_t column, int64_t row);
int64_t subblock_source(int64_t D, int64_t column, int64_t row);

#endif
