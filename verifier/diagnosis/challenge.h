/* Many causes give the answers to a few hundred cases. Before one is stated, the implementation is
 * asked about inputs that no case has, and the cause must foresee those answers too. */
#ifndef VERIFIER_DIAGNOSIS_CHALLENGE_H
#define VERIFIER_DIAGNOSIS_CHALLENGE_H

#include "verifier/diagnosis/search.h"

/* Whether its answers to new inputs can be had, and foreseen exactly. */
bool can_challenge(const search *hunt);

/* Asks, and drops the causes and rivals that are refuted; if all causes are, it marks them instead.
 * Gives the search's evidence with the new answers, which lasts as long as `pool`. */
const evidence *challenge(search *hunt, arena *pool);

#endif
