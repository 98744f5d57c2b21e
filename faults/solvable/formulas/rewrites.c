#include "faults/solvable/formulas/rewrites.h"

#include "base/integer.h"

#include <string.h>

/* x, y and z stand for any part. On the left, c is any number and q any quantity; on the right,
 * each is one that might be taken for it, and s is one of the standards' small sizes. */
enum { X, Y, Z, CONSTANT, QUANTITY, SIZE, BLANK_COUNT, MOST_CHOICES = 160 };
static const char *const BLANKS[] = {"x", "y", "z", "c", "q", "s", NULL};

/* clang-format off */
static const struct {
    slip_rank rank;
    const char *from, *to; /* semicolons part the alternatives */
} RULES[] = {
    {SLIP_USUAL, "x ? y : z", "y;z;x ? z : y"},
    {SLIP_USUAL, "floor(x)", "ceil(x);round(x);x"},
    {SLIP_USUAL, "ceil(x)", "floor(x);floor(x) + 1;round(x)"},
    {SLIP_USUAL, "round(x)", "floor(x);ceil(x)"},
    {SLIP_USUAL, "floor_log2(x)", "ceil_log2(x);floor_log2(x) + 1"},
    {SLIP_USUAL, "ceil_log2(x)", "floor_log2(x);floor_log2(x) + 1"},
    {SLIP_USUAL, "first_entry_from(x)", "first_entry_above(x);last_entry_up_to(x);x"},
    {SLIP_USUAL, "last_entry_below(x)", "x;first_entry_above(x)"},
    {SLIP_USUAL, "x < y", "x <= y;x > y;x != y"},
    {SLIP_USUAL, "x <= y", "x < y;x > y;x >= y;x == y"},
    {SLIP_USUAL, "x > y", "x >= y;x < y;x > 0"},
    {SLIP_USUAL, "x >= y", "x > y;x < y;x <= y;x == y"},
    {SLIP_USUAL, "x == y", "x != y;x <= y;x >= y"},
    {SLIP_USUAL, "x && y", "x;y;x || y"},
    {SLIP_USUAL, "x || y", "x;y;x && y"},
    {SLIP_USUAL, "min(x, y)", "x;y;max(x, y)"},
    {SLIP_USUAL, "max(x, y)", "x;y;min(x, y)"},
    {SLIP_USUAL, "x + y", "x;y;x - y"},
    {SLIP_USUAL, "x - y", "x;x + y;y"},
    {SLIP_USUAL, "x * y", "x;y;floor(x * y)"},
    {SLIP_USUAL, "x / y", "x;floor(x / y);y / x"},
    {SLIP_USUAL, "x % y", "x;x < y ? x : x - y;min(x, y - 1);x < y ? x : 0;floor(x / y);and(x, y - 1)"},
    {SLIP_USUAL, "xor(x, y)", "x;y;or(x, y);x + y;and(x, y)"},
    {SLIP_USUAL, "x << y", "x >> y;x * y"},
    {SLIP_USUAL, "uint32(x)", "uint16(x);int32(x)"},
    {SLIP_USUAL, "x * y / z", "x * floor(y / z);floor(x / z) * y"},
    {SLIP_USUAL, "x / (y * z)", "floor(x / y) / z;floor(x / z) / y;floor(x / y) * z;x / y * z"},
    {SLIP_USUAL, "floor(x) * y", "floor(x * y)"},
    {SLIP_USUAL, "x * floor(y)", "floor(x * y)"},
    {SLIP_USUAL, "x * ceil(y)", "ceil(x * y)"},
    {SLIP_USUAL, "min(x, y) * z", "min(x, y * z)"},
    {SLIP_USUAL, "x * (y + z)", "x * y + z"},
    {SLIP_USUAL, "x * y + z", "x * (y + z)"},
    {SLIP_USUAL, "x - y - z", "x - (y - z)"},
    {SLIP_USUAL, "(x + y) % z", "x + y % z;x % z + y"},
    {SLIP_USUAL, "x || y && z", "(x || y) && z"},
    {SLIP_NARROW, "x", "uint16(x);int16(x);uint8(x);int8(x);uint32(x);int32(x);float(x)"},
    {SLIP_PLAUSIBLE, "q", "0;1;q"},
    {SLIP_PLAUSIBLE, "c", "c;q"},
    {SLIP_PLAUSIBLE, "x", "x + 1;x - 1;floor(x);ceil(x);round(x);8 * floor(x / 8);8 * ceil(x / 8)"},
    {SLIP_PLAUSIBLE, "q", "x + s;x - s"},
    {SLIP_PLAUSIBLE, "floor(x)", "s * floor(x / s);s * ceil(floor(x) / s);q * floor(x / q);q * ceil(floor(x) / q)"},
    {SLIP_FAR_FETCHED, "x", "0;1;q;x + q;x - q;x * q;floor(x / q);x % q;min(x, q);max(x, q)"},
    {SLIP_FAR_FETCHED, "x", "q * floor(x / q);q * ceil(x / q);q - 1 - x"},
    {SLIP_FAR_FETCHED, "x", "x + s;x - s;x * s;floor(x / s);x % s;min(x, s)"},
    {SLIP_FAR_FETCHED, "x", "s * floor(x / s);s * ceil(x / s)"},
    {SLIP_FAR_FETCHED, "x", "min(x, 255);min(x, 32767);min(x, 65535);x % 1024;x % 4096;x % 32768"},
    {SLIP_FAR_FETCHED, "x", "x % 128;x % 512;x % 2048;x % 8192;x % 16384;x % 16777216"},
};
/* clang-format on */

static const double SIZES[] = {24, 16, 8, 4, 2, 32, 3, 6, 11, 12, 64};
static const double RATES[] = {0.2,  0.25, 0.3,  0.33, 0.4,  0.5, 0.6,
                               0.65, 0.66, 0.68, 0.7,  0.75, 0.76};

typedef struct {
    size_t start, count;
} span;

typedef struct {
    const formula *right;
    span place;
    span bound[Z + 1];
    term chosen[BLANK_COUNT];
} rewriting;

static bool matches(rewriting *self, const formula *pattern, size_t wanted, size_t last) {
    const term *own = &pattern->terms[wanted];
    term_kind kind = self->right->terms[last].kind;
    if (own->kind == TERM_QUANTITY) {
        size_t start = formula_part_start(self->right, last);
        self->bound[own->quantity <= Z ? own->quantity : X] = (span){start, last + 1 - start};
        return own->quantity <= Z ||
               kind == (own->quantity == CONSTANT ? TERM_NUMBER : TERM_QUANTITY);
    }
    bool same = own->kind == kind;
    for (size_t i = 0; same && i < term_operands(kind); i++) {
        same = matches(self, pattern, wanted - 1, last - 1);
        wanted = formula_part_start(pattern, wanted - 1);
        last = formula_part_start(self->right, last - 1);
    }
    return same;
}

static bool append(formula *made, const term *terms, size_t count) {
    if (made->count + count > MOST_TERMS) {
        return false;
    }
    memcpy(made->terms + made->count, terms, count * sizeof *terms);
    made->count += count;
    return true;
}

bool formula_on_occasion(const formula *test, const formula *wrong, const formula *right,
                         formula *made) {
    made->count = 0;
    return append(made, test->terms, test->count) && append(made, wrong->terms, wrong->count) &&
           append(made, right->terms, right->count) &&
           append(made, &(term){.kind = TERM_CHOICE}, 1);
}

bool formula_with_part(const formula *whole, size_t quantity, const formula *part, formula *made) {
    bool fits = true;
    made->count = 0;
    for (const term *next = whole->terms; fits && next < whole->terms + whole->count; next++) {
        bool is_replaced = next->kind == TERM_QUANTITY && next->quantity == quantity;
        fits = is_replaced ? append(made, part->terms, part->count) : append(made, next, 1);
    }
    return fits;
}

bool visit_bounded(const formula *right, int64_t bound, rewrite_visitor visit, void *context) {
    static const term_kind WAYS[] = {TERM_MIN, TERM_MOD};
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < COUNT_OF(WAYS); i++) {
        formula made = *right;
        const term more[] = {{TERM_NUMBER, .number = (double)bound}, {.kind = WAYS[i]}};
        goes_on = !append(&made, more, COUNT_OF(more)) || visit(context, &made);
    }
    return goes_on;
}

static bool append_filled(const rewriting *self, const formula *to, formula *made) {
    bool fits = true;
    for (const term *next = to->terms; fits && next < to->terms + to->count; next++) {
        if (next->kind != TERM_QUANTITY) {
            fits = append(made, next, 1);
        } else if (next->quantity > Z) {
            fits = append(made, &self->chosen[next->quantity], 1);
        } else {
            span part = self->bound[next->quantity];
            fits = append(made, self->right->terms + part.start, part.count);
        }
    }
    return fits;
}

static bool repeats_at(const rewriting *self, size_t start) {
    const term *terms = self->right->terms;
    bool same = start + self->place.count <= self->right->count;
    for (size_t i = 0; same && i < self->place.count; i++) {
        const term *one = &terms[start + i];
        const term *other = &terms[self->place.start + i];
        same = one->kind == other->kind && one->quantity == other->quantity &&
               one->number == other->number;
    }
    return same;
}

/* A part that comes several times is mostly one variable of the program, so wrong in all. */
static bool visit_filled(const rewriting *self, const formula *to, rewrite_visitor visit,
                         void *context) {
    for (int everywhere = 1; everywhere >= 0; everywhere--) {
        formula made;
        size_t places = 0;
        bool fits = true;
        made.count = 0;
        for (size_t i = 0; fits && i < self->right->count;) {
            bool here = i == self->place.start ||
                        (everywhere && i > self->place.start && repeats_at(self, i));
            fits = here ? append_filled(self, to, &made) : append(&made, self->right->terms + i, 1);
            places += here;
            i += here ? self->place.count : 1;
        }
        if (fits && !visit(context, &made)) {
            return false;
        }
        if (places == 1) {
            break;
        }
    }
    return true;
}

/* Near ones, round ones, and those with one digit wrong or two exchanged. */
static size_t mistaken_numbers(double right, double wrong[MOST_CHOICES]) {
    int64_t own = (int64_t)right;
    size_t count = 0;
    if ((double)own != right) {
        memcpy(wrong, RATES, sizeof RATES);
        return COUNT_OF(RATES);
    }
    const int64_t near[] = {own + 1, own - 1, 0, 2 * own, own / 2, INT64_C(1) << ceil_log2(own)};
    for (size_t i = 0; i < COUNT_OF(near); i++) {
        wrong[count++] = (double)near[i];
    }
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        wrong[count++] = own < 64 ? SIZES[i] : right - SIZES[i];
        wrong[count++] = right + SIZES[i];
    }
    for (int64_t unit = 1; unit <= max_of(own, 1) && unit < 100000; unit *= 10) {
        int64_t digit = own / unit % 10;
        int64_t higher = own / unit / 10 % 10;
        wrong[count++] = (double)(own + (higher - digit) * (unit - 10 * unit));
        for (int64_t other = 0; other < 10; other++) {
            wrong[count++] = (double)(own + (other - digit) * unit);
        }
    }
    return count;
}

static size_t open_blank(const formula *to) {
    for (size_t i = 0; i < to->count; i++) {
        if (to->terms[i].kind == TERM_QUANTITY && to->terms[i].quantity > Z) {
            return to->terms[i].quantity;
        }
    }
    return X;
}

static bool visit_choices(rewriting *self, const formula *to, size_t quantities,
                          rewrite_visitor visit, void *context) {
    double numbers[MOST_CHOICES] = {0};
    size_t blank = open_blank(to);
    size_t count = blank == QUANTITY ? quantities : blank == SIZE ? COUNT_OF(SIZES) : 1;
    if (blank == CONSTANT) {
        count = mistaken_numbers(self->right->terms[self->place.start].number, numbers);
    }
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < count; i++) {
        self->chosen[blank] =
            blank == QUANTITY
                ? (term){TERM_QUANTITY, .quantity = (uint32_t)(count - 1 - i)}
                : (term){TERM_NUMBER, .number = blank == SIZE ? SIZES[i] : numbers[i]};
        goes_on = visit_filled(self, to, visit, context);
    }
    return goes_on;
}

enum { MOST_ALTERNATIVES = 12, LONGEST_ALTERNATIVE = 40 };

typedef struct {
    formula from, to[MOST_ALTERNATIVES];
    size_t count;
} rule;

static const rule *rule_at(size_t index) {
    static rule *parsed[COUNT_OF(RULES)];
    if (!parsed[index]) {
        rule *made = parsed[index] = memory_zeroed(1, sizeof *made);
        bool ok = formula_parse(RULES[index].from, BLANKS, &made->from);
        for (const char *next = RULES[index].to; ok && *next; next += *next == ';') {
            char spelt[LONGEST_ALTERNATIVE] = {0};
            size_t length = strcspn(next, ";");
            memcpy(spelt, next, length);
            made->count += formula_parse(spelt, BLANKS, &made->to[made->count]);
            next += length;
        }
    }
    return parsed[index];
}

bool visit_rewrites(const formula *right, size_t quantities, slip_rank rank, rewrite_visitor visit,
                    void *context) {
    rewriting self = {.right = right};
    for (size_t i = 0; i < COUNT_OF(RULES); i++) {
        const rule *one = rule_at(i);
        for (size_t k = 0; RULES[i].rank == rank && k < one->count; k++) {
            /* The whole before its parts, as it makes the shorter statement. */
            for (size_t last = right->count; last-- > 0;) {
                size_t start = formula_part_start(right, last);
                self.place = (span){start, last + 1 - start};
                /* No program keeps a constant in too few bits. */
                bool is_idle = rank == SLIP_NARROW && right->terms[last].kind == TERM_NUMBER;
                if (!is_idle && matches(&self, &one->from, one->from.count - 1, last) &&
                    !visit_choices(&self, &one->to[k], quantities, visit, context)) {
                    return false;
                }
            }
        }
    }
    return true;
}
