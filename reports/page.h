/* A page that a report is described on. The description says what stands there, once for all
 * formats; a style says how it looks, and escapes what its format needs escaped.
 *
 * Every string handed to a page is one line of printable UTF-8: our own words, or foreign text
 * that came through page_text. */
#ifndef REPORTS_PAGE_H
#define REPORTS_PAGE_H

#include "formats/report.h"

/* A rendering stays under 5 MB. Details of failures stop first, so that the rest has room. */
enum { MAX_DETAIL_BYTES = 3000000, MAX_PAGE_BYTES = 4400000 };
/* Of one foreign string. */
enum { MAX_NAME_BYTES = 200, MAX_SENTENCE_BYTES = 4000 };

typedef enum { RESULT_NONE, RESULT_PASS, RESULT_FAIL, RESULT_ACCEPTED, RESULT_SKIPPED } result;

typedef struct {
    const char *title;
    /* The rest are optional. `badge` is the result in a word. */
    result tone;
    const char *badge;
    const char *subtitle;
    const char *anchor;
    /* Closed until the reader opens it; only for a style that draws. */
    bool folded;
} heading;

/* A line in fixed-width type. `marks`, if any, has a ^ for each byte of `value` that is wrong. */
typedef struct {
    const char *label;
    const char *value;
    const char *marks;
} listing_line;

typedef struct {
    listing_line lines[96];
    size_t count;
} listing;

typedef struct {
    const char *content;
    result tone;
    /* The anchor of a heading. */
    const char *link;
    /* Small print; a row has it in one cell at most. */
    const char *remark;
} cell;

/* Row by row, the titles first. A zeroed one with `columns` set is empty and ready. */
typedef struct {
    size_t columns;
    cell *cells;
    size_t count;
    size_t capacity;
} table;

typedef struct page page;

typedef struct {
    void (*open)(page *sheet, const heading *head);
    void (*entry)(page *sheet, const char *label, const char *content);
    void (*command)(page *sheet, const char *label, const char *command);
    void (*listing)(page *sheet, const listing *block);
    void (*table)(page *sheet, const table *grid);
    /* The rest may be NULL. A style that draws also gets the fuller description. */
    void (*close)(page *sheet);
    void (*draw_layouts)(page *sheet, const json_t *failure);
    void (*draw_sizes)(page *sheet, const json_t *bands);
    void (*draw_chain)(page *sheet, const json_t *chain);
    void (*draw_curves)(page *sheet, const json_t *curves);
} page_style;

struct page {
    const page_style *style;
    text *out;
    bool colour;
    /* Sections now open. */
    int depth;
    /* A bit for each of them that is folded, the innermost lowest. */
    unsigned folds;
    /* The size of `out` at which details of failures stop. */
    size_t detail_limit;
    /* Something was left out for lack of room. */
    bool cut;
    /* Of the implementation now described, from 1, in a matrix; else 0. */
    size_t column;
    /* For each fault already spelt out, the operation where that was. */
    json_t *explained;
    arena pool;
};

page page_begin(const page_style *style, text *out);
void page_end(page *sheet);

/* These strings last as long as the page. Anything but a JSON string gives "". */
const char *page_text(page *sheet, const json_t *string, size_t max_bytes);
const char *page_name_at(page *sheet, const json_t *object, const char *key);
const char *page_sentence_at(page *sheet, const json_t *object, const char *key);
/* "a, b, c and 7 more" */
const char *page_names(page *sheet, const json_t *list, size_t most);
/* Neighbours that differ in their last part alone stand together: crc.24a.{attach,check}. */
const char *page_compact_names(page *sheet, const json_t *names);
/* Both with the separator between them, or the one that is not empty. */
const char *page_join(page *sheet, const char *left, const char *separator, const char *right);
#define PAGE_PRINTF(sheet, ...) arena_printf(&(sheet)->pool, __VA_ARGS__)

bool page_has_room(page *sheet);
bool page_has_room_for_details(page *sheet);
bool page_draws(const page *sheet);

void page_open(page *sheet, heading head);
void page_close(page *sheet);
/* Each of these writes nothing when it has no content. A label may be "". */
void page_entry(page *sheet, const char *label, const char *content);
void page_entries(page *sheet, const char *label, const json_t *sentences);
void page_command(page *sheet, const char *label, const json_t *command);
void page_listing(page *sheet, const listing *block);
/* Frees the table. */
void page_table(page *sheet, table *grid);

void listing_add(listing *block, const char *label, const char *value, const char *marks);
void table_add(table *grid, cell item);
table table_with_titles(const char *const *titles, size_t count);

/* A member that counts something: 0 unless it is a whole number of a believable size. */
int64_t count_of(const json_t *number);
int64_t count_at(const json_t *object, const char *key);
bool has_items(const json_t *object, const char *key);
bool text_at_is(const json_t *object, const char *key, const char *wanted);

/* Adds an empty line, unless there is one or the text starts here. */
void text_begin_paragraph(text *out);
/* For XML and HTML, in content and in quoted attributes. */
void text_add_markup(text *out, const char *content);
size_t character_count(const char *content, size_t size);

#endif
