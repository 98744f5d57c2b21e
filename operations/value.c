#include "operations/value.h"

#include "operations/field_range.h"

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

int64_t list_size(field_type type, const value *item) {
    if (!FIELD_TYPES[type].symbol) {
        return (int64_t)item->list.count;
    }
    int64_t total = 0;
    for (size_t i = 0; i < item->list.count; i++) {
        total += element_at(type, item, i).string.count;
    }
    return total;
}

bool lists_agree(field_type type, const value *expected, const value *got) {
    bool same = expected->list.count == got->list.count;
    for (size_t i = 0; same && i < expected->list.count; i++) {
        same = FIELD_TYPES[type].agrees(element_at(type, expected, i), element_at(type, got, i));
    }
    return same;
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

static void append_unit(short_text *range, const field *described) {
    const symbol_kind *symbol = FIELD_TYPES[described->type].symbol;
    if (symbol) {
        append(range, " %ss", symbol->unit);
    }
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
    append_unit(range, described);
    if (described->step) {
        append(range, ", a multiple of %" PRId64, described->step);
    }
}

static short_text element_range_text(const field *described) {
    short_text range = {""};
    if (described->width_field) {
        append(&range, "%s bits", described->width_field);
    } else if (described->word_bits) {
        append(&range, "%u bits", described->word_bits);
    } else if (described->choices) {
        for (size_t i = 0; i < described->choice_count; i++) {
            const char *joint = i + 1 == described->choice_count ? " or " : ", ";
            append(&range, "%s%" PRId64, i ? joint : "", described->choices[i]);
        }
        append_unit(&range, described);
    } else if (described->max && described->type != FIELD_BOOLEAN) {
        append_span(&range, described);
    }
    return range;
}

short_text field_range_text(const field *described) {
    short_text each = element_range_text(described);
    short_text range = {""};
    append(&range, "%s%s", *each.text && type_is_list(described->type) ? "each " : "", each.text);
    return range;
}

__attribute__((cold)) static bool refuse_size(const field *described, size_t index, int64_t size,
                                              error_info *error) {
    const type_descriptor *type = &FIELD_TYPES[described->type];
    short_text found = {""};
    if (type->item_name) {
        append(&found, "%s %zu of ", type->item_name, index);
    }
    append(&found, "%s is %" PRId64, described->name, size);
    append_unit(&found, described);
    return FAIL(error, "%s%s, but must be %s", found.text, type->symbol ? " long" : "",
                described->type == FIELD_BOOLEAN ? "0 or 1" : element_range_text(described).text);
}

static bool check_list(const field *described, const value *item, error_info *error) {
    const symbol_kind *symbol = FIELD_TYPES[described->type].symbol;
    int64_t total = list_size(described->type, item);
    if (symbol && total > (int64_t)MAX_SIZE_BITS * 2) {
        return FAIL(error, "%s hold %" PRId64 " %ss; the limit is 2^27", described->name, total,
                    symbol->unit);
    }
    for (size_t i = 0; (described->max || described->choices) && i < item->list.count; i++) {
        value element = element_at(described->type, item, i);
        int64_t size = symbol ? element.string.count : element.number;
        if (!field_allows_size(described, size)) {
            return refuse_size(described, i, size, error);
        }
    }
    return true;
}

bool field_check_range(const field *described, const value *item, unsigned word_bits,
                       error_info *error) {
    if (type_is_list(described->type)) {
        return check_list(described, item, error);
    }
    int64_t size = value_size(described, item);
    if (word_bits) {
        return (size >= 0 && size <= low_ones(word_bits)) ||
               FAIL(error, "%s is 0x%" PRIx64 ", which does not fit in its %u bits",
                    described->name, (uint64_t)size, word_bits);
    }
    return field_allows_size(described, size) || refuse_size(described, 0, size, error);
}

value value_clone(arena *pool, field_type type, const value *source) {
    const symbol_kind *symbol = FIELD_TYPES[type].symbol;
    value copy = {.list = {0}};
    for (size_t i = 0; i < element_count(type, source); i++) {
        value item = element_at(type, source, i);
        if (symbol) {
            item.string = string_with_fillers(
                pool, symbol, item.string, string_fillers(item.string), item.string.filler_ranges);
        }
        element_add(pool, type, &copy, item);
    }
    return copy;
}

void record_clone(arena *pool, field_list fields, const record *source, record *copy) {
    copy->present = source->present;
    for (size_t i = 0; i < fields.count; i++) {
        copy->values[i] = record_has(source, i)
                              ? value_clone(pool, fields.items[i].type, &source->values[i])
                              : source->values[i];
    }
}

size_t record_bytes(field_list fields, const record *values) {
    enum { PER_VALUE = 24 };
    size_t total = PER_VALUE * fields.count;
    for (size_t i = 0; i < fields.count; i++) {
        const type_descriptor *type = &FIELD_TYPES[fields.items[i].type];
        const value *item = &values->values[i];
        if (!record_has(values, i)) {
            continue;
        }
        if (type->item_name) {
            size_t symbol_bits = type->symbol ? type->symbol->bits : 0;
            total += (size_t)list_size(fields.items[i].type, item) * symbol_bits / 8 +
                     PER_VALUE * item->list.count;
        } else if (type->symbol) {
            total += (size_t)item->string.count * type->symbol->bits / 8;
        }
    }
    return total;
}
