/* Most of a vector set is long strings of hex digits, which jansson takes a byte at a time. These
 * are kept from the parser, and put into what it made. */
#ifndef FORMATS_JSON_LONG_HEX_H
#define FORMATS_JSON_LONG_HEX_H

#include "base/memory.h"

#include <jansson.h>

typedef struct {
    const char *digits;
    size_t count;
    size_t given_at; /* where its stand-in begins in what the parser got */
} lifted_hex;

/* Set the first three, and zero the rest. */
typedef struct {
    const char *start, *at, *end;
    size_t given;
    lifted_hex *lifted;
    size_t count, capacity;
} hex_lifter;

/* The parser's next bytes, up to a NUL; `room` is 16 or more. */
size_t hex_lifter_feed(hex_lifter *source, char *buffer, size_t room);
/* `used` comes as the parser's position, and goes as the text's. False where the text has a string
 * that looks like a stand-in: parse it plainly then. */
bool hex_lifter_restore(const hex_lifter *source, json_t *parsed, size_t *used);

#endif
