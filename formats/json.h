/* jansson, with our limits and its traps closed. */
#ifndef FORMATS_JSON_H
#define FORMATS_JSON_H

#include "formats/text.h"

#include <jansson.h>

/* What one parsed value may take: a whole document, or one case of a vector file. */
enum { MAX_PARSED_BYTES = 384 << 20 };

/* Parses the value that starts at `*offset`, and moves that behind it. Duplicate keys are refused.
 * Stray bytes in a string are Windows-1252, and an integer beyond 64 bits becomes a real. An error
 * gives the line and the column, and moves `*offset` there. */
json_t *json_parse_at(const char *bytes, size_t size, size_t *offset, error_info *error);
size_t json_skip_space(const char *bytes, size_t size, size_t offset);
/* Refuses a file that holds nothing but white space. */
bool json_check_filled(const char *bytes, size_t size, error_info *error);
/* "line 3, column 7" in front of the error. */
void json_locate_error(const char *bytes, size_t offset, error_info *error);
/* The same for text that holds one value and no more. */
json_t *json_parse(const char *bytes, size_t size, error_info *error);

/* `kind` as in "phyproof/KIND/1". A later version gets a message that says so. */
bool json_check_schema(const json_t *schema, const char *kind, error_info *error);
/* An object with that schema. An error names the file. */
json_t *json_load_document(const char *path, const char *kind, error_info *error);

/* On one line. */
void json_add_to_text(const json_t *item, text *out);
/* Indented, but with each small part on one line. */
void json_format(const json_t *root, text *out);
bool json_save(const json_t *root, const char *path, error_info *error);

/* An integer, also when written as 40.0. */
bool json_get_whole(const json_t *number, int64_t *whole);
/* A string's text, or NULL for another type and for one that holds a NUL. */
const char *json_plain_string(const json_t *string);

/* Members, with "" or 0 where there is none of that type. */
const char *json_text_at(const json_t *object, const char *key);
int64_t json_count_at(const json_t *object, const char *key);

/* Takes the item, and appends it unless the list holds its equal. */
void json_add_once(json_t *list, json_t *item);
bool json_list_has(const json_t *list, const json_t *item);

/* Strings that take any bytes, as text_add_printable shows them. */
json_t *json_printable(const char *string);
json_t *json_printf(const char *format, ...) PRINTF_LIKE(1);
/* 16 hex digits. */
json_t *json_digest(uint64_t digest);
bool json_get_digest(const json_t *string, uint64_t *digest);

#endif
