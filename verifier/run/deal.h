/* Which units a run takes, and what it leaves out. */
#ifndef VERIFIER_RUN_DEAL_H
#define VERIFIER_RUN_DEAL_H

#include "verifier/run/run.h"

/* Puts this shard's units into `queue`, which has room for all, once the implementation has said
 * what it offers. */
bool deal_units(run *result, size_t *queue, size_t *queue_length, error_info *error);

/* After the run: finds the --only patterns that selected no case. */
bool find_idle_patterns(run *result, error_info *error);

#endif
