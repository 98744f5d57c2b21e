/* Tries suspected faults against all of an operation's answers, passes and failures alike. */
#ifndef VERIFIER_DIAGNOSIS_TRIAL_H
#define VERIFIER_DIAGNOSIS_TRIAL_H

#include "faults/fault.h"
#include "verifier/run/replay.h"

typedef struct {
    const fault *fault;
    bool whole_bytes_suffice; /* keep trying though it fails on other lengths */
    bool explains_whole_bytes;
    bool explains_all;
    fault_player *player;
    uint64_t digests[2];
} suspect;

/* A quick test against the failures that the tally kept. */
bool explains_kept_failures(const fault *suspected, const tally *sum);

/* Sets `*checked` to the answers that were tried: all, unless that would take too long. */
bool try_suspects(const run *result, const operation *op, suspect *suspects, size_t count,
                  int64_t *checked, error_info *error);

/* Those that a fault can explain: not unsupported, missing or not run. */
bool is_answer(outcome which);
int64_t answers_in(const totals *counts);

#endif
