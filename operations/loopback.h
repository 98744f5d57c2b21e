/* From a sender to its receiver: the inputs of a .check, and damage on the way. */
#ifndef OPERATIONS_LOOPBACK_H
#define OPERATIONS_LOOPBACK_H

#include "operations/operation.h"

/* What the receiver is told when `sent` is the sender's output for `sender_in`. */
void loopback_inputs(const operation *sender, const record *sender_in, const record *sent,
                     const operation *receiver, record *receiver_in);

/* Flips one bit of the codeword, or of the blocks taken end to end. False for a NULL filler. */
bool loopback_flip(const operation *receiver, record *in, size_t position, arena *pool);

/* Whether a receiver's outputs say that the word is good. */
static inline bool loopback_accepted(const record *out) {
    return out->values[0].number != 0;
}

#endif
