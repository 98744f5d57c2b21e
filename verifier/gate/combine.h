/* Several saved reports as one: shards merge, and the rest stand side by side. */
#ifndef VERIFIER_GATE_COMBINE_H
#define VERIFIER_GATE_COMBINE_H

#include "verifier/gate/merge.h"

enum { MAX_MATRIX_COLUMNS = 64 };

/* Zeroed but for `gated`, it is empty and ready. */
typedef struct {
    bool gated; /* as for merge_begin */
    struct {
        const char *path;
        json_t *whole; /* NULL for shards */
        shard_merge shards;
    } columns[MAX_MATRIX_COLUMNS];
    size_t count;
} combination;

/* Of a checked report, which this may change. The path must outlive the combination. */
bool combination_add(combination *self, json_t *report, const char *path, error_info *error);
/* NULL, with the error, unless every shard of each run has come. */
json_t *combination_finish(combination *self, error_info *error);
void combination_free(combination *self);

#endif
