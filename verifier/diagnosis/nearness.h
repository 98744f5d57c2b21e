/* Of two faults that show in every case, one may still give a part of each answer. */
#ifndef VERIFIER_DIAGNOSIS_NEARNESS_H
#define VERIFIER_DIAGNOSIS_NEARNESS_H

#include "verifier/diagnosis/search.h"

/* For the fault that was last played, on the target: how many bits nearer it comes to the answer
 * than the right one does. 0 unless that is much nearer, and the fault would rank among the
 * nearest so far. */
double bits_gained(const search *hunt);

/* Takes the findings. */
void keep_near(search *hunt, suspicion one, double gained);

#endif
