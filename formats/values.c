#include "formats/values.h"

#include <inttypes.h>

static bool read_word(const json_t *item, int64_t *number, error_info *error) {
    if (json_get_whole(item, number)) {
        return true;
    }
    const char *digits = json_plain_string(item);
    if (!digits || digits[0] != '0' || (digits[1] != 'x' && digits[1] != 'X') || !digits[2]) {
        return FAIL(error, "a word is written like \"0x5df0\", or as an integer");
    }
    *number = 0;
    for (const char *digit = digits + 2; *digit; digit++) {
        int nibble = hex_digit_value(*digit);
        if (nibble < 0) {
            return FAIL(error, "\"%.40s\" is not a hex number", digits);
        }
        /* Too wide stays too wide. */
        *number = *number >> 59 ? INT64_MAX : *number << 4 | nibble;
    }
    return true;
}

static bool read_fillers(const json_t *ranges, arena *pool, uint8_t *bytes, bit_string *bits,
                         error_info *error) {
    static const char form[] = "\"null\" is a list of [start, count] ranges";
    if (!json_is_array(ranges)) {
        return FAIL(error, "%s", form);
    }
    bit_range *fillers = arena_alloc(pool, json_array_size(ranges) * sizeof *fillers);
    int64_t end = 0;
    for (size_t i = 0; i < json_array_size(ranges); i++) {
        const json_t *range = json_array_get(ranges, i);
        int64_t start = 0;
        int64_t count = 0;
        if (json_array_size(range) != 2 || !json_get_whole(json_array_get(range, 0), &start) ||
            !json_get_whole(json_array_get(range, 1), &count)) {
            return FAIL(error, "%s", form);
        }
        if (start < end || count < 0 || count > bits->count - start) {
            return FAIL(error, "%s, in order, apart, and within the %u bits", form, bits->count);
        }
        end = start + count;
        bits_fill(bytes, (size_t)start, (size_t)count, false);
        fillers[i] = (bit_range){(uint32_t)start, (uint32_t)count};
    }
    *bits = bits_with_fillers(pool, *bits, fillers, json_array_size(ranges));
    return true;
}

static bool read_bits(const json_t *item, value_origin origin, arena *pool, bit_string *bits,
                      error_info *error) {
    const json_t *hex = json_object_get(item, "hex");
    const json_t *fillers = json_object_get(item, "null");
    int64_t count = 0;
    if (!json_is_string(hex) || !json_get_whole(json_object_get(item, "bits"), &count) ||
        json_object_size(item) != 2U + (fillers != NULL)) {
        return FAIL(error, "a bit string is written like {\"bits\": 13, \"hex\": \"bd10\"}, with "
                           "no other key but \"null\"");
    }
    if (count < 0 || count > MAX_VALUE_BITS) {
        return FAIL(error, "\"bits\" is %" PRId64 ", but the limit is 0 to 2^26", count);
    }
    size_t size = bytes_for((size_t)count);
    if (json_string_length(hex) != 2 * size) {
        return FAIL(error,
                    "%" PRId64 " bits take %zu hex digits (whole bytes), but \"hex\" has %zu",
                    count, 2 * size, json_string_length(hex));
    }
    const char *digits = json_string_value(hex);
    uint8_t *bytes = arena_alloc(pool, size);
    for (size_t i = 0; i < size; i++) {
        int high = hex_digit_value(digits[2 * i]);
        int low = hex_digit_value(digits[2 * i + 1]);
        if (high < 0 || low < 0) {
            return FAIL(error, "character %zu of \"hex\" is not a hex digit",
                        2 * i + 1 + (high >= 0));
        }
        bytes[i] = (uint8_t)(high << 4 | low);
    }
    *bits = bits_view(bytes, (size_t)count);
    if (origin == VALUES_ANSWERED) {
        return true;
    }
    if (size && (bytes[size - 1] & ~last_byte_mask(bits->count))) {
        return FAIL(error, "a spare bit behind the %u bits is set; \"hex\" must be left-aligned",
                    bits->count);
    }
    return !fillers || read_fillers(fillers, pool, bytes, bits, error);
}

static bool read_blocks(const json_t *item, value_origin origin, arena *pool, block_list *blocks,
                        error_info *error) {
    size_t count = json_array_size(item);
    if (!json_is_array(item) || count > MAX_BLOCKS) {
        return FAIL(error, "it must be a list of bit strings, %d at most", MAX_BLOCKS);
    }
    bit_string *items = arena_alloc(pool, count * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        if (!read_bits(json_array_get(item, i), origin, pool, &items[i], error)) {
            return FAIL_AT(error, "block %zu", i);
        }
    }
    *blocks = (block_list){items, count};
    return true;
}

static bool read_value(const json_t *item, field_type type, value_origin origin, arena *pool,
                       value *result, error_info *error) {
    switch (type) {
    case FIELD_INTEGER:
        return json_get_whole(item, &result->number) ||
               FAIL(error, "it must be an integer, without quotes");
    case FIELD_BOOLEAN:
        result->number = json_is_true(item);
        return json_is_boolean(item) || FAIL(error, "it must be true or false");
    case FIELD_WORD:
        return read_word(item, &result->number, error);
    case FIELD_BITS:
        return read_bits(item, origin, pool, &result->bits, error);
    case FIELD_BLOCKS:
        return read_blocks(item, origin, pool, &result->blocks, error);
    }
    return false;
}

bool record_from_json(const json_t *object, field_list fields, value_origin origin, arena *pool,
                      record *values, error_info *error) {
    values->present = 0;
    if (!json_is_object(object)) {
        return FAIL(error, "an object is needed here, with the fields %s",
                    field_names(fields).text);
    }
    const char *name;
    const json_t *item;
    json_object_foreach((json_t *)object, name, item) {
        int index = field_search(fields, name);
        if (index < 0) {
            return FAIL(error, "there is no field \"%.60s\"; the fields are %s", name,
                        field_names(fields).text);
        }
        if (!read_value(item, fields.items[index].type, origin, pool, &values->values[index],
                        error)) {
            return FAIL_AT(error, "%s", name);
        }
        values->present |= 1U << index;
    }
    return true;
}

bool case_values_from_json(const json_t *object, arena *pool, test_case *item, error_info *error) {
    const operation *op = item->op;
    if (!record_from_json(json_object_get(object, "in"), op->inputs, VALUES_STORED, pool, &item->in,
                          error) ||
        !operation_check_ranges(op, &item->in, error)) {
        return FAIL_AT(error, "\"in\"");
    }
    if (!record_from_json(json_object_get(object, "out"), op->outputs, VALUES_STORED, pool,
                          &item->out, error)) {
        return FAIL_AT(error, "\"out\"");
    }
    for (size_t i = 0; i < op->outputs.count; i++) {
        const field *described = &op->outputs.items[i];
        if (described->type != FIELD_WORD || !record_has(&item->out, i)) {
            continue;
        }
        unsigned width = operation_word_bits(op, described, &item->in);
        if ((uint64_t)item->out.values[i].number > low_ones(width)) {
            return FAIL(error, "\"out\": %s does not fit in its %u bits", described->name, width);
        }
    }
    return item->out.present ||
           FAIL(error, "\"out\" is empty, so nothing could be compared; give one of %s",
                field_names(op->outputs).text);
}

void number_write(text *out, const operation *op, const field *described, int64_t number,
                  const record *in) {
    if (described->type == FIELD_BOOLEAN) {
        text_add(out, number ? "true" : "false");
    } else if (described->type == FIELD_WORD) {
        int digits = (int)(operation_word_bits(op, described, in) + 3) / 4;
        text_printf(out, "0x%0*" PRIx64, digits, (uint64_t)number);
    } else {
        text_printf(out, "%" PRId64, number);
    }
}

static void write_bits(text *out, bit_string bits, filler_style style) {
    text_printf(out, "{\"bits\": %u, \"hex\": \"", bits.count);
    text_add_hex(out, bits);
    size_t ranges = style == WITH_FILLERS ? bits.filler_ranges : 0;
    text_add(out, ranges ? "\", \"null\": [" : "\"}");
    for (size_t i = 0; i < ranges; i++) {
        text_printf(out, "[%u, %u]%s", bits_fillers(bits)[i].start, bits_fillers(bits)[i].count,
                    i + 1 < ranges ? ", " : "]}");
    }
}

void record_write(text *out, const operation *op, field_list fields, const record *values,
                  const record *in, filler_style style) {
    const char *opening = "\"";
    text_add(out, "{");
    for (size_t i = 0; i < fields.count; i++) {
        if (!record_has(values, i)) {
            continue;
        }
        const field *described = &fields.items[i];
        const value *item = &values->values[i];
        text_add(out, opening);
        text_add(out, described->name);
        text_add(out, "\": ");
        opening = ", \"";
        if (described->type == FIELD_BITS) {
            write_bits(out, item->bits, style);
        } else if (described->type == FIELD_BLOCKS) {
            text_add(out, "[");
            for (size_t block = 0; block < item->blocks.count; block++) {
                text_add(out, block ? ", " : "");
                write_bits(out, item->blocks.items[block], style);
            }
            text_add(out, "]");
        } else {
            const char *quote = described->type == FIELD_WORD ? "\"" : "";
            text_add(out, quote);
            number_write(out, op, described, item->number, in);
            text_add(out, quote);
        }
    }
    text_add(out, "}");
}

json_t *record_to_json(const operation *op, field_list fields, const record *values,
                       const record *in) {
    text written = {0};
    record_write(&written, op, fields, values, in, WITH_FILLERS);
    json_t *object = json_loadb(written.data, written.size, 0, NULL);
    text_free(&written);
    return object;
}
