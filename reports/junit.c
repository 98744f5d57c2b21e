/* JUnit XML. The details are element text, as some readers show no attribute. */
#include "reports/render.h"
#include "reports/test_list.h"

static void add_attribute(text *out, const char *name, const char *value) {
    text_printf(out, " %s=\"", name);
    text_add_markup(out, value);
    text_add(out, "\"");
}

static void add_test(text *out, const char *title, const listed_test *test) {
    text_add(out, "    <testcase");
    add_attribute(out, "classname", title);
    add_attribute(out, "name", test->name);
    const char *element = test->verdict == RESULT_FAIL   ? "failure"
                          : test->verdict == RESULT_PASS ? "system-out"
                                                         : "skipped";
    text_printf(out, "><%s", element);
    if (test->verdict != RESULT_PASS) {
        add_attribute(out, "message", test->message);
    }
    text_add(out, ">");
    text_add_markup(out, test->details);
    text_printf(out, "</%s></testcase>\n", element);
}

void render_junit(const json_t *report, text *out) {
    test_list list;
    test_list_make(report, &list);
    const char *counts = PAGE_PRINTF(
        &list.sheet, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\"", list.count,
        test_list_count(&list, RESULT_FAIL),
        test_list_count(&list, RESULT_ACCEPTED) + test_list_count(&list, RESULT_SKIPPED));
    text_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text_printf(out, "<testsuites name=\"phyproof\"%s>\n  <testsuite", counts);
    add_attribute(out, "name", list.title);
    text_printf(out, "%s>\n", counts);
    for (size_t i = 0; i < list.count; i++) {
        add_test(out, list.title, &list.tests[i]);
    }
    text_add(out, "  </testsuite>\n</testsuites>\n");
    test_list_free(&list);
}
