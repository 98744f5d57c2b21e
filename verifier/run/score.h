/* Measures a vector set: which catalogued faults does it catch?
 *
 * In the first edition any case may catch a fault. From the second on, each operation that can
 * show the fault must catch it with its own cases. That it can is known from a case that does:
 * what the set leaves uncaught is played against cases from outside it. */
#ifndef VERIFIER_RUN_SCORE_H
#define VERIFIER_RUN_SCORE_H

#include "verifier/run/selection.h"

/* Gives cases of one operation from outside the set. */
typedef struct {
    bool (*visit)(void *self, const operation *op, case_visitor visit, void *context,
                  error_info *error);
    void *self;
} outside_cases;

/* A document of schemas/score.schema.json, or NULL. */
json_t *score_cases(case_source *source, const selection *wanted, outside_cases outside,
                    error_info *error);

#endif
