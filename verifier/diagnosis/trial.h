/* Tries faults against more answers than the evidence holds, by the digests of the run's units. */
#ifndef VERIFIER_DIAGNOSIS_TRIAL_H
#define VERIFIER_DIAGNOSIS_TRIAL_H

#include "verifier/diagnosis/fit.h"

typedef struct {
    const fault *fault;
    const fault *partner;     /* may be NULL */
    bool whole_bytes_suffice; /* keep trying though it fails on other lengths */
    bool values_suffice;      /* cases without an answer may have another cause */

    bool explains_whole_bytes;
    bool explains_all;
    examiner own;
    uint64_t digests[2];
} suspect;

/* Sets `*checked` to the answers that were tried: all, unless that would take too long. */
bool try_suspects(const evidence *facts, suspect *suspects, size_t count, budget *time,
                  int64_t *checked, error_info *error);
/* "the first 12 of 80 answers"; NULL where all were tried. */
const char *trial_scope(const evidence *facts, int64_t checked, arena *pool);

#endif
