/* Puts a report, or a part of one, on a page of any style. */
#ifndef REPORTS_DESCRIBE_H
#define REPORTS_DESCRIBE_H

#include "reports/results.h"

/* All but the title and the verdict, which each format puts in its own place. */
void describe_report(page *sheet, const json_t *report);
/* What a format says last if the page was cut. */
extern const char CUT_NOTICE[];

/* The parts, which call each other and also fill the tests of JUnit and TAP. */
void describe_verify(page *sheet, const json_t *report);
void describe_changes(page *sheet, const json_t *report);
void describe_change(page *sheet, const json_t *change);
void describe_remarks(page *sheet, const json_t *report);
/* Where the cases came from, and which were chosen. */
void describe_source(page *sheet, const json_t *report);
/* "plugin build/acme.so" */
const char *access_phrase(page *sheet, const json_t *implementation);

void describe_operations(page *sheet, const json_t *report);
void describe_failing_operations(page *sheet, const json_t *report);
/* Its diagnosis and its failures. */
void describe_operation(page *sheet, const json_t *entry);
const char *operation_anchor(page *sheet, size_t column, size_t index);
bool operation_has_details(const json_t *report, const json_t *entry);

void describe_diagnoses(page *sheet, const json_t *entry);
/* Each diagnosis once, with the operations that it holds for. */
void describe_findings(page *sheet, const json_t *report);

/* Inputs, expected against got, and the first difference. */
void describe_values(page *sheet, const json_t *failure, bool with_layout);
/* "2 x 3,072, 1 x 3,136 bits" */
const char *layout_phrase(page *sheet, const json_t *runs);

void describe_claims(page *sheet, const json_t *report);
void describe_claim(page *sheet, const json_t *claim);
void describe_pairs(page *sheet, const json_t *report);
void describe_pair(page *sheet, const json_t *pair);
void describe_matrix(page *sheet, const json_t *report);

/* The terminal's style, for the bodies of tests too. */
extern const page_style TERMINAL_STYLE;
/* The last line, such as "PASS: all is well". */
void terminal_conclude(page *sheet, result tone, const char *word, const char *summary);

#endif
