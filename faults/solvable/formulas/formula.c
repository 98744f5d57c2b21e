#include "faults/solvable/formulas/formula.h"

#include "base/integer.h"

#define NO_VALUE __builtin_nan("")

size_t formula_part_start(const formula *whole, size_t last) {
    size_t start = last + 1;
    for (size_t owed = 1; owed; owed += term_operands(whole->terms[start].kind) - 1) {
        start--;
    }
    return start;
}

static bool has_value(double number) {
    return number > -0x1p62 && number < 0x1p62;
}

static double from_table(term_kind kind, int64_t down, int64_t up, const size_table *table) {
    if (!table) {
        return NO_VALUE;
    }
    if (kind == TERM_LAST_AT_MOST || kind == TERM_LAST_BELOW) {
        return (double)table_below(table, kind == TERM_LAST_BELOW ? up : down + 1);
    }
    /* A search that finds nothing stops at the last entry. */
    int64_t found = table_fit(table, kind == TERM_FIRST_ABOVE ? down + 1 : up);
    return (double)(found ? found : table->entries[table->count - 1]);
}

static double of_one(term_kind kind, double x, const size_table *table) {
    if (!has_value(x)) {
        return NO_VALUE;
    }
    int64_t cut = (int64_t)x;
    int64_t down = cut - ((double)cut > x);
    int64_t up = cut + ((double)cut < x);
    switch (kind) {
    case TERM_FLOOR_LOG:
        return floor_log2(max_of(down, 1));
    case TERM_CEIL_LOG:
        return ceil_log2(up);
    case TERM_FLOOR:
        return (double)down;
    case TERM_CEIL:
        return (double)up;
    case TERM_ROUND:
        return (double)(x - (double)down < 0.5 ? down : up);
    case TERM_FLOAT:
        return (float)x;
    case TERM_UINT8:
        return (uint8_t)cut;
    case TERM_INT8:
        return (int8_t)cut;
    case TERM_UINT16:
        return (uint16_t)cut;
    case TERM_INT16:
        return (int16_t)cut;
    case TERM_UINT32:
        return (uint32_t)cut;
    case TERM_INT32:
        return (int32_t)cut;
    default:
        return from_table(kind, down, up, table);
    }
}

static double of_two_integers(term_kind kind, int64_t x, int64_t y) {
    bool shifts = y >= 0 && y < 62;
    switch (kind) {
    case TERM_SHIFT_UP:
        return shifts ? (double)x * (double)(INT64_C(1) << y) : NO_VALUE;
    case TERM_SHIFT_DOWN:
        return shifts ? (double)(x >> y) : NO_VALUE;
    case TERM_MOD:
        return !y ? NO_VALUE : (x | y) >> 32 ? (double)(x % y) : (uint32_t)x % (uint32_t)y;
    case TERM_XOR:
        return (double)(x ^ y);
    case TERM_BIT_AND:
        return (double)(x & y);
    default:
        return (double)(x | y);
    }
}

static double of_two(term_kind kind, double x, double y) {
    if (!has_value(x) || !has_value(y)) {
        return NO_VALUE;
    }
    switch (kind) {
    case TERM_OR:
        return x != 0 || y != 0;
    case TERM_AND:
        return x != 0 && y != 0;
    case TERM_EQUAL:
        return x == y;
    case TERM_UNEQUAL:
        return x != y;
    case TERM_AT_MOST:
        return x <= y;
    case TERM_AT_LEAST:
        return x >= y;
    case TERM_BELOW:
        return x < y;
    case TERM_ABOVE:
        return x > y;
    case TERM_OVER:
        return y != 0 ? x / y : NO_VALUE;
    case TERM_MIN:
        return x < y ? x : y;
    case TERM_MAX:
        return x > y ? x : y;
    default:
        return of_two_integers(kind, (int64_t)x, (int64_t)y);
    }
}

double formula_value(const formula *whole, const double *quantities, const size_table *table) {
    double below[MOST_TERMS];
    double top = 0;
    size_t depth = 0;
    for (const term *next = whole->terms; next < whole->terms + whole->count; next++) {
        if (next->kind < TERM_CHOICE) {
            below[depth++] = top;
            top = next->kind == TERM_NUMBER ? next->number : quantities[next->quantity];
        } else if (next->kind >= TERM_PLUS && next->kind <= TERM_TIMES && depth > 0) {
            double x = below[--depth];
            top = next->kind == TERM_TIMES ? x * top : next->kind == TERM_PLUS ? x + top : x - top;
        } else if (next->kind > TERM_BIT_OR) {
            top = of_one(next->kind, top, table);
        } else if (next->kind != TERM_CHOICE && depth > 0) {
            top = of_two(next->kind, below[--depth], top);
        } else if (depth > 1) {
            depth -= 2;
            top = !has_value(below[depth]) ? NO_VALUE : below[depth] != 0 ? below[depth + 1] : top;
        }
    }
    return top;
}
