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
/* Any wrong sources among a turbo encoder's tail bits. */
void solve_tail(search *hunt);
/* One wrong formula in a step. The second goes on where the first ends, and takes longer. */
void solve_likely_formulas(search *hunt);
void solve_unlikely_formulas(search *hunt);
/* Says which values fit as well as the number in a wrong formula. */
void qualify_numbers(search *hunt);

/* These give a finding that rests on a few cases, or NULL. */

/* Failures that the model has too, as where the vectors are wrong. */
json_t *find_model_agrees(search *self);
/* The place at which a circular buffer is first read. */
json_t *find_start(search *self);
/* Bits of the data that a linear sender never reads, or reads in another's place. */
json_t *find_misread_bits(search *self);
/* An input that fails from the first number on that some integer type cannot hold. */
json_t *find_type_bound(search *hunt);
/* Answers with one bit in each byte. */
json_t *find_unpacked_bits(search *self);
/* Soft values that stop at a bound. */
json_t *find_saturation(search *self);
/* Failures that do not come back in a fresh process. */
json_t *find_memory(search *self);
/* Failures that come back there, but with other answers. */
json_t *find_memory_among_faults(search *self);

#endif
