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

/* Takes one FIELD=VALUE into the record. A list's items stand apart by "|", or come one a word. */
bool typed_assignment(const char *word, field_list fields, arena *pool, record *values,
                      error_info *error);

/* 0x1234abcd, or 0xbd10/13. */
void typed_write_bits(text *out, bit_string bits);
/* " FIELD=VALUE" for each, as typed_assignment reads them and a shell leaves them. */
void typed_write_inputs(text *out, const operation *op, const record *in);

#endif
