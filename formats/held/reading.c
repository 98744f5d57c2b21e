/* The words that may stand before a value, and say how to read it. */
#include "formats/held/held.h"

#include <math.h>
#include <stdlib.h>

static const struct {
    const char *name;
    reading says;
} WORDS[] = {
    {"hex", {.notation = AS_HEX}},
    {"bits", {.notation = AS_BITS}},
    {"decimal", {.notation = AS_DECIMAL}},
    {"text", {.notation = AS_TEXT}},
    {"raw", {.notation = AS_RAW}},
    {"int8", {.notation = AS_ELEMENTS, .element = {'i', 1, false}}},
    {"uint8", {.notation = AS_ELEMENTS, .element = {'u', 1, false}}},
    {"int16", {.notation = AS_ELEMENTS, .element = {'i', 2, false}}},
    {"int32", {.notation = AS_ELEMENTS, .element = {'i', 4, false}}},
    {"int64", {.notation = AS_ELEMENTS, .element = {'i', 8, false}}},
    {"float32", {.notation = AS_ELEMENTS, .element = {'f', 4, false}}},
    {"float64", {.notation = AS_ELEMENTS, .element = {'f', 8, false}}},
    {"little", {.order = LOW_BYTE_FIRST}},
    {"big", {.order = HIGH_BYTE_FIRST}},
    {"rows", {.layout = BY_ROWS}},
    {"columns", {.layout = BY_COLUMNS}},
    {"lsb", {.low_bit_first = true}},
    {"llr", {.is_scaled = true, .scale = 4}},
};

/* Whether the `size` letters before a colon are a reading. */
static bool parse_word(const char *word, size_t size, reading *says) {
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        if (strlen(WORDS[i].name) == size && starts_with(word, WORDS[i].name)) {
            *says = WORDS[i].says;
            return true;
        }
    }
    char *end = NULL;
    if (starts_with(word, "first") && strspn(word + 5, DIGITS)) {
        *says = (reading){.is_cut = true, .first = strtoul(word + 5, &end, 10)};
    } else if (starts_with(word, "scale")) {
        *says = (reading){.is_scaled = true, .scale = strtod(word + 5, &end)};
        end = isfinite(says->scale) && says->scale != 0 ? end : NULL;
    }
    return end == word + size;
}

bool reading_take(const char **typed, reading *said, error_info *error) {
    *said = (reading){0};
    for (reading more; said->notation != AS_TEXT;) {
        size_t size = strspn(*typed, NAME_LETTERS "+-.");
        if ((*typed)[size] != ':' || !parse_word(*typed, size, &more)) {
            break;
        }
        if ((more.notation && said->notation) || (more.order && said->order) ||
            (more.layout && said->layout) || (more.is_cut && said->is_cut) ||
            (more.is_scaled && said->is_scaled)) {
            return FAIL(error, "%.*s: goes against a reading before it; give one of the two",
                        (int)size, *typed);
        }
        said->element = more.notation ? more.element : said->element;
        said->notation = more.notation ? more.notation : said->notation;
        said->order = more.order ? more.order : said->order;
        said->layout = more.layout ? more.layout : said->layout;
        said->first = more.is_cut ? more.first : said->first;
        said->scale = more.is_scaled ? more.scale : said->scale;
        said->low_bit_first |= more.low_bit_first;
        said->is_cut |= more.is_cut;
        said->is_scaled |= more.is_scaled;
        *typed += size + 1;
    }
    return true;
}
