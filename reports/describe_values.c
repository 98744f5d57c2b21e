/* The values of one failure: its inputs, and expected against got with the differences marked. */
#include "operations/value.h"
#include "reports/describe.h"

enum {
    SHOWN_DIGITS = 48,
    MAX_BLOCKS_SHOWN = 3,
    MAX_RUNS_SHOWN = 8,
    MAX_FILLER_RANGES = 256,
    ABRIDGED_ITEMS = 8,
    SOFT_COLUMN = 5,
    SOFT_SHOWN = 10,
};

#define SOFT_LETTERS " -0123456789"

/* A string, as far as the report holds it. `bits` counts the values of a soft one. */
typedef struct {
    const char *digits;
    size_t known;
    int64_t bits;
    const json_t *fillers;
} hex_view;

static bool is_soft(const json_t *item) {
    return json_object_get(item, "soft") != NULL;
}

static hex_view view_of(const json_t *item) {
    const char *digits = json_text_at(item, json_object_get(item, "hex") ? "hex" : "head");
    return (hex_view){digits, strspn(digits, "0123456789abcdefABCDEF"),
                      count_at(item, is_soft(item) ? "soft" : "bits"),
                      json_object_get(item, "null")};
}

static bool is_filler(const hex_view *view, int64_t bit) {
    for (size_t i = 0; i < json_array_size(view->fillers) && i < MAX_FILLER_RANGES; i++) {
        const json_t *range = json_array_get(view->fillers, i);
        int64_t start = count_of(json_array_get(range, 0));
        if (bit >= start && bit < start + count_of(json_array_get(range, 1))) {
            return true;
        }
    }
    return false;
}

/* Fillers and spare bits are not compared, so they are not marked. */
static bool digit_differs(const hex_view *expected, const hex_view *got, size_t digit) {
    if (digit >= expected->known || digit >= got->known) {
        return digit < got->known && (int64_t)digit * 4 >= expected->bits &&
               (int64_t)digit * 4 < got->bits;
    }
    int change = hex_digit_value(expected->digits[digit]) ^ hex_digit_value(got->digits[digit]);
    for (int i = 0; i < 4; i++) {
        int64_t bit = (int64_t)digit * 4 + i;
        if (change & (8 >> i) && bit < got->bits && !is_filler(expected, bit)) {
            return true;
        }
    }
    return false;
}

static char *blank_marks(page *sheet, const char *item) {
    return PAGE_PRINTF(sheet, "%*s", (int)strlen(item), "");
}

static const char *hex_phrase(page *sheet, const hex_view *view, size_t from) {
    size_t start = from < view->known ? from : view->known;
    size_t count = view->known - start < SHOWN_DIGITS ? view->known - start : SHOWN_DIGITS;
    bool more = (int64_t)(start + count) * 4 < view->bits;
    const char *size = PAGE_PRINTF(
        sheet, "(%s bit%s%s)", grouped(view->bits).text, plural(view->bits),
        start ? PAGE_PRINTF(sheet, ", from bit %s", grouped((int64_t)start * 4).text) : "");
    return page_join(sheet,
                     PAGE_PRINTF(sheet, "%s%.*s%s", start ? "..." : "", (int)count,
                                 view->digits + start, more ? "..." : ""),
                     " ", size);
}

static int soft_at(const hex_view *view, size_t position) {
    return (int8_t)(hex_digit_value(view->digits[2 * position]) << 4 |
                    hex_digit_value(view->digits[2 * position + 1]));
}

/* In columns, with a dash where `expected` has a filler. */
static const char *soft_phrase(page *sheet, const hex_view *view, const hex_view *expected,
                               size_t from) {
    const char *phrase = "";
    size_t end = from;
    for (; end < from + SOFT_SHOWN && end < view->known / 2; end++) {
        phrase = is_filler(expected, (int64_t)end)
                     ? PAGE_PRINTF(sheet, "%s%*s", phrase, SOFT_COLUMN, "-")
                     : PAGE_PRINTF(sheet, "%s%*d", phrase, SOFT_COLUMN, soft_at(view, end));
    }
    return page_join(
        sheet, PAGE_PRINTF(sheet, "%s%s", phrase, (int64_t)end < view->bits ? " ..." : ""), " ",
        PAGE_PRINTF(sheet, "(%s value%s%s)", grouped(view->bits).text, plural(view->bits),
                    from ? PAGE_PRINTF(sheet, ", from %s", grouped((int64_t)from).text) : ""));
}

static bool holds_integers(const json_t *list) {
    return json_is_integer(json_array_get(list, 0));
}

static const char *item_name(const json_t *list) {
    return FIELD_TYPES[holds_integers(list)               ? FIELD_INTEGERS
                       : is_soft(json_array_get(list, 0)) ? FIELD_SOFT_LIST
                                                          : FIELD_BLOCKS]
        .item_name;
}

static const char *integers_phrase(page *sheet, const json_t *list) {
    const char *phrase = "";
    for (size_t i = 0; i < json_array_size(list) && i < ABRIDGED_ITEMS; i++) {
        phrase = page_join(
            sheet, phrase, ",",
            PAGE_PRINTF(sheet, "%lld", (long long)json_integer_value(json_array_get(list, i))));
    }
    return json_array_size(list) > ABRIDGED_ITEMS ? page_join(sheet, phrase, ",", "...") : phrase;
}

static const char *value_phrase(page *sheet, const json_t *item) {
    if (json_is_object(item)) {
        hex_view view = view_of(item);
        return is_soft(item) ? soft_phrase(sheet, &view, &view, 0) : hex_phrase(sheet, &view, 0);
    }
    if (holds_integers(item)) {
        return integers_phrase(sheet, item);
    }
    if (json_is_array(item)) {
        size_t count = json_array_size(item);
        return PAGE_PRINTF(sheet, "%zu %s%s", count, item_name(item), plural((int64_t)count));
    }
    if (json_is_boolean(item)) {
        return json_is_true(item) ? "true" : "false";
    }
    if (json_is_integer(item)) {
        return PAGE_PRINTF(sheet, "%lld", (long long)json_integer_value(item));
    }
    return json_is_string(item) ? page_text(sheet, item, 64) : "(none)";
}

typedef struct {
    page *sheet;
    listing block;
    const json_t *failure;
    const json_t *difference;
} comparison;

static void add_line(comparison *work, const char *side, const char *name, const char *item,
                     const char *marks) {
    listing_add(&work->block, PAGE_PRINTF(work->sheet, "%-8s %s", side, name), item, marks);
}

/* An abridged list ends at 8 items, whatever its length was. */
static const char *list_phrase(comparison *work, const json_t *list) {
    bool cut = json_is_true(json_object_get(work->failure, "abridged")) &&
               json_array_size(list) == ABRIDGED_ITEMS;
    return cut ? PAGE_PRINTF(work->sheet, "%d %ss or more", ABRIDGED_ITEMS, item_name(list))
               : value_phrase(work->sheet, list);
}

static void add_value(comparison *work, const char *side, const char *name, const json_t *item) {
    add_line(work, side, name, list_phrase(work, item), NULL);
    for (size_t i = 0; !holds_integers(item) && i < json_array_size(item) && i < MAX_BLOCKS_SHOWN;
         i++) {
        add_line(work, side, PAGE_PRINTF(work->sheet, "%s[%zu]", name, i),
                 value_phrase(work->sheet, json_array_get(item, i)), NULL);
    }
}

/* Nothing before `first_digit` differs, though an abridged value may not say where its fillers
 * are. */
static void compare_bits(comparison *work, const char *name, const json_t *wanted,
                         const json_t *given, size_t first_digit) {
    hex_view expected = view_of(wanted);
    hex_view got = view_of(given);
    while (first_digit < got.known && !digit_differs(&expected, &got, first_digit)) {
        first_digit++;
    }
    size_t from = 0;
    if (first_digit < got.known && first_digit >= SHOWN_DIGITS - 4 && got.known > SHOWN_DIGITS) {
        from = (first_digit - SHOWN_DIGITS / 2) & ~(size_t)1;
    }
    const char *shown = hex_phrase(work->sheet, &got, from);
    char *marks = blank_marks(work->sheet, shown);
    for (size_t digit = first_digit; digit < got.known && digit < from + SHOWN_DIGITS; digit++) {
        marks[digit - from + (from ? 3 : 0)] = digit_differs(&expected, &got, digit) ? '^' : ' ';
    }
    if (expected.bits != got.bits) {
        memset(marks + strcspn(shown, "(") + 1, '^', strlen(grouped(got.bits).text));
    }
    add_line(work, "expected", name, hex_phrase(work->sheet, &expected, from), NULL);
    add_line(work, "got", name, shown, marks);
}

/* Marks each column in which two rows of soft values differ, as far as the values of both go. */
static void compare_columns(comparison *work, const char *name, const char *expected,
                            const char *got) {
    char *marks = blank_marks(work->sheet, got);
    for (size_t at = 0; at + SOFT_COLUMN <= strspn(got, SOFT_LETTERS); at += SOFT_COLUMN) {
        if (at + SOFT_COLUMN > strspn(expected, SOFT_LETTERS) ||
            memcmp(expected + at, got + at, SOFT_COLUMN) != 0) {
            size_t blanks = strspn(got + at, " ");
            memset(marks + at + blanks, '^', blanks < SOFT_COLUMN ? SOFT_COLUMN - blanks : 0);
        }
    }
    add_line(work, "expected", name, expected, NULL);
    add_line(work, "got", name, got, marks);
}

/* An abridged value does not say where its fillers are, so only a whole one is marked. */
static void compare_soft(comparison *work, const char *name, const json_t *wanted,
                         const json_t *given) {
    hex_view expected = view_of(wanted);
    hex_view got = view_of(given);
    size_t common = (expected.known < got.known ? expected.known : got.known) / 2;
    if (!json_object_get(wanted, "hex")) {
        add_line(work, "expected", name, value_phrase(work->sheet, wanted), NULL);
        add_line(work, "got", name, value_phrase(work->sheet, given), NULL);
        return;
    }
    size_t first = 0;
    while (first < common && (soft_at(&expected, first) == soft_at(&got, first) ||
                              is_filler(&expected, (int64_t)first))) {
        first++;
    }
    size_t from = first < common && first >= SOFT_SHOWN ? first - 2 : 0;
    compare_columns(work, name, soft_phrase(work->sheet, &expected, &expected, from),
                    soft_phrase(work->sheet, &got, &expected, from));
}

/* Words of one width are marked by the digit, all else as a whole. */
static void compare_phrases(comparison *work, const char *name, const char *expected,
                            const char *got) {
    bool by_digit = strlen(expected) == strlen(got) && strncmp(got, "0x", 2) == 0;
    bool differs = strcmp(expected, got) != 0;
    char *marks = blank_marks(work->sheet, got);
    for (size_t i = 0; got[i]; i++) {
        marks[i] = (by_digit ? expected[i] != got[i] : differs) ? '^' : ' ';
    }
    add_line(work, "expected", name, expected, NULL);
    add_line(work, "got", name, got, marks);
}

static void compare_field(comparison *work, const char *name, const json_t *expected,
                          const json_t *got, bool differs_first) {
    size_t first_digit = differs_first ? (size_t)count_at(work->difference, "bit") / 4 : 0;
    if (json_is_array(expected) && json_is_array(got)) {
        if (json_array_size(expected) != json_array_size(got) || !differs_first) {
            compare_phrases(work, name, list_phrase(work, expected), list_phrase(work, got));
        }
        size_t block = differs_first ? (size_t)count_at(work->difference, "block") : 0;
        expected = json_array_get(expected, block);
        got = json_array_get(got, block);
        name = PAGE_PRINTF(work->sheet, "%s[%zu]", name, block);
        if (!expected || !got) {
            return;
        }
    }
    if (is_soft(expected) && is_soft(got)) {
        compare_soft(work, name, expected, got);
    } else if (json_is_object(expected) && json_is_object(got)) {
        compare_bits(work, name, expected, got, first_digit);
    } else {
        compare_phrases(work, name, value_phrase(work->sheet, expected),
                        value_phrase(work->sheet, got));
    }
}

static int soft_row_length(const char *row) {
    return (int)min_of((int64_t)strspn(row, SOFT_LETTERS), 64);
}

static void add_window(comparison *work, const json_t *window) {
    const char *expected = json_text_at(window, "expected");
    const char *got = json_text_at(window, "got");
    if (*expected == ' ') { /* columns of soft values */
        compare_columns(
            work, PAGE_PRINTF(work->sheet, "values %s..", grouped(count_at(window, "start")).text),
            PAGE_PRINTF(work->sheet, "%.*s", soft_row_length(expected), expected),
            PAGE_PRINTF(work->sheet, "%.*s", soft_row_length(got), got));
        return;
    }
    expected = PAGE_PRINTF(work->sheet, "%.*s", (int)strspn(expected, "01-"), expected);
    got = PAGE_PRINTF(work->sheet, "%.*s", (int)strspn(got, "01-"), got);
    size_t expected_count = strlen(expected);
    if ((!*expected && !*got) || expected_count > 64 || strlen(got) > 64) {
        return;
    }
    char *marks = blank_marks(work->sheet, got);
    for (size_t i = 0; got[i]; i++) {
        bool wrong = i >= expected_count || (expected[i] != '-' && expected[i] != got[i]);
        marks[i] = wrong ? '^' : ' ';
    }
    const char *name =
        PAGE_PRINTF(work->sheet, "bits %s..", grouped(count_at(window, "start")).text);
    add_line(work, "expected", name, expected, NULL);
    add_line(work, "got", name, got, marks);
}

static void add_fields(comparison *work, const char *side, json_t *fields, const json_t *got) {
    size_t count = 0;
    const char *key = NULL;
    const json_t *item = NULL;
    json_object_foreach(fields, key, item) {
        if (count++ == MAX_FIELDS) {
            break;
        }
        json_t *foreign = json_printable(key);
        const char *name = page_text(work->sheet, foreign, 32);
        json_decref(foreign);
        const json_t *answer = json_object_get(got, key);
        bool differs_first = text_at_is(work->difference, "field", key);
        if (!answer) {
            /* Beside an answer, it is an optional output that was not given. */
            if (!json_object_size(got) || differs_first) {
                add_value(work, side, name, item);
            }
        } else if (!differs_first && !json_is_array(item) && json_equal(item, answer)) {
            add_value(work, "both", name, item);
        } else {
            compare_field(work, name, item, answer, differs_first);
            add_window(work, differs_first ? json_object_get(work->difference, "window") : NULL);
        }
    }
}

const char *layout_phrase(page *sheet, const json_t *runs) {
    const char *phrase = "";
    for (size_t i = 0; i < json_array_size(runs) && i < MAX_RUNS_SHOWN; i++) {
        const json_t *run = json_array_get(runs, i);
        phrase = page_join(sheet, phrase, " + ",
                           PAGE_PRINTF(sheet, "%s x %s", grouped(count_at(run, "count")).text,
                                       grouped(count_at(run, "bits")).text));
    }
    if (json_array_size(runs) > MAX_RUNS_SHOWN) {
        return page_join(sheet, phrase, " ", "+ ... bits");
    }
    return *phrase ? page_join(sheet, phrase, " ", "bits") : "no blocks";
}

void describe_values(page *sheet, const json_t *failure, bool with_layout) {
    comparison work = {
        .sheet = sheet, .failure = failure, .difference = json_object_get(failure, "difference")};
    add_fields(&work, "in", json_object_get(failure, "in"), NULL);
    add_fields(&work, "expected", json_object_get(failure, "expected"),
               json_object_get(failure, "got"));
    const json_t *layout = with_layout ? json_object_get(failure, "layout") : NULL;
    if (has_items(layout, "expected") && !page_draws(sheet)) {
        add_line(&work, "expected", "layout",
                 layout_phrase(sheet, json_object_get(layout, "expected")), NULL);
        if (json_object_get(layout, "got")) {
            add_line(&work, "got", "layout", layout_phrase(sheet, json_object_get(layout, "got")),
                     NULL);
        }
    }
    page_listing(sheet, &work.block);
    page_entry(sheet, "difference", page_sentence_at(sheet, work.difference, "text"));
    if (has_items(layout, "expected") && page_draws(sheet) && page_has_room(sheet)) {
        sheet->style->draw_layouts(sheet, failure);
    }
}
