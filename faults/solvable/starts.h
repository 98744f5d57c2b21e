/* A rate matcher or a recovery that enters its circular buffer at another place. */
#ifndef FAULTS_SOLVABLE_STARTS_H
#define FAULTS_SOLVABLE_STARTS_H

#include "faults/fault.h"

typedef struct {
    int64_t right, size; /* of the last buffer that was entered; the size is 0 if none was */
} buffer_entry;

/* Starts `late` places after k0, around the ring, and notes each buffer in `seen`. It has no id and
 * no text, reaches every operation, and must be played alone and unobserved. */
fault late_start(int64_t late, buffer_entry *const *seen);

#endif
