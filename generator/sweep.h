/* Sweeps: cases made on the fly, in constant memory, that leave no size untried. */
#ifndef GENERATOR_SWEEP_H
#define GENERATOR_SWEEP_H

#include "operations/case.h"

typedef enum { SWEEP_STANDARD, SWEEP_EXHAUSTIVE } sweep_level;

/* From what follows --sweep, which may be nothing. */
bool sweep_level_named(const char *name, sweep_level *level, error_info *error);
const char *sweep_level_name(sweep_level level);

case_source *sweep_open(sweep_level level, uint64_t seed);
/* Up to about so many of an operation's cases, from all of its parts; fewer where they are long. */
bool sweep_visit_some(case_source *source, const operation *op, int64_t count, case_visitor visit,
                      void *context, error_info *error);

#endif
