/* Which procedure, step, mask, identity or known fault explains one observed value? */
#ifndef VERIFIER_IDENTIFY_IDENTIFY_H
#define VERIFIER_IDENTIFY_IDENTIFY_H

#include "formats/values.h"

/* A match that is likelier than this by chance tells nothing. */
#define TELLING_CHANCE 0.1

enum { MOST_READINGS = 2 };

/* Data with its crc, data with its codeword, or a codeword alone. */
typedef struct {
    bool has_data, has_crc;
    bit_string data, codeword;
    int64_t crc;
    const char *remark; /* how it was read, where there are several ways; else "" */
} sighted_value;

typedef struct {
    sighted_value readings[MOST_READINGS];
    size_t reading_count;
    /* Inputs that the user knows, such as an rnti. */
    field hint_fields[MAX_FIELDS];
    size_t hint_count;
    record hints;
} sighting;

/* A document of schemas/identify.schema.json, with the best match first. */
json_t *identify_value(const sighting *seen);

#endif
