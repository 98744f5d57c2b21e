/* The list of changes from a baseline, as a report holds it. */
#ifndef VERIFIER_GATE_CHANGES_H
#define VERIFIER_GATE_CHANGES_H

#include "formats/report.h"

typedef enum {
    NO_CHANGE,
    NEWLY_FAILING,
    FAILING_NEW_CASE,
    CHANGED_ANSWER,
    NEWLY_PASSING,
    NEWLY_SUPPORTED,
    NO_LONGER_SUPPORTED,
    OUTPUT_WITHDRAWN,
    OUTPUT_ADDED,
    NO_LONGER_RUN,
    NOT_RUN
} change_kind;

/* `id` may be NULL. */
void changes_add(json_t *changes, change_kind kind, const char *group, const char *id,
                 int64_t count);
/* Adds those of a shard. Every shard counts all the cases of an operation that is not offered. */
void changes_merge(json_t *changes, const json_t *more, const json_t *not_offered);

#endif
