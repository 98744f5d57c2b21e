/* The report of a run. */
#ifndef VERIFIER_RUN_RUN_REPORT_H
#define VERIFIER_RUN_RUN_REPORT_H

#include "verifier/run/run.h"

/* Adds the implementation, totals and operations. `repeat` is the command, without a selection,
 * that runs this implementation on this source. */
void run_describe(const run *result, const char *repeat, json_t *report);

/* What became of every case, by unit, where the plan kept that. */
json_t *run_journals(const run *result);

json_t *operation_entry(const operation *op, const totals *counts);

#endif
