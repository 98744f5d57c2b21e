#include "audit/polynomial.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

polynomial polynomial_without_shift(polynomial generator) {
    unsigned shift = (unsigned)__builtin_ctzll(generator.terms);
    return (polynomial){generator.width - shift, generator.terms >> shift};
}

bool polynomial_check_measurable(polynomial generator, error_info *error) {
    if (generator.width > MAX_STRENGTH_WIDTH) {
        return FAIL(error, "the CRC has %u bits, but strength is computed only for up to %d",
                    generator.width, MAX_STRENGTH_WIDTH);
    }
    return generator.terms ||
           FAIL(error, "D^%u alone is no CRC, as its parity is always 0; give the lower terms too",
                generator.width);
}

void polynomial_write(text *out, polynomial generator) {
    for (int power = (int)generator.width; power >= 0; power--) {
        bool top = power == (int)generator.width;
        if (top || generator.terms >> power & 1) {
            text_add(out, top ? "" : " + ");
            if (power > 1) {
                text_printf(out, "D^%d", power);
            } else {
                text_add(out, power ? "D" : "1");
            }
        }
    }
}

void polynomial_write_name(text *out, polynomial generator) {
    for (size_t i = 0; i < CRC_CODE_COUNT; i++) {
        if (polynomial_equal(crc_definition_of(&CRC_CODES[i]).generator, generator)) {
            text_add(out, CRC_CODES[i].title);
            return;
        }
    }
    polynomial_write(out, generator);
}

bool wide_word_parse(const char *typed, uint64_t *word) {
    if (strncasecmp(typed, "0x", 2) != 0 || !typed[2]) {
        return false;
    }
    *word = 0;
    for (const char *digit = typed + 2; *digit; digit++) {
        int nibble = hex_digit_value(*digit);
        if (nibble < 0 || *word >> 60) {
            return false;
        }
        *word = *word << 4 | (unsigned)nibble;
    }
    return true;
}

short_text wide_word_text(uint64_t word, unsigned width) {
    short_text shown;
    snprintf(shown.text, sizeof shown.text, "0x%0*" PRIX64, (int)(width % 128 + 3) / 4, word);
    return shown;
}

crc_definition crc_definition_of(const crc_code *code) {
    return (crc_definition){.generator = {code->width, code->polynomial},
                            .preset = code->preset,
                            .final_xor = code->final_xor};
}

/* "24a", and also "CRC24A", "crc.24a" and "wimax.fec_crc". */
static const crc_code *find_named(const char *typed) {
    static const char *const forms[][2] = {
        {"", ""}, {"crc", ""}, {"crc.", ""}, {"crc-", ""}, {"wimax.", "_crc"}};
    for (size_t i = 0; i < CRC_CODE_COUNT; i++) {
        for (size_t form = 0; form < COUNT_OF(forms); form++) {
            char name[32];
            snprintf(name, sizeof name, "%s%s%s", forms[form][0], CRC_CODES[i].name,
                     forms[form][1]);
            if (strcasecmp(name, typed) == 0) {
                return &CRC_CODES[i];
            }
        }
    }
    return NULL;
}

/* The power of "D^5", "x5", "D" or "1", moving behind it; else -1. */
static long take_term(const char **cursor) {
    const char *at = *cursor + strspn(*cursor, " ");
    long power = -1;
    if (*at == '1') {
        power = 0;
        at++;
    } else if (*at && strchr("DdXx", *at)) {
        bool raised = *++at == '^';
        power = raised ? -1 : 1;
        if (isdigit((unsigned char)at[raised])) {
            char *end = NULL;
            power = strtol(at + raised, &end, 10);
            at = end;
        }
    }
    *cursor = at + strspn(at, " ");
    return power;
}

static bool parse_terms(const char *typed, polynomial *generator, error_info *error) {
    bool present[MAX_CRC_WIDTH + 1] = {false};
    *generator = (polynomial){0};
    const char *cursor = typed;
    do {
        long power = take_term(&cursor);
        if (power < 0 || (*cursor && *cursor != '+')) {
            return FAIL(error,
                        "'%.80s' is no CRC; give a name (24a, 24b, 24c, 16, 12, 11, 8, 6, burst, "
                        "fec), terms such as D^16+D^12+D^5+1, or hex such as 0x1021 with its width",
                        typed);
        }
        if (power > MAX_CRC_WIDTH || present[power]) {
            return FAIL(error, "in '%.80s', give each power once, and none above %d", typed,
                        MAX_CRC_WIDTH);
        }
        present[power] = true;
        generator->width = power > (long)generator->width ? (unsigned)power : generator->width;
    } while (*cursor++);
    for (unsigned power = 0; power < generator->width; power++) {
        generator->terms |= (uint64_t)present[power] << power;
    }
    return generator->width ||
           FAIL(error, "the polynomial 1 gives no parity; it needs a term in D");
}

/* 0x1021 may be D^16 + D^12 + D^5 + 1 or D^12 + D^5 + 1, so the width is never guessed. */
static bool take_hex(uint64_t word, unsigned width, polynomial *generator, error_info *error) {
    if (!width) {
        return FAIL(error,
                    "0x%" PRIX64 " does not tell whether it holds the top term; give the CRC's "
                    "width too, or write its terms, such as D^16+D^12+D^5+1",
                    word);
    }
    *generator = (polynomial){width, word & wide_ones(width)};
    return word >> (width - 1) <= 3 ||
           FAIL(error, "0x%" PRIX64 " has terms above D^%u; correct it or its width", word, width);
}

bool crc_definition_parse(const char *typed, unsigned width, crc_definition *crc,
                          error_info *error) {
    const crc_code *named = find_named(typed);
    *crc = named ? crc_definition_of(named) : (crc_definition){0};
    uint64_t word = 0;
    if (wide_word_parse(typed, &word)) {
        return take_hex(word, width, &crc->generator, error);
    }
    if (!named && !parse_terms(typed, &crc->generator, error)) {
        return false;
    }
    return !width || width == crc->generator.width ||
           FAIL(error, "'%.80s' has %u bits, not %u; leave the width out", typed,
                crc->generator.width, width);
}

uint64_t crc_definition_compute(const crc_definition *crc, bit_string data) {
    unsigned top = crc->generator.width - 1;
    uint64_t state = crc->preset;
    for (size_t i = 0; i < data.count; i++) {
        uint64_t bit = bit_at(data.bytes, crc->reflect_in ? i ^ 7 : i);
        state = polynomial_step(crc->generator, state ^ bit << top);
    }
    uint64_t reflected = 0;
    for (unsigned i = 0; i <= top; i++) {
        reflected |= (state >> i & 1) << (top - i);
    }
    return (crc->reflect_out ? reflected : state) ^ crc->final_xor;
}
