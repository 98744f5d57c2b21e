/* One operation's entry in a merged report, as the shards' entries come in. */
#ifndef VERIFIER_GATE_MERGE_OPERATION_H
#define VERIFIER_GATE_MERGE_OPERATION_H

#include "formats/report.h"

enum { MOST_REMARKS = 20, MOST_ITEMS = 2000 };

/* `sum` starts as an empty object. */
void operation_merge(json_t *sum, const json_t *entry, int64_t shard_index);

/* Cases that turned out to be errored: they left out an output that another shard gave. */
typedef struct {
    int64_t cases;
    int64_t accepted; /* those whose shard's own baseline knew that */
} debts;

debts operation_finish(json_t *sum);

/* The object under that key, made if need be. */
json_t *merge_object(json_t *sum, const char *key);
void merge_add_count(json_t *sum, const char *key, int64_t count);
void merge_count(json_t *sum, const json_t *more, const char *key);
/* Adds the items that the list under that key lacks, until it has `most`. */
void merge_list(json_t *sum, const json_t *more, const char *key, size_t most);

#endif
