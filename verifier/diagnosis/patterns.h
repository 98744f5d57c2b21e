/* What the failing cases have in common. These are observations, not causes. */
#ifndef VERIFIER_DIAGNOSIS_PATTERNS_H
#define VERIFIER_DIAGNOSIS_PATTERNS_H

#include "verifier/run/replay.h"

bool find_patterns(const run *result, const operation *op, json_t *diagnosis, error_info *error);

#endif
