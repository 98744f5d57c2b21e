/* Reduces each operation's smallest failure to a minimal input, on the live implementation. */
#ifndef VERIFIER_DIAGNOSIS_SHRINK_H
#define VERIFIER_DIAGNOSIS_SHRINK_H

#include "formats/output_file.h"
#include "verifier/run/run.h"

typedef struct {
    const char *program; /* for the calc command */
    /* Where the one-case vector files go; may be NULL. With it there is no time limit. */
    const char *folder;
} shrink_options;

/* Adds "minimal" to the failing operations of the report. */
bool shrink_failures(const run *result, const shrink_options *options, json_t *report,
                     error_info *error);

#endif
