/* Values as people type them: hex, bits, C and MATLAB lists, Verilog literals, or @FILE. */
#ifndef FORMATS_TYPED_H
#define FORMATS_TYPED_H

#include "formats/values.h"

/* Of an @FILE: twice what the longest value takes in hex. */
enum { MAX_TYPED_BYTES = 32 << 20 };

/* What could be read in two ways is refused, with both spellings. */
bool typed_bits(const char *typed, arena *pool, bit_string *bits, error_info *error);
bool typed_number(const char *typed, field_type type, int64_t *number, error_info *error);

/* Whole numbers in a row, like 24,-24,0, with what a programming language puts around them taken
 * off. They stand apart by TYPED_SEPARATORS. NULL, with the error, for what is no plain row. */
char *typed_row(const char *typed, arena *pool, error_info *error);
#define TYPED_SEPARATORS " \t\r\n,;:"

/* For formats/held/, which knows the ways in which tools print and save values. */
void typed_blank_comments(char *typed);
/* Whether it is hex words that are wider than a byte, so that their byte order is unknown. */
bool typed_is_word_list(const char *typed, arena *pool);

typedef struct {
    arena *pool;
    error_info *error;
    /* For a value within a file: that file's folder, with its slash. NULL on the command line. */
    const char *folder;
    /* Found on the way. */
    bool from_file, order_open;
    int64_t file_bytes;
} typed_context;

/* A value in any of those ways, inline or as @FILE. A list is added to, and starts empty. */
bool typed_value(const char *typed, typed_context *context, field_type type, value *result);
/* A copy of a JSON object of fields, with each typed value in the stored form. NULL on an error. */
json_t *typed_fields_resolve(const json_t *object, field_list fields, typed_context *context);
/* A line for a FIELD=VALUE that was taken as hex but may be meant as decimal; else "". */
const char *typed_doubt(const char *word, field_list fields, arena *pool);

/* Takes one FIELD=VALUE into the record. A list's items stand apart by "|", or come one a word. */
bool typed_assignment(const char *word, field_list fields, arena *pool, record *values,
                      error_info *error);

/* 0x1234abcd, or 0xbd10/13. */
void typed_write_bits(text *out, bit_string bits);
/* " FIELD=VALUE" for each, as typed_assignment reads them and a shell leaves them. */
void typed_write_inputs(text *out, const operation *op, const record *in);

#endif
