/* The answering side of the line protocol. */
#ifndef FORMATS_PROTOCOL_SERVER_H
#define FORMATS_PROTOCOL_SERVER_H

#include "formats/protocol.h"

/* One who answers in the model's place. */
typedef struct answerer answerer;
struct answerer {
    const char *name, *version;
    const bool *offers; /* by operation index */
    /* The case is of an offered operation and within its domain, and holds the model's outputs. */
    void (*ask)(answerer *self, const test_case *item, arena *pool, answer *result);
};

/* Adds the reply to one line; false when the talk cannot go on. `other` is NULL for the model. */
bool protocol_serve_line(answerer *other, const char *line, size_t size, arena *pool, text *out,
                         error_info *error);

#endif
