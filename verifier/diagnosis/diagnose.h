/* Says why operations fail. All that it states was checked against the answers. */
#ifndef VERIFIER_DIAGNOSIS_DIAGNOSE_H
#define VERIFIER_DIAGNOSIS_DIAGNOSE_H

#include "verifier/run/run.h"

/* In a run's plan: the usual budget, which grows with a sweep. */
enum { USUAL_DIAGNOSIS_SECONDS = -1 };

/* Fills the "diagnosis" of each failing operation in the report. The run's implementations must
 * have stopped. */
bool diagnose(const run *result, json_t *report, error_info *error);

#endif
