/* The report of a run. */
#ifndef VERIFIER_RUN_RUN_REPORT_H
#define VERIFIER_RUN_RUN_REPORT_H

#include "verifier/run/run.h"

/* Adds the implementation, totals and operations. `repeat` is the command, without a selection,
 * that runs this implementation on this source. */
void run_describe(const run *result, const char *repeat, json_t *report);

/* The entry of an operation, or NULL. */
json_t *report_operation(const json_t *report, const char *name);
json_t *operation_entry(const operation *op, const totals *counts);

/* Sets every verdict, from the counts, problems, selection and baseline that the report holds. */
void report_settle(json_t *report);

#endif
