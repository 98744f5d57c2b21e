/* A report as a list of tests, for JUnit and TAP. At least one fails if, and only if, the report
 * does. */
#ifndef REPORTS_TEST_LIST_H
#define REPORTS_TEST_LIST_H

#include "reports/results.h"

typedef struct {
    /* No two are the same. */
    const char *name;
    result verdict;
    /* One line. */
    const char *message;
    /* Whole lines, or "". */
    const char *details;
    /* 0 where the report has no time for it. */
    double seconds;
} listed_test;

typedef struct {
    const char *title;
    /* Whether a network would meet the failures: whole lines, or "". */
    const char *impact;
    listed_test *tests;
    size_t count;
    size_t capacity;
    /* At most what the tests take once they are written. */
    size_t bytes;
    size_t left_out;
    json_t *names;
    /* Details are described here. */
    page sheet;
    text details;
} test_list;

void test_list_make(const json_t *report, test_list *list);
/* One test, which is skipped if the curve was only measured. */
void test_list_of_curve(const json_t *curve, test_list *list);
void test_list_free(test_list *list);
size_t test_list_count(const test_list *list, result verdict);

#endif
