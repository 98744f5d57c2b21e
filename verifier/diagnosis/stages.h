/* The stages of a search, each of which ends by making sure of what it found. */
#ifndef VERIFIER_DIAGNOSIS_STAGES_H
#define VERIFIER_DIAGNOSIS_STAGES_H

#include "verifier/diagnosis/observations/observe.h"

enum { TELLING_BITS = 24 };

/* Whether the answers are mostly a receiver's yes and no. */
bool tells_little(const search *hunt);
/* Takes the finding, which may be NULL, and keeps it if it is the first. */
void add_clue(json_t *clues, json_t *clue);

/* Each of these is true once the search has its causes. */
bool within_share(search *hunt, double share, void (*seek)(search *hunt));
bool seek_known(search *hunt);
bool seek_numbers(search *hunt, json_t *clues);

/* Two faults (two_faults.c). `parts` gets those that explain some of the answers. */
bool seek_one_or_two(search *hunt, suspicion_list *parts, json_t *clues);
void seek_pairs(search *hunt);
/* Where what was found holds for whole bytes only. */
void seek_remainder(search *hunt);
void rank_by_sample(search *hunt, suspicion_list *list);

/* Faults that fit in part (likeness.c). */
void measure_cases(search *hunt, const suspicion_list *list, suspicion_list *alike);
void accept_likeness(search *hunt, observer *watcher, const suspicion_list *alike);
/* May find a cause that holds under a condition; else gives an observation, or NULL. */
json_t *find_resemblance(search *hunt, observer *watcher, const suspicion_list *parts);

#endif
