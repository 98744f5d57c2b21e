/* From a sample to a sender's case, and from that to its receiver's. */
#ifndef GENERATOR_MAKING_H
#define GENERATOR_MAKING_H

#include "generator/family.h"

typedef enum {
    MADE,
    NO_SUCH_PAYLOAD, /* none has the parity that was asked for, or the rules allow no such word */
    OUTSIDE_DOMAIN,
    MISNAMED,
} making;

/* Completes a case of item->op by its plan, which may be NULL. The last two results set the error.
 */
making case_make(const sample *wanted, const case_plan *plan, random_stream *stream, arena *pool,
                 test_case *item, bool *scheduled, error_info *error);

/* Puts the reason, which may be NULL, and the plan's flags in front of the model's. */
void case_add_flags(test_case *item, const case_plan *plan, const char *why, bool scheduled,
                    arena *pool);

/* Turns a sender's completed case into the receiver's inputs for that word. */
void case_receive(test_case *item, const operation *receiver);
/* Flips one bit that the stream chooses, and completes the case. False where none makes a case. */
bool case_damage(test_case *item, random_stream *stream, arena *pool);

#endif
