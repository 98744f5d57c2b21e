/* Several implementations at once: senders by receivers, and operations by implementations. */
#include "reports/describe.h"

enum { MAX_COLUMNS = 64, MAX_MATRIX_ROWS = 2000 };

static size_t columns_for(page *sheet, const json_t *list) {
    sheet->cut |= json_array_size(list) > MAX_COLUMNS;
    return json_array_size(list) < MAX_COLUMNS ? json_array_size(list) : MAX_COLUMNS;
}

static const char *column_title(page *sheet, const json_t *implementation, size_t index) {
    return PAGE_PRINTF(sheet, "%s [%zu]",
                       page_text(sheet, json_object_get(implementation, "name"), 32), index + 1);
}

void describe_pair(page *sheet, const json_t *pair) {
    static const char *const counts[][2] = {{"not_standard", "words sent are not standard"},
                                            {"intact_refused", "intact words refused"},
                                            {"damaged_accepted", "damaged words accepted"},
                                            {"no_answer", "without an answer"}};
    page_entry(sheet, "finding", pair_finding(sheet, pair));
    const char *phrase = PAGE_PRINTF(sheet, "%s", grouped(count_at(pair, "cases")).text);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        int64_t count = count_at(pair, counts[i][0]);
        if (count) {
            phrase = PAGE_PRINTF(sheet, "%s; %s %s", phrase, grouped(count).text, counts[i][1]);
        }
    }
    page_entry(sheet, "cases", phrase);
}

typedef struct {
    int64_t passed;
    int64_t failed;
    int64_t shared;
} pair_tally;

static cell tally_cell(page *sheet, const pair_tally *tally) {
    int64_t count = tally->passed + tally->failed + tally->shared;
    if (!count) {
        return (cell){.content = "none in common", .tone = RESULT_SKIPPED};
    }
    if (count == tally->passed) {
        return (cell){.content = PAGE_PRINTF(sheet, "pass, all %s", grouped(count).text),
                      .tone = RESULT_PASS};
    }
    return (cell){.content =
                      PAGE_PRINTF(sheet, "%s in %s of %s", tally->failed ? "FAIL" : "SHARED FAULT",
                                  grouped(count - tally->passed).text, grouped(count).text),
                  .tone = RESULT_FAIL};
}

static void describe_pair_grid(page *sheet, const json_t *report) {
    const json_t *parties = json_object_get(report, "implementations");
    const json_t *pairs = json_object_get(report, "pairs");
    size_t count = columns_for(sheet, parties);
    pair_tally *tallies = arena_zeroed(&sheet->pool, count * count * sizeof *tallies);
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        size_t sender = (size_t)count_at(pair, "sender");
        size_t receiver = (size_t)count_at(pair, "receiver");
        if (sender < count && receiver < count) {
            pair_tally *tally = &tallies[sender * count + receiver];
            tally->passed += text_at_is(pair, "verdict", "pass");
            tally->failed += text_at_is(pair, "verdict", "fail");
            tally->shared += text_at_is(pair, "verdict", "shared_fault");
        }
    }
    table grid = {.columns = count + 1};
    table_add(&grid, (cell){.content = "Sender"});
    for (size_t i = 0; i < count; i++) {
        const char *title = column_title(sheet, json_array_get(parties, i), i);
        table_add(&grid, (cell){.content = PAGE_PRINTF(sheet, "to %s", title)});
    }
    for (size_t i = 0; i < count; i++) {
        table_add(&grid, (cell){.content = column_title(sheet, json_array_get(parties, i), i)});
        for (size_t receiver = 0; receiver < count; receiver++) {
            table_add(&grid, tally_cell(sheet, &tallies[i * count + receiver]));
        }
    }
    page_open(sheet,
              (heading){.title = "Senders and receivers", .subtitle = "counted in operations"});
    page_table(sheet, &grid);
    page_close(sheet);
}

void describe_pairs(page *sheet, const json_t *report) {
    describe_pair_grid(sheet, report);
    const json_t *pairs = json_object_get(report, "pairs");
    json_t *routes = json_object();
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        json_t *pair = json_array_get(pairs, i);
        result verdict = pair_result(report, pair);
        if (verdict == RESULT_FAIL || verdict == RESULT_ACCEPTED) {
            json_array_append(report_list(routes, pair_phrase(sheet, report, pair)), pair);
        }
    }
    const char *route = NULL;
    const json_t *failing = NULL;
    json_object_foreach(routes, route, failing) {
        if (!page_has_room_for_details(sheet)) {
            break;
        }
        result verdict = pair_result(report, json_array_get(failing, 0));
        page_open(sheet, (heading){.title = route, .tone = verdict, .badge = result_word(verdict)});
        for (size_t i = 0; i < json_array_size(failing); i++) {
            const json_t *pair = json_array_get(failing, i);
            page_entry(sheet, "",
                       page_join(sheet, page_name_at(sheet, pair, "operation"), ": ",
                                 pair_finding(sheet, pair)));
        }
        page_close(sheet);
    }
    json_decref(routes);
}

static const char *column_anchor(page *sheet, size_t index) {
    return PAGE_PRINTF(sheet, "implementation-%zu", index + 1);
}

static void describe_columns(page *sheet, const json_t *reports) {
    static const char *const titles[] = {"Result", "Implementation", "Cases"};
    table grid = table_with_titles(titles, COUNT_OF(titles));
    for (size_t i = 0; i < json_array_size(reports); i++) {
        const json_t *own = json_array_get(reports, i);
        table_add(&grid, (cell){.content = report_word(own), .tone = report_result(own)});
        table_add(&grid,
                  (cell){.content = PAGE_PRINTF(sheet, "%s [%zu]", title_phrase(sheet, own), i + 1),
                         .link = column_anchor(sheet, i)});
        table_add(&grid, (cell){.content = summary_phrase(sheet, own)});
    }
    page_open(sheet, (heading){.title = "Implementations"});
    page_table(sheet, &grid);
    page_close(sheet);
}

static cell matrix_cell(page *sheet, const json_t *own, size_t column, size_t index) {
    const json_t *entry = json_array_get(json_object_get(own, "operations"), index);
    result verdict = operation_result(own, entry);
    totals counts = totals_of(entry);
    cell item = {.content = result_word(verdict), .tone = verdict};
    int64_t part = verdict == RESULT_PASS ? counts.of[OUTCOME_PASSED] : totals_failures(&counts);
    if (part) {
        item.content = PAGE_PRINTF(sheet, "%s %s/%s", item.content, grouped(part).text,
                                   grouped(totals_cases(&counts)).text);
    }
    if (operation_has_details(own, entry)) {
        item.link = operation_anchor(sheet, column + 1, index);
    }
    return item;
}

/* A row is made by the first column that has its operation. */
static cell *matrix_row(page *sheet, table *grid, json_t *rows, const json_t *entry) {
    const char *name = page_name_at(sheet, entry, "name");
    if (!json_object_get(rows, name)) {
        if (json_object_size(rows) == MAX_MATRIX_ROWS) {
            sheet->cut = true;
            return NULL;
        }
        json_object_set_new(rows, name, json_integer((json_int_t)grid->count));
        table_add(grid, (cell){.content = name});
        table_add(grid, (cell){.content = page_name_at(sheet, entry, "basis")});
        for (size_t i = 2; i < grid->columns; i++) {
            table_add(grid, (cell){.content = "-"});
        }
    }
    return grid->cells + json_integer_value(json_object_get(rows, name));
}

static void describe_matrix_grid(page *sheet, const json_t *reports) {
    size_t count = columns_for(sheet, reports);
    table grid = {.columns = count + 2};
    table_add(&grid, (cell){.content = "Operation"});
    table_add(&grid, (cell){.content = "Basis"});
    for (size_t i = 0; i < count; i++) {
        const json_t *party = json_object_get(json_array_get(reports, i), "implementation");
        table_add(&grid, (cell){.content = column_title(sheet, party, i)});
    }
    json_t *rows = json_object();
    for (size_t column = 0; column < count; column++) {
        const json_t *own = json_array_get(reports, column);
        const json_t *operations = json_object_get(own, "operations");
        for (size_t i = 0; i < json_array_size(operations); i++) {
            cell *row = matrix_row(sheet, &grid, rows, json_array_get(operations, i));
            if (row) {
                row[column + 2] = matrix_cell(sheet, own, column, i);
            }
        }
    }
    json_decref(rows);
    page_open(sheet, (heading){.title = "Operations",
                               .subtitle = "cases that pass or fail, of all; - is not tested"});
    page_table(sheet, &grid);
    page_close(sheet);
}

static void describe_column(page *sheet, const json_t *own, size_t index) {
    page_open(sheet, (heading){.title = PAGE_PRINTF(sheet, "%s [%zu]", title_phrase(sheet, own),
                                                    index + 1),
                               .tone = report_result(own),
                               .badge = report_word(own),
                               .anchor = column_anchor(sheet, index)});
    if (page_draws(sheet)) {
        describe_verify(sheet, own);
    } else {
        describe_source(sheet, own);
        describe_changes(sheet, own);
        describe_findings(sheet, own);
        describe_remarks(sheet, own);
    }
    page_close(sheet);
}

void describe_matrix(page *sheet, const json_t *report) {
    const json_t *reports = json_object_get(report, "reports");
    size_t count = json_array_size(reports);
    describe_columns(sheet, reports);
    for (size_t i = 0; i < count && page_draws(sheet) && page_has_room_for_details(sheet); i++) {
        sheet->column = i + 1;
        describe_findings(sheet, json_array_get(reports, i));
    }
    describe_matrix_grid(sheet, reports);
    for (size_t i = 0; i < count && page_has_room(sheet); i++) {
        /* Each gets an equal share of the room that is left for details. */
        size_t used = sheet->out->size < MAX_DETAIL_BYTES ? sheet->out->size : MAX_DETAIL_BYTES;
        sheet->detail_limit = used + (MAX_DETAIL_BYTES - used) / (count - i);
        sheet->column = i + 1;
        describe_column(sheet, json_array_get(reports, i), i);
    }
    sheet->column = 0;
}
