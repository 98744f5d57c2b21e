#include "formats/json_long_hex.h"

#include <string.h>

#define STAND_IN "\\u0000"

/* Beyond the longest, the parser's limit on memory must count as it does for any string. */
enum { SHORTEST_LIFTED = 64, LONGEST_LIFTED = 1 << 24, STAND_IN_BYTES = sizeof STAND_IN - 1 };

/* Of the string that opens at this quote, if it is one to lift; else 0. */
static size_t long_hex_length(const hex_lifter *source, const char *quote) {
    if (source->end - quote <= SHORTEST_LIFTED) {
        return 0;
    }
    const char *digits = quote + 1;
    const char *closing = memchr(digits, '"', (size_t)(source->end - digits));
    size_t count = closing ? (size_t)(closing - digits) : 0;
    return count >= SHORTEST_LIFTED && count <= LONGEST_LIFTED &&
                   strspn(digits, "0123456789abcdef") == count
               ? count
               : 0;
}

size_t hex_lifter_feed(hex_lifter *source, char *buffer, size_t room) {
    size_t size = 0;
    while (size + 1 + STAND_IN_BYTES <= room && source->at < source->end && *source->at) {
        const char *next = source->at++;
        buffer[size++] = *next;
        bool may_open =
            *next == '"' && next > source->start && (next[-1] == ' ' || next[-1] == ':');
        size_t count = may_open ? long_hex_length(source, next) : 0;
        if (count) {
            source->lifted = memory_grow(source->lifted, source->count, &source->capacity,
                                         sizeof *source->lifted);
            source->lifted[source->count++] = (lifted_hex){source->at, count, source->given + size};
            memcpy(buffer + size, STAND_IN, STAND_IN_BYTES);
            size += STAND_IN_BYTES;
            source->at += count;
        }
    }
    source->given += size;
    return size;
}

/* Objects keep their order, so the stand-ins come as they were given. Returns how many were met. */
static size_t restore(const hex_lifter *source, json_t *item, size_t met) {
    if (json_is_string(item) && json_string_length(item) == 1 && !*json_string_value(item)) {
        if (met < source->count) {
            json_string_setn_nocheck(item, source->lifted[met].digits, source->lifted[met].count);
        }
        return met + 1;
    }
    for (size_t i = 0; i < json_array_size(item); i++) {
        met = restore(source, json_array_get(item, i), met);
    }
    for (void *member = json_object_iter(item); member;
         member = json_object_iter_next(item, member)) {
        met = restore(source, json_object_iter_value(member), met);
    }
    return met;
}

bool hex_lifter_restore(const hex_lifter *source, json_t *parsed, size_t *used) {
    /* The parser reads ahead, so the last ones may belong to the next value. */
    size_t within = 0;
    for (size_t position = *used;
         within < source->count && source->lifted[within].given_at < position; within++) {
        *used += source->lifted[within].count - STAND_IN_BYTES;
    }
    return !within || restore(source, parsed, 0) == within;
}
