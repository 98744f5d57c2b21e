#include "operations/value.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

int field_search(field_list fields, const char *name) {
    for (size_t i = 0; i < fields.count; i++) {
        if (fields.items[i].name[0] == name[0] && strcmp(fields.items[i].name, name) == 0) {
            return (int)i;
        }
    }
    return -1;
}

const char *field_type_name(field_type type) {
    static const char *const names[] = {[FIELD_INTEGER] = "integer",
                                        [FIELD_BOOLEAN] = "boolean",
                                        [FIELD_WORD] = "word",
                                        [FIELD_BITS] = "bit string",
                                        [FIELD_BLOCKS] = "list"};
    return names[type];
}

PRINTF_LIKE(2) static void append(short_text *target, const char *format, ...) {
    size_t used = strlen(target->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(target->text + used, sizeof target->text - used, format, arguments);
    va_end(arguments);
}

short_text field_names(field_list fields) {
    short_text names = {""};
    for (size_t i = 0; i < fields.count; i++) {
        append(&names, "%s%s", i ? ", " : "", fields.items[i].name);
    }
    return names;
}

static void append_span(short_text *range, const field *described) {
    append(range, "%" PRId64, described->min);
    if (described->max == MAX_SIZE_BITS) {
        append(range, " to 2^26");
    } else if (described->max == INT32_MAX) {
        append(range, " to 2^31 - 1");
    } else if (described->max != described->min) {
        append(range, " to %" PRId64, described->max);
    }
    append(range, "%s", described->type == FIELD_BITS ? " bits" : "");
    if (described->step) {
        append(range, ", a multiple of %" PRId64, described->step);
    }
}

short_text field_range_text(const field *described) {
    short_text range = {""};
    if (described->width_field) {
        append(&range, "%s bits", described->width_field);
    } else if (described->type == FIELD_WORD) {
        append(&range, "%u bits", described->word_bits);
    } else if (described->choices) {
        for (size_t i = 0; i < described->choice_count; i++) {
            const char *joint = i + 1 == described->choice_count ? " or " : ", ";
            append(&range, "%s%" PRId64, i ? joint : "", described->choices[i]);
        }
    } else if (described->max && described->type != FIELD_BOOLEAN) {
        append_span(&range, described);
    }
    return range;
}

void record_clone(arena *pool, field_list fields, const record *source, record *copy) {
    *copy = *source;
    for (size_t i = 0; i < fields.count; i++) {
        if (!record_has(source, i)) {
            continue;
        }
        if (fields.items[i].type == FIELD_BITS) {
            copy->values[i].bits = bits_clone(pool, source->values[i].bits);
        } else if (fields.items[i].type == FIELD_BLOCKS) {
            block_list blocks = source->values[i].blocks;
            bit_string *items = arena_alloc(pool, blocks.count * sizeof *items);
            for (size_t block = 0; block < blocks.count; block++) {
                items[block] = bits_clone(pool, blocks.items[block]);
            }
            copy->values[i].blocks.items = items;
        }
    }
}
