/* What each part of a report comes to, and the words for it. Nothing is a failure in a report
 * that passed: there the baseline has accepted it. */
#ifndef REPORTS_RESULTS_H
#define REPORTS_RESULTS_H

#include "reports/page.h"

/* Beyond this, a hostile report could make the search for a change quadratic. */
enum { MAX_CHANGES_SEARCHED = 1000 };

result report_result(const json_t *report);
result operation_result(const json_t *report, const json_t *entry);
result claim_result(const json_t *report, const json_t *claim);
result pair_result(const json_t *report, const json_t *pair);

/* "pass", "FAIL", "accepted" or "unsupported". */
const char *result_word(result which);
const char *claim_word(const json_t *claim, result verdict);
const char *report_word(const json_t *report);

/* "410 passed, 2 failed", from the "totals" of a report or an operation. */
const char *counts_phrase(page *sheet, const json_t *owner);
const char *totals_phrase(page *sheet, const totals *counts);
/* "8 of 9 claims hold, 1 contradicted" */
const char *claims_phrase(page *sheet, const json_t *claims);
/* The totals, and whatever else decided the verdict. */
const char *summary_phrase(page *sheet, const json_t *report);
/* "standard, TS 36.212 5.1.1" */
const char *basis_phrase(page *sheet, const json_t *entry);
/* "acme-phy 2.1 (its config)" */
const char *implementation_phrase(page *sheet, const json_t *implementation);
/* "acme-phy [1] to other [2]" */
const char *pair_phrase(page *sheet, const json_t *report, const json_t *pair);
/* What went wrong between the two. */
const char *pair_finding(page *sheet, const json_t *pair);
const char *title_phrase(page *sheet, const json_t *report);

const json_t *baseline_changes(const json_t *report);
/* Whether --require-all fails the run for operations that are not offered. */
int64_t lacking_operation_count(const json_t *report);

#endif
