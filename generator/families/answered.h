/* For what a plan asks of the model and knows to be within the domain. */
#ifndef GENERATOR_FAMILIES_ANSWERED_H
#define GENERATOR_FAMILIES_ANSWERED_H

#include "model/workspace.h"

#include <stdio.h>
#include <stdlib.h>

/* A refusal means that the plan is wrong. Cases made without the answer would not be what their
 * flags say, so none are made. */
static inline _Noreturn void plan_refused(const char *function, const error_info *refusal) {
    fprintf(stderr, "phyproof: the generator has a fault: %s refused it: %s\n", function,
            refusal->text);
    abort();
}

/* Calls a function of the model. `memory` is an arena, or NULL where it needs none. */
#define ANSWERED(function, memory, ...)                                                            \
    do {                                                                                           \
        error_info refusal;                                                                        \
        if (!function(&(workspace){.pool = (memory), .error = &refusal}, __VA_ARGS__)) {           \
            plan_refused(#function, &refusal);                                                     \
        }                                                                                          \
    } while (false)

#endif
