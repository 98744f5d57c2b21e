#include "formats/typed.h"

#include "formats/input_file.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#define SPACES " \t\r\n"

static bool parse_digits(const char *digits, int base, int64_t *number) {
    char *end = NULL;
    errno = 0;
    *number = strtoll(digits, &end, base);
    return hex_digit_value(*digits) >= 0 && !*end && !errno &&
           tolower((unsigned char)digits[1]) != 'x';
}

static bool parse_boolean(const char *typed, int64_t *number) {
    static const char *const words[] = {"false", "true", "0", "1", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(typed, words[i]) == 0) {
            *number = (int64_t)i % 2;
            return true;
        }
    }
    return false;
}

/* The size before the quote of 16'h4601, which may be left out. */
static bool fits_verilog_size(const char *typed, const char *quote, int64_t number) {
    if (typed + strspn(typed, "0123456789") != quote) {
        return false;
    }
    unsigned long size = typed == quote ? 64 : strtoul(typed, NULL, 10);
    return size >= 64 || !(number >> size);
}

static bool parse_number(const char *typed, field_type type, int64_t *number, error_info *error) {
    if (type == FIELD_BOOLEAN) {
        return parse_boolean(typed, number) ||
               FAIL(error, "'%.40s' is neither true nor false", typed);
    }
    const char *quote = strchr(typed, '\'');
    const char *letter = quote ? quote + 1 : typed[0] == '0' ? typed + 1 : "";
    int kind = tolower((unsigned char)*letter);
    int base = kind == (quote ? 'h' : 'x') ? 16 : kind == 'b' ? 2 : quote && kind == 'd' ? 10 : 0;
    bool decimal = strspn(typed, "0123456789") == strlen(typed);
    if (decimal && type == FIELD_WORD && typed[0] == '0' && typed[strspn(typed, "0")]) {
        return FAIL(error, "'%.40s' could be decimal or hex; write %.40s or 0x%.40s", typed,
                    typed + strspn(typed, "0"), typed);
    }
    bool parsed = base ? parse_digits(letter + 1, base, number)
                       : parse_digits(typed, decimal || type != FIELD_WORD ? 10 : 16, number);
    if (parsed && quote && !fits_verilog_size(typed, quote, *number)) {
        return FAIL(error, "%.40s does not fit the size before its quote; write it like 16'h4601",
                    typed);
    }
    return parsed ||
           FAIL(error, "'%.40s' is not a whole number from 0 up, like 17921 or 0x4601", typed);
}

bool typed_number(const char *typed, field_type type, int64_t *number, error_info *error) {
    text trimmed = {0};
    text_add(&trimmed, typed + strspn(typed, SPACES));
    while (trimmed.size && strchr(SPACES ";", trimmed.data[trimmed.size - 1])) {
        text_truncate(&trimmed, trimmed.size - 1);
    }
    bool ok = parse_number(trimmed.data, type, number, error);
    text_free(&trimmed);
    return ok;
}

/* A list has room up to the next power of two, as it may come in thousands of words. */
static size_t room_for(size_t count) {
    size_t room = 1;
    while (room < count) {
        room *= 2;
    }
    return room;
}

static void make_room(block_list *blocks, size_t count, arena *pool) {
    bit_string *items = arena_alloc(pool, room_for(count) * sizeof *items);
    for (size_t i = 0; i < blocks->count; i++) {
        items[i] = blocks->items[i];
    }
    blocks->items = items;
}

static bool add_blocks(const char *typed, arena *pool, block_list *blocks, error_info *error) {
    size_t count = blocks->count + 1;
    for (const char *bar = typed; (bar = strchr(bar, '|')); bar++) {
        count++;
    }
    if (count > MAX_BLOCKS) {
        return FAIL(error, "the limit is %d blocks", MAX_BLOCKS);
    }
    if (!blocks->items || count > room_for(blocks->count)) {
        make_room(blocks, count, pool);
    }
    bit_string *items = (bit_string *)blocks->items;
    for (char *rest = arena_printf(pool, "%s", typed); rest; blocks->count++) {
        if (!typed_bits(strsep(&rest, "|"), pool, &items[blocks->count], error)) {
            return FAIL_AT(error, "block %zu", blocks->count);
        }
    }
    return true;
}

static bool read_json_value(const char *typed, field_list fields, size_t index, arena *pool,
                            record *values, error_info *error) {
    json_t *parsed = json_parse(typed, strlen(typed), error);
    json_t *object = parsed ? json_pack("{so}", fields.items[index].name, parsed) : NULL;
    record read;
    bool ok = object && record_from_json(object, fields, VALUES_STORED, pool, &read, error);
    json_decref(object);
    if (ok) {
        values->values[index] = read.values[index];
    }
    if (ok && fields.items[index].type == FIELD_BLOCKS) {
        make_room(&values->values[index].blocks, read.values[index].blocks.count, pool);
    }
    return ok;
}

static bool read_value(const char *typed, field_list fields, size_t index, arena *pool,
                       record *values, error_info *error) {
    const field *described = &fields.items[index];
    value *item = &values->values[index];
    if (field_is_number(described)) {
        return typed_number(typed, described->type, &item->number, error);
    }
    if (!record_has(values, index) && strstr(typed, "\"hex\"")) {
        return read_json_value(typed, fields, index, pool, values, error);
    }
    if (described->type == FIELD_BITS) {
        return typed_bits(typed, pool, &item->bits, error);
    }
    if (!record_has(values, index)) {
        item->blocks = (block_list){0};
    }
    return add_blocks(typed, pool, &item->blocks, error);
}

static bool read_file(const char *path, text *content, error_info *error) {
    if (!input_file_read(path, content, error)) {
        return false;
    }
    if (content->size > MAX_TYPED_BYTES) {
        return FAIL(error,
                    "the file is larger than the limit of %d MiB for one value; write the "
                    "value as hex",
                    MAX_TYPED_BYTES >> 20);
    }
    if (strlen(text_string(content)) != content->size) {
        return FAIL(error, "%s holds raw bytes, not text; write it as hex first, with xxd -p",
                    path);
    }
    return strspn(text_string(content), SPACES) < content->size ||
           FAIL(error, "the file is empty; write [] in it if you mean no bits at all");
}

bool typed_assignment(const char *word, field_list fields, arena *pool, record *values,
                      error_info *error) {
    const char *typed = strchr(word, '=');
    if (!typed) {
        return FAIL(error, "'%.60s' is not FIELD=VALUE; quote a value that holds spaces", word);
    }
    const char *name = arena_printf(pool, "%.*s", (int)(typed++ - word), word);
    int index = field_search(fields, name);
    if (index < 0) {
        return FAIL(error, "there is no field '%.60s'; the fields are %s", name,
                    field_names(fields).text);
    }
    if (record_has(values, (size_t)index) && fields.items[index].type != FIELD_BLOCKS) {
        return FAIL(error, "%s is given twice; give it once", name);
    }
    text content = {0};
    bool ok = *typed != '@' || read_file(typed + 1, &content, error);
    ok = ok && read_value(*typed == '@' ? text_string(&content) : typed, fields, (size_t)index,
                          pool, values, error);
    text_free(&content);
    values->present |= (unsigned)ok << index;
    return ok || FAIL_AT(error, "%s", *typed == '@' ? word : name);
}

void typed_write_bits(text *out, bit_string bits) {
    text_add(out, "0x");
    text_add_hex(out, bits);
    if (bits.count % 8 || !bits.count) {
        text_printf(out, "/%u", bits.count);
    }
}

void typed_write_inputs(text *out, const operation *op, const record *in) {
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        const value *item = &in->values[i];
        size_t words = described->type == FIELD_BLOCKS ? item->blocks.count : 1;
        for (size_t word = 0; record_has(in, i) && word < words; word++) {
            text_printf(out, " %s=", described->name);
            if (field_is_number(described)) {
                number_write(out, op, described, item->number, in);
            } else {
                typed_write_bits(out, described->type == FIELD_BITS ? item->bits
                                                                    : item->blocks.items[word]);
            }
        }
    }
}
