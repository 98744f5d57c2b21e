/* A case, and the streams that cases are pulled from. */
#ifndef OPERATIONS_CASE_H
#define OPERATIONS_CASE_H

#include "operations/operation.h"

#define FLAG_UNCONFIRMED "unconfirmed"
#define FLAG_ALL_ZERO "all-zero"
#define FLAG_SEQUENCE "sequence"
#define FLAG_SCHEDULED "scheduled"
#define FLAG_CLEAN "clean"
#define FLAG_WRONG_CRC "wrong-crc"

enum { MAX_ID_BYTES = 512, NO_SERIAL = -1 };

typedef struct {
    const operation *op;
    /* The id is the stem, then the serial if there is one: a sweep need not print its ids. */
    const char *id_stem;
    int64_t serial;
    const char *const *flags; /* ends with NULL */
    record in;
    record out;
} test_case;

typedef struct {
    char text[MAX_ID_BYTES + 24];
} case_id;

extern const char *const NO_FLAGS[];

case_id case_id_of(const test_case *item);
bool case_has_flag(const test_case *item, const char *flag);
/* A correct implementation may differ on an advisory case. */
bool case_is_advisory(const test_case *item);

/* Whether the receiver must refuse the word. */
static inline bool case_is_refusal(const test_case *item) {
    return operation_has_verdict(item->op) && record_has(&item->out, 0) &&
           !item->out.values[0].number;
}

void case_clone(arena *pool, const test_case *source, test_case *copy);

/* The bits of the payload, or the size that stands for them. */
static inline int64_t case_size(const test_case *item) {
    size_t index = item->op->size_field;
    return value_size(&item->op->inputs.items[index], &item->in.values[index]);
}

/* In or out; -1 where it has only numbers. */
int64_t case_longest_string(const test_case *item);

/* Sets `out` and `flags` from the model. False, with the reason, where that makes no case. */
bool case_complete(test_case *item, arena *pool, error_info *error);
/* The second half of that, after a call that has filled `out`. */
bool case_take_remarks(test_case *item, const model_call *call);

/* The case is valid only during the call. */
typedef bool (*case_visitor)(void *context, const test_case *item, error_info *error);

/* One file, or one chunk of a sweep. Its cases run in order in one process. */
typedef struct {
    const operation *op;
    /* Where known, what all its ids start with, and the serials that follow. */
    const char *id_stem;
    int64_t first_serial, last_serial;
    const char *coverage; /* of a sweep, what the part that it belongs to covers; else NULL */
    int edition;          /* of all its cases; never below its operation's */
} case_unit;

typedef enum { PULL_CASE, PULL_END, PULL_ERROR } pull_result;

typedef struct case_source case_source;
typedef struct case_series case_series;

/* Units stand in the order of the operation table, and an operation's older ones first. Any may be
 * opened again, from any thread. */
struct case_source {
    const case_unit *units;
    size_t unit_count;
    int edition; /* the newest that it was made for */
    /* By edition: of the content of that edition and older ones. */
    uint64_t digests[EDITION_NEWEST + 1];
    bool has_seed;
    uint64_t seed;
    const char *remarks; /* NULL, or lines on what imported files ask for and their cases lack */

    void *(*open)(case_source *source, size_t unit, error_info *error);
    pull_result (*pull)(void *cursor, arena *pool, test_case *item, error_info *error);
    /* NULL, or pulls the next cases into a series that ends with the last one, while they are
     * alike: see series.h. Whatever ends it, an error too, is left to `pull`. */
    void (*extend)(void *cursor, case_series *series);
    void (*close)(void *cursor);
    void (*destroy)(case_source *source);
};

#endif
