/* Every implementation's sender against every one's receiver, intact and damaged. */
#ifndef VERIFIER_RUN_INTEROP_H
#define VERIFIER_RUN_INTEROP_H

#include "verifier/reach/implementation.h"
#include "verifier/run/selection.h"

enum { MAX_PARTIES = 16 };

/* Adds the implementations, pairs, totals and verdict to the report. */
bool interop_run(case_source *source, const selection *wanted, const implementation_spec *specs,
                 size_t count, json_t *report, error_info *error);

#endif
