/* JUnit XML, within Jenkins' xUnit schema. The details are element text, as some readers show no
 * attribute. */
#include "reports/render.h"
#include "reports/test_list.h"

static void add_attribute(text *out, const char *name, const char *value) {
    text_printf(out, " %s=\"", name);
    text_add_markup(out, value);
    text_add(out, "\"");
}

/* Servers key a test's history on this, so it holds no version. They drop tests of one name, so
 * it tells apart the runs of one pipeline. Jenkins cuts it at its last dot. */
static const char *class_name(page *sheet, const json_t *report) {
    const char *name = page_name_at(sheet, json_object_get(report, "implementation"), "name");
    name = *name ? name : page_name_at(sheet, report, "kind");
    const json_t *source = json_object_get(report, "source");
    if (text_at_is(source, "kind", "sweep") || text_at_is(source, "kind", "thorough")) {
        name = page_join(sheet, name, ", ", page_name_at(sheet, source, "kind"));
    }
    const json_t *shard = json_object_get(report, "shard");
    if (shard) {
        name = PAGE_PRINTF(sheet, "%s, shard %lld", name, (long long)count_at(shard, "index"));
    }
    char *full = PAGE_PRINTF(sheet, "phyproof.%s", *name ? name : "verify");
    for (char *dot = strchr(full + strlen("phyproof."), '.'); dot; dot = strchr(dot, '.')) {
        *dot = '_';
    }
    return full;
}

static void add_test(text *out, const char *class, const listed_test *test) {
    text_add(out, "    <testcase");
    add_attribute(out, "classname", class);
    add_attribute(out, "name", test->name);
    const char *element = test->verdict == RESULT_FAIL   ? "failure"
                          : test->verdict == RESULT_PASS ? "system-out"
                                                         : "skipped";
    text_printf(out, " time=\"%.3f\"><%s", test->seconds, element);
    if (test->verdict != RESULT_PASS) {
        add_attribute(out, "message", test->message);
    }
    text_add(out, ">");
    text_add_markup(out, test->details);
    text_printf(out, "</%s></testcase>\n", element);
}

static void render(const json_t *report, void (*make)(const json_t *, test_list *), text *out) {
    test_list list;
    make(report, &list);
    double seconds = 0;
    for (size_t i = 0; i < list.count; i++) {
        seconds += list.tests[i].seconds;
    }
    const char *class = class_name(&list.sheet, report);
    const char *counts =
        PAGE_PRINTF(&list.sheet, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" time=\"%.3f\"",
                    list.count, test_list_count(&list, RESULT_FAIL), seconds);
    text_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text_printf(out, "<testsuites name=\"phyproof\"%s>\n  <testsuite", counts);
    add_attribute(out, "name", class);
    text_printf(out, "%s skipped=\"%zu\">\n    <properties><property name=\"title\"", counts,
                test_list_count(&list, RESULT_ACCEPTED) + test_list_count(&list, RESULT_SKIPPED));
    add_attribute(out, "value", list.title);
    text_add(out, "/></properties>\n");
    for (size_t i = 0; i < list.count; i++) {
        add_test(out, class, &list.tests[i]);
    }
    if (*list.impact) {
        text_add(out, "    <system-out>");
        text_add_markup(out, list.impact);
        text_add(out, "</system-out>\n");
    }
    text_add(out, "  </testsuite>\n</testsuites>\n");
    test_list_free(&list);
}

void render_junit(const json_t *report, text *out) {
    render(report, test_list_make, out);
}

void render_curve_junit(const json_t *curve, text *out) {
    render(curve, test_list_of_curve, out);
}
