#include "reports/test_list.h"

#include "reports/curve.h"
#include "reports/describe.h"

#include <stdlib.h>

enum { MAX_TEST_DETAIL_BYTES = 100000, BYTES_AROUND_TEST = 180 };

/* In whichever format escapes more. */
static size_t written_size(const char *content) {
    size_t size = 0;
    for (; *content; content++) {
        size += strchr("&<>\"'#\\\n", *content) ? 6 : 1;
    }
    return size;
}

static const char *unique_name(test_list *list, const char *name) {
    json_int_t uses = json_integer_value(json_object_get(list->names, name));
    const char *unique = name;
    while (json_object_get(list->names, unique)) {
        unique = PAGE_PRINTF(&list->sheet, "%s (%lld)", name, (long long)++uses);
    }
    json_object_set_new(list->names, unique, json_integer(1));
    json_object_set_new(list->names, name, json_integer(uses ? uses : 1));
    return unique;
}

/* Takes what has been described since the last test. */
static const char *take_details(test_list *list) {
    text *details = &list->details;
    if (details->size > MAX_TEST_DETAIL_BYTES ||
        (details->size && list->bytes > MAX_DETAIL_BYTES)) {
        size_t size = list->bytes > MAX_DETAIL_BYTES ? 0 : MAX_TEST_DETAIL_BYTES;
        while (size && details->data[size - 1] != '\n') {
            size--;
        }
        text_truncate(details, size);
        text_printf(details, "%s\n", CUT_NOTICE);
    }
    const char *kept = PAGE_PRINTF(&list->sheet, "%s", text_string(details));
    text_truncate(details, 0);
    /* A reader may show one test alone, so each explains itself. */
    json_object_clear(list->sheet.explained);
    return kept;
}

static void append_test(test_list *list, const char *name, result verdict, const char *message) {
    listed_test test = {unique_name(list, name), verdict, message, take_details(list), 0};
    list->bytes += BYTES_AROUND_TEST + written_size(list->title) + written_size(test.name) +
                   written_size(test.message) + written_size(test.details);
    list->tests = memory_grow(list->tests, list->count, &list->capacity, sizeof test);
    list->tests[list->count++] = test;
}

static bool has_room(test_list *list) {
    list->left_out += list->bytes >= MAX_PAGE_BYTES;
    return list->bytes < MAX_PAGE_BYTES;
}

static const char *message_for(page *sheet, result verdict, const char *message) {
    return page_join(sheet, verdict == RESULT_ACCEPTED ? "accepted by the baseline" : "", ": ",
                     message);
}

/* Gives whether there were any. */
static bool describe_changes_of(page *sheet, const json_t *report, const json_t *entry) {
    const json_t *changes = baseline_changes(report);
    size_t before = sheet->out->size;
    for (size_t i = 0; i < json_array_size(changes) && i < MAX_CHANGES_SEARCHED; i++) {
        const json_t *change = json_array_get(changes, i);
        if (json_equal(json_object_get(change, "operation"), json_object_get(entry, "name"))) {
            describe_change(sheet, change);
        }
    }
    return sheet->out->size > before;
}

static double seconds_of(const json_t *report, const json_t *entry) {
    const json_t *times = json_object_get(report, "seconds");
    double seconds = json_number_value(json_object_get(times, json_text_at(entry, "name")));
    return seconds > 0 && seconds < 1e9 ? seconds : 0;
}

static void add_operations(test_list *list, const json_t *report, const char *owner,
                           bool may_fail) {
    page *sheet = &list->sheet;
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, i);
        if (!has_room(list)) {
            continue;
        }
        result verdict = operation_result(report, entry);
        verdict = verdict == RESULT_FAIL && !may_fail ? RESULT_ACCEPTED : verdict;
        const char *message = message_for(sheet, verdict, counts_phrase(sheet, entry));
        page_entry(sheet, "basis", basis_phrase(sheet, entry));
        if (verdict == RESULT_FAIL) {
            bool changed = describe_changes_of(sheet, report, entry);
            message = page_join(sheet, changed ? "changed from the baseline" : "", ": ", message);
            describe_operation(sheet, entry);
        } else {
            page_entries(sheet, "note", json_object_get(entry, "notes"));
        }
        append_test(list, page_join(sheet, owner, ": ", page_name_at(sheet, entry, "name")),
                    verdict, message);
        list->tests[list->count - 1].seconds = seconds_of(report, entry);
    }
}

static void add_claims(test_list *list, const json_t *report) {
    page *sheet = &list->sheet;
    const json_t *claims = json_object_get(report, "claims");
    for (size_t i = 0; i < json_array_size(claims); i++) {
        const json_t *claim = json_array_get(claims, i);
        if (has_room(list)) {
            result verdict = claim_result(report, claim);
            page_entry(sheet, "document",
                       page_join(sheet, page_name_at(sheet, claim, "document"), ", ",
                                 page_name_at(sheet, claim, "clause")));
            describe_claim(sheet, claim);
            append_test(list, page_name_at(sheet, claim, "id"), verdict,
                        claim_word(claim, verdict));
        }
    }
}

static void add_pairs(test_list *list, const json_t *report) {
    page *sheet = &list->sheet;
    const json_t *pairs = json_object_get(report, "pairs");
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        if (has_room(list)) {
            describe_pair(sheet, pair);
            append_test(list,
                        page_join(sheet, page_name_at(sheet, pair, "operation"), ": ",
                                  pair_phrase(sheet, report, pair)),
                        pair_result(report, pair), pair_finding(sheet, pair));
        }
    }
}

static bool any_fails_from(const test_list *list, size_t first) {
    for (size_t i = first; i < list->count; i++) {
        if (list->tests[i].verdict == RESULT_FAIL) {
            return true;
        }
    }
    return false;
}

/* Whether an operation that the baseline knows has gone, and so has no test to fail. */
static bool has_vanished_operation(const json_t *report) {
    const json_t *changes = baseline_changes(report);
    for (size_t i = 0; i < json_array_size(changes); i++) {
        if (text_at_is(json_array_get(changes, i), "kind", "no_longer_run")) {
            return true;
        }
    }
    return false;
}

/* One more test, for what fails a run and belongs to none of the tests from `first` on. */
static void add_run(test_list *list, const json_t *report, const char *owner, size_t first) {
    page *sheet = &list->sheet;
    if (report_passed(report) ||
        (any_fails_from(list, first) && !has_items(report, "problems") &&
         !lacking_operation_count(report) && !has_vanished_operation(report))) {
        return;
    }
    page_entry(sheet, "verdict", summary_phrase(sheet, report));
    describe_changes(sheet, report);
    json_t *lacking = report_lacking_operations(report);
    page_entry(sheet, "not offered", page_names(sheet, lacking, 100));
    json_decref(lacking);
    describe_remarks(sheet, report);
    if (list->bytes > MAX_PAGE_BYTES) {
        text_truncate(&list->details, 0);
    }
    append_test(list, page_join(sheet, owner, ": ", "the run as a whole"), RESULT_FAIL,
                summary_phrase(sheet, report));
}

static void add_columns(test_list *list, const json_t *report) {
    const json_t *reports = json_object_get(report, "reports");
    for (size_t i = 0; i < json_array_size(reports); i++) {
        const json_t *own = json_array_get(reports, i);
        const char *owner = PAGE_PRINTF(
            &list->sheet, "%s [%zu]",
            page_name_at(&list->sheet, json_object_get(own, "implementation"), "name"), i + 1);
        size_t first = list->count;
        add_operations(list, own, owner, !report_passed(report));
        if (!report_passed(report) && list->bytes < MAX_PAGE_BYTES) {
            add_run(list, own, owner, first);
        }
    }
}

static void begin_list(const json_t *report, test_list *list) {
    *list = (test_list){.names = json_object(), .impact = ""};
    list->sheet = page_begin(&TERMINAL_STYLE, &list->details);
    list->title = title_phrase(&list->sheet, report);
}

void test_list_of_curve(const json_t *curve, test_list *list) {
    begin_list(curve, list);
    page *sheet = &list->sheet;
    const heading verdict = curve_verdict(sheet, curve);
    const char *measure = json_object_get(curve, "noise")
                              ? "noise"
                              : PAGE_PRINTF(sheet, "loss at %g%%", 100 * real_at(curve, "bler"));
    page_entry(sheet, "verdict", verdict.subtitle);
    describe_curve_results(sheet, curve);
    append_test(list, page_join(sheet, curve_configuration(sheet, curve), ": ", measure),
                verdict.tone, verdict.subtitle);
}

void test_list_make(const json_t *report, test_list *list) {
    begin_list(report, list);
    describe_impact(&list->sheet, report);
    list->impact = take_details(list);
    if (report_is(report, "audit")) {
        add_claims(list, report);
    } else if (report_is(report, "interop")) {
        add_pairs(list, report);
    } else if (report_is(report, "matrix")) {
        add_columns(list, report);
    } else {
        add_operations(list, report, "", true);
    }
    if (list->left_out) {
        append_test(list, "more tests", RESULT_SKIPPED,
                    PAGE_PRINTF(&list->sheet, "%zu more tests. %s", list->left_out, CUT_NOTICE));
    }
    add_run(list, report, "", 0);
}

void test_list_free(test_list *list) {
    free(list->tests);
    json_decref(list->names);
    page_end(&list->sheet);
    text_free(&list->details);
}

size_t test_list_count(const test_list *list, result verdict) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        count += list->tests[i].verdict == verdict;
    }
    return count;
}
