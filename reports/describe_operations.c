/* The table of operations, and for each failing one its diagnosis and its failures. */
#include "reports/describe.h"

const char *operation_anchor(page *sheet, size_t column, size_t index) {
    return PAGE_PRINTF(sheet, "operation-%zu-%zu", column, index + 1);
}

bool operation_has_details(const json_t *report, const json_t *entry) {
    result verdict = operation_result(report, entry);
    /* An interop report tells its story pair by pair. */
    return (verdict == RESULT_FAIL || verdict == RESULT_ACCEPTED) && !report_is(report, "interop");
}

static const char *coverage_phrase(page *sheet, const json_t *coverage) {
    const char *phrase = "";
    for (size_t i = 0; i < json_array_size(coverage) && i < 12; i++) {
        const json_t *part = json_array_get(coverage, i);
        int64_t cases = count_at(part, "cases");
        bool complete = json_is_true(json_object_get(part, "complete"));
        phrase = page_join(sheet, phrase, "; ",
                           PAGE_PRINTF(sheet, "%s (%s%s case%s)", page_name_at(sheet, part, "what"),
                                       complete ? "" : "incomplete: ", grouped(cases).text,
                                       plural(cases)));
    }
    return phrase;
}

/* The notes of an operation with details stand there. */
static const char *operation_remark(page *sheet, const json_t *report, const json_t *entry) {
    const char *remark = coverage_phrase(sheet, json_object_get(entry, "coverage"));
    const json_t *notes = json_object_get(entry, "notes");
    for (size_t i = 0; i < json_array_size(notes) && i < 8; i++) {
        if (!operation_has_details(report, entry)) {
            remark =
                page_join(sheet, remark, "; ", page_text(sheet, json_array_get(notes, i), 600));
        }
    }
    return *remark ? remark : NULL;
}

static void explain_bases(page *sheet, const json_t *operations) {
    static const char *const bases[][2] = {
        {"proposal", "From a contribution or a draft, not from a published standard."},
        {"unconfirmed", "Not checked against its source; the result is no proof of conformance."}};
    for (size_t which = 0; which < COUNT_OF(bases); which++) {
        bool used = false;
        for (size_t i = 0; i < json_array_size(operations); i++) {
            used |= text_at_is(json_array_get(operations, i), "basis", bases[which][0]);
        }
        page_entry(sheet, bases[which][0], used ? bases[which][1] : "");
    }
}

void describe_operations(page *sheet, const json_t *report) {
    static const char *const titles[] = {"Result", "Operation", "Cases", "Basis", "Clause"};
    const json_t *operations = json_object_get(report, "operations");
    if (!json_array_size(operations)) {
        return;
    }
    table grid = table_with_titles(titles, COUNT_OF(titles));
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, i);
        result verdict = operation_result(report, entry);
        table_add(&grid, (cell){.content = result_word(verdict), .tone = verdict});
        table_add(&grid, (cell){.content = page_name_at(sheet, entry, "name"),
                                .link = operation_has_details(report, entry)
                                            ? operation_anchor(sheet, sheet->column, i)
                                            : NULL});
        table_add(&grid, (cell){.content = counts_phrase(sheet, entry),
                                .remark = operation_remark(sheet, report, entry)});
        table_add(&grid, (cell){.content = page_name_at(sheet, entry, "basis")});
        table_add(&grid, (cell){.content = page_name_at(sheet, entry, "clause")});
    }
    page_open(sheet,
              (heading){.title = report_is(report, "interop") ? "Operations, all pairs together"
                                                              : "Operations"});
    page_table(sheet, &grid);
    if (page_draws(sheet)) {
        explain_bases(sheet, operations);
    }
    page_close(sheet);
}

static const char *outcome_phrase(page *sheet, const json_t *failure) {
    return text_at_is(failure, "outcome", "timed_out") ? "timed out"
                                                       : page_name_at(sheet, failure, "outcome");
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

void describe_operation(page *sheet, const json_t *entry) {
    page_entry(sheet, "cases", counts_phrase(sheet, entry));
    page_entries(sheet, "note", json_object_get(entry, "notes"));
    describe_diagnoses(sheet, entry);
    if (page_draws(sheet) && page_has_room(sheet)) {
        sheet->style->draw_sizes(sheet, json_object_get(entry, "by_size"));
    }
    const json_t *failures = json_object_get(entry, "failures");
    const json_t *smallest = json_array_get(failures, 0);
    if (json_is_object(smallest)) {
        page_entry(sheet, "smallest", page_name_at(sheet, smallest, "id"));
        describe_failure(sheet, smallest, true);
    }
    describe_minimal(sheet, json_object_get(entry, "minimal"), smallest);
    if (page_draws(sheet)) {
        describe_further_failures(sheet, failures);
    }
}

void describe_failing_operations(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    json_object_clear(sheet->explained);
    size_t described = 0;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, i);
        result verdict = operation_result(report, entry);
        /* Known failures would bury the new ones on a terminal. */
        bool wanted = verdict == RESULT_FAIL || (verdict == RESULT_ACCEPTED && page_draws(sheet));
        /* A change from the baseline is told of already, and may leave nothing to show. */
        totals counts = totals_of(entry);
        wanted &= totals_failures(&counts) || json_array_size(json_object_get(entry, "notes"));
        if (wanted && page_has_room_for_details(sheet)) {
            page_open(sheet, (heading){.title = page_name_at(sheet, entry, "name"),
                                       .tone = verdict,
                                       .badge = result_word(verdict),
                                       .subtitle = basis_phrase(sheet, entry),
                                       .anchor = operation_anchor(sheet, sheet->column, i)});
            describe_operation(sheet, entry);
            page_close(sheet);
            described++;
        }
    }
    /* By now the first diagnosis has left the screen. */
    if (described > 5 && !page_draws(sheet)) {
        describe_findings(sheet, report);
    }
}
