/* Works out which values of a threshold fit an operation's answers. */
#ifndef VERIFIER_DIAGNOSIS_THRESHOLD_SOLVER_H
#define VERIFIER_DIAGNOSIS_THRESHOLD_SOLVER_H

#include "verifier/run/replay.h"

/* Adds a finding for each threshold that, with another value, explains all the answers. */
bool solve_thresholds(const run *result, const operation *op, json_t *diagnosis, error_info *error);

/* A catalogued fault names one wrong value. This adds the range that fits as well. */
bool qualify_thresholds(const run *result, const operation *op, json_t *diagnosis,
                        error_info *error);

#endif
