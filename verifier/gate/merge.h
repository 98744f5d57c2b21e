/* The shards of one run as one report. They come in one at a time, and none is kept. */
#ifndef VERIFIER_GATE_MERGE_H
#define VERIFIER_GATE_MERGE_H

#include "formats/report.h"

enum { MAX_SHARDS = 100000 };

typedef struct {
    json_t *identity; /* what the shards of one run share, by the name that an error gives it */
    const char *first_path;
    int64_t count;
    bool *seen; /* by shard */
    json_t *report, *operations, *journals;
    size_t journal_room;
} shard_merge;

/* `gated`: a gate will read the journals, so more of them are kept. Free it whatever this returns.
 * The path must outlive it. */
bool merge_begin(shard_merge *self, const json_t *shard, const char *path, bool gated,
                 error_info *error);
json_t *shard_identity(const json_t *shard);
/* Of a checked report with the same identity; also of the first. It may change the report. */
bool merge_add(shard_merge *self, json_t *shard, const char *path, error_info *error);
/* The first shard that has not come, from 1; or 0. */
int64_t merge_missing(const shard_merge *self);
/* Once all have come. A new reference; the verdicts are still to settle. */
json_t *merge_finish(shard_merge *self);
void merge_free(shard_merge *self);

#endif
