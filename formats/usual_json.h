/* The fast path for JSON that is spelt as phyproof writes it, with any spaces between the tokens.
 *
 * It takes only what jansson and the readers of values.h take too, and gives the same values. It
 * never says what is wrong: on false the caller starts again the plain way, which has the last
 * word. tests/unit/test_usual_json.c holds the two together. */
#ifndef FORMATS_USUAL_JSON_H
#define FORMATS_USUAL_JSON_H

#include "formats/values.h"

typedef struct {
    const char *at, *end;
    arena *pool;
} usual_reader;

typedef struct {
    const char *start; /* within the text, so without a NUL */
    size_t size;
} usual_span;

static inline bool usual_literal(usual_reader *reader, const char *literal, size_t size) {
    while (reader->at < reader->end && *reader->at == ' ') {
        reader->at++;
    }
    bool found =
        (size_t)(reader->end - reader->at) >= size && memcmp(reader->at, literal, size) == 0;
    reader->at += found ? size : 0;
    return found;
}

/* Each of these steps over what it finds. */

#define USUAL_TAKE(reader, literal) usual_literal(reader, literal, sizeof(literal) - 1)
#define USUAL_KEY(reader, key) (USUAL_TAKE(reader, "\"" key "\"") && USUAL_TAKE(reader, ":"))

/* Printable ASCII in quotes, without escapes. */
bool usual_text(usual_reader *reader, usual_span *found);
/* As record_from_json. The fields stand in their own order. */
bool usual_record(usual_reader *reader, field_list fields, value_origin origin, record *values);
/* The brace that closes a message, and the end of its line. */
bool usual_line_end(usual_reader *reader);

/* Whether the text is this string. */
static inline bool usual_span_is(usual_span span, const char *string) {
    size_t same = 0;
    while (same < span.size && span.start[same] == string[same]) {
        same++;
    }
    return same == span.size && !string[same];
}

#endif
