/* How each field type is spelt: in JSON, by people, in exports and in adapters. */
#ifndef FORMATS_FIELD_FORMAT_H
#define FORMATS_FIELD_FORMAT_H

#include "formats/values.h"

typedef struct {
    field_type type;
    value_origin origin;
    arena *pool;
    error_info *error;
} value_reader;

typedef struct {
    field_type type;
    unsigned word_bits; /* 0 unless it is a word */
    filler_style style;
} value_form;

/* A string's symbols, shown one by one so that lines of them stand in columns. */
typedef struct {
    const char *example; /* of the string in JSON */
    size_t per_line, per_group;
    size_t most_spelled; /* by calc, under the typed form */
    void (*write)(text *out, any_string string, size_t position, bool is_filler);
} symbol_format;

typedef struct {
    const char *c_kind;    /* behind PHYPROOF_VECTOR_ */
    const char *memh_note; /* on its layout, beyond what every file says */
} export_form;

typedef struct {
    const char *word;         /* by which the templates' own code knows the type */
    const char *c_parameters; /* that hold the input, with $ for its name */
    const char *c_output;     /* a statement that sets the output */
    const char *python_type;
} adapter_form;

/* Rows give their members by position, so that the compiler names any that is left out. */
typedef struct {
    bool (*read_json)(const json_t *item, const value_reader *reader, value *result);
    void (*write_json)(text *out, const value_form *form, value item);
    /* Adds to a list, which the caller starts empty. */
    bool (*read_typed)(const char *typed, const value_reader *reader, value *result);
    void (*write_typed)(text *out, const value_form *form, value item);
    const symbol_format *symbol; /* NULL unless its elements are strings */
    export_form exported;
    adapter_form adapter;
} field_format;

extern const field_format FIELD_FORMATS[];

#endif
