/* One HTML file that needs no network and no scripts. */
#include "reports/html.h"
#include "reports/render.h"

static const char *const TONE_CLASSES[] = {"plain", "pass", "fail", "accepted", "skipped"};

static void add_element(text *out, const char *name, const char *class_name, const char *content) {
    text_printf(out, "<%s", name);
    if (*class_name) {
        text_printf(out, " class=\"%s\"", class_name);
    }
    text_add(out, ">");
    text_add_markup(out, content);
    text_printf(out, "</%s>", name);
}

static void add_badge(page *sheet, result tone, const char *word) {
    add_element(sheet->out, "span", PAGE_PRINTF(sheet, "badge %s", TONE_CLASSES[tone]), word);
}

static void html_open(page *sheet, const heading *head) {
    if (head->folded) {
        text_add(sheet->out, "<details>");
        add_element(sheet->out, "summary", "", head->title);
        return;
    }
    text_add(sheet->out, "<section");
    if (head->badge) {
        text_printf(sheet->out, " class=\"card %s\"", TONE_CLASSES[head->tone]);
    }
    if (head->anchor) {
        text_printf(sheet->out, " id=\"%s\"", head->anchor);
    }
    text_printf(sheet->out, "><h%d>", sheet->depth + 2);
    if (head->badge) {
        add_badge(sheet, head->tone, head->badge);
        text_add(sheet->out, " ");
    }
    text_add_markup(sheet->out, head->title);
    if (head->subtitle && *head->subtitle) {
        text_add(sheet->out, " ");
        add_element(sheet->out, "small", "", head->subtitle);
    }
    text_printf(sheet->out, "</h%d>\n", sheet->depth + 2);
}

static void html_close(page *sheet) {
    text_add(sheet->out, sheet->folds & 1 ? "</details>\n" : "</section>\n");
}

/* A cause stands out, and a rule stands above each case. */
static const char *class_of_label(const char *label) {
    static const char *const classes[][2] = {{"diagnosis", "cause"},   {"and also", "cause"},
                                             {"false accept", "case"}, {"smallest", "case"},
                                             {"minimal", "case"},      {"crash", "case"},
                                             {"scheduled", "case"}};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (strcmp(label, classes[i][0]) == 0) {
            return classes[i][1];
        }
    }
    return NULL;
}

static void add_labelled(text *out, const char *label, const char *element, const char *content) {
    if (!*label) {
        add_element(out, "p", "", content);
        return;
    }
    if (class_of_label(label)) {
        text_printf(out, "<dl class=\"%s\">", class_of_label(label));
    } else {
        text_add(out, "<dl>");
    }
    add_element(out, "dt", "", label);
    text_add(out, "<dd>");
    add_element(out, element, "", content);
    text_add(out, "</dd></dl>\n");
}

static void html_entry(page *sheet, const char *label, const char *content) {
    add_labelled(sheet->out, label, "p", content);
}

static void html_command(page *sheet, const char *label, const char *command) {
    add_labelled(sheet->out, label, "code", command);
}

static void add_marked(page *sheet, const listing_line *line) {
    size_t size = strlen(line->value);
    /* A mark must not split a character. */
    if (!line->marks || character_count(line->value, size) != size) {
        text_add_markup(sheet->out, line->value);
        return;
    }
    for (size_t at = 0; at < size;) {
        bool marked = line->marks[at] == '^';
        size_t run = strspn(line->marks + at, marked ? "^" : " ");
        const char *part = PAGE_PRINTF(sheet, "%.*s", (int)run, line->value + at);
        if (marked) {
            add_element(sheet->out, "mark", "", part);
        } else {
            text_add_markup(sheet->out, part);
        }
        at += run;
    }
}

static void html_listing(page *sheet, const listing *block) {
    text_add(sheet->out, "<div class=\"listing\"><table>\n");
    for (size_t i = 0; i < block->count; i++) {
        text_add(sheet->out, "<tr>");
        add_element(sheet->out, "th", "", block->lines[i].label);
        text_add(sheet->out, "<td>");
        add_marked(sheet, &block->lines[i]);
        text_add(sheet->out, "</td></tr>\n");
    }
    text_add(sheet->out, "</table></div>\n");
}

static void add_cell(page *sheet, const cell *item) {
    text_add(sheet->out, "<td>");
    if (item->link) {
        text_printf(sheet->out, "<a href=\"#%s\">", item->link);
    }
    if (item->tone) {
        add_badge(sheet, item->tone, item->content);
    } else {
        text_add_markup(sheet->out, item->content);
    }
    text_add(sheet->out, item->link ? "</a>" : "");
    if (item->remark) {
        add_element(sheet->out, "small", "", item->remark);
    }
    text_add(sheet->out, "</td>");
}

static void html_table(page *sheet, const table *grid) {
    text_add(sheet->out, "<div class=\"grid\"><table>\n<thead><tr>");
    for (size_t i = 0; i < grid->columns; i++) {
        add_element(sheet->out, "th", "", grid->cells[i].content);
    }
    text_add(sheet->out, "</tr></thead>\n<tbody>\n");
    for (size_t row = grid->columns; row < grid->count && page_has_room(sheet);
         row += grid->columns) {
        text_add(sheet->out, "<tr>");
        for (size_t i = 0; i < grid->columns; i++) {
            add_cell(sheet, &grid->cells[row + i]);
        }
        text_add(sheet->out, "</tr>\n");
    }
    text_add(sheet->out, "</tbody></table></div>\n");
}

static void add_head(page *sheet, const heading *verdict) {
    text_add(sheet->out,
             "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
             "<meta http-equiv=\"Content-Security-Policy\" "
             "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    add_element(sheet->out, "title", "",
                PAGE_PRINTF(sheet, "%s: %s - phyproof", verdict->badge, verdict->title));
    text_add(sheet->out, "\n<style>\n");
    html_add_style_sheet(sheet->out);
    text_add(sheet->out, "</style>\n</head>\n");
}

static void add_banner(page *sheet, const heading *verdict) {
    text_printf(sheet->out, "<header class=\"%s\"><div>", TONE_CLASSES[verdict->tone]);
    add_element(sheet->out, "p", "maker", "phyproof report");
    add_element(sheet->out, "h1", "", verdict->title);
    add_element(sheet->out, "p", "", verdict->subtitle);
    text_add(sheet->out, "</div>");
    add_badge(sheet, verdict->tone, verdict->badge);
    text_add(sheet->out, "</header>\n");
}

const page_style HTML_STYLE = {.open = html_open,
                               .entry = html_entry,
                               .command = html_command,
                               .listing = html_listing,
                               .table = html_table,
                               .close = html_close,
                               .draw_layouts = html_draw_layouts,
                               .draw_sizes = html_draw_sizes,
                               .draw_chain = html_draw_chain,
                               .draw_curves = html_draw_curves};

void html_begin_document(page *sheet, const heading *verdict) {
    add_head(sheet, verdict);
    text_add(sheet->out, "<body>\n");
    html_add_patterns(sheet->out);
    add_banner(sheet, verdict);
    text_add(sheet->out, "<main>\n");
}

void html_end_document(page *sheet) {
    text_add(sheet->out, "</main>\n");
    if (sheet->cut) {
        add_element(sheet->out, "footer", "", CUT_NOTICE);
    }
    text_add(sheet->out, "</body>\n</html>\n");
}

void render_html(const json_t *report, text *out) {
    page sheet = page_begin(&HTML_STYLE, out);
    html_begin_document(&sheet, &(heading){.title = title_phrase(&sheet, report),
                                           .subtitle = summary_phrase(&sheet, report),
                                           .tone = report_result(report),
                                           .badge = report_word(report)});
    describe_report(&sheet, report);
    html_end_document(&sheet);
    page_end(&sheet);
}
