#include "audit/figure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_FIGURE_BYTES = 40, MAX_DIGITS = 9, MAX_WHOLE_DIGITS = 14, MAX_EXPONENT = 250 };

/* What the rounding of doubles may add to a computed value. */
#define SLACK 4e-15

const char *const RELATION_NAMES[] = {"equal", "below", "at_most", "above", "at_least", NULL};

static size_t digits_at(const char *at) {
    return strspn(at, "0123456789");
}

/* Moves behind a signed exponent of up to three digits. */
static bool take_exponent(const char **cursor, long *exponent) {
    size_t sign = **cursor == '-' || **cursor == '+';
    size_t digits = digits_at(*cursor + sign);
    *exponent = digits && digits <= 3 ? strtol(*cursor, NULL, 10) : MAX_EXPONENT + 1;
    *cursor += sign + digits;
    return labs(*exponent) <= MAX_EXPONENT;
}

static bool parse_power_of_two(const char *cursor, figure *stated) {
    long exponent = 0;
    if (!take_exponent(&cursor, &exponent) || *cursor) {
        return false;
    }
    stated->value = stated->low = stated->high = ldexp(1, (int)exponent);
    return true;
}

static bool parse_decimal(const char *typed, figure *stated, bool *whole) {
    const char *first = typed + (*typed == '-');
    const char *cursor = first + digits_at(first);
    size_t decimals = *cursor == '.' ? digits_at(cursor + 1) : 0;
    cursor += decimals ? decimals + 1 : 0;
    const char *leading = first + strspn(first, "0.");
    for (const char *digit = leading; digit < cursor; digit++) {
        stated->digits += *digit != '.';
    }
    bool power_of_ten = *leading == '1' && leading + 1 + strspn(leading + 1, "0.") >= cursor;

    long exponent = 0;
    bool scientific = *cursor == 'e' || *cursor == 'E';
    cursor += scientific;
    if (!digits_at(first) || (scientific && !take_exponent(&cursor, &exponent))) {
        return false;
    }
    stated->percent = *cursor == '%';
    *whole = !decimals && !scientific && !stated->percent;

    double scale = stated->percent ? 100 : 1;
    double size = strtod(first, NULL) / scale;
    double outward = pow(10, (double)(exponent - (long)decimals)) / scale / 2;
    outward = size == 0 && !decimals ? 0 : outward; /* a plain 0 means none at all */
    /* 6e-8 has one significant digit as it stands, so it does not round to 1e-7. */
    double inward = scientific && power_of_ten ? outward / 10 : outward;
    bool negative = first != typed;
    stated->value = negative ? -size : size;
    stated->low = stated->value - (negative ? outward : inward);
    stated->high = stated->value + (negative ? inward : outward);
    return !cursor[stated->percent];
}

bool figure_parse(const char *typed, figure *stated, error_info *error) {
    *stated = (figure){0};
    bool whole = false;
    if (strlen(typed) > MAX_FIGURE_BYTES ||
        !(strncmp(typed, "2^", 2) == 0 ? parse_power_of_two(typed + 2, stated)
                                       : parse_decimal(typed, stated, &whole))) {
        return FAIL(error,
                    "\"%.40s\" is no figure; write it like \"25\", \"1.5e-5\", \"0.39%%\" or "
                    "\"2^-24\", with an exponent of at most %d",
                    typed, MAX_EXPONENT);
    }
    int limit = whole ? MAX_WHOLE_DIGITS : MAX_DIGITS;
    return stated->digits <= limit ||
           FAIL(error, "\"%s\" has more digits than are computed; round it to %d", typed, limit);
}

bool figure_holds(const figure *stated, double computed) {
    double slack = fabs(stated->value) * SLACK;
    switch (stated->relation) {
    case RELATION_EQUAL:
        return computed >= stated->low - slack && computed <= stated->high + slack;
    case RELATION_BELOW:
        return computed < stated->value - slack;
    case RELATION_AT_MOST:
        return computed <= stated->value + slack;
    case RELATION_ABOVE:
        return computed > stated->value + slack;
    case RELATION_AT_LEAST:
        return computed >= stated->value - slack;
    }
    return false;
}

short_text figure_text_like(const figure *stated, double computed) {
    short_text number = real_text(stated->percent ? 100 * computed : computed,
                                  stated->digits < 3 ? 3 : stated->digits + 1);
    short_text shown;
    snprintf(shown.text, sizeof shown.text, "%.100s%s", number.text, stated->percent ? "%" : "");
    return shown;
}

short_text real_text(double number, int digits) {
    short_text shown;
    bool whole =
        fabs(number) < 1e15 && (number == floor(number) || fabs(number) >= pow(10, digits));
    snprintf(shown.text, sizeof shown.text, "%.*g", whole ? 15 : digits,
             (whole ? round(number) : number) + 0.0);
    char *exponent = strchr(shown.text, 'e');
    if (exponent && exponent[2] == '0') {
        memmove(exponent + 2, exponent + 3, strlen(exponent + 3) + 1);
    }
    return shown;
}
