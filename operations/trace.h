/* Every step that an operation takes, with its inputs and outputs. */
#ifndef OPERATIONS_TRACE_H
#define OPERATIONS_TRACE_H

#include "operations/call.h"

typedef struct traced_step {
    const operation *op;
    record in, out;
    unsigned depth; /* 0 for the operation's own steps, 1 for theirs, and so on */
    const struct traced_step *next;
} traced_step;

/* As model_run. The steps lie in the call's pool, in the order in which they end, so each follows
 * those that it is made of. After a refusal they are those that ended before it. */
bool model_trace(model_call *call, const traced_step **first);

#endif
