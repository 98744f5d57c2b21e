/* The rate recovery that goes with a sender which only moves bits. */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_TRANSPOSE_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_TRANSPOSE_H

#include "faults/fault.h"
#include "operations/case.h"

/* The sender's inputs for a case of its recovery, with some bits for it to move. */
bool sender_inputs(const test_case *recovery, arena *pool, record *in);

/* Adds each received value to the place from which that sender would have taken its bit. */
bool transpose_sender(const test_case *recovery, fault_player *sender, arena *pool, record *out);

#endif
