/* Arithmetic as data, so that it can be changed and shown. It is spelt as in C, but on real
 * numbers as in the standards: a quotient is rounded only where the formula says so. */
#ifndef FAULTS_SOLVABLE_FORMULAS_FORMULA_H
#define FAULTS_SOLVABLE_FORMULAS_FORMULA_H

#include "base/memory.h"
#include "model/size_table.h"

#include <stdbool.h>

enum { MOST_TERMS = 56 };

/* clang-format off */
typedef enum {
    TERM_NUMBER, TERM_QUANTITY, TERM_CHOICE,
    TERM_OR, TERM_AND, TERM_EQUAL, TERM_UNEQUAL, TERM_AT_MOST, TERM_AT_LEAST, TERM_SHIFT_UP,
    TERM_SHIFT_DOWN, TERM_BELOW, TERM_ABOVE, TERM_PLUS, TERM_MINUS, TERM_TIMES, TERM_OVER, TERM_MOD,
    TERM_MIN, TERM_MAX, TERM_XOR, TERM_BIT_AND, TERM_BIT_OR,
    TERM_FLOOR_LOG, TERM_CEIL_LOG, TERM_FLOOR, TERM_CEIL, TERM_ROUND, TERM_FLOAT,
    TERM_UINT8, TERM_INT8, TERM_UINT16, TERM_INT16, TERM_UINT32, TERM_INT32,
    TERM_FIRST_AT_LEAST, TERM_FIRST_ABOVE, TERM_LAST_AT_MOST, TERM_LAST_BELOW,
    TERM_KIND_COUNT
} term_kind;
/* clang-format on */

typedef struct {
    term_kind kind;
    uint32_t quantity;
    double number;
} term;

/* Each term follows its operands. */
typedef struct {
    size_t count;
    term terms[MOST_TERMS];
} formula;

static inline size_t term_operands(term_kind kind) {
    return kind < TERM_CHOICE ? 0 : kind == TERM_CHOICE ? 3 : kind <= TERM_BIT_OR ? 2 : 1;
}

/* Where the part begins that ends with that term. */
size_t formula_part_start(const formula *whole, size_t last);

/* `names` ends with NULL. False for a text that is no formula of them. */
bool formula_parse(const char *spelt, const char *const *names, formula *made);
const char *formula_text(const formula *whole, const char *const *names, arena *pool);

/* Not a number where it has no value, as after a division by 0. `table` may be NULL. */
double formula_value(const formula *whole, const double *quantities, const size_table *table);

/* Cut towards 0, as C does. */
static inline double formula_whole(double number) {
    return number > -0x1p62 && number < 0x1p62 ? (double)(int64_t)number : __builtin_nan("");
}

#endif
