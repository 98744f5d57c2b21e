/* The many ways to type a bit string. */
#include "formats/typed.h"

#include <ctype.h>
#include <stdlib.h>

#define SPACES " \t\r\n"
#define SEPARATORS TYPED_SEPARATORS

typedef struct {
    const char *start;
    size_t size;
} token;

/* What the tokens are, taken together. */
typedef struct {
    char *body;
    bool bracketed;
    bool declared_wide; /* as uint16_t, say */
    size_t count;
    size_t single_bits; /* 0, 1, -1, NaN */
    size_t hex_prefixed, binary_prefixed;
    size_t binary, decimal; /* without a prefix, and made of such digits alone */
    size_t odd, longer_than_byte;
    bool uneven;     /* the groups of a line differ in size, a shorter last one apart */
    bool empty_cell; /* before a comma */
    token first, stranger;
} survey;

typedef struct {
    uint8_t *bytes;
    size_t count;
} bit_writer;

static bool next_token(const char **rest, token *found) {
    *rest += strspn(*rest, SEPARATORS);
    *found = (token){*rest, strcspn(*rest, SEPARATORS)};
    *rest += found->size;
    return found->size > 0;
}

static bool made_of(token word, const char *letters) {
    for (size_t i = 0; i < word.size; i++) {
        if (!strchr(letters, word.start[i])) {
            return false;
        }
    }
    return true;
}

static bool is_hex(token word) {
    return made_of(word, "0123456789abcdefABCDEF_");
}

static bool has_prefix(token word, char letter) {
    return word.size >= 2 && word.start[0] == '0' &&
           tolower((unsigned char)word.start[1]) == letter;
}

static token after(token word, size_t skipped) {
    return (token){word.start + skipped, word.size - skipped};
}

/* 0 or 1, with a filler as 0; else -1. */
static int single_bit(token word) {
    const char *point = memchr(word.start, '.', word.size);
    if (point) { /* 1. and 1.000e+00, as NumPy prints and saves them */
        token rest = after(word, (size_t)(point - word.start) + 1);
        rest = after(rest, strspn(rest.start, "0"));
        if (!rest.size || (rest.size == 4 && strncasecmp(rest.start, "e+00", 4) == 0)) {
            word.size = (size_t)(point - word.start);
        }
    }
    if (word.size == 1 && made_of(word, "01")) {
        return word.start[0] - '0';
    }
    bool filler = (word.size == 2 && memcmp(word.start, "-1", 2) == 0) ||
                  (word.size == 3 && strncasecmp(word.start, "nan", 3) == 0);
    return filler ? 0 : -1;
}

static size_t count_of(token word, char letter) {
    size_t count = 0;
    for (size_t i = 0; i < word.size; i++) {
        count += word.start[i] == letter;
    }
    return count;
}

static size_t digit_count(token word) {
    return word.size - count_of(word, '_');
}

static void put_digits(bit_writer *out, token word, unsigned width) {
    for (size_t i = 0; i < word.size; i++) {
        if (word.start[i] != '_') {
            bits_put_word(out->bytes, out->count, width, (uint32_t)hex_digit_value(word.start[i]));
            out->count += width;
        }
    }
}

static void trim_end(char *typed, const char *letters) {
    for (size_t size = strlen(typed); size && strchr(letters, typed[size - 1]);) {
        typed[--size] = '\0';
    }
}

/* A spreadsheet's #N/A or #REF! stands for a value, and opens no comment. */
static bool is_cell_error(const char *place) {
    size_t size = 1 + strspn(place + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(place, "#N/A", 4) == 0 || (size > 1 && place[size] && strchr("!?", place[size]));
}

void typed_blank_comments(char *typed) {
    for (char *place = typed; *place; place++) {
        bool to_line_end = (*place == '#' && !is_cell_error(place)) || *place == '%' ||
                           strncmp(place, "//", 2) == 0;
        const char *end = to_line_end                    ? strchrnul(place, '\n')
                          : strncmp(place, "/*", 2) == 0 ? strstr(place + 2, "*/")
                                                         : place;
        if (!end) {
            return;
        }
        memset(place, ' ', (size_t)(end - place) + (end > place && !to_line_end ? 2 : 0));
    }
}

/* What follows "x =" or "uint8_t x[] =". */
static char *skip_declaration(char *typed, survey *found) {
    typed += strspn(typed, SPACES);
    char *equals = strchr(typed, '=');
    if (!equals || !(isalpha((unsigned char)*typed) || *typed == '_' || *typed == '$')) {
        return typed;
    }
    *equals = '\0';
    found->declared_wide = strstr(typed, "16_t") || strstr(typed, "32_t") || strstr(typed, "64_t");
    return equals + 1 + strspn(equals + 1, SPACES);
}

/* Takes off what a programming language, or a copy from a document, puts around the values. */
static bool unwrap(char *typed, survey *found, error_info *error) {
    for (char *no_break = typed; (no_break = strchr(no_break, '\xc2')); no_break++) {
        if (no_break[1] == '\xa0') {
            memset(no_break, ' ', 2);
        }
    }
    bool blank = !typed[strspn(typed, SPACES)];
    typed_blank_comments(typed);
    char *body = skip_declaration(typed, found);
    if (!blank && !body[strspn(body, SEPARATORS)]) {
        return FAIL(error, "it holds no value; write hex or bits, or [] for no bits at all");
    }
    trim_end(body, SPACES ";");
    static const char pairs[] = "[]{}()\"\"''";
    const char *pair = *body ? strchr(pairs, *body) : NULL;
    bool verilog = *body == '\'' && !strchr(body + 1, '\'');
    if (pair && (pair - pairs) % 2 == 0 && !verilog) {
        found->bracketed = pair[0] != pair[1];
        trim_end(body, found->bracketed ? ".'" : ""); /* a transpose */
        size_t size = strlen(body);
        if (size < 2 || body[size - 1] != pair[1]) {
            return FAIL(error, "it opens with %c but does not close with %c; is it cut short?",
                        pair[0], pair[1]);
        }
        body[size - 1] = '\0';
        body++;
    }
    found->body = body;
    return !(strstr(body, "...") || strstr(body, "\xe2\x80\xa6")) ||
           FAIL(error, "it is cut short at '...'; give all of the data, from a file if it is long");
}

static void survey_layout(survey *found) {
    token opening = {0}; /* of the line */
    token before = {0};
    for (const char *rest = found->body;;) {
        token gap = {rest, strspn(rest, SEPARATORS)};
        token word;
        if (!next_token(&rest, &word)) {
            return;
        }
        if (!opening.size || count_of(gap, '\n')) {
            opening = word;
            const char *line = word.start;
            while (line > gap.start && line[-1] != '\n') {
                line--;
            }
            found->empty_cell |= count_of((token){line, (size_t)(word.start - line)}, ',') > 0;
        } else {
            found->uneven |= word.size > opening.size || before.size != opening.size;
            found->empty_cell |= count_of(gap, ',') > 1;
        }
        before = word;
    }
}

static void take_survey(survey *found) {
    survey_layout(found);
    token word;
    for (const char *rest = found->body; next_token(&rest, &word); found->count++) {
        bool hex_prefix = has_prefix(word, 'x');
        bool binary_prefix =
            has_prefix(word, 'b') && digit_count(word) > 2 && made_of(after(word, 2), "01_");
        token digits = after(word, hex_prefix ? 2 : 0);
        found->first = found->count ? found->first : word;
        found->single_bits += single_bit(word) >= 0;
        found->hex_prefixed += hex_prefix;
        found->binary_prefixed += binary_prefix;
        found->binary += made_of(word, "01_");
        found->decimal += made_of(word, "0123456789");
        found->odd += digit_count(digits) % 2;
        found->longer_than_byte += digit_count(digits) > 2;
        if (!found->stranger.size && (!is_hex(digits) || (!digit_count(digits) && digits.size))) {
            found->stranger = word;
        }
    }
}

/* N'h... and N'b...: a number, so right-aligned in its N bits. */
static bool read_verilog(token word, arena *pool, bit_writer *out, error_info *error) {
    const char *quote = memchr(word.start, '\'', word.size);
    token size = {word.start, (size_t)(quote - word.start)};
    int kind = size.size + 2 < word.size ? tolower((unsigned char)quote[1]) : 0;
    token digits = kind ? after(word, size.size + 2) : word;
    if (!made_of(size, "0123456789") || size.size > 8 ||
        !(kind == 'h' ? is_hex(digits) : kind == 'b' && made_of(digits, "01_"))) {
        return FAIL(error, "a Verilog literal here is like 32'h1234ABCD or 4'b1011");
    }
    put_digits(out, digits, kind == 'h' ? 4 : 1);
    size_t count = size.size ? strtoul(size.start, NULL, 10) : out->count;
    size_t kept = count < out->count ? count : out->count;
    if (!bits_all_zero(bits_view(out->bytes, out->count - kept))) {
        return FAIL(error, "the value does not fit in its %zu bits", count);
    }
    uint8_t *bytes = bits_alloc(pool, count);
    bits_copy(bytes, count - kept, out->bytes, out->count - kept, kept);
    *out = (bit_writer){bytes, count};
    return true;
}

static bool refuse_both_ways(const survey *found, error_info *error) {
    enum { SHOWN_DIGITS = 64 };
    char digits[SHOWN_DIGITS + 4] = "";
    size_t count = 0;
    for (const char *letter = found->body; *letter; letter++) {
        if (isdigit((unsigned char)*letter) && count++ < SHOWN_DIGITS) {
            digits[count - 1] = *letter;
        }
    }
    const char *more = count > SHOWN_DIGITS ? "..." : "";
    return FAIL(error,
                "it could be bits or hex; write 0b%s%s for %zu bit%s, or 0x%s%s for %zu bits",
                digits, more, count, plural((int64_t)count), digits, more, 4 * count);
}

static bool is_even_list(const survey *found) {
    token word;
    for (const char *rest = found->body; next_token(&rest, &word);) {
        if (word.size != found->first.size) {
            return false;
        }
    }
    return true;
}

static bool has_wide_words(const survey *found, bool is_list) {
    return found->declared_wide || (found->longer_than_byte && (found->hex_prefixed || is_list));
}

static bool is_one_number(const survey *found) {
    bool in_lines = !found->bracketed && !strpbrk(found->body, ",;:");
    return found->count == 1 || (in_lines && found->hex_prefixed == 1 &&
                                 has_prefix(found->first, 'x') && strchr(found->body, '\n'));
}

bool typed_is_word_list(const char *typed, arena *pool) {
    survey found = {0};
    error_info unused;
    if (!unwrap(arena_copy(pool, typed, strlen(typed) + 1), &found, &unused)) {
        return false;
    }
    take_survey(&found);
    bool is_list = found.bracketed || strpbrk(found.body, ",;");
    bool is_hex = found.hex_prefixed == found.count ||
                  (!found.hex_prefixed && !found.binary_prefixed && found.decimal < found.count);
    return is_hex && found.count && !found.stranger.size && !is_one_number(&found) &&
           has_wide_words(&found, is_list);
}

/* Several groups of hex, each of which could be read by itself. */
static bool check_hex_groups(const survey *found, bool is_list, error_info *error) {
    if (has_wide_words(found, is_list)) {
        return FAIL(error,
                    "it is a list of words, of mixed size or wider than a byte, so the byte order "
                    "is unknown; write single bytes, or one hex number, in the order of sending");
    }
    if (found->hex_prefixed == found->count) {
        return true;
    }
    if (found->hex_prefixed || found->odd) {
        return FAIL(error,
                    "its parts are not all hex bytes, nor all bits; write two hex digits for each "
                    "byte, all with 0x or all without");
    }
    return !(found->uneven || (found->longer_than_byte && strstr(found->body, ": "))) ||
           FAIL(error, "it looks like a dump with offsets, or has groups of mixed size; give the "
                       "bytes alone, as xxd -p writes them");
}

/* MATLAB would send [1 0; 1 1] by columns, and a reader by rows. */
static bool is_matrix(const survey *found) {
    const char *row_end = found->bracketed ? strchr(found->body, ';') : NULL;
    const char *rest = found->body;
    token word;
    return row_end && row_end[strspn(row_end, SEPARATORS)] && next_token(&rest, &word) &&
           next_token(&rest, &word) && word.start < row_end;
}

/* The bits in a digit: 1 or 4; else 0, with the error. */
static unsigned choose_reading(const survey *found, error_info *error) {
    bool is_list = found->bracketed || strpbrk(found->body, ",;");
    if (found->binary_prefixed && has_prefix(found->first, 'b') &&
        found->binary_prefixed + found->binary == found->count) {
        return !is_list || found->count == 1 || is_even_list(found) ||
               FAIL(error, "its binary numbers differ in length, so their width is unknown; write "
                           "one number, like 0b1011");
    }
    if (found->stranger.size) {
        return FAIL(error,
                    "'%.*s' is neither hex nor a bit; write 0x1234abcd, 0xbd10/13, 0b1011 or [1 0 "
                    "1 1], or put text: before characters",
                    found->stranger.size < 40 ? (int)found->stranger.size : 40,
                    found->stranger.start);
    }
    if (found->binary == found->count) {
        return refuse_both_ways(found, error);
    }
    if (found->count == 1 && has_prefix(found->first, 'b')) {
        return FAIL(error, "it starts with 0b but does not go on with 0 and 1 alone; put 0x before "
                           "hex");
    }
    if (is_list && found->decimal == found->count) {
        return FAIL(error, "the numbers could be decimal or hex; put decimal: or hex: before it");
    }
    return is_one_number(found) || check_hex_groups(found, is_list, error) ? 4 : 0;
}

static bool check_row(const survey *found, error_info *error) {
    if (found->empty_cell) {
        return FAIL(error, "a value is missing before a comma; fill it in, or remove a comma");
    }
    return !is_matrix(found) ||
           FAIL(error, "it is a matrix, so the order is unknown; put rows: before it to read it as "
                       "NumPy does, or columns: as MATLAB does");
}

static bool read_tokens(const survey *found, arena *pool, bit_writer *out, error_info *error) {
    if (found->count == 1 && memchr(found->first.start, '\'', found->first.size)) {
        return read_verilog(found->first, pool, out, error);
    }
    if (!check_row(found, error)) {
        return false;
    }
    bool bit_list = found->single_bits == found->count && (found->count != 1 || found->bracketed);
    unsigned width = bit_list ? 1 : choose_reading(found, error);
    bool byte_list = found->hex_prefixed == found->count &&
                     (found->bracketed || found->count > 1 || strchr(found->body, ','));
    token word;
    for (const char *rest = found->body; width && next_token(&rest, &word);) {
        if (bit_list) {
            bits_put_word(out->bytes, out->count++, 1, (uint32_t)single_bit(word));
            continue;
        }
        word = after(word, has_prefix(word, width == 4 ? 'x' : 'b') ? 2 : 0);
        if (byte_list && !word.size) {
            return FAIL(error, "a 0x has no digits; is the list cut short?");
        }
        out->count += byte_list && digit_count(word) == 1 ? 4 : 0; /* 0x5 among bytes is 0x05 */
        put_digits(out, word, width);
    }
    return width != 0;
}

bool typed_bits(const char *typed, arena *pool, bit_string *bits, error_info *error) {
    survey found = {0};
    size_t size = strlen(typed);
    if (!unwrap(arena_copy(pool, typed, size + 1), &found, error)) {
        return false;
    }
    char *length = strchr(found.body, '/');
    if (length) {
        *length = '\0';
    }
    take_survey(&found);
    bit_writer out = {bits_alloc(pool, 4 * size), 0};
    if (!read_tokens(&found, pool, &out, error)) {
        return false;
    }
    if (out.count > MAX_VALUE_BITS) {
        return FAIL(error, "it has %zu bits; the limit is 2^26", out.count);
    }
    int64_t wanted = -1;
    if (length && !typed_number(length + 1, FIELD_INTEGER, &wanted, error)) {
        return FAIL_AT(error, "the length behind '/'");
    }
    if (wanted > (int64_t)out.count) {
        return FAIL(error, "the length behind '/' is more than the %zu bits before it", out.count);
    }
    *bits = bits_view(out.bytes, length ? (size_t)wanted : out.count);
    return true;
}

char *typed_row(const char *typed, arena *pool, error_info *error) {
    survey found = {0};
    if (!unwrap(arena_copy(pool, typed, strlen(typed) + 1), &found, error)) {
        return NULL;
    }
    survey_layout(&found);
    if (strchr(found.body, ':')) {
        error_set(error, "it has a colon, as a range or a dump has; write each number out");
        return NULL;
    }
    return check_row(&found, error) ? found.body : NULL;
}

void typed_write_bits(text *out, bit_string bits) {
    text_add(out, "0x");
    text_add_hex(out, bits);
    if (bits.count % 8 || !bits.count) {
        text_printf(out, "/%u", bits.count);
    }
}
