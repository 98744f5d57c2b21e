/* The options that name implementations. */
#ifndef CLI_IMPLEMENTATION_OPTIONS_H
#define CLI_IMPLEMENTATION_OPTIONS_H

#include "cli/command.h"
#include "verifier/reach/implementation.h"

extern const option IMPLEMENTATION_OPTIONS[];

/* In the order given. `*specs` lives in the arguments' pool. */
bool implementations_named(arguments *args, implementation_spec **specs, size_t *count,
                           error_info *error);

#endif
