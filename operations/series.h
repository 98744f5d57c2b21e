/* The fast path for a sweep's short cases: many that are alike, packed in rows of 64-bit words.
 *
 * Alike cases have one operation, one id stem and serials in a row; the same flags, the same
 * verdict and every output; and strings of the same lengths, with no list and no filler. So
 * whatever selects or classes the first holds for all, but for the value of a size that is a
 * number. */
#ifndef OPERATIONS_SERIES_H
#define OPERATIONS_SERIES_H

#include "operations/case.h"

/* In a row, a number is a word; a string is its length, and its symbols padded with zeros. */
typedef struct {
    uint32_t word;
    uint32_t symbols, bits; /* of a string */
    bool is_string;
} series_slot;

struct case_series {
    test_case first;
    bool is_advisory;
    size_t count, capacity;
    size_t input_words, row_words; /* the inputs come first */
    series_slot inputs[MAX_FIELDS], outputs[MAX_OUTPUTS];
    uint64_t *rows;
};

/* With room for up to `most_cases` in `most_bytes`. False where the case is long, or has what alike
 * cases lack. Its id and flags must live as long as the series. */
bool series_start(case_series *series, const test_case *first, size_t most_cases, size_t most_bytes,
                  arena *pool);
/* The case that has the next serial. False where it is not alike, or there is no room. */
bool series_add(case_series *series, const test_case *item);
/* The same, for a caller that has seen to the room, and has written the inputs in the next row. */
bool series_add_outputs(case_series *series, const test_case *item);
/* Its strings are views of the row. */
void series_case(const case_series *series, size_t index, test_case *item);

static inline const uint64_t *series_row(const case_series *series, size_t index) {
    return series->rows + index * series->row_words;
}

static inline uint64_t *series_next_row(case_series *series) {
    return series->rows + series->count * series->row_words;
}

#endif
