/* Formulas from and to text. */
#include "faults/solvable/formulas/formula.h"

#include <ctype.h>
#include <string.h>

enum { LOOSEST = 0, TIGHTEST = 8 };

/* A sign stands before any that it begins with. Functions have no binding. */
/* clang-format off */
static const struct {
    const char *sign;
    int binding;
} SPELLINGS[TERM_KIND_COUNT] = {
    [TERM_OR] = {"||", 1}, {"&&", 2}, {"==", 3}, {"!=", 3}, {"<=", 4}, {">=", 4}, {"<<", 5},
    {">>", 5}, {"<", 4}, {">", 4}, {"+", 6}, {"-", 6}, {"*", 7}, {"/", 7}, {"%", 7},
    {"min", 0}, {"max", 0}, {"xor", 0}, {"and", 0}, {"or", 0},
    {"floor_log2", 0}, {"ceil_log2", 0}, {"floor", 0}, {"ceil", 0}, {"round", 0}, {"float", 0},
    {"uint8", 0}, {"int8", 0}, {"uint16", 0}, {"int16", 0}, {"uint32", 0}, {"int32", 0},
    {"first_entry_from", 0}, {"first_entry_above", 0}, {"last_entry_up_to", 0},
    {"last_entry_below", 0},
};
/* clang-format on */

typedef struct {
    const char *next;
    const char *const *names;
    formula *made;
} parser;

static bool takes(parser *self, const char *sign) {
    self->next += strspn(self->next, " ");
    bool found = strncmp(self->next, sign, strlen(sign)) == 0;
    self->next += found ? strlen(sign) : 0;
    return found;
}

static bool put(parser *self, term one) {
    if (self->made->count == MOST_TERMS) {
        return false;
    }
    self->made->terms[self->made->count++] = one;
    return true;
}

static bool parse_choice(parser *self);

static bool parse_number(parser *self) {
    double digits = 0;
    double scale = 0;
    for (; isdigit((unsigned char)*self->next) || *self->next == '.'; self->next++) {
        digits = *self->next == '.' ? digits : 10 * digits + (*self->next - '0');
        scale = *self->next == '.' ? 1 : 10 * scale;
    }
    return put(self, (term){TERM_NUMBER, .number = scale > 0 ? digits / scale : digits});
}

static bool is_word(const char *word, size_t length, const char *name) {
    return strlen(name) == length && strncmp(word, name, length) == 0;
}

static bool parse_operand(parser *self) {
    if (takes(self, "(")) {
        return parse_choice(self) && takes(self, ")");
    }
    if (isdigit((unsigned char)*self->next)) {
        return parse_number(self);
    }
    const char *word = self->next;
    while (isalnum((unsigned char)*self->next) || *self->next == '_') {
        self->next++;
    }
    size_t length = (size_t)(self->next - word);
    for (term_kind kind = TERM_MIN; kind < TERM_KIND_COUNT; kind++) {
        if (is_word(word, length, SPELLINGS[kind].sign)) {
            return takes(self, "(") && parse_choice(self) &&
                   (term_operands(kind) == 1 || (takes(self, ",") && parse_choice(self))) &&
                   takes(self, ")") && put(self, (term){.kind = kind});
        }
    }
    for (uint32_t i = 0; self->names[i]; i++) {
        if (is_word(word, length, self->names[i])) {
            return put(self, (term){TERM_QUANTITY, .quantity = i});
        }
    }
    return false;
}

/* Goes as far as the signs bind more tightly than that. */
static bool parse_above(parser *self, int binding) {
    bool ok = parse_operand(self);
    while (ok) {
        const char *before = self->next;
        term_kind kind = TERM_OR;
        while (kind <= TERM_MOD && !takes(self, SPELLINGS[kind].sign)) {
            kind++;
        }
        if (SPELLINGS[kind].binding <= binding) {
            self->next = before;
            break;
        }
        ok = parse_above(self, SPELLINGS[kind].binding) && put(self, (term){.kind = kind});
    }
    return ok;
}

static bool parse_choice(parser *self) {
    return parse_above(self, LOOSEST) &&
           (!takes(self, "?") || (parse_choice(self) && takes(self, ":") && parse_choice(self) &&
                                  put(self, (term){.kind = TERM_CHOICE})));
}

bool formula_parse(const char *spelt, const char *const *names, formula *made) {
    parser self = {spelt, names, made};
    made->count = 0;
    return parse_choice(&self) && !*self.next;
}

/* In brackets if it binds less tightly than its place needs. */
static const char *part_text(const formula *whole, size_t last, int needed,
                             const char *const *names, arena *pool) {
    const term *own = &whole->terms[last];
    if (own->kind < TERM_CHOICE) {
        return own->kind == TERM_NUMBER ? arena_printf(pool, "%.12g", own->number)
                                        : names[own->quantity];
    }
    const char *sign = SPELLINGS[own->kind].sign;
    int binding = SPELLINGS[own->kind].binding;
    /* Few readers know by heart how tightly a shift binds. */
    bool is_shift = own->kind == TERM_SHIFT_UP || own->kind == TERM_SHIFT_DOWN;
    int left = is_shift ? TIGHTEST : binding;
    int right = is_shift ? TIGHTEST : binding + (binding > LOOSEST);
    const char *final = part_text(whole, last - 1, right, names, pool);
    if (term_operands(own->kind) == 1) {
        return arena_printf(pool, "%s(%s)", sign, final);
    }
    size_t before = formula_part_start(whole, last - 1) - 1;
    const char *said = NULL;
    if (own->kind == TERM_CHOICE) {
        said = arena_printf(pool, "%s ? %s : %s",
                            part_text(whole, formula_part_start(whole, before) - 1, 1, names, pool),
                            part_text(whole, before, 1, names, pool), final);
    } else if (binding == LOOSEST) {
        return arena_printf(pool, "%s(%s, %s)", sign, part_text(whole, before, left, names, pool),
                            final);
    } else {
        said = arena_printf(pool, "%s %s %s", part_text(whole, before, left, names, pool), sign,
                            final);
    }
    return binding < needed ? arena_printf(pool, "(%s)", said) : said;
}

const char *formula_text(const formula *whole, const char *const *names, arena *pool) {
    return part_text(whole, whole->count - 1, LOOSEST, names, pool);
}
