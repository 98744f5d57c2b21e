/* Several saved reports as one: shards merge, and the rest stand side by side. */
#ifndef VERIFIER_GATE_MERGE_H
#define VERIFIER_GATE_MERGE_H

#include "formats/report.h"

enum { MAX_SHARDS = 100000, MAX_MATRIX_COLUMNS = 64 };

/* `reports` is a list of checked reports, which this may change. NULL, with the error, unless every
 * shard of each run is there exactly once. */
json_t *reports_combine(json_t *reports, const char *const *paths, error_info *error);

#endif
