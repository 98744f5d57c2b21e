/* TAP version 13, since Debian's prove refuses 14. */
#include "reports/render.h"
#include "reports/test_list.h"

/* A bare # in a name could start a TODO, which would turn a failure green. */
static void add_description(text *out, const char *name) {
    for (; *name; name++) {
        text_add(out, *name == '#' || *name == '\\' ? "\\" : "");
        text_add_bytes(out, name, 1);
    }
}

static void add_comments(text *out, const char *lines) {
    while (*lines) {
        size_t size = strcspn(lines, "\n");
        text_printf(out, "#   %.*s\n", (int)size, lines);
        lines += size + (lines[size] != '\0');
    }
}

void render_tap(const json_t *report, text *out) {
    test_list list;
    test_list_make(report, &list);
    text_printf(out, "TAP version 13\n1..%zu%s\n", list.count,
                list.count ? "" : " # SKIP no case was selected");
    add_comments(out, list.impact);
    for (size_t i = 0; i < list.count; i++) {
        const listed_test *test = &list.tests[i];
        text_printf(out, "%s %zu - ", test->verdict == RESULT_FAIL ? "not ok" : "ok", i + 1);
        add_description(out, test->name);
        if (test->verdict == RESULT_ACCEPTED || test->verdict == RESULT_SKIPPED) {
            text_printf(out, " # SKIP %s", test->message);
        }
        text_add(out, "\n");
        add_comments(out, test->details);
    }
    text_printf(out, "# %s: %s\n", report_word(report), summary_phrase(&list.sheet, report));
    test_list_free(&list);
}
