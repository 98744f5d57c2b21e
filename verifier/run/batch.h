/* The cases that go to an implementation in one turn, and their answers. */
#ifndef VERIFIER_RUN_BATCH_H
#define VERIFIER_RUN_BATCH_H

#include "operations/series.h"
#include "verifier/reach/implementation.h"
#include "verifier/run/selection.h"

/* A zeroed one is empty and ready. Only what is used of it is ever touched. */
typedef struct {
    size_t count;
    /* The cases are in `series`, and of the two arrays only the first case is set. */
    bool is_series;
    case_series series;
    arena pool;
    test_case cases[BATCH_CASES];
    answer answers[BATCH_CASES];
} batch;

void batch_empty(batch *cases);
/* With the stream's next cases; with none at its end. */
bool batch_fill(batch *next, case_stream *stream, const implementation *tested, error_info *error);
void batch_send(const batch *next, implementation *tested);
/* A series stays one only if all its answers are right. */
void batch_collect(batch *sent, implementation *tested);

#endif
