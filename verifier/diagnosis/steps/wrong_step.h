/* The first step of a chain that goes wrong. */
#ifndef VERIFIER_DIAGNOSIS_STEPS_WRONG_STEP_H
#define VERIFIER_DIAGNOSIS_STEPS_WRONG_STEP_H

#include "verifier/diagnosis/search.h"

/* The report's "chain" for an implementation with that fault, or NULL where the operation has no
 * steps, or its own code between them is at fault. */
json_t *chain_with_fault(const evidence *facts, const suspicion *cause);
/* The same where only the step is known. */
json_t *chain_with_step(const evidence *facts, const operation *step);

/* Of two of the operation's steps, at any depth. */
bool step_comes_before(const operation *op, const char *one, const char *other);

/* Where no cause is known: a finding that names the step, or NULL. */
json_t *locate_step(search *self);

#endif
