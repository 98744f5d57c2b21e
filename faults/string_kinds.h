/* Kinds of fault for any step whose first output is a bit string. `place` goes into the id, and
 * `what` names that string in a sentence, as in "the Gold sequence". */
#ifndef FAULTS_STRING_KINDS_H
#define FAULTS_STRING_KINDS_H

#include "faults/kinds.h"

void add_reflected_bytes(const char *place, const char *what, operation_set scope);
/* That, and a last partial byte of zeros. */
void add_packing_faults(const char *place, const char *what, operation_set scope);

static inline bit_string *first_output(model_call *call) {
    return &call->out->values[0].bits;
}

/* A copy that is zeros from bit `kept` on. */
bit_string bits_zero_from(arena *pool, bit_string bits, size_t kept);
bit_string bits_reversed(arena *pool, bit_string bits);

/* Steps. The first input is taken last bit first. */
void first_input_reversed(model_call *call, record *in);
/* The first output starts again after every a bits; or is zeros after a bits. */
void output_restarts(model_call *call);
void output_ends_early(model_call *call);
/* It is zeros after its last whole word of a bits. */
void partial_word_zero(model_call *call);

#endif
