/* Solves for unknown bits on which an answer depends linearly over GF(2). */
#ifndef VERIFIER_DIAGNOSIS_AFFINE_H
#define VERIFIER_DIAGNOSIS_AFFINE_H

#include "verifier/diagnosis/evidence.h"

enum { MOST_UNKNOWN_BITS = 48 };

/* Of the outputs that the wrong answer has. That of two answers' XOR is the XOR of theirs. */
uint64_t linear_digest(const exhibit *wrong, const record *out, arena *pool);

/* The answer with those bits flipped, or NULL if there is none. It need last only till the next. */
typedef const record *(*flipped_answer)(void *context, uint64_t flips);

/* Which of `width` bits to flip for the exhibit's wrong answer, which must be known whole. The
 * result was played, and gives that answer. `rank`, unless NULL, gets the bits that matter. */
bool solve_flips(const exhibit *wrong, unsigned width, flipped_answer answer_with, void *context,
                 uint64_t *flips, unsigned *rank);

#endif
