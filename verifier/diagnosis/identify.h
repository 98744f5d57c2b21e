/* Which procedure, mask, identity or known fault explains one observed value? */
#ifndef VERIFIER_DIAGNOSIS_IDENTIFY_H
#define VERIFIER_DIAGNOSIS_IDENTIFY_H

#include "formats/values.h"

/* A match that is likelier than this by chance tells nothing. */
#define TELLING_CHANCE 0.1

typedef struct {
    bit_string bits; /* the data if there is a crc; else the codeword */
    bool has_crc;
    int64_t crc;
    /* Inputs that the user knows, such as an rnti. */
    field_list hint_fields;
    record hints;
} sighted_value;

/* A document of schemas/identify.schema.json, with the best match first. */
json_t *identify_value(const sighted_value *seen);

#endif
