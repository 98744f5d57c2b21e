/* The one place that says pass or fail: of a run, a gate, merged shards, a matrix, interop and an
 * audit alike. It reads the report alone, so the way that the report was made cannot matter. */
#ifndef VERIFIER_RUN_VERDICT_H
#define VERIFIER_RUN_VERDICT_H

#include "formats/report.h"

/* Sets every verdict, from the counts, problems, selection and baseline that the report holds. */
void report_settle(json_t *report);

/* Whether a whole run tested nothing. Against a baseline, all that vanishes is a finding. */
bool report_says_nothing(const json_t *report);

/* Of an operation's entry: its unsupported cases that are owed. */
int64_t owed_unsupported(const json_t *entry);
/* Likewise the optional outputs that owed cases left out. May be NULL. */
json_t *owed_outputs(const json_t *entry);

#endif
