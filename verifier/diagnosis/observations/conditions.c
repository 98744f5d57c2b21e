/* Gathers the tests that every failing case passes. One of them, or two together, must then leave
 * out all the other cases, and be too short to do so by chance. */
#include "verifier/diagnosis/observations/conditions.h"

#include "formats/text.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_TESTS = 1500,
    MOST_LISTED = 4,
    MOST_RIVALS = 3,
    FEW_VALUES = 16,
    SURE_BITS = 13,
    LARGEST_MODULUS = 128
};

typedef enum {
    TEST_AMONG,
    TEST_FROM,
    TEST_UP_TO,
    TEST_BETWEEN,
    TEST_REMAINDER,
    TEST_NO_MULTIPLE,
    /* Against another quantity. */
    TEST_ABOVE,
    TEST_AT_LEAST,
    TEST_EQUAL,
    TEST_UNEQUAL,
    TEST_NOT_DIVIDED,
    TEST_KIND_COUNT,
} test_kind;

typedef struct {
    test_kind kind;
    const quantity *own, *other;
    int64_t numbers[MOST_LISTED];
    size_t number_count;
    double bits;     /* that it takes to say */
    uint64_t *meets; /* the other cases that pass it too */
    size_t met;
} test;

typedef struct {
    size_t count, words;
    size_t *rows[LOT_NEITHER];
    size_t in_lot[LOT_NEITHER];
    test *tests;
    size_t test_count;
    double naming_bits;
    condition_kind wanted;
    arena *pool;
} finder;

double bits_of_choice(size_t some, size_t all) {
    double bits = 0;
    for (size_t i = 0; i < some && i < all - some; i++) {
        bits += log2((double)(all - i) / (double)(i + 1));
    }
    return bits;
}

static bool is_among(const test *one, int64_t number) {
    bool found = false;
    for (size_t i = 0; i < one->number_count; i++) {
        found |= one->numbers[i] == number;
    }
    return found;
}

static bool holds(const test *one, size_t row) {
    int64_t own = one->own->values[row];
    int64_t other = one->other ? one->other->values[row] : 0;
    const int64_t *numbers = one->numbers;
    if (own == ABSENT || other == ABSENT) {
        return false;
    }
    const bool outcomes[TEST_KIND_COUNT] = {
        [TEST_AMONG] = is_among(one, own),
        [TEST_FROM] = own >= numbers[0],
        [TEST_UP_TO] = own <= numbers[1],
        [TEST_BETWEEN] = own >= numbers[0] && own <= numbers[1],
        [TEST_REMAINDER] = (own & (numbers[0] - 1)) == numbers[1],
        [TEST_NO_MULTIPLE] = (own & (numbers[0] - 1)) != 0,
        [TEST_ABOVE] = own > other,
        [TEST_AT_LEAST] = own >= other,
        [TEST_EQUAL] = own == other,
        [TEST_UNEQUAL] = own != other,
        [TEST_NOT_DIVIDED] = one->kind == TEST_NOT_DIVIDED && other && own % other};
    return outcomes[one->kind];
}

static void consider(finder *self, test one) {
    for (size_t i = 0; i < self->in_lot[LOT_FAILING]; i++) {
        if (!holds(&one, self->rows[LOT_FAILING][i])) {
            return;
        }
    }
    if (self->test_count == MOST_TESTS) {
        return;
    }
    const arena before = *self->pool;
    one.meets = arena_zeroed(self->pool, self->words * sizeof(uint64_t));
    for (size_t i = 0; i < self->in_lot[LOT_OTHER]; i++) {
        bool meets = holds(&one, self->rows[LOT_OTHER][i]);
        one.meets[i / 64] |= (uint64_t)meets << i % 64;
        one.met += meets;
    }
    if (one.met == self->in_lot[LOT_OTHER]) {
        arena_rewind(self->pool, &before);
        return;
    }
    one.bits += (one.own->is_input ? 2 : self->naming_bits) + (one.other ? self->naming_bits : 0);
    self->tests[self->test_count++] = one;
}

static int ascending(const void *one, const void *other) {
    int64_t left = *(const int64_t *)one;
    int64_t right = *(const int64_t *)other;
    return (left > right) - (left < right);
}

static size_t sort_distinct(int64_t *numbers, size_t count) {
    size_t kept = 0;
    qsort(numbers, count, sizeof *numbers, ascending);
    for (size_t i = 0; i < count; i++) {
        if (!kept || numbers[i] != numbers[kept - 1]) {
            numbers[kept++] = numbers[i];
        }
    }
    return kept;
}

static void consider_values(finder *self, const quantity *own, int64_t *numbers) {
    memcpy(numbers, own->values, self->count * sizeof *numbers);
    size_t distinct = sort_distinct(numbers, self->count);
    double value_bits = log2((double)distinct);
    for (size_t i = 0; i < self->in_lot[LOT_FAILING]; i++) {
        numbers[i] = own->values[self->rows[LOT_FAILING][i]];
    }
    size_t failing = sort_distinct(numbers, self->in_lot[LOT_FAILING]);
    if (failing == 1 || (failing <= MOST_LISTED && distinct <= FEW_VALUES && failing < distinct)) {
        test among = {TEST_AMONG, own, .number_count = failing,
                      .bits = value_bits * (double)failing};
        memcpy(among.numbers, numbers, failing * sizeof *numbers);
        consider(self, among);
    }
    test_kind last = failing > 1 ? TEST_BETWEEN : TEST_FROM;
    if (own->is_flag) {
        return;
    }
    for (test_kind kind = TEST_FROM;
         kind <= last && (failing > 1 || self->wanted == CONDITION_LIMIT); kind++) {
        consider(self, (test){kind, own, .numbers = {numbers[0], numbers[failing - 1]},
                              .bits = value_bits * (kind == TEST_BETWEEN ? 2 : 1)});
    }
    for (int64_t modulus = 2; modulus <= LARGEST_MODULUS && failing > MOST_LISTED; modulus *= 2) {
        int64_t remainder = numbers[0] & (modulus - 1);
        consider(self, (test){TEST_REMAINDER, own, .numbers = {modulus, remainder},
                              .bits = 3 + log2((double)modulus)});
        consider(self, (test){TEST_NO_MULTIPLE, own, .numbers = {modulus}, .bits = 3});
    }
}

static void consider_all(finder *self, const quantity_list *quantities) {
    int64_t *numbers = arena_alloc(self->pool, self->count * sizeof *numbers);
    const quantity *end = quantities->items + quantities->count;
    for (const quantity *own = quantities->items; own < end; own++) {
        consider_values(self, own, numbers);
    }
    for (const quantity *own = quantities->items; own < end; own++) {
        for (const quantity *other = quantities->items; other < end; other++) {
            for (test_kind kind = TEST_ABOVE;
                 other != own && !own->is_flag && !other->is_flag && kind < TEST_KIND_COUNT;
                 kind++) {
                consider(self, (test){kind, own, other, .bits = 8});
            }
        }
    }
}

static bool overlap(const finder *self, const test *one, const test *other) {
    for (size_t i = 0; i < self->words; i++) {
        if (one->meets[i] & other->meets[i]) {
            return true;
        }
    }
    return false;
}

/* The nearest value on the other side of a bound, among the cases that `also` leaves in. */
static void add_gap(const finder *self, const test *one, const test *also, text *said) {
    bool from = one->kind == TEST_FROM;
    int64_t nearest = ABSENT;
    for (size_t i = 0; i < self->in_lot[LOT_OTHER]; i++) {
        size_t row = self->rows[LOT_OTHER][i];
        int64_t own = one->own->values[row];
        if (own != ABSENT && (!also || holds(also, row))) {
            nearest = nearest == ABSENT ? own : from ? max_of(nearest, own) : min_of(nearest, own);
        }
    }
    if (nearest == ABSENT || (one->met && !also)) {
        return;
    }
    text_printf(said, " (not at %s", grouped(nearest).text);
    static const int WIDTHS[] = {7, 8, 15, 16, 31, 32};
    for (size_t i = 0; from && i < COUNT_OF(WIDTHS); i++) {
        int64_t limit = INT64_C(1) << WIDTHS[i];
        if (nearest < limit && limit <= one->numbers[0] && one->numbers[0] - nearest < limit / 4) {
            text_printf(said, ", which still fits %d bits", WIDTHS[i]);
        }
    }
    text_add(said, ")");
}

static void add_test(const finder *self, const test *one, const test *also, text *said) {
    static const char *const RELATIONS[TEST_KIND_COUNT] = {[TEST_ABOVE] = "above",
                                                           [TEST_AT_LEAST] = "at least",
                                                           [TEST_EQUAL] = "the same as",
                                                           [TEST_UNEQUAL] = "other than",
                                                           [TEST_NOT_DIVIDED] = "no multiple of"};
    grouped_number low = grouped(one->numbers[0]);
    grouped_number high = grouped(one->numbers[1]);
    if (one->own->is_flag) {
        text_printf(said, "the case is %sflagged %s", one->numbers[0] ? "" : "not ",
                    one->own->name);
        return;
    }
    text_printf(said, "%s is ", one->own->name);
    if (one->other) {
        text_printf(said, "%s %s", RELATIONS[one->kind], one->other->name);
    } else if (one->kind == TEST_FROM || one->kind == TEST_UP_TO) {
        text_printf(said, "%s or %s", one->kind == TEST_FROM ? low.text : high.text,
                    one->kind == TEST_FROM ? "more" : "less");
        add_gap(self, one, also, said);
    } else if (one->kind == TEST_BETWEEN) {
        text_printf(said, "from %s to %s", low.text, high.text);
        if (one->own->counts_bits && one->numbers[0] % 8 == 0 && one->numbers[1] % 8 == 7) {
            text_printf(said, " (%s to %s whole bytes)", grouped(one->numbers[0] / 8).text,
                        grouped(one->numbers[1] / 8).text);
        }
    } else if (one->kind == TEST_REMAINDER && one->numbers[1]) {
        text_printf(said, "%s more than a multiple of %s", high.text, low.text);
    } else if (one->kind != TEST_AMONG) {
        text_printf(said, "%s multiple of %s", one->kind == TEST_REMAINDER ? "a" : "no", low.text);
    }
    for (size_t i = 0; i < one->number_count; i++) {
        text_printf(said, "%s%s",
                    i == 0                      ? ""
                    : i + 1 < one->number_count ? ", "
                                                : " or ",
                    grouped(one->numbers[i]).text);
    }
}

static const char *phrase_of(finder *self, const test *one, const test *also) {
    text said = {0};
    add_test(self, one, also, &said);
    if (also) {
        text_add(&said, " and ");
        add_test(self, also, one, &said);
    }
    const char *phrase = arena_printf(self->pool, "%s", said.data);
    text_free(&said);
    return phrase;
}

static bool is_limit(const finder *self, const test *one) {
    return self->wanted == CONDITION_LIMIT && one->kind == TEST_FROM;
}

/* What it takes to say both, or INFINITY where they may hold by chance. */
static double cost_of(const finder *self, const test *one, const test *other, double told) {
    double bits = one->bits + (other == one ? 0 : other->bits + SURE_BITS / 2.0);
    /* Several failures at one setting are worth telling, however few. */
    bool is_setting = self->in_lot[LOT_FAILING] > 1 && one->number_count == 1 &&
                      other->number_count == 1 && one->own->is_input && other->own->is_input;
    if (other == one && is_limit(self, one)) {
        return one->own->is_input || bits <= told ? bits / 2 : INFINITY;
    }
    return is_setting || bits + SURE_BITS <= told ? bits : INFINITY;
}

/* Bounds on other quantities that part the same cases. */
static const char *rivals_of(finder *self, const test *best) {
    const char *said = NULL;
    size_t count = 0;
    for (const test *one = self->tests; one < self->tests + self->test_count; one++) {
        if (one->own != best->own && !one->met && is_limit(self, one) && count++ < MOST_RIVALS) {
            said = arena_printf(self->pool, "%s%s%s", said ? said : "", said ? ", or where " : "",
                                phrase_of(self, one, NULL));
        }
    }
    return said;
}

static condition choose_needed(finder *self) {
    double failing = (double)self->in_lot[LOT_FAILING];
    const test *best = NULL;
    double most_bits = SURE_BITS;
    for (const test *one = self->tests; one < self->tests + self->test_count; one++) {
        double share = (failing + (double)one->met) / (failing + (double)self->in_lot[LOT_OTHER]);
        double bits = -failing * log2(share) - one->bits;
        if ((double)one->met <= failing && bits > most_bits) {
            most_bits = bits;
            best = one;
        }
    }
    return (condition){best ? phrase_of(self, best, NULL) : NULL, .also_met = best ? best->met : 0};
}

static condition choose(finder *self) {
    size_t failing = self->in_lot[LOT_FAILING];
    double told = bits_of_choice(failing, failing + self->in_lot[LOT_OTHER]);
    const test *best[2] = {NULL, NULL};
    double least_bits = INFINITY;
    for (const test *one = self->tests; one < self->tests + self->test_count; one++) {
        for (const test *other = one; other < self->tests + self->test_count; other++) {
            double bits = cost_of(self, one, other, told);
            if (bits < least_bits && !overlap(self, one, other)) {
                least_bits = bits;
                best[0] = one;
                best[1] = other == one ? NULL : other;
            }
        }
    }
    if (!best[0]) {
        return self->wanted == CONDITION_NEEDED ? choose_needed(self)
                                                : (condition){NULL, .is_bound = false};
    }
    return (condition){phrase_of(self, best[0], best[1]), !best[1] && best[0]->number_count < 2,
                       rivals_of(self, best[0]), 0};
}

condition find_condition(const quantity_list *quantities, const lot *lots, size_t count,
                         condition_kind wanted, arena *pool) {
    finder self = {count, .wanted = wanted, .pool = pool,
                   .naming_bits = log2((double)quantities->count + 4)};
    for (lot which = 0; which < LOT_NEITHER; which++) {
        self.rows[which] = arena_alloc(pool, count * sizeof(size_t));
        for (size_t row = 0; row < count; row++) {
            if (lots[row] == which) {
                self.rows[which][self.in_lot[which]++] = row;
            }
        }
    }
    if (!self.in_lot[LOT_FAILING] || !self.in_lot[LOT_OTHER]) {
        return (condition){NULL, .is_bound = false};
    }
    self.words = self.in_lot[LOT_OTHER] / 64 + 1;
    self.tests = arena_alloc(pool, MOST_TESTS * sizeof(test));
    consider_all(&self, quantities);
    return choose(&self);
}
