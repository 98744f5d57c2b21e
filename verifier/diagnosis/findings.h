/* Turns the causes that a search found into an operation's "diagnosis", each as sure as it is. */
#ifndef VERIFIER_DIAGNOSIS_FINDINGS_H
#define VERIFIER_DIAGNOSIS_FINDINGS_H

#include "verifier/diagnosis/observations/observe.h"

/* Also makes them leads for the operations that follow. Gives the groups that they explain, as
 * bits; 0 where there is nothing to state. */
unsigned state_causes(search *hunt, observer *watcher, json_t *entry);

#endif
