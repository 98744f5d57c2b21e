/* The readers and writers that the rows of FIELD_FORMATS are made of. */
#ifndef FORMATS_TYPES_SPELLINGS_H
#define FORMATS_TYPES_SPELLINGS_H

#include "formats/field_format.h"

typedef bool json_reading(const json_t *item, const value_reader *reader, value *result);
typedef bool typed_reading(const char *typed, const value_reader *reader, value *result);
typedef void writing(text *out, const value_form *form, value item);

/* numbers.c. Only a word is spelt otherwise in JSON than by people. */
json_reading integer_from_json, boolean_from_json, word_from_json;
typed_reading number_from_typed, integers_from_typed;
writing integer_write, boolean_write, word_write, word_to_json;
/* A token of a typed row: 24, -24, 24.0 or 2.4e+01. */
bool row_number(const char *token, int64_t *number, error_info *error);

/* strings.c */
json_reading string_from_json;
typed_reading bits_from_typed, soft_from_typed;
writing string_to_json, bits_to_typed, soft_to_typed;
extern const symbol_format BIT_FORMAT, SOFT_FORMAT;

/* lists.c */
json_reading list_from_json;
typed_reading list_from_typed;
writing list_to_json, list_to_typed;
/* False at the limit. */
bool list_add(const value_reader *reader, value *list, value item);

#endif
