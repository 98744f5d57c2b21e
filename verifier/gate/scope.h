/* How the cases of a run stand to those that a baseline was written for. */
#ifndef VERIFIER_GATE_SCOPE_H
#define VERIFIER_GATE_SCOPE_H

#include "formats/baseline.h"

/* It points into the baseline and the report. */
typedef struct {
    const json_t *old_patterns, *patterns;
    bool same_patterns;
    bool same_filters; /* the kind of source, and all that selects but the patterns */
    bool same_shard;
    bool same_source;
    bool other_seed; /* of a sweep */
    int edition;     /* that the run names, or 0 */
} scope;

/* Refuses a run that may take a case which the baseline's selection left out. */
bool scope_compare(scope *self, const baseline *old, const json_t *report, error_info *error);

/* Whether the run, with its other shards, takes every case that the baseline has of the group. */
bool scope_spans(const scope *self, const baseline_group *old);
/* Whether it leaves out any case that the baseline was written for. */
bool scope_is_narrower(const scope *self, const baseline *old);
/* Whether the baseline's patterns take the operation or case of that name. Only the cases
 * themselves can show that for a pattern of ids. */
bool scope_admits(const scope *self, const char *name);

#endif
