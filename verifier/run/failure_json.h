/* One failing case, as a report shows it. */
#ifndef VERIFIER_RUN_FAILURE_JSON_H
#define VERIFIER_RUN_FAILURE_JSON_H

#include "verifier/run/judge.h"

/* Long values are abridged unless the case is under `whole_bytes`. */
json_t *failure_to_json(const test_case *item, const answer *result, size_t whole_bytes);

#endif
