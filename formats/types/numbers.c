/* Integers, booleans and words, in JSON and as people type them. */
#include "formats/typed.h"
#include "formats/types/spellings.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#define SPACES " \t\r\n"

bool integer_from_json(const json_t *item, const value_reader *reader, value *result) {
    if (json_get_whole(item, &result->number)) {
        return true;
    }
    double real = json_number_value(item);
    return FAIL(reader->error, "%s",
                real >= 0x1p53 || real <= -0x1p53 ? "it is too large for an integer"
                : json_is_real(item)              ? "it must be an integer, without a fraction"
                                                  : "it must be an integer, without quotes");
}

bool boolean_from_json(const json_t *item, const value_reader *reader, value *result) {
    result->number = json_is_true(item);
    return json_is_boolean(item) || FAIL(reader->error, "it must be true or false");
}

bool word_from_json(const json_t *item, const value_reader *reader, value *result) {
    int64_t *number = &result->number;
    if (json_get_whole(item, number)) {
        return true;
    }
    const char *digits = json_plain_string(item);
    if (!digits || digits[0] != '0' || (digits[1] != 'x' && digits[1] != 'X') || !digits[2]) {
        return FAIL(reader->error, "a word is written like \"0x5df0\", or as an integer");
    }
    *number = 0;
    for (const char *digit = digits + 2; *digit; digit++) {
        int nibble = hex_digit_value(*digit);
        if (nibble < 0) {
            return FAIL(reader->error, "\"%.40s\" is not a hex number", digits);
        }
        /* Too wide stays too wide. */
        *number = *number >> 59 ? INT64_MAX : *number << 4 | nibble;
    }
    return true;
}

void integer_write(text *out, const value_form *form, value item) {
    (void)form;
    text_add_number(out, item.number);
}

void boolean_write(text *out, const value_form *form, value item) {
    (void)form;
    text_add(out, item.number ? "true" : "false");
}

void word_write(text *out, const value_form *form, value item) {
    uint64_t rest = (uint64_t)item.number;
    size_t digits = (size_t)max_of((form->word_bits + 3) / 4, (67 - __builtin_clzll(rest | 1)) / 4);
    text_add(out, "0x");
    for (char *place = text_extend(out, digits); digits; rest >>= 4) {
        place[--digits] = "0123456789abcdef"[rest & 15];
    }
}

void word_to_json(text *out, const value_form *form, value item) {
    text_add(out, "\"");
    word_write(out, form, item);
    text_add(out, "\"");
}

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

bool number_from_typed(const char *typed, const value_reader *reader, value *result) {
    return typed_number(typed, reader->type, &result->number, reader->error);
}

bool row_number(const char *token, int64_t *number, error_info *error) {
    char *end = NULL;
    double real = strtod(token, &end);
    const char *digits = token + (*token == '-' || *token == '+');
    /* 018 and 0x18 are what a dump of bytes holds, and its signs would be lost. */
    bool decimal = isdigit((unsigned char)digits[0]) &&
                   !(digits[0] == '0' && isalnum((unsigned char)digits[1]));
    bool whole = !*end && real > -0x1p53 && real < 0x1p53 && real == (double)(int64_t)real;
    *number = whole ? (int64_t)real : 0;
    return (decimal && whole) || FAIL(error,
                                      "'%.40s' is not a whole decimal number; write them like "
                                      "24,-24,0, or put hex: before bytes in two's complement",
                                      token);
}

bool integers_from_typed(const char *typed, const value_reader *reader, value *result) {
    char *rest = typed_row(typed, reader->pool, reader->error);
    if (!rest) {
        return false;
    }
    for (const char *token; (token = strsep(&rest, TYPED_SEPARATORS "|"));) {
        value item;
        if (*token &&
            !(row_number(token, &item.number, reader->error) && list_add(reader, result, item))) {
            return false;
        }
    }
    return true;
}
