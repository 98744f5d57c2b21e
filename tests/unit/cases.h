/* Short ways to state a case in a test. */
#ifndef TESTS_UNIT_CASES_H
#define TESTS_UNIT_CASES_H

#include "operations/case.h"
#include "tests/unit/harness.h"

/* From "data=1234abcd ports=2". Bits are hex, with "/13" for a length and "0*6145" or "1*6160"
 * for a run; numbers are as in C. The outputs are the model's; a refusal fails the test. */
test_case case_from(const char *operation_name, const char *inputs);
/* The reason for which the model refuses these inputs, or "". */
const char *refusal_of(const char *operation_name, const char *inputs);

/* "C=2 F=15", "codeword=681c008b2b/40", "blocks=3072,3136": the named outputs of a record. */
const char *outputs_text(const operation *op, const record *out, const char *names);

#endif
