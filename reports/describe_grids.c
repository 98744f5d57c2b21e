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
    static const char *const titles[] = {"Result", "Implementation", "Scheduled", "Cases"};
    table grid = table_with_titles(titles, COUNT_OF(titles));
    for (size_t i = 0; i < json_array_size(reports); i++) {
        const json_t *own = json_array_get(reports, i);
        table_add(&grid, (cell){.content = report_word(own), .tone = report_result(own)});
        table_add(&grid,
                  (cell){.content = PAGE_PRINTF(sheet, "%s [%zu]", title_phrase(sheet, own), i + 1),
                         .link = column_anchor(sheet, i)});
        const json_t *scheduled = json_object_get(own, "scheduled");
        table_add(&grid, (cell){.content = scheduled ? scheduled_phrase(
                                                           sheet, count_at(scheduled, "cases"),
                                                           count_at(scheduled, "failed"))
                                                     : "not counted"});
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

typedef struct {
    const json_t *entry; /* of the first column that has the operation */
    cell *cells;
    /* Failing in some column, accepted in some, or neither. */
    enum { ROW_FAILS, ROW_ACCEPTED, ROW_CLEAN } state;
} matrix_row;

typedef struct {
    page *sheet;
    const json_t *reports;
    size_t columns;
    matrix_row *rows;
    size_t count;
} matrix;

static matrix_row *row_for(matrix *self, json_t *places, const json_t *entry) {
    const char *name = page_name_at(self->sheet, entry, "name");
    if (!json_object_get(places, name)) {
        if (self->count == MAX_MATRIX_ROWS) {
            self->sheet->cut = true;
            return NULL;
        }
        json_object_set_new(places, name, json_integer((json_int_t)self->count));
        cell *cells = arena_zeroed(&self->sheet->pool, self->columns * sizeof *cells);
        for (size_t i = 0; i < self->columns; i++) {
            cells[i].content = "-";
        }
        self->rows[self->count++] = (matrix_row){entry, cells, ROW_CLEAN};
    }
    return &self->rows[json_integer_value(json_object_get(places, name))];
}

static void gather_rows(matrix *self) {
    json_t *places = json_object();
    for (size_t column = 0; column < self->columns; column++) {
        const json_t *own = json_array_get(self->reports, column);
        const json_t *operations = json_object_get(own, "operations");
        for (size_t i = 0; i < json_array_size(operations); i++) {
            matrix_row *row = row_for(self, places, json_array_get(operations, i));
            if (!row) {
                continue;
            }
            row->cells[column] = matrix_cell(self->sheet, own, column, i);
            if (row->cells[column].tone == RESULT_FAIL) {
                row->state = ROW_FAILS;
            } else if (row->cells[column].tone == RESULT_ACCEPTED && row->state == ROW_CLEAN) {
                row->state = ROW_ACCEPTED;
            }
        }
    }
    json_decref(places);
}

static table empty_grid(const matrix *self) {
    table grid = {.columns = self->columns + 2};
    table_add(&grid, (cell){.content = "Operation"});
    table_add(&grid, (cell){.content = "Basis"});
    for (size_t i = 0; i < self->columns; i++) {
        const json_t *party = json_object_get(json_array_get(self->reports, i), "implementation");
        table_add(&grid, (cell){.content = column_title(self->sheet, party, i)});
    }
    return grid;
}

static void add_row(const matrix *self, const matrix_row *row, table *grid) {
    table_add(grid, (cell){.content = page_name_at(self->sheet, row->entry, "name")});
    table_add(grid, (cell){.content = page_name_at(self->sheet, row->entry, "basis")});
    for (size_t i = 0; i < self->columns; i++) {
        table_add(grid, row->cells[i]);
    }
}

static void add_rows(const matrix *self, unsigned state, table *grid) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->rows[i].state == state) {
            add_row(self, &self->rows[i], grid);
        }
    }
}

static const matrix_row *member_row(const matrix *self, const json_t *members, size_t member) {
    return &self->rows[json_integer_value(json_array_get(members, member))];
}

/* A column may offer only some of a family, and must not seem to pass the rest. */
static cell family_cell(const matrix *self, const json_t *members, size_t column) {
    size_t count = json_array_size(members);
    size_t passing = 0;
    size_t declined = 0;
    for (size_t i = 0; i < count; i++) {
        passing += member_row(self, members, i)->cells[column].tone == RESULT_PASS;
        declined += member_row(self, members, i)->cells[column].tone == RESULT_SKIPPED;
    }
    if (!passing) {
        return declined ? (cell){.content = result_word(RESULT_SKIPPED), .tone = RESULT_SKIPPED}
                        : (cell){.content = "-"};
    }
    return (cell){.content = passing == count ? PAGE_PRINTF(self->sheet, "pass, all %zu", count)
                                              : PAGE_PRINTF(self->sheet, "pass %zu, untested %zu",
                                                            passing, count - passing),
                  .tone = RESULT_PASS};
}

static void add_families(const matrix *self, table *grid) {
    page *sheet = self->sheet;
    json_t *families = json_object();
    for (size_t i = 0; i < self->count; i++) {
        if (self->rows[i].state == ROW_CLEAN) {
            json_array_append_new(report_list(families, family_key(sheet, self->rows[i].entry)),
                                  json_integer((json_int_t)i));
        }
    }
    for (void *at = json_object_iter(families); at; at = json_object_iter_next(families, at)) {
        const json_t *members = json_object_iter_value(at);
        const matrix_row *first = member_row(self, members, 0);
        if (json_array_size(members) == 1) {
            add_row(self, first, grid);
            continue;
        }
        table_add(grid, (cell){.content = PAGE_PRINTF(sheet, "%zu of %s", json_array_size(members),
                                                      family_name(sheet, first->entry))});
        table_add(grid, (cell){.content = page_name_at(sheet, first->entry, "basis")});
        for (size_t column = 0; column < self->columns; column++) {
            table_add(grid, family_cell(self, members, column));
        }
    }
    json_decref(families);
}

static void describe_matrix_grid(page *sheet, const json_t *reports) {
    matrix self = {sheet, reports, columns_for(sheet, reports),
                   arena_zeroed(&sheet->pool, MAX_MATRIX_ROWS * sizeof(matrix_row)), 0};
    gather_rows(&self);
    bool folds = self.count > MOST_UNFOLDED;
    table grid = empty_grid(&self);
    add_rows(&self, ROW_FAILS, &grid);
    add_rows(&self, ROW_ACCEPTED, &grid);
    if (folds) {
        add_families(&self, &grid);
    } else {
        add_rows(&self, ROW_CLEAN, &grid);
    }
    bool folded = grid.count / grid.columns <= self.count;
    page_open(
        sheet,
        (heading){
            .title = "Operations",
            .subtitle =
                folded
                    ? "cases that pass or fail, of all; a family counts operations; - is not tested"
                    : "cases that pass or fail, of all; - is not tested"});
    page_table(sheet, &grid);
    if (folded && page_draws(sheet)) {
        page_open(sheet, (heading){.title = "Each operation that none fails", .folded = true});
        grid = empty_grid(&self);
        add_rows(&self, ROW_CLEAN, &grid);
        page_table(sheet, &grid);
        page_close(sheet);
    }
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
        describe_impact(sheet, own);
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
