/* Literals of VHDL, Verilog, Python and C; and plain groups of digits. */
#include "formats/held/held.h"

#include <ctype.h>
#include <stdlib.h>

void put_wide_word(uint8_t *bytes, size_t start, unsigned width, uint64_t word) {
    for (unsigned bit = 0; bit < width; bit++) {
        bits_put_word(bytes, start + bit, 1, (uint32_t)(word >> (width - 1 - bit) & 1));
    }
}

/* The next group, without its 0x or 0b. NULL at the end. */
static const char *next_group(const char **rest, unsigned digit_bits, size_t *size,
                              size_t *digits) {
    const char *group = *rest + strspn(*rest, TYPED_SEPARATORS);
    *rest = group + strcspn(group, TYPED_SEPARATORS);
    bool prefixed = *rest - group > 2 && group[0] == '0' &&
                    tolower((unsigned char)group[1]) == (digit_bits == 4 ? 'x' : 'b');
    group += prefixed ? 2 : 0;
    *size = (size_t)(*rest - group);
    while (prefixed && *size > 1 && strchr("uUlL", group[*size - 1])) {
        --*size;
    }
    *digits = 0;
    for (size_t i = 0; i < *size; i++) {
        *digits += group[i] != '_';
    }
    return *size ? group : NULL;
}

static bool measure_groups(held_job *job, const char *rest, word_spelling *spelling,
                           size_t *count) {
    size_t widest = 0;
    size_t size = 0;
    size_t digits = 0;
    unsigned digit_bits = spelling->digit_bits;
    for (const char *group; (group = next_group(&rest, digit_bits, &size, &digits)); ++*count) {
        if (!digits || strspn(group, digit_bits == 4 ? HEX_DIGITS "_" : "01_") < size) {
            return FAIL(job->error, "'%.*s' is not %s", size < 40 ? (int)size : 40, group,
                        digit_bits == 4 ? "hex" : "binary");
        }
        widest = digits * digit_bits > widest ? digits * digit_bits : widest;
    }
    if (spelling->word_bits && widest > spelling->word_bits) {
        return FAIL(job->error, "a word has more than the %u bits of its type",
                    spelling->word_bits);
    }
    /* In a list, printf's %x drops a word's leading zeros. */
    widest = spelling->last_may_be_short && digit_bits == 4 && *count > 1 ? 8 * bytes_for(widest)
                                                                          : widest;
    spelling->word_bits = spelling->word_bits ? spelling->word_bits : (unsigned)widest;
    return (*count || FAIL(job->error, "it holds no value; write [] for none at all")) &&
           ((uint64_t)*count * spelling->word_bits <= MAX_VALUE_BITS ||
            FAIL(job->error, "it has more bits than the limit of 2^26"));
}

bool read_words(held_job *job, const char *groups, word_spelling spelling, held *item) {
    size_t count = 0;
    if (!measure_groups(job, groups, &spelling, &count)) {
        return false;
    }
    unsigned digit_bits = spelling.digit_bits;
    uint8_t *bytes = bits_alloc(job->pool, count * spelling.word_bits);
    size_t place = 0;
    size_t size = 0;
    size_t digits = 0;
    for (const char *group; (group = next_group(&groups, digit_bits, &size, &digits));) {
        size_t width = digits * digit_bits;
        bool is_short = !--count && place && spelling.last_may_be_short;
        place += !is_short ? spelling.word_bits - width : digit_bits == 4 ? width % 8 : 0;
        for (size_t i = 0; i < size; i++) {
            if (group[i] != '_') {
                bits_put_word(bytes, place, digit_bits, (uint32_t)hex_digit_value(group[i]));
                place += digit_bits;
            }
        }
    }
    *item = (held){
        .form = HELD_WORDS, .bits = bits_view(bytes, place), .word_bits = spelling.word_bits};
    return true;
}

/* Each of the three below takes one literal off `*rest`, or leaves that as it is. */
typedef bool literal_reader(held_job *job, char **rest, bit_string *bits);

/* X"C0FF", B"1011", 12X"ABC" and '1'. */
static bool take_vhdl(held_job *job, char **rest, bit_string *bits) {
    char *start = *rest;
    if (start[0] == '\'' && (start[1] == '0' || start[1] == '1') && start[2] == '\'') {
        *rest += 3;
        *bits = bits_view((const uint8_t *)(start[1] == '1' ? "\x80" : ""), 1);
        return true;
    }
    int size = (int)strspn(start, DIGITS);
    char *base = start + size;
    if (!*base || !strchr("xXbB", *base) || base[1] != '"') {
        return true;
    }
    bool is_hex = tolower((unsigned char)*base) == 'x';
    int digits = (int)strspn(base + 2, is_hex ? HEX_DIGITS "_" : "01_");
    if (!digits || base[2 + digits] != '"') {
        return !is_hex || FAIL(job->error, "a VHDL literal here is like X\"C0FF\" or B\"1011\"");
    }
    *rest = base + digits + 3;
    return typed_bits(
        arena_printf(job->pool, "%.*s'%c%.*s", size, start, is_hex ? 'h' : 'b', digits, base + 2),
        job->pool, bits, job->error);
}

/* 8'hC0, 4'b1011, 8'd192, -8'sd24, and 'hc0 as %p prints it. */
static bool take_verilog(held_job *job, char **rest, bit_string *bits) {
    bool negative = **rest == '-';
    char *start = *rest + negative;
    int size = (int)strspn(start, DIGITS);
    if (start[size] != '\'') {
        return true;
    }
    char *base = start + size + 1 + (tolower((unsigned char)start[size + 1]) == 's');
    int kind = tolower((unsigned char)*base);
    int digits = kind ? (int)strspn(base + 1, kind == 'd' ? DIGITS : HEX_DIGITS "_") : 0;
    if (!digits || !strchr(negative ? "d" : "hbd", kind) || base[1 + digits] == '\'') {
        return true;
    }
    *rest = base + 1 + digits;
    if (kind != 'd') {
        bool is_short_byte = !size && kind == 'h' && digits == 1;
        return typed_bits(arena_printf(job->pool, "%.*s'%c%.*s", is_short_byte ? 1 : size,
                                       is_short_byte ? "8" : start, kind, digits, base + 1),
                          job->pool, bits, job->error);
    }
    unsigned long width = strtoul(start, NULL, 10);
    uint64_t number = strtoull(base + 1, NULL, 10);
    if (!width || width > 32 ||
        number > (negative ? 1U << (width - 1) : low_ones((unsigned)width))) {
        return FAIL(job->error, "a decimal literal needs a size, up to 32, that it fits: 8'd192");
    }
    uint8_t *bytes = bits_alloc(job->pool, width);
    put_wide_word(bytes, 0, (unsigned)width, negative ? -number : number);
    *bits = bits_view(bytes, width);
    return true;
}

/* Python's b'\xc0A', and C's "\xc0\xff". */
static bool take_bytes(held_job *job, char **rest, bit_string *bits) {
    char *place = *rest + (**rest == 'b');
    char quote = *place++;
    if ((quote != '\'' && quote != '"') || (**rest != 'b' && !starts_with(place, "\\x"))) {
        return true;
    }
    text bytes = {0};
    bool ok = true;
    for (; ok && *place && *place != quote; place++) {
        static const char escapes[] = "n\nr\rt\t\\\\''\"\"";
        const char *escape = *place == '\\' && place[1] ? strchr(escapes, place[1]) : NULL;
        char byte = *place;
        if (starts_with(place, "\\x") && isxdigit((unsigned char)place[2]) &&
            isxdigit((unsigned char)place[3])) {
            byte = (char)(hex_digit_value(place[2]) * 16 + hex_digit_value(place[3]));
            place += 3;
        } else if (escape) {
            byte = escape[(escape - escapes) % 2 == 0];
            place++;
        } else if (byte == '\\') {
            ok =
                FAIL(job->error, "'%.4s' is no escape that is read; write bytes like \\xc0", place);
        }
        text_add_bytes(&bytes, &byte, 1);
    }
    *bits = bits_view(arena_copy(job->pool, text_string(&bytes), bytes.size), 8 * bytes.size);
    text_free(&bytes);
    *rest = place + (*place != '\0');
    return ok && (*place || FAIL(job->error, "its closing quote is missing; is it cut short?"));
}

/* Past comments, too. */
static char *skip_gap(char *place, const char *separators) {
    for (;;) {
        place += strspn(place, separators);
        if (!starts_with(place, "--") && !starts_with(place, "//")) {
            return place;
        }
        place = strchrnul(place, '\n');
    }
}

/* Past "x =", "constant D : std_logic_vector(7 downto 0) :=" and an opening bracket. */
static char *skip_opening(char *start, char *closing, bool *is_array) {
    start = skip_gap(start, SPACES);
    char *equals = start + strcspn(start, "='\"");
    start = *equals == '=' ? skip_gap(equals + 1, SPACES) : start;
    start += starts_with(start, "bytearray(") ? strlen("bytearray") : 0;
    *is_array = *start != '{';
    start += starts_with(start, "'{");
    *closing = (char)(*start == '(' ? ')' : *start == '{' ? '}' : *start == '[' ? ']' : '\0');
    return start + (*closing != '\0');
}

static bool add_literal(held_job *job, text *joined, held *words, bit_string bits) {
    size_t count = words->bits.count;
    if (count + bits.count > MAX_VALUE_BITS) {
        return FAIL(job->error, "it has more bits than the limit of 2^26");
    }
    size_t more = bytes_for(count + bits.count) - joined->size;
    memset(text_extend(joined, more), 0, more);
    bits_copy((uint8_t *)joined->data, count, bits.bytes, 0, bits.count);
    words->bits.count += bits.count;
    words->word_bits = !count || words->word_bits == bits.count ? bits.count : 0;
    return true;
}

static bool read_literal_list(held_job *job, held *item, text *joined) {
    static literal_reader *const readers[] = {take_vhdl, take_verilog, take_bytes};
    char closing = '\0';
    bool is_array = false;
    char *rest = skip_gap(skip_opening(item->text, &closing, &is_array), SPACES);
    held words = {.form = HELD_WORDS};
    size_t count = 0;
    bool has_commas = false;
    for (char *before = NULL; rest != before; count += rest != before) {
        bit_string bits;
        const arena mark = *job->pool;
        before = rest;
        for (size_t i = 0; i < COUNT_OF(readers) && rest == before; i++) {
            if (!readers[i](job, &rest, &bits)) {
                return false;
            }
        }
        if (rest != before) {
            if (!add_literal(job, joined, &words, bits)) {
                return false;
            }
            rest = skip_gap(rest, SPACES);
            has_commas |= *rest == ',';
            rest = skip_gap(rest + (*rest == ',' || *rest == '&'), SPACES);
        }
        arena_rewind(job->pool, &mark);
    }
    if (!count || (closing && *rest != closing) ||
        *skip_gap(rest + (closing != '\0'), SPACES ";")) {
        return true;
    }
    is_array &= has_commas && count > 1;
    if (is_array && !words.word_bits) {
        return FAIL(job->error, "its literals differ in size, so their width is unknown; give each "
                                "its size, as in 16'h00c0");
    }
    words.order_open = is_array && words.word_bits > 8 && words.word_bits % 8 == 0;
    /* One long literal is a string of bytes, and no word. */
    words.word_bits = words.word_bits && (has_commas || job->said.order) ? words.word_bits : 8;
    words.bits.bytes = arena_copy(job->pool, text_string(joined), joined->size);
    *item = words;
    return true;
}

/* c0-ff-ee, as .NET and Windows tools print bytes. */
static bool has_dashes(const char *start) {
    size_t size = strspn(start, HEX_DIGITS "-");
    for (size_t i = 0; i < size; i++) {
        if ((start[i] == '-') != (i % 3 == 2)) {
            return false;
        }
    }
    return size > 2 && size % 3 == 2 && !*skip_spaces(start + size);
}

bool read_literals(held_job *job, held *item) {
    char *start = skip_spaces(item->text);
    if (has_dashes(start)) {
        for (char *dash = start; (dash = strchr(dash, '-'));) {
            *dash = ' ';
        }
        return read_words(job, start, (word_spelling){.digit_bits = 4}, item);
    }
    text joined = {0};
    bool ok = !strpbrk(start, "'\"") || read_literal_list(job, item, &joined);
    text_free(&joined);
    return ok;
}
