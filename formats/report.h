/* The report, as schemas/report.schema.json has it. Every other format is rendered from it. */
#ifndef FORMATS_REPORT_H
#define FORMATS_REPORT_H

#include "formats/json.h"

typedef enum {
    OUTCOME_PASSED,
    OUTCOME_FAILED,
    OUTCOME_CRASHED,
    OUTCOME_TIMED_OUT,
    OUTCOME_ERRORED,
    OUTCOME_MISSING,
    OUTCOME_UNSUPPORTED,
    OUTCOME_NOT_RUN,
    OUTCOME_COUNT
} outcome;

const char *outcome_name(outcome which);
/* -1 for a name that is none. */
int outcome_find(const char *name);

static inline bool outcome_is_failure(outcome which) {
    return which != OUTCOME_PASSED && which != OUTCOME_UNSUPPORTED;
}

/* So that no sum of counts overflows. */
#define MAX_COUNT (INT64_C(1) << 40)
enum { MAX_SHARD_OPERATIONS = 1000 };

/* A member of a saved report, brought within 0 to MAX_COUNT. */
int64_t report_count(const json_t *owner, const char *key);

typedef struct {
    int64_t of[OUTCOME_COUNT];
} totals;

void totals_add(totals *sum, const totals *more);
int64_t totals_cases(const totals *counts);
int64_t totals_failures(const totals *counts);
json_t *totals_to_json(const totals *counts);
/* The "totals" of a report or of an operation in it. */
totals totals_of(const json_t *owner);

/* With the schema, the kind ("verify", "audit", "interop" or "matrix"), the suite's version and its
 * newest edition; failing, until its maker sets the verdict. */
json_t *report_new(const char *kind);
bool report_is(const json_t *report, const char *kind);
/* Of a report or of an operation in it. */
void report_set_verdict(json_t *owner, const char *verdict);
bool report_passed(const json_t *report);
/* The list under that key, made if need be. */
json_t *report_list(json_t *owner, const char *key);

/* The entry of an operation, or NULL. */
json_t *report_operation(const json_t *report, const char *name);
/* A new list of the operations that --require-all asks for, and that are not offered. */
json_t *report_lacking_operations(const json_t *report);
/* The edition that a report names; the first where it names none. */
int report_edition(const json_t *report);

/* What was run: the "source", "selection" and "shard" of a report or baseline. */
json_t *report_context(const json_t *owner);

/* Refuses a report whose verdict or counts are missing or disagree. All else is optional, so a
 * reader takes nothing else on trust. */
json_t *report_load(const char *path, error_info *error);
bool report_check(const json_t *report, error_info *error);

#endif
