#include "reports/page.h"

#include <stdlib.h>

page page_begin(const page_style *style, text *out) {
    return (page){
        .style = style, .out = out, .detail_limit = MAX_DETAIL_BYTES, .explained = json_object()};
}

void page_end(page *sheet) {
    json_decref(sheet->explained);
    arena_free(&sheet->pool);
}

static bool continues_character(char byte) {
    return (uint8_t)byte >> 6 == 2;
}

const char *page_text(page *sheet, const json_t *string, size_t max_bytes) {
    size_t size = json_string_length(string);
    if (!size) {
        return "";
    }
    text shown = {0};
    /* A little more, so that a character split here lies behind the cut below. */
    text_add_printable(&shown, json_string_value(string),
                       size < max_bytes + 4 ? size : max_bytes + 4);
    if (shown.size > max_bytes) {
        while (continues_character(shown.data[max_bytes])) {
            max_bytes--;
        }
        text_truncate(&shown, max_bytes);
        text_add(&shown, "...");
    }
    const char *kept = arena_copy(&sheet->pool, shown.data, shown.size + 1);
    text_free(&shown);
    return kept;
}

const char *page_name_at(page *sheet, const json_t *object, const char *key) {
    return page_text(sheet, json_object_get(object, key), MAX_NAME_BYTES);
}

const char *page_sentence_at(page *sheet, const json_t *object, const char *key) {
    return page_text(sheet, json_object_get(object, key), MAX_SENTENCE_BYTES);
}

const char *page_join(page *sheet, const char *left, const char *separator, const char *right) {
    if (!*left || !*right) {
        return *left ? left : right;
    }
    return PAGE_PRINTF(sheet, "%s%s%s", left, separator, right);
}

const char *page_names(page *sheet, const json_t *list, size_t most) {
    size_t count = json_array_size(list);
    text names = {0};
    for (size_t i = 0; i < count && i < most; i++) {
        text_printf(&names, "%s%s", i ? ", " : "",
                    page_text(sheet, json_array_get(list, i), MAX_NAME_BYTES));
    }
    if (count > most) {
        text_printf(&names, " and %zu more", count - most);
    }
    const char *kept = PAGE_PRINTF(sheet, "%s", text_string(&names));
    text_free(&names);
    return kept;
}

const char *page_compact_names(page *sheet, const json_t *names) {
    enum { MOST = 150 };
    size_t count = json_array_size(names);
    text joined = {0};
    bool in_braces = false;
    for (size_t i = 0; i < count && i < MOST; i++) {
        const char *name = page_text(sheet, json_array_get(names, i), 80);
        const char *next = i + 1 < MOST ? page_text(sheet, json_array_get(names, i + 1), 80) : "";
        const char *dot = strrchr(name, '.');
        size_t stem = dot ? (size_t)(dot - name) + 1 : 0;
        bool continues = stem && strncmp(name, next, stem) == 0 && !strchr(next + stem, '.');
        if (!in_braces) {
            text_printf(&joined, "%s%.*s%s", i ? ", " : "", (int)stem, name, continues ? "{" : "");
        }
        text_printf(&joined, "%s%s", name + stem, continues ? "," : in_braces ? "}" : "");
        in_braces = continues;
    }
    const char *kept = PAGE_PRINTF(sheet, "%s%s", text_string(&joined), count > MOST ? " ..." : "");
    text_free(&joined);
    return kept;
}

bool page_has_room(page *sheet) {
    sheet->cut |= sheet->out->size >= MAX_PAGE_BYTES;
    return sheet->out->size < MAX_PAGE_BYTES;
}

bool page_has_room_for_details(page *sheet) {
    sheet->cut |= sheet->out->size >= sheet->detail_limit;
    return sheet->out->size < sheet->detail_limit;
}

bool page_draws(const page *sheet) {
    return sheet->style->draw_layouts != NULL;
}

void page_open(page *sheet, heading head) {
    sheet->style->open(sheet, &head);
    sheet->depth++;
    sheet->folds = sheet->folds << 1 | head.folded;
}

void page_close(page *sheet) {
    sheet->depth--;
    if (sheet->style->close) {
        sheet->style->close(sheet);
    }
    sheet->folds >>= 1;
}

void page_entry(page *sheet, const char *label, const char *content) {
    if (*content && page_has_room(sheet)) {
        sheet->style->entry(sheet, label, content);
    }
}

void page_entries(page *sheet, const char *label, const json_t *sentences) {
    enum { MOST = 100 };
    size_t count = json_array_size(sentences);
    for (size_t i = 0; i < count && i < MOST; i++) {
        page_entry(sheet, label,
                   page_text(sheet, json_array_get(sentences, i), MAX_SENTENCE_BYTES));
    }
    if (count > MOST) {
        page_entry(sheet, label, PAGE_PRINTF(sheet, "%zu more in the JSON report", count - MOST));
    }
}

void page_command(page *sheet, const char *label, const json_t *command) {
    enum { LONGEST = 8000 };
    const char *shown = page_text(sheet, command, LONGEST);
    if (strlen(shown) > LONGEST || json_string_length(command) > LONGEST) {
        /* Half a command could do something else. */
        page_entry(sheet, label, "too long to show; it is in the JSON report");
    } else if (*shown && page_has_room(sheet)) {
        sheet->style->command(sheet, label, shown);
    }
}

void page_listing(page *sheet, const listing *block) {
    if (block->count && page_has_room(sheet)) {
        sheet->style->listing(sheet, block);
    }
}

void page_table(page *sheet, table *grid) {
    if (grid->count > grid->columns && page_has_room(sheet)) {
        sheet->style->table(sheet, grid);
    }
    free(grid->cells);
}

void listing_add(listing *block, const char *label, const char *value, const char *marks) {
    if (block->count < COUNT_OF(block->lines)) {
        block->lines[block->count++] =
            (listing_line){label, value, marks && strchr(marks, '^') ? marks : NULL};
    }
}

void table_add(table *grid, cell item) {
    grid->cells = memory_grow(grid->cells, grid->count, &grid->capacity, sizeof item);
    grid->cells[grid->count++] = item;
}

table table_with_titles(const char *const *titles, size_t count) {
    table grid = {.columns = count};
    for (size_t i = 0; i < count; i++) {
        table_add(&grid, (cell){.content = titles[i]});
    }
    return grid;
}

int64_t count_of(const json_t *number) {
    int64_t count = 0;
    return json_get_whole(number, &count) && count > 0 && count <= INT64_C(1) << 40 ? count : 0;
}

int64_t count_at(const json_t *object, const char *key) {
    return count_of(json_object_get(object, key));
}

bool has_items(const json_t *object, const char *key) {
    return json_array_size(json_object_get(object, key)) > 0;
}

bool text_at_is(const json_t *object, const char *key, const char *wanted) {
    const char *found = json_plain_string(json_object_get(object, key));
    return found && strcmp(found, wanted) == 0;
}

void text_begin_paragraph(text *out) {
    if (out->size >= 2 && out->data[out->size - 2] != '\n') {
        text_add(out, "\n");
    }
}

void text_add_markup(text *out, const char *content) {
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    while (*content) {
        size_t plain = strcspn(content, special);
        text_add_bytes(out, content, plain);
        content += plain;
        if (*content) {
            text_add(out, entities[strchr(special, *content++) - special]);
        }
    }
}

size_t character_count(const char *content, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        count += !continues_character(content[i]);
    }
    return count;
}
