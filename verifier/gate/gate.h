/* The regression gate: holds a run against a baseline, and makes the next baseline. */
#ifndef VERIFIER_GATE_GATE_H
#define VERIFIER_GATE_GATE_H

#include "formats/baseline.h"
#include "verifier/run/run.h"

typedef struct {
    const char *path; /* of the old baseline; NULL when there is none */
    baseline old;
    baseline next;
    bool lists_ids;
    bool same_source;
    bool overflowed;
    bool *seen_accepted;
    struct group_progress *progress; /* beside next.groups */
    size_t progress_capacity;
    json_t *changes;
    int64_t accepted;
} gate;

/* Before the run. `report` says what will be run: a baseline of another selection is refused.
 * Free the gate whatever this returns. */
bool gate_open(gate *self, const char *path, const json_t *report, error_info *error);
void gate_observe(gate *self, const char *group, const char *id, outcome which);
bool gate_observe_run(gate *self, const run *result, error_info *error);
/* With an old baseline, adds "baseline" to the report; the verdicts are then still to settle. */
void gate_conclude(gate *self, json_t *report);
bool gate_save(const gate *self, const char *path, error_info *error);
void gate_free(gate *self);

#endif
