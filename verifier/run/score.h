/* Measures a vector set: which catalogued faults does it catch? */
#ifndef VERIFIER_RUN_SCORE_H
#define VERIFIER_RUN_SCORE_H

#include "verifier/run/selection.h"

/* A document of schemas/score.schema.json, or NULL. */
json_t *score_cases(case_source *source, const selection *wanted, error_info *error);

#endif
