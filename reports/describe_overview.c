/* The tables of a run's operations: the failing ones first, and many folded by family. */
#include "reports/describe.h"

const char *family_name(page *sheet, const json_t *entry) {
    const char *name = page_name_at(sheet, entry, "name");
    size_t size = strcspn(name, ".");
    return name[size] ? PAGE_PRINTF(sheet, "%.*s.*", (int)size, name) : name;
}

const char *family_key(page *sheet, const json_t *entry) {
    return page_join(sheet, family_name(sheet, entry), " ", page_name_at(sheet, entry, "basis"));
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

/* The operations of one line, as indexes into the report's. */
typedef struct {
    page *sheet;
    const json_t *report;
    const json_t *members;
} line;

static size_t index_of(const line *self, size_t member) {
    return (size_t)json_integer_value(json_array_get(self->members, member));
}

static const json_t *entry_of(const line *self, size_t member) {
    return json_array_get(json_object_get(self->report, "operations"), index_of(self, member));
}

static bool is_swept_in_part(const json_t *entry) {
    const json_t *coverage = json_object_get(entry, "coverage");
    bool complete = true;
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        complete &= json_is_true(json_object_get(json_array_get(coverage, i), "complete"));
    }
    return !complete;
}

static const char *family_remark(const line *self, bool with_names) {
    page *sheet = self->sheet;
    json_t *names = json_array();
    size_t in_part = 0;
    for (size_t i = 0; i < json_array_size(self->members); i++) {
        json_array_append(names, json_object_get(entry_of(self, i), "name"));
        in_part += is_swept_in_part(entry_of(self, i));
    }
    const char *remark =
        page_join(sheet, with_names ? page_compact_names(sheet, names) : "", "; ",
                  in_part ? PAGE_PRINTF(sheet, "the sweep is incomplete in %zu", in_part) : "");
    json_decref(names);
    return *remark ? remark : NULL;
}

static void add_line(const line *self, bool with_scheduled, table *grid) {
    page *sheet = self->sheet;
    const json_t *first = entry_of(self, 0);
    size_t count = json_array_size(self->members);
    totals counts = {0};
    int64_t scheduled = 0;
    int64_t scheduled_failing = 0;
    for (size_t i = 0; i < count; i++) {
        totals own = totals_of(entry_of(self, i));
        totals_add(&counts, &own);
        scheduled += count_at(json_object_get(entry_of(self, i), "scheduled"), "cases");
        scheduled_failing += count_at(json_object_get(entry_of(self, i), "scheduled"), "failed");
    }
    result verdict = operation_result(self->report, first);
    cell name = {.content = page_name_at(sheet, first, "name")};
    if (count > 1) {
        name.content = PAGE_PRINTF(sheet, "%zu of %s", count, family_name(sheet, first));
    } else if (operation_has_details(self->report, first)) {
        name.link = operation_anchor(sheet, sheet->column, index_of(self, 0));
    }
    table_add(grid, (cell){.content = result_word(verdict), .tone = verdict});
    table_add(grid, name);
    table_add(grid, (cell){.content = totals_phrase(sheet, &counts),
                           .remark = count > 1 ? family_remark(self, verdict != RESULT_PASS)
                                               : operation_remark(sheet, self->report, first)});
    if (with_scheduled) {
        table_add(grid, (cell){.content = scheduled_phrase(sheet, scheduled, scheduled_failing)});
    }
    table_add(grid, (cell){.content = page_name_at(sheet, first, "basis")});
    if (!with_scheduled) {
        table_add(grid, (cell){.content = count > 1 ? "" : page_name_at(sheet, first, "clause")});
    }
}

static bool has_failed(const json_t *report, const json_t *entry) {
    result verdict = operation_result(report, entry);
    return verdict == RESULT_FAIL || verdict == RESULT_ACCEPTED;
}

/* Either the failing operations or the others. Gives whether any were folded. */
static bool describe_table(page *sheet, const json_t *report, bool failing, bool folds) {
    static const char *const titles[][5] = {{"Result", "Operation", "Cases", "Basis", "Clause"},
                                            {"Result", "Operation", "Cases", "Scheduled", "Basis"}};
    const json_t *operations = json_object_get(report, "operations");
    const size_t *order = operations_by_urgency(sheet, report);
    json_t *lines = json_object();
    bool folded = false;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, order[i]);
        if (has_failed(report, entry) != failing) {
            continue;
        }
        /* A line is the only place for the notes of an operation without details. */
        bool joins = folds && (operation_has_details(report, entry) || !has_items(entry, "notes"));
        json_t *members = report_list(
            lines, joins ? page_join(sheet, result_word(operation_result(report, entry)), " ",
                                     family_key(sheet, entry))
                         : PAGE_PRINTF(sheet, "%zu", i));
        folded |= json_array_size(members) > 0;
        size_t place = json_array_size(members);
        while (place && index_of(&(line){sheet, report, members}, place - 1) > order[i]) {
            place--;
        }
        json_array_insert_new(members, place, json_integer((json_int_t)order[i]));
    }
    bool with_scheduled = failing && json_object_get(report, "scheduled");
    table grid = table_with_titles(titles[with_scheduled], COUNT_OF(titles[0]));
    for (void *at = json_object_iter(lines); at; at = json_object_iter_next(lines, at)) {
        add_line(&(line){sheet, report, json_object_iter_value(at)}, with_scheduled, &grid);
    }
    page_table(sheet, &grid);
    json_decref(lines);
    return folded;
}

void describe_operations(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    size_t count = json_array_size(operations);
    size_t failing = 0;
    for (size_t i = 0; i < count; i++) {
        failing += has_failed(report, json_array_get(operations, i));
    }
    if (!count) {
        return;
    }
    page_open(sheet,
              (heading){.title = report_is(report, "interop") ? "Operations, all pairs together"
                                                              : "Operations"});
    /* On a page that draws, each failing line is the link to its details. */
    describe_table(sheet, report, true, failing > MOST_UNFOLDED && !page_draws(sheet));
    if (describe_table(sheet, report, false, count > MOST_UNFOLDED) && page_draws(sheet)) {
        page_open(sheet, (heading){.title = "Each of these operations", .folded = true});
        describe_table(sheet, report, false, false);
        page_close(sheet);
    }
    if (page_draws(sheet)) {
        explain_bases(sheet, operations);
    }
    page_close(sheet);
}
