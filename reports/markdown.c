/* GitHub's Markdown, for a job summary or a comment on a change. */
#include "reports/describe.h"
#include "reports/render.h"

#include <ctype.h>

/* GitHub drops a job summary of over 1 MiB. Details stop first, so that the rest has room. */
enum { MAX_MARKDOWN_DETAIL_BYTES = 600000, MAX_MARKDOWN_BYTES = 1000000 };

static bool is_word_byte(char byte) {
    return isalnum((uint8_t)byte) != 0;
}

/* Only what could start markup or a link is escaped, so that the file reads well as it is. */
static bool needs_backslash(const char *start, const char *at) {
    if (at == start && ispunct((uint8_t)*at)) {
        return true;
    }
    switch (*at) {
    case '_':
        return !is_word_byte(at[-1]) || !is_word_byte(at[1]);
    case ':':
        return at[1] == '/';
    case '.':
    case ')':
        return at == start + strspn(start, "0123456789") ||
               (at - start >= 3 && strncasecmp(at - 3, "www", 3) == 0);
    default:
        return strchr("\\`*[]<>&|~#$", *at) != NULL;
    }
}

static void add_escaped(text *out, const char *content) {
    content += strspn(content, " ");
    for (const char *at = content; *at; at++) {
        if (*at == '@') {
            /* A backslash stops neither a mention nor a mail link; a code span does. */
            size_t run = strspn(at, "@");
            text_printf(out, "`%.*s`", (int)run, at);
            at += run - 1;
            continue;
        }
        text_add(out, needs_backslash(content, at) ? "\\" : "");
        text_add_bytes(out, at, 1);
    }
}

static void markdown_open(page *sheet, const heading *head) {
    text_begin_paragraph(sheet->out);
    text_printf(sheet->out, "%.*s ", sheet->depth + 2, "######");
    if (head->badge) {
        text_printf(sheet->out, "%s: ", head->badge);
    }
    add_escaped(sheet->out, head->title);
    if (head->subtitle && *head->subtitle) {
        text_add(sheet->out, " (");
        add_escaped(sheet->out, head->subtitle);
        text_add(sheet->out, ")");
    }
    text_add(sheet->out, "\n\n");
}

static void markdown_entry(page *sheet, const char *label, const char *content) {
    text_add(sheet->out, "- ");
    if (*label) {
        text_add(sheet->out, "**");
        add_escaped(sheet->out, label);
        text_add(sheet->out, ":** ");
    }
    add_escaped(sheet->out, content);
    text_add(sheet->out, "\n");
}

/* The fence is longer than any row of backticks within. */
static void add_fenced(page *sheet, const char *lines) {
    text *out = sheet->out;
    size_t length = 3;
    for (const char *at = strchr(lines, '`'); at; at = strchr(at, '`')) {
        size_t run = strspn(at, "`");
        length = run >= length ? run + 1 : length;
        at += run;
    }
    /* The cut at the limit must not fall within a fence. */
    if (out->size + strlen(lines) + 2 * length + strlen("\n\ntext\n\n\n") > MAX_MARKDOWN_BYTES) {
        sheet->cut = true;
        return;
    }
    text_begin_paragraph(out);
    memset(text_extend(out, length), '`', length);
    text_printf(out, "text\n%s", lines);
    memset(text_extend(out, length), '`', length);
    text_add(out, "\n\n");
}

static void markdown_command(page *sheet, const char *label, const char *command) {
    text_printf(sheet->out, "- **%s:**\n", label);
    /* Indented by four, it cannot close the fence even for a reader that caps a fence's length. */
    add_fenced(sheet, PAGE_PRINTF(sheet, "%s%s\n", strchr(command, '`') ? "    " : "", command));
}

static void markdown_listing(page *sheet, const listing *block) {
    text lines = {0};
    page plain = page_begin(&TERMINAL_STYLE, &lines);
    page_listing(&plain, block);
    add_fenced(sheet, text_string(&lines));
    page_end(&plain);
    text_free(&lines);
}

static void markdown_row(text *out, const cell *row, size_t columns) {
    for (size_t i = 0; i < columns; i++) {
        const char *emphasis = row[i].tone == RESULT_FAIL ? "**" : "";
        text_printf(out, "| %s", emphasis);
        add_escaped(out, row[i].content);
        text_add(out, emphasis);
        if (row[i].remark) {
            text_add(out, "; ");
            add_escaped(out, row[i].remark);
        }
        text_add(out, " ");
    }
    text_add(out, "|\n");
}

static void markdown_table(page *sheet, const table *grid) {
    text_begin_paragraph(sheet->out);
    markdown_row(sheet->out, grid->cells, grid->columns);
    for (size_t i = 0; i < grid->columns; i++) {
        text_add(sheet->out, "|---");
    }
    text_add(sheet->out, "|\n");
    for (size_t i = grid->columns; i < grid->count && page_has_room(sheet); i += grid->columns) {
        markdown_row(sheet->out, grid->cells + i, grid->columns);
    }
    text_add(sheet->out, "\n");
}

void render_markdown(const json_t *report, text *out) {
    static const page_style style = {.open = markdown_open,
                                     .entry = markdown_entry,
                                     .command = markdown_command,
                                     .listing = markdown_listing,
                                     .table = markdown_table};
    page sheet = page_begin(&style, out);
    sheet.detail_limit = MAX_MARKDOWN_DETAIL_BYTES;
    text_add(out, "# phyproof: ");
    add_escaped(out, title_phrase(&sheet, report));
    text_printf(out, "\n\n**%s**: %s\n", report_word(report), summary_phrase(&sheet, report));
    describe_report(&sheet, report);
    if (out->size > MAX_MARKDOWN_BYTES) {
        const char *last_newline = memrchr(out->data, '\n', MAX_MARKDOWN_BYTES);
        text_truncate(out, (size_t)(last_newline - out->data) + 1);
        sheet.cut = true;
    }
    if (sheet.cut) {
        text_printf(out, "\n%s\n", CUT_NOTICE);
    }
    page_end(&sheet);
}
