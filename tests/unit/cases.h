/* Short ways to state a case in a test. */
#ifndef TESTS_UNIT_CASES_H
#define TESTS_UNIT_CASES_H

#include "faults/fault.h"
#include "operations/case.h"
#include "tests/unit/harness.h"

/* From "data=1234abcd ports=2". Bits are hex, with "/13" for a length and "0*6145" or "1*6160"
 * for a run; numbers are as in C. The outputs are the model's; a refusal fails the test. */
test_case case_from(const char *operation_name, const char *inputs);
/* The reason for which the model refuses these inputs, or "". */
const char *refusal_of(const char *operation_name, const char *inputs);

/* "C=2 F=15", "codeword=681c008b2b/40", "blocks=3072,3136": the named outputs of a record. */
const char *outputs_text(const operation *op, const record *out, const char *names);

/* These take inputs and outputs in those spellings. */
void expect_answer(const char *name, const char *inputs, const char *outputs);
/* The model gives `right`, and the catalogue's fault of that id `wrong`. */
void expect_slip(const char *id, const char *name, const char *inputs, const char *right,
                 const char *wrong);
void expect_ending(const char *id, const char *name, const char *inputs, play_result ending);

/* Whether that fault gave an answer, which is then in `out`. If not, the test fails. */
bool expect_answered(const char *id, const test_case *item, record *out);

#endif
