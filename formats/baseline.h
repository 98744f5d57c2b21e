/* A baseline: the failures that are accepted, and what passed or was declined beside them. */
#ifndef FORMATS_BASELINE_H
#define FORMATS_BASELINE_H

#include "base/hash_table.h"
#include "formats/journal.h"

enum { MAX_ACCEPTED = 250000, MAX_BASELINE_GROUPS = 1000 };

typedef struct {
    const char *id;
    const char *group; /* may be "" */
    outcome outcome;
    uint64_t answer; /* its pin; NO_ANSWER accepts any */
} accepted_failure;

/* An operation, or in an audit a document. */
typedef struct {
    const char *name;
    int edition;
    int64_t passed;
    uint64_t digest;
    int64_t swept; /* of one that was read: the part of those two that has no ids */
    uint64_t swept_digest;
    hash_table ids; /* by baseline_key, of those that passed; but a sweep has too many */
    bool lists_ids;
    unsigned given, omitted;    /* optional outputs */
    journal_writer unsupported; /* of one that is being made */
} baseline_group;

/* A zeroed one is empty and ready. */
typedef struct {
    json_t *context; /* "source", "selection" and "shard", as in a report */
    int edition;
    /* Release 1 kept no answers, optional outputs or unsupported cases. */
    bool from_release_1;
    accepted_failure *accepted;
    size_t accepted_count, accepted_capacity;
    hash_table accepted_by_id;
    baseline_group *groups;
    size_t group_count, group_capacity;
    hash_table unsupported; /* of one that was read: leads to the word with a case's bit */
    uint64_t *words;
    size_t word_capacity;
    arena pool;
} baseline;

/* 40 bits, from the hash_text of an id. */
uint64_t baseline_key(uint64_t id_hash);

/* NULL when there is none. Adding a group moves the others. */
baseline_group *baseline_find_group(const baseline *gate, const char *name);
baseline_group *baseline_add_group(baseline *gate, const char *name);
void baseline_add_pass(baseline_group *group, uint64_t key, bool listed);
/* Copies the texts. False when the id is there already. */
bool baseline_accept(baseline *gate, accepted_failure failure);
bool baseline_has_unsupported(const baseline *gate, uint64_t stem_hash, int64_t serial);

/* Free it whatever this returns. */
bool baseline_load(const char *path, baseline *gate, error_info *error);
/* Once only. */
bool baseline_save(baseline *gate, const char *path, error_info *error);
void baseline_free(baseline *gate);

#endif
