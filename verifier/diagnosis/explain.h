/* The order in which causes are sought for one group of failures: the surest and cheapest first. */
#ifndef VERIFIER_DIAGNOSIS_EXPLAIN_H
#define VERIFIER_DIAGNOSIS_EXPLAIN_H

#include "verifier/diagnosis/observations/observe.h"

/* Leaves the causes in the search's `found`. Where there is none, adds to `clues` what else it
 * learnt of the wrong answers. The deeper searches end at `share_ends_at`. */
void explain_group(search *hunt, observer *watcher, double share_ends_at, json_t *clues);

#endif
