/* What is known of one operation after a run. Its size does not grow with the number of cases. */
#ifndef VERIFIER_RUN_TALLY_H
#define VERIFIER_RUN_TALLY_H

#include "verifier/run/classes.h"
#include "verifier/run/judge.h"

typedef struct {
    uint64_t rank, order; /* the lowest are kept */
    test_case item;
    answer result;
    arena pool;
} kept_failure;

typedef struct {
    kept_failure **items; /* lowest first */
    size_t count;
} failure_shelf;

/* The smallest are for the report; the two samples are for diagnosis. */
enum { SHELF_SMALLEST, SHELF_WHOLE_BYTES, SHELF_PARTIAL_BYTES, SHELF_COUNT };
/* Behind those, each class has a shelf for its smallest. */
enum { SHELF_OF_CLASS = SHELF_COUNT, ALL_SHELVES = SHELF_OF_CLASS + CLASS_COUNT };

/* Of the cases that could fall in a class. The untested have no result, and are not in `cases`. */
typedef struct {
    int64_t cases, failed, untested;
} class_count;

/* A wrong answer, known by its digest alone. */
typedef struct {
    uint64_t order, digest;
} wrong_mark;

enum { MOST_WRONG_MARKS = 8192 };

enum { BAND_COUNT = 400 };

typedef struct {
    int64_t cases, failures;
    int64_t largest;
} size_band;

/* What some wrong answer was not. */
enum {
    NOT_ONLY_FIRST_BLOCK = 1,
    NOT_ONLY_LAST_BLOCK = 2,
    NOT_WRONG_LENGTH = 4,
    NOT_ONLY_TOO_WIDE = 8,
    NOT_ONLY_BEHIND_DATA = 16
};

/* A zeroed one is empty and ready. */
typedef struct {
    totals counts;
    class_count classes[CLASS_COUNT];
    unsigned optional_given;
    int64_t omitted[2][1 << MAX_OUTPUTS]; /* passed and unsupported cases, by what they left out */
    char unsupported_reason[160];
    size_band bands[BAND_COUNT];
    unsigned wrong_fields;
    unsigned counterexamples;
    failure_shelf shelves[ALL_SHELVES];
    wrong_mark *marks; /* the first of the run, in order */
    size_t mark_count, mark_capacity;
} tally;

size_t band_of(int64_t size);
int64_t band_start(size_t band);

/* `order` is the case's place in the whole run. */
void tally_count(tally *sum, const test_case *item, const answer *result, unsigned omitted,
                 uint64_t order);
/* All its cases passed, with every output. */
void tally_count_series(tally *sum, const case_series *series);
/* A case that was counted as `before` turns out to be a failure. */
void tally_recount(tally *sum, const test_case *item, outcome before, const answer *result,
                   uint64_t order);
/* NULL unless that wrong answer was marked. */
const wrong_mark *tally_find_mark(const tally *sum, uint64_t order);
/* Empties `more`. */
void tally_merge(tally *sum, tally *more);
void tally_free(tally *sum);

#endif
