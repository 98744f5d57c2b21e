/* The regression gate: holds a run against a baseline, and makes the next baseline. It reads
 * journals, so a live run and merged shards are the same to it. */
#ifndef VERIFIER_GATE_GATE_H
#define VERIFIER_GATE_GATE_H

#include "verifier/gate/scope.h"

typedef struct {
    const char *path;              /* of the old baseline; NULL when there is none */
    bool writes;                   /* the next one is wanted */
    const char *const *any_answer; /* patterns, then NULL: where no answer is pinned */
} gate_options;

/* How much of what the baseline has of a group is accounted for. */
typedef struct {
    bool seen, changed;
    int64_t met;                     /* of the passes that it lists */
    int64_t swept, excused;          /* of a sweep: passed, and left out as advisory */
    uint64_t digest, excused_digest; /* of these */
    int64_t declined;                /* of a sweep */
    int64_t unrecorded;              /* pass, and are not in the baseline */
} group_progress;

typedef struct {
    gate_options options;
    baseline old;
    baseline next;
    scope span;
    bool overflowed;
    bool *seen_accepted;
    group_progress *progress; /* beside old.groups */
    json_t *changes;
    bool has_new_group;
    int64_t accepted, newer_failures;
    error_info objection; /* why the two cannot be compared */
} gate;

/* Cases that stand together: one file, one chunk of a sweep, or one claim. */
typedef struct {
    const char *group;
    int edition;
    bool swept;
    unsigned given; /* the optional outputs that the run gave in the whole group */
} gate_unit;

/* Before the run. `report` says what will be run, and must outlive the gate: a baseline that was
 * written for less is refused. Free the gate whatever this returns. */
bool gate_open(gate *self, gate_options options, const json_t *report, error_info *error);
/* The older edition that the baseline holds a group at, or 0. */
int gate_holds(const gate *self, const char *group);

/* `count` like cases with serials in a row. */
void gate_observe(gate *self, const gate_unit *unit, const journal_entry *first, int64_t count);
/* Every case of a run. Refuses journals that do not add up to the report's totals. */
bool gate_observe_journals(gate *self, const json_t *journals, const json_t *report,
                           error_info *error);

/* With an old baseline, adds "baseline" to the report; the verdicts are then still to settle.
 * False where the two cannot be compared: the report then lists that as a problem. */
bool gate_conclude(gate *self, json_t *report, error_info *error);
bool gate_save(gate *self, const char *path, error_info *error);
void gate_free(gate *self);

#endif
