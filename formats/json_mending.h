/* Rewrites two things that JSON writers make and jansson refuses: text in Windows-1252, and
 * integers beyond 64 bits, which become reals. */
#ifndef FORMATS_JSON_MENDING_H
#define FORMATS_JSON_MENDING_H

#include "formats/text.h"

enum { MOST_MENDED_BYTES = 4 };

/* Set `at` and `end`, and zero the rest. */
typedef struct {
    const char *at, *end;
    const char *number_end; /* of the number that `at` is in */
    bool too_wide, in_string, escaped;
} json_mender;

/* Moves over one character, which there must be. Returns how many bytes stand for it. */
size_t json_mend_next(json_mender *self, char out[MOST_MENDED_BYTES]);

#endif
