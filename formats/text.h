/* A growing string, and the ways to make outside text safe to show. */
#ifndef FORMATS_TEXT_H
#define FORMATS_TEXT_H

#include "base/bits.h"

/* A zeroed one is empty and ready. Once written to, `data` always ends with a NUL. */
typedef struct {
    char *data;
    size_t size;
    size_t capacity;
} text;

void text_grow(text *target, size_t size);

/* Makes room for `size` more bytes, counts them in, and returns where they go. */
static inline char *text_extend(text *target, size_t size) {
    if (!target->data || target->size + size >= target->capacity) {
        text_grow(target, size);
    }
    char *place = target->data + target->size;
    target->size += size;
    place[size] = '\0';
    return place;
}

void text_truncate(text *target, size_t size);
/* Gives back the spare room, which may be as large as the text. */
void text_shrink(text *target);
void text_free(text *target);

static inline const char *text_string(const text *source) {
    return source->data ? source->data : "";
}

static inline void text_add_bytes(text *target, const void *bytes, size_t size) {
    char *place = text_extend(target, size);
    if (size) {
        memcpy(place, bytes, size);
    }
}

static inline void text_add(text *target, const char *string) {
    text_add_bytes(target, string, strlen(string));
}

void text_add_number(text *target, int64_t number);
void text_printf(text *target, const char *format, ...) PRINTF_LIKE(2);

/* Left-aligned, in whole bytes, with the spare bits 0. */
void text_add_hex(text *target, bit_string bits);
/* With thousands apart: 79,561. */
typedef struct {
    char text[28];
} grouped_number;
grouped_number grouped(int64_t number);

static inline const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

/* The bytes of the character that starts here, or 0 if they are not UTF-8. */
size_t utf8_decode(const char *start, size_t size, uint32_t *point);
/* Valid UTF-8 on one line. Controls, direction marks and stray bytes become \xNN. */
void text_add_printable(text *target, const char *bytes, size_t size);
/* As one word of a shell command, quoted where it needs that. */
void text_add_shell_word(text *target, const char *word);

/* The value of a hex digit, or -1. */
static inline int hex_digit_value(char digit) {
    /* One more than the value, so that all else is 0. A table, as random digits defeat branches. */
    static const int8_t values[256] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16, ['A'] = 11, ['B'] = 12,
        ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16};
    return values[(uint8_t)digit] - 1;
}

#endif
