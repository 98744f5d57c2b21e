/* Bit strings and soft strings, in JSON and as people type them. */
#include "formats/typed.h"
#include "formats/types/spellings.h"

#include <inttypes.h>
#include <strings.h>

static bool read_fillers(const json_t *ranges, const value_reader *reader, uint8_t *bytes,
                         any_string *string) {
    static const char form[] = "\"null\" is a list of [start, count] ranges";
    const symbol_kind *symbol = FIELD_TYPES[reader->type].symbol;
    if (!json_is_array(ranges)) {
        return FAIL(reader->error, "%s", form);
    }
    /* MATLAB and Octave write a list of one as the bare item. */
    bool bare = json_is_number(json_array_get(ranges, 0));
    size_t range_count = bare ? 1 : json_array_size(ranges);
    bit_range *fillers = arena_alloc(reader->pool, range_count * sizeof *fillers);
    int64_t end = 0;
    for (size_t i = 0; i < range_count; i++) {
        const json_t *range = bare ? ranges : json_array_get(ranges, i);
        int64_t start = 0;
        int64_t count = 0;
        if (json_array_size(range) != 2 || !json_get_whole(json_array_get(range, 0), &start) ||
            !json_get_whole(json_array_get(range, 1), &count)) {
            return FAIL(reader->error, "%s", form);
        }
        if (start < end || count < 0 || count > string->count - start) {
            return FAIL(reader->error, "%s, in order, apart, and within the %u %ss", form,
                        string->count, symbol->unit);
        }
        end = start + count;
        fillers[i] = (bit_range){(uint32_t)start, (uint32_t)count};
        string_fill(symbol, bytes, fillers[i]);
    }
    *string = string_with_fillers(reader->pool, symbol, *string, fillers, range_count);
    return true;
}

static bool read_hex(const char *digits, size_t size, uint8_t *bytes, error_info *error) {
    for (size_t i = 0; i < size; i++) {
        int high = hex_digit_value(digits[2 * i]);
        int low = hex_digit_value(digits[2 * i + 1]);
        if (high < 0 || low < 0) {
            return FAIL(error, "character %zu of \"hex\" is not a hex digit",
                        2 * i + 1 + (high >= 0));
        }
        bytes[i] = (uint8_t)(high << 4 | low);
    }
    return true;
}

bool string_from_json(const json_t *item, const value_reader *reader, value *result) {
    const symbol_kind *symbol = FIELD_TYPES[reader->type].symbol;
    error_info *error = reader->error;
    const json_t *hex = json_object_get(item, "hex");
    const json_t *fillers = json_object_get(item, "null");
    int64_t count = 0;
    if (!json_is_string(hex) || !json_get_whole(json_object_get(item, symbol->key), &count) ||
        json_object_size(item) != 2U + (fillers != NULL)) {
        return FAIL(error, "a %s is written like %s, with no other key but \"null\"",
                    field_type_name(reader->type), FIELD_FORMATS[reader->type].symbol->example);
    }
    if (count < 0 || count > MAX_VALUE_BITS) {
        return FAIL(error, "\"%s\" is %" PRId64 ", but the limit is 0 to 2^26", symbol->key, count);
    }
    size_t size = string_bytes(symbol, (size_t)count);
    if (json_string_length(hex) != 2 * size) {
        return FAIL(error, "%" PRId64 " %ss take %zu hex digits (whole bytes), but \"hex\" has %zu",
                    count, symbol->unit, 2 * size, json_string_length(hex));
    }
    uint8_t *bytes = arena_alloc(reader->pool, size);
    if (!read_hex(json_string_value(hex), size, bytes, error)) {
        return false;
    }
    result->string = (any_string){.bytes = bytes, .count = (uint32_t)count};
    if (reader->origin == VALUES_ANSWERED) {
        return true;
    }
    if (size && (bytes[size - 1] & ~last_byte_mask((size_t)count * symbol->bits))) {
        return FAIL(error, "a spare bit behind the %u bits is set; \"hex\" must be left-aligned",
                    result->string.count);
    }
    return !fillers || read_fillers(fillers, reader, bytes, &result->string);
}

void string_to_json(text *out, const value_form *form, value item) {
    const symbol_kind *symbol = FIELD_TYPES[form->type].symbol;
    text_add(out, "{\"");
    text_add(out, symbol->key);
    text_add(out, "\": ");
    text_add_number(out, item.string.count);
    text_add(out, ", \"hex\": \"");
    text_add_hex(out, string_storage(symbol, item.string));
    size_t ranges = form->style == WITH_FILLERS ? item.string.filler_ranges : 0;
    text_add(out, ranges ? "\", \"null\": [" : "\"}");
    for (size_t i = 0; i < ranges; i++) {
        bit_range range = string_fillers(item.string)[i];
        text_printf(out, "[%u, %u]%s", range.start, range.count, i + 1 < ranges ? ", " : "]}");
    }
}

bool bits_from_typed(const char *typed, const value_reader *reader, value *result) {
    return typed_bits(typed, reader->pool, &result->bits, reader->error);
}

void bits_to_typed(text *out, const value_form *form, value item) {
    (void)form;
    typed_write_bits(out, item.bits);
}

static void write_bit(text *out, any_string string, size_t position, bool is_filler) {
    text_add(out, is_filler ? "-" : bit_at(string.bytes, position) ? "1" : "0");
}

const symbol_format BIT_FORMAT = {"{\"bits\": 13, \"hex\": \"bd10\"}", 64, 8, 256, write_bit};

static bool read_soft_value(const char *token, int8_t *soft, error_info *error) {
    int64_t number = SOFT_SURE;
    bool filler = strcasecmp(token, "null") == 0 || strcasecmp(token, "nan") == 0;
    if (!filler && !row_number(token, &number, error)) {
        return false;
    }
    *soft = (int8_t)number;
    return *soft == number ||
           FAIL(error, "%.40s is outside -128 to 127; scale and clip the values first", token);
}

bool soft_from_typed(const char *typed, const value_reader *reader, value *result) {
    char *rest = typed_row(typed, reader->pool, reader->error);
    if (!rest) {
        return false;
    }
    int8_t *values = arena_alloc(reader->pool, strlen(rest) / 2 + 1);
    size_t count = 0;
    for (const char *token; (token = strsep(&rest, TYPED_SEPARATORS));) {
        if (*token && !read_soft_value(token, &values[count++], reader->error)) {
            return FAIL_AT(reader->error, "value %zu", count - 1);
        }
    }
    result->soft = soft_view(values, count);
    return true;
}

void soft_to_typed(text *out, const value_form *form, value item) {
    const bit_range *filler = soft_fillers(item.soft);
    size_t ranges = form->style == WITH_FILLERS ? item.soft.filler_ranges : 0;
    for (size_t i = 0; i < item.soft.count; i++) {
        for (; ranges && filler->start + filler->count <= i; ranges--) {
            filler++;
        }
        text_add(out, i ? "," : "");
        if (ranges && filler->start <= i) {
            text_add(out, "null");
        } else {
            text_printf(out, "%d", item.soft.values[i]);
        }
    }
}

static void write_soft(text *out, any_string string, size_t position, bool is_filler) {
    if (is_filler) {
        text_add(out, "    -");
    } else {
        text_printf(out, "%5d", (int8_t)string.bytes[position]);
    }
}

const symbol_format SOFT_FORMAT = {"{\"soft\": 3, \"hex\": \"18e800\"}", 12, 12, 0, write_soft};
