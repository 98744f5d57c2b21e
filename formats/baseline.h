/* A baseline: the failures that are accepted, and what passed beside them. */
#ifndef FORMATS_BASELINE_H
#define FORMATS_BASELINE_H

#include "base/hash_table.h"
#include "formats/report.h"

enum { MAX_ACCEPTED = 250000, MAX_BASELINE_GROUPS = 1000 };

typedef struct {
    const char *id;
    const char *group; /* may be "" */
    outcome outcome;
} accepted_failure;

/* An operation, or in an audit a document. */
typedef struct {
    const char *name;
    int64_t passed;
    uint64_t digest;
    bool lists_ids; /* a sweep has too many */
    hash_table ids; /* by baseline_key */
} baseline_group;

/* A zeroed one is empty and ready. */
typedef struct {
    json_t *context; /* "source", "selection" and "shard", as in a report */
    accepted_failure *accepted;
    size_t accepted_count, accepted_capacity;
    hash_table accepted_by_id;
    baseline_group *groups;
    size_t group_count, group_capacity;
    arena pool;
} baseline;

/* 40 bits of the id's hash. */
uint64_t baseline_key(const char *id);

/* NULL when there is none. Adding a group moves the others. */
baseline_group *baseline_find_group(const baseline *gate, const char *name);
baseline_group *baseline_add_group(baseline *gate, const char *name, bool lists_ids);
void baseline_add_pass(baseline_group *group, uint64_t key);
/* False when the id is there already. */
bool baseline_accept(baseline *gate, const char *group, const char *id, outcome which);

/* Free it whatever these return. */
bool baseline_from_json(const json_t *root, baseline *gate, error_info *error);
bool baseline_load(const char *path, baseline *gate, error_info *error);
bool baseline_save(const baseline *gate, const char *path, error_info *error);
void baseline_free(baseline *gate);

#endif
