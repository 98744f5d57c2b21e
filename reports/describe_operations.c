/* For each failing operation, its diagnosis and its failures. */
#include "reports/describe.h"

const char *operation_anchor(page *sheet, size_t column, size_t index) {
    return PAGE_PRINTF(sheet, "operation-%zu-%zu", column, index + 1);
}

bool operation_has_details(const json_t *report, const json_t *entry) {
    result verdict = operation_result(report, entry);
    /* An interop report tells its story pair by pair. */
    return (verdict == RESULT_FAIL || verdict == RESULT_ACCEPTED) && !report_is(report, "interop");
}

static const char *outcome_phrase(page *sheet, const json_t *failure) {
    return text_at_is(failure, "outcome", "timed_out") ? "timed out"
                                                       : page_name_at(sheet, failure, "outcome");
}

static void describe_last_words(page *sheet, const json_t *failure) {
    enum { MOST_LINES = 12 };
    const json_t *lines = json_object_get(failure, "last_words");
    size_t count = json_array_size(lines);
    listing block = {0};
    for (size_t i = count > MOST_LINES ? count - MOST_LINES : 0; i < count; i++) {
        listing_add(&block, "|", page_text(sheet, json_array_get(lines, i), 400), NULL);
    }
    if (count) {
        page_entry(sheet, "last words",
                   json_is_true(json_object_get(failure, "last_words_shared"))
                       ? "printed in this case, or in those before it"
                       : "printed in this case");
        page_listing(sheet, &block);
    }
}

static void describe_failure(page *sheet, const json_t *failure, bool with_layout) {
    if (!text_at_is(failure, "outcome", "failed")) {
        page_entry(sheet, "outcome",
                   page_join(sheet, outcome_phrase(sheet, failure), ": ",
                             page_sentence_at(sheet, failure, "reason")));
    } else {
        page_entry(sheet, "reason", page_sentence_at(sheet, failure, "reason"));
    }
    describe_values(sheet, failure, with_layout);
    describe_last_words(sheet, failure);
    page_command(sheet, "repeat", json_object_get(failure, "repeat"));
}

static void describe_vector_file(page *sheet, const json_t *minimal) {
    enum { SMALL = 1000 };
    const char *file = page_sentence_at(sheet, minimal, "file");
    const json_t *vectors = json_object_get(minimal, "vectors");
    char line[SMALL];
    size_t size = json_is_object(vectors)
                      ? json_dumpb(vectors, line, sizeof line, JSON_COMPACT | JSON_ENSURE_ASCII)
                      : 0;
    if (*file) {
        page_entry(sheet, "vector file", file);
    } else if (size && size <= sizeof line) {
        json_t *content = json_stringn(line, size);
        page_command(sheet, "vector file", content);
        json_decref(content);
    } else {
        page_entry(sheet, "vector file", "--repro DIR saves this case as one");
    }
}

static void describe_minimal(page *sheet, const json_t *minimal, const json_t *smallest) {
    const json_t *failure = json_object_get(minimal, "failure");
    if (!json_is_object(failure)) {
        return;
    }
    if (!json_is_true(json_object_get(failure, "abridged")) &&
        json_equal(json_object_get(failure, "in"), json_object_get(smallest, "in"))) {
        page_entry(sheet, "minimal", "shrinking found no smaller input");
    } else {
        page_entry(sheet, "minimal", "the smallest failing input that shrinking found");
        describe_failure(
            sheet, failure,
            !json_equal(json_object_get(failure, "layout"), json_object_get(smallest, "layout")));
    }
    page_command(sheet, "calc", json_object_get(minimal, "calc"));
    describe_vector_file(sheet, minimal);
}

static void describe_further_failures(page *sheet, const json_t *failures) {
    static const char *const titles[] = {"Next smallest failures", "Outcome", "What is wrong"};
    table grid = table_with_titles(titles, COUNT_OF(titles));
    for (size_t i = 1; i < json_array_size(failures) && i <= 4; i++) {
        const json_t *failure = json_array_get(failures, i);
        const char *wrong = page_name_at(sheet, json_object_get(failure, "difference"), "text");
        table_add(&grid, (cell){.content = page_name_at(sheet, failure, "id")});
        table_add(&grid, (cell){.content = outcome_phrase(sheet, failure)});
        table_add(&grid,
                  (cell){.content = *wrong ? wrong : page_name_at(sheet, failure, "reason")});
    }
    page_table(sheet, &grid);
}

/* The smallest of a class, unless that case is shown already. */
static void describe_example(page *sheet, const json_t *entry, const char *class_name,
                             const char *label, json_t *shown) {
    const json_t *failure = json_object_get(json_object_get(entry, class_name), "smallest");
    json_t *id = json_object_get(failure, "id");
    if (id && !json_list_has(shown, id)) {
        json_array_append(shown, id);
        page_entry(sheet, label, page_name_at(sheet, failure, "id"));
        describe_failure(sheet, failure, false);
    }
}

void describe_operation(page *sheet, const json_t *entry) {
    page_entry(sheet, "cases", counts_phrase(sheet, entry));
    describe_operation_impact(sheet, entry);
    page_entries(sheet, "note", json_object_get(entry, "notes"));
    describe_diagnoses(sheet, entry);
    describe_chain(sheet, json_object_get(entry, "chain"));
    if (page_draws(sheet) && page_has_room(sheet)) {
        sheet->style->draw_sizes(sheet, json_object_get(entry, "by_size"));
    }
    const json_t *failures = json_object_get(entry, "failures");
    const json_t *smallest = json_array_get(failures, 0);
    json_t *shown = json_array();
    json_array_append(shown, json_object_get(smallest, "id"));
    describe_example(sheet, entry, "false_accepts", "false accept", shown);
    if (json_is_object(smallest)) {
        page_entry(sheet, "smallest", page_name_at(sheet, smallest, "id"));
        describe_failure(sheet, smallest, true);
    }
    describe_minimal(sheet, json_object_get(entry, "minimal"), smallest);
    describe_example(sheet, entry, "crashes", "crash", shown);
    if (page_draws(sheet)) {
        describe_example(sheet, entry, "scheduled", "scheduled", shown);
        describe_further_failures(sheet, failures);
    }
    json_decref(shown);
}

static bool is_detailed(page *sheet, const json_t *report, const json_t *entry) {
    result verdict = operation_result(report, entry);
    /* Known failures would bury the new ones on a terminal. */
    bool wanted = verdict == RESULT_FAIL || (verdict == RESULT_ACCEPTED && page_draws(sheet));
    /* A change from the baseline is told of already, and may leave nothing to show. */
    totals counts = totals_of(entry);
    return wanted && (totals_failures(&counts) || has_items(entry, "notes"));
}

size_t detailed_operation_count(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        count += is_detailed(sheet, report, json_array_get(operations, i));
    }
    return count;
}

void describe_failing_operations(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    const size_t *order = operations_by_urgency(sheet, report);
    json_object_clear(sheet->explained);
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, order[i]);
        if (is_detailed(sheet, report, entry) && page_has_room_for_details(sheet)) {
            result verdict = operation_result(report, entry);
            page_open(sheet, (heading){.title = page_name_at(sheet, entry, "name"),
                                       .tone = verdict,
                                       .badge = result_word(verdict),
                                       .subtitle = basis_phrase(sheet, entry),
                                       .anchor = operation_anchor(sheet, sheet->column, order[i])});
            describe_operation(sheet, entry);
            page_close(sheet);
        }
    }
}
