/* The ways of finding a cause. Each adds to the search's lists; see search.h. */
#ifndef VERIFIER_DIAGNOSIS_CAUSES_CAUSES_H
#define VERIFIER_DIAGNOSIS_CAUSES_CAUSES_H

#include "verifier/diagnosis/search.h"

/* The causes of other operations' failures. */
void try_leads(search *self);
void try_catalogue(search *self);
/* A catalogued fault names one wrong value of a threshold. This adds the range that fits. */
void qualify_thresholds(search *hunt);
void solve_thresholds(search *self);
/* The CRC or the mask that is really used. */
void solve_algebra(search *self);
void try_accounts(search *hunt);
/* A number that is taken for another. Where no short table says which, but one field can be made
 * to give each of several answers, this gives that observation; else NULL. */
json_t *solve_replacements(search *self);
/* The same, for a scrambler's c_init. */
json_t *solve_seed(search *hunt);
void solve_dials(search *hunt);
/* Soft values that stop at a bound: a finding, or NULL. */
json_t *find_saturation(search *self);
/* Failures that do not come back in a fresh process: a finding, or NULL. */
json_t *find_memory(search *self);

#endif
