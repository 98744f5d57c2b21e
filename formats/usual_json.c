#include "formats/usual_json.h"

/* So few that no number overflows. */
enum { MOST_DECIMAL_DIGITS = 18, MOST_WORD_DIGITS = 15 };
enum { MOST_RANGES = 128 };

bool usual_text(usual_reader *reader, usual_span *found) {
    if (!USUAL_TAKE(reader, "\"")) {
        return false;
    }
    const char *end = reader->at;
    while (end < reader->end && *end >= ' ' && *end <= '~' && *end != '"' && *end != '\\') {
        end++;
    }
    *found = (usual_span){reader->at, (size_t)(end - reader->at)};
    reader->at = end;
    return USUAL_TAKE(reader, "\"");
}

bool usual_line_end(usual_reader *reader) {
    if (!USUAL_TAKE(reader, "}")) {
        return false;
    }
    (void)USUAL_TAKE(reader, "\r");
    (void)USUAL_TAKE(reader, "\n");
    return reader->at == reader->end;
}

static inline bool take_key(usual_reader *reader, const char *key) {
    const char *start = reader->at;
    bool opened = USUAL_TAKE(reader, "\"");
    const char *at = reader->at;
    for (; at < reader->end && *key && *at == *key; at++) {
        key++;
    }
    bool found = opened && !*key && at < reader->end && *at == '"';
    reader->at = found ? at + 1 : start;
    if (found && !USUAL_TAKE(reader, ":")) {
        reader->at = start;
        return false;
    }
    return found;
}

/* A fraction or an exponent stays in the text, where the next token is missed. */
static inline bool read_whole(usual_reader *reader, int64_t *number) {
    (void)USUAL_TAKE(reader, "");
    const char *first = reader->at;
    const char *at = first;
    uint64_t sum = 0;
    for (; at < reader->end && *at >= '0' && *at <= '9'; at++) {
        sum = 10 * sum + (uint64_t)(*at - '0');
    }
    reader->at = at;
    *number = (int64_t)sum;
    return at > first && at - first <= MOST_DECIMAL_DIGITS && (*first != '0' || at == first + 1);
}

static bool read_word(usual_reader *reader, int64_t *number) {
    if (!USUAL_TAKE(reader, "\"0x")) {
        return read_whole(reader, number);
    }
    const char *first = reader->at;
    const char *at = first;
    uint64_t sum = 0;
    for (; at < reader->end && hex_digit_value(*at) >= 0; at++) {
        sum = sum << 4 | (uint64_t)hex_digit_value(*at);
    }
    *number = (int64_t)sum;
    bool closed = at < reader->end && *at == '"';
    reader->at = at + closed;
    return closed && at > first && at - first <= MOST_WORD_DIGITS;
}

/* Without branches or tables, so that compilers use vectors. */
static inline uint8_t nibble_of(uint8_t digit, uint8_t *stray) {
    uint8_t decimal = (uint8_t)(digit - '0');
    uint8_t letter = (uint8_t)((digit | 0x20) - 'a');
    *stray |= (uint8_t)((decimal > 9) & (letter > 5));
    return (uint8_t)((digit & 15) + (digit > '9' ? 9 : 0));
}

static bool read_hex(const uint8_t *restrict digits, size_t size, uint8_t *restrict bytes) {
    uint8_t stray = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t high = nibble_of(digits[2 * i], &stray);
        bytes[i] = (uint8_t)(high << 4 | nibble_of(digits[2 * i + 1], &stray));
    }
    return !stray;
}

static bool read_fillers(usual_reader *reader, const symbol_kind *symbol, value_origin origin,
                         any_string *string) {
    if (!USUAL_KEY(reader, "null") || !USUAL_TAKE(reader, "[")) {
        return false;
    }
    bit_range ranges[MOST_RANGES];
    size_t range_count = 0;
    int64_t end = 0;
    do {
        int64_t start = 0;
        int64_t count = 0;
        if (!USUAL_TAKE(reader, "[") || !read_whole(reader, &start) || !USUAL_TAKE(reader, ",") ||
            !read_whole(reader, &count) || !USUAL_TAKE(reader, "]") || start < end ||
            count > string->count - start || range_count == MOST_RANGES) {
            return false;
        }
        end = start + count;
        ranges[range_count++] = (bit_range){(uint32_t)start, (uint32_t)count};
    } while (USUAL_TAKE(reader, ","));
    if (origin == VALUES_STORED) {
        for (size_t i = 0; i < range_count; i++) {
            string_fill(symbol, (uint8_t *)string->bytes, ranges[i]);
        }
        *string = string_with_fillers(reader->pool, symbol, *string, ranges, range_count);
    }
    return USUAL_TAKE(reader, "]");
}

static bool read_string(usual_reader *reader, const symbol_kind *symbol, value_origin origin,
                        any_string *string) {
    int64_t count = 0;
    if (!USUAL_TAKE(reader, "{") || !take_key(reader, symbol->key) || !read_whole(reader, &count) ||
        count > MAX_VALUE_BITS || !USUAL_TAKE(reader, ",") || !USUAL_KEY(reader, "hex") ||
        !USUAL_TAKE(reader, "\"")) {
        return false;
    }
    size_t size = string_bytes(symbol, (size_t)count);
    if ((size_t)(reader->end - reader->at) <= 2 * size || reader->at[2 * size] != '"') {
        return false;
    }
    uint8_t *bytes = arena_alloc(reader->pool, size);
    if (!read_hex((const uint8_t *)reader->at, size, bytes) ||
        (origin == VALUES_STORED && size &&
         (bytes[size - 1] & ~last_byte_mask((size_t)count * symbol->bits)))) {
        return false;
    }
    reader->at += 2 * size + 1;
    *string = (any_string){.bytes = bytes, .count = (uint32_t)count};
    return (!USUAL_TAKE(reader, ",") || read_fillers(reader, symbol, origin, string)) &&
           USUAL_TAKE(reader, "}");
}

/* A type that is not named here goes the plain way. */
static bool read_element(usual_reader *reader, field_type type, value_origin origin, value *item) {
    if (FIELD_TYPES[type].symbol) {
        return read_string(reader, FIELD_TYPES[type].symbol, origin, &item->string);
    }
    if (type == FIELD_BOOLEAN) {
        item->number = USUAL_TAKE(reader, "true");
        return item->number || USUAL_TAKE(reader, "false");
    }
    return type == FIELD_WORD ? read_word(reader, &item->number)
                              : type == FIELD_INTEGER && read_whole(reader, &item->number);
}

static bool read_list(usual_reader *reader, field_type type, value_origin origin, value *list) {
    list->list = (any_list){0};
    if (!USUAL_TAKE(reader, "[")) {
        return false;
    }
    if (USUAL_TAKE(reader, "]")) {
        return true;
    }
    do {
        value item;
        if (list->list.count == MAX_BLOCKS ||
            !read_element(reader, FIELD_TYPES[type].element, origin, &item)) {
            return false;
        }
        element_add(reader->pool, type, list, item);
    } while (USUAL_TAKE(reader, ","));
    return USUAL_TAKE(reader, "]");
}

bool usual_record(usual_reader *reader, field_list fields, value_origin origin, record *values) {
    values->present = 0;
    if (!USUAL_TAKE(reader, "{")) {
        return false;
    }
    for (size_t i = 0; i < fields.count; i++) {
        field_type type = fields.items[i].type;
        if (!take_key(reader, fields.items[i].name)) {
            continue;
        }
        if (type_is_list(type) ? !read_list(reader, type, origin, &values->values[i])
                               : !read_element(reader, type, origin, &values->values[i])) {
            return false;
        }
        values->present |= 1U << i;
        if (!USUAL_TAKE(reader, ",")) {
            return USUAL_TAKE(reader, "}");
        }
    }
    return false;
}
