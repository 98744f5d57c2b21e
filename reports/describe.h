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

/* Whether a network would meet the failures, and a receiver's false accepts and false refusals. */
void describe_impact(page *sheet, const json_t *report);
void describe_operation_impact(page *sheet, const json_t *entry);
/* For a table: "3 of 120 fail". */
const char *scheduled_phrase(page *sheet, int64_t cases, int64_t failed);
/* Indexes of its operations. First those with false accepts, then those that a network would meet,
 * other failing ones, accepted ones and the rest. */
const size_t *operations_by_urgency(page *sheet, const json_t *report);

/* Up to this many operations have a line each. More fold by family. */
enum { MOST_UNFOLDED = 24 };
/* The first part of its name, and its basis: "lte.*" and "standard" make "lte.* standard". */
const char *family_key(page *sheet, const json_t *entry);
/* "lte.*" */
const char *family_name(page *sheet, const json_t *entry);

void describe_operations(page *sheet, const json_t *report);
size_t detailed_operation_count(page *sheet, const json_t *report);
void describe_failing_operations(page *sheet, const json_t *report);
/* Its diagnosis and its failures. */
void describe_operation(page *sheet, const json_t *entry);
const char *operation_anchor(page *sheet, size_t column, size_t index);
bool operation_has_details(const json_t *report, const json_t *entry);

/* Its steps with the wrong one marked, and the values that go into that and come out. */
void describe_chain(page *sheet, const json_t *chain);
/* Whether the wrong step is among its own. Only such a step is shown with them. */
bool step_holds(const json_t *step, const json_t *wrong);
/* A hostile report could nest its steps without end. */
enum { MAX_CHAIN_DEPTH = 6, MAX_CHAIN_STEPS = 40 };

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
