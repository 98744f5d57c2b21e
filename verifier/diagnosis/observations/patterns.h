/* What all failing cases have in common. These are observations, not causes. */
#ifndef VERIFIER_DIAGNOSIS_OBSERVATIONS_PATTERNS_H
#define VERIFIER_DIAGNOSIS_OBSERVATIONS_PATTERNS_H

#include "verifier/diagnosis/evidence.h"

/* In their inputs. Sets `*exact` if one parts the failures from the passes. */
bool find_patterns(const evidence *facts, json_t *diagnosis, bool *exact, error_info *error);
/* In the wrong answers. */
void find_answer_patterns(const evidence *facts, json_t *diagnosis);

#endif
