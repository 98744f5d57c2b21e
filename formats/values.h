/* Field values in JSON. */
#ifndef FORMATS_VALUES_H
#define FORMATS_VALUES_H

#include "formats/json.h"
#include "operations/case.h"

typedef enum {
    /* From a vector or claims file, or a request: spare bits must be 0, and fillers become 0. */
    VALUES_STORED,
    /* From an implementation: spare bits and "null" are ignored. */
    VALUES_ANSWERED,
} value_origin;

/* Reads the fields that the object holds, and refuses any other. */
bool record_from_json(const json_t *object, field_list fields, value_origin origin, arena *pool,
                      record *values, error_info *error);

/* The "in" and "out" of a stored case, for item->op. Inputs are checked against their ranges. */
bool case_values_from_json(const json_t *object, arena *pool, test_case *item, error_info *error);
/* The part of that which looks at the outputs, once they are read. */
bool case_check_outputs(const test_case *item, error_info *error);

typedef enum { WITHOUT_FILLERS, WITH_FILLERS } filler_style;

/* `fields` is the operation's inputs or outputs; `in` gives the width of words. */
void record_write(text *out, const operation *op, field_list fields, const record *values,
                  const record *in, filler_style style);
json_t *record_to_json(const operation *op, field_list fields, const record *values,
                       const record *in);

/* An integer, boolean or word as JSON has it, but without quotes. */
void number_write(text *out, const operation *op, const field *described, int64_t number,
                  const record *in);

#endif
