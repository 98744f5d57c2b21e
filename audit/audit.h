/* Checks the claims of documents, and builds the report. */
#ifndef AUDIT_AUDIT_H
#define AUDIT_AUDIT_H

#include "formats/report.h"

enum { MAX_CLAIMS_PER_FILE = 100000 };

/* For each file: some thirty analyses of a 24-bit CRC, or a few seconds. */
#define AUDIT_WORK_LIMIT (INT64_C(1) << 29)

typedef struct {
    int64_t work_limit; /* may be lowered */
    const char *const *only;
    bool *only_matched;
    json_t *ids; /* each with the name of its file */
    json_t *report;
} audit_run;

/* `only` holds patterns for claim ids, and then NULL; with none, all claims are checked. */
audit_run audit_begin(const char *const *only);
void audit_free(audit_run *run);

/* Takes any JSON value. False for a malformed one: the error names `origin`, the id and the cause,
 * and the run is then good only for audit_free. */
bool audit_document(audit_run *run, const json_t *document, const char *origin, error_info *error);
bool audit_file(audit_run *run, const char *path, error_info *error);

/* The report, which the run owns. NULL when a pattern matched nothing or nothing was checked. */
json_t *audit_finish(audit_run *run, error_info *error);

#endif
