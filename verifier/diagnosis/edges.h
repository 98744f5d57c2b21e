/* The very size at which an implementation begins to abort or to refuse, found by asking it. */
#ifndef VERIFIER_DIAGNOSIS_EDGES_H
#define VERIFIER_DIAGNOSIS_EDGES_H

#include "verifier/diagnosis/observations/observe.h"

/* Gives the observer further cases, on both sides of the group's edge, and drops the causes that
 * they refute. It does nothing for wrong answers and timeouts. */
void probe_edges(search *hunt, observer *watcher);

#endif
