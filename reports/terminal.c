/* Plain text for 100 columns. Sentences wrap; values and commands never do, so they can be
 * copied. */
#include "reports/describe.h"
#include "reports/render.h"

enum { LINE_COLUMNS = 100, INDENT = 2, LABEL_COLUMNS = 12, WIDEST_CELL = 56 };

static size_t width_of(const char *content) {
    return character_count(content, strlen(content));
}

static void add_spaces(text *out, size_t count) {
    memset(text_extend(out, count), ' ', count);
}

/* Fills a column of that width of which `used` is taken. */
static void pad(text *out, size_t used, size_t width) {
    add_spaces(out, used < width ? width - used : 0);
}

static void end_line(text *out) {
    size_t size = out->size;
    while (size && out->data[size - 1] == ' ') {
        size--;
    }
    text_truncate(out, size);
    text_add(out, "\n");
}

static void add_toned(page *sheet, const char *content, result tone) {
    static const char *const codes[] = {"1", "32", "1;31", "33", "2"};
    if (sheet->colour) {
        text_printf(sheet->out, "\033[%sm%s\033[0m", codes[tone], content);
    } else {
        text_add(sheet->out, content);
    }
}

static void add_wrapped(text *out, const char *content, size_t column, size_t margin) {
    bool first = true;
    for (content += strspn(content, " "); *content; content += strspn(content, " ")) {
        size_t size = strcspn(content, " ");
        size_t width = character_count(content, size);
        if (!first && column + 1 + width > LINE_COLUMNS) {
            text_add(out, "\n");
            add_spaces(out, margin);
            column = margin;
        } else if (!first) {
            text_add(out, " ");
            column++;
        }
        text_add_bytes(out, content, size);
        column += width;
        content += size;
        first = false;
    }
    end_line(out);
}

static size_t margin_of(const page *sheet) {
    return (size_t)sheet->depth * INDENT;
}

static void terminal_open(page *sheet, const heading *head) {
    if (!sheet->depth) {
        text_begin_paragraph(sheet->out);
    }
    add_spaces(sheet->out, margin_of(sheet));
    if (head->badge) {
        add_toned(sheet, head->badge, head->tone);
        text_add(sheet->out, "  ");
    }
    add_toned(sheet, head->title, RESULT_NONE);
    if (head->subtitle && *head->subtitle) {
        text_printf(sheet->out, "  (%s)", head->subtitle);
    }
    end_line(sheet->out);
}

/* Gives the column that it reached. */
static size_t add_label(page *sheet, const char *label) {
    size_t start = sheet->out->size;
    add_spaces(sheet->out, margin_of(sheet));
    if (*label) {
        text_printf(sheet->out, "%-*s ", LABEL_COLUMNS - 1, label);
        add_spaces(sheet->out, strlen(label) >= LABEL_COLUMNS);
    }
    return sheet->out->size - start;
}

static void terminal_entry(page *sheet, const char *label, const char *content) {
    size_t column = add_label(sheet, label);
    add_wrapped(sheet->out, content, column, *label ? column : column + 2 * (size_t)INDENT);
}

static void terminal_command(page *sheet, const char *label, const char *command) {
    add_label(sheet, label);
    text_printf(sheet->out, "%s\n", command);
}

static void terminal_listing(page *sheet, const listing *block) {
    size_t width = 0;
    for (size_t i = 0; i < block->count; i++) {
        size_t own = width_of(block->lines[i].label);
        width = own > width ? own : width;
    }
    size_t margin = margin_of(sheet) + INDENT;
    for (size_t i = 0; i < block->count; i++) {
        const listing_line *line = &block->lines[i];
        add_spaces(sheet->out, margin);
        text_add(sheet->out, line->label);
        pad(sheet->out, width_of(line->label), width + 2);
        text_add(sheet->out, line->value);
        end_line(sheet->out);
        if (line->marks) {
            int size = (int)(strrchr(line->marks, '^') - line->marks) + 1;
            add_spaces(sheet->out, margin + width + 2);
            add_toned(sheet, PAGE_PRINTF(sheet, "%.*s", size, line->marks), RESULT_FAIL);
            end_line(sheet->out);
        }
    }
}

static void terminal_row(page *sheet, const cell *row, const size_t *widths, size_t columns) {
    const char *remark = NULL;
    add_spaces(sheet->out, margin_of(sheet));
    for (size_t i = 0; i < columns; i++) {
        if (row[i].tone) {
            add_toned(sheet, row[i].content, row[i].tone);
        } else {
            text_add(sheet->out, row[i].content);
        }
        pad(sheet->out, width_of(row[i].content), widths[i]);
        text_add(sheet->out, "  ");
        remark = row[i].remark ? row[i].remark : remark;
    }
    end_line(sheet->out);
    if (remark) {
        size_t margin = margin_of(sheet) + widths[0] + 2 + INDENT;
        add_spaces(sheet->out, margin);
        add_wrapped(sheet->out, remark, margin, margin);
    }
}

static void terminal_table(page *sheet, const table *grid) {
    size_t *widths = arena_zeroed(&sheet->pool, grid->columns * sizeof *widths);
    for (size_t i = 0; i < grid->count; i++) {
        size_t width = width_of(grid->cells[i].content);
        size_t *widest = &widths[i % grid->columns];
        *widest = width > *widest && width <= WIDEST_CELL ? width : *widest;
    }
    for (size_t i = 0; i < grid->count && page_has_room(sheet); i += grid->columns) {
        terminal_row(sheet, grid->cells + i, widths, grid->columns);
    }
    text_add(sheet->out, "\n");
}

const page_style TERMINAL_STYLE = {.open = terminal_open,
                                   .entry = terminal_entry,
                                   .command = terminal_command,
                                   .listing = terminal_listing,
                                   .table = terminal_table};

void terminal_conclude(page *sheet, result tone, const char *word, const char *summary) {
    text_begin_paragraph(sheet->out);
    if (sheet->cut) {
        text_printf(sheet->out, "%s\n", CUT_NOTICE);
    }
    add_toned(sheet, word, tone);
    text_printf(sheet->out, ": %s\n", summary);
}

void render_terminal(const json_t *report, bool colour, text *out) {
    page sheet = page_begin(&TERMINAL_STYLE, out);
    sheet.colour = colour;
    describe_report(&sheet, report);
    terminal_conclude(&sheet, report_result(report), report_word(report),
                      summary_phrase(&sheet, report));
    page_end(&sheet);
}
