#include "formats/text.h"

#include "base/decimal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void text_grow(text *target, size_t size) {
    size_t needed = target->size + size + 1;
    target->capacity = needed + needed / 2 + 64;
    target->data = memory_resize(target->data, target->capacity, 1);
}

void text_truncate(text *target, size_t size) {
    if (target->data && size <= target->size) {
        target->size = size;
        target->data[size] = '\0';
    }
}

void text_shrink(text *target) {
    if (target->data) {
        target->capacity = target->size + 1;
        target->data = memory_resize(target->data, target->capacity, 1);
    }
}

void text_free(text *target) {
    free(target->data);
    *target = (text){0};
}

void text_add_number(text *target, int64_t number) {
    size_t size = decimal_size(number);
    decimal_write(text_extend(target, size), size, number);
}

void text_printf(text *target, const char *format, ...) {
    char small[256];
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (size < sizeof small) {
        text_add_bytes(target, small, size);
        return;
    }
    va_start(arguments, format);
    vsnprintf(text_extend(target, size), size + 1, format, arguments);
    va_end(arguments);
}

/* Without a table, so that compilers use vectors. */
static inline char hex_digit(uint8_t nibble) {
    return (char)(nibble + (nibble > 9 ? 'a' - 10 : '0'));
}

static inline void write_hex(char *restrict place, const uint8_t *restrict bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        place[2 * i] = hex_digit(bytes[i] >> 4);
        place[2 * i + 1] = hex_digit(bytes[i] & 15);
    }
}

void text_add_hex(text *target, bit_string bits) {
    size_t size = bytes_for(bits.count);
    char *place = text_extend(target, 2 * size);
    if (size) {
        uint8_t last = bits.bytes[size - 1] & last_byte_mask(bits.count);
        write_hex(place, bits.bytes, size - 1);
        write_hex(place + 2 * size - 2, &last, 1);
    }
}

grouped_number grouped(int64_t number) {
    char plain[21];
    int length = snprintf(plain, sizeof plain, "%" PRId64, number);
    grouped_number result = {""};
    size_t used = 0;
    for (int i = 0; i < length; i++) {
        if (i > (number < 0) && (length - i) % 3 == 0) {
            result.text[used++] = ',';
        }
        result.text[used++] = plain[i];
    }
    return result;
}

size_t utf8_decode(const char *start, size_t size, uint32_t *point) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)start;
    *point = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > size) {
        return 0;
    }
    *point &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] >> 6 != 2) {
            return 0;
        }
        *point = *point << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = *point >= 0xd800 && *point <= 0xdfff;
    return *point < smallest[length] || surrogate || *point > 0x10ffff ? 0 : length;
}

/* The bytes of the character that starts here, or 0 if it must not be shown. */
static size_t printable_length(const uint8_t *bytes, size_t size) {
    uint32_t point = 0;
    size_t length = utf8_decode((const char *)bytes, size, &point);
    bool controls = point < ' ' || (point >= 0x7f && point < 0xa0);
    bool reorders = (point >= 0x2028 && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);
    return controls || reorders || (point & 0xfffe) == 0xfffe ? 0 : length;
}

void text_add_printable(text *target, const char *bytes, size_t size) {
    text_extend(target, 0);
    for (size_t i = 0; i < size;) {
        size_t length = printable_length((const uint8_t *)bytes + i, size - i);
        if (length) {
            text_add_bytes(target, bytes + i, length);
            i += length;
        } else {
            text_printf(target, "\\x%02x", (uint8_t)bytes[i++]);
        }
    }
}

void text_add_shell_word(text *target, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    size_t size = strlen(word);
    if (size && strspn(word, plain) == size) {
        text_add(target, word);
        return;
    }
    text_add(target, "'");
    for (size_t i = 0; i < size;) {
        size_t length = printable_length((const uint8_t *)word + i, size - i);
        if (word[i] == '\'') {
            text_add(target, "'\\''");
        } else if (length) {
            text_add_bytes(target, word + i, length);
        } else {
            text_printf(target, "'$'\\x%02x''", (uint8_t)word[i]);
        }
        i += length ? length : 1;
    }
    text_add(target, "'");
}
