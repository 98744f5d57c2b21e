/* What became of each case, packed so that a shard's report or a baseline can hold millions. */
#ifndef FORMATS_JOURNAL_H
#define FORMATS_JOURNAL_H

#include "formats/report.h"
#include "operations/operation.h"

/* The states beside the outcomes. */
enum {
    STATE_UNANSWERED = OUTCOME_COUNT, /* in responses, and not owed */
    STATE_EXCUSED,                    /* left out as advisory */
    STATE_COUNT
};

enum { ANSWER_DIGITS = 10, NO_ANSWER = 0 };

/* What is kept of a wrong answer's digest. Never NO_ANSWER. */
static inline uint64_t answer_pin(uint64_t digest) {
    uint64_t pin = digest >> (64 - 4 * ANSWER_DIGITS);
    return pin + (pin == NO_ANSWER);
}

/* Between a set of outputs and the names of the optional ones in it. */
json_t *optional_output_names(const operation *op, unsigned outputs);
/* `op` may be NULL. */
unsigned optional_outputs_named(const operation *op, const json_t *names);

typedef struct {
    const char *stem;
    int64_t serial;
    int state;
    unsigned omitted; /* the optional outputs that it left out */
    uint64_t answer;  /* the pin of one that failed */
} journal_entry;

/* A zeroed one is empty and ready. */
typedef struct {
    text bytes;
    text stem;
    journal_entry first; /* of the like cases, with serials in a row, that are not yet written */
    int64_t count;
    int64_t next_serial;
} journal_writer;

void journal_add(journal_writer *journal, const journal_entry *entry);
/* So many more like the last entry, with the next serials. */
void journal_repeat(journal_writer *journal, int64_t count);
/* A string of hex digits, or NULL for no entries. Leaves the writer empty. */
json_t *journal_finish(journal_writer *journal);
void journal_free(journal_writer *journal);

/* Gets `count` like cases with serials in a row. Returns false, with the error, to stop. */
typedef bool (*journal_visitor)(void *context, const journal_entry *first, int64_t count,
                                error_info *error);
bool journal_read(const json_t *packed, journal_visitor visit, void *context, error_info *error);

#endif
