#include "audit/expression.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ARGUMENTS = 3, POWER_LEVEL = 6 };

typedef enum {
    OR,
    AND,
    AT_MOST,
    AT_LEAST,
    EQUAL,
    UNEQUAL,
    BELOW,
    ABOVE,
    PLUS,
    MINUS,
    TIMES,
    OVER,
    MODULO,
    POWER,
    OPERATOR_COUNT
} operator_id;

/* A sign stands before any that it starts with. Higher levels bind first. */
static const struct {
    char sign[3];
    int level;
} OPERATORS[OPERATOR_COUNT] = {
    [OR] = {"||", 1},    [AND] = {"&&", 2},           [AT_MOST] = {"<=", 3}, [AT_LEAST] = {">=", 3},
    [EQUAL] = {"==", 3}, [UNEQUAL] = {"!=", 3},       [BELOW] = {"<", 3},    [ABOVE] = {">", 3},
    [PLUS] = {"+", 4},   [MINUS] = {"-", 4},          [TIMES] = {"*", 5},    [OVER] = {"/", 5},
    [MODULO] = {"%", 5}, [POWER] = {"^", POWER_LEVEL}};

typedef struct {
    const char *cursor;
    const variables *known;
    const char *problem; /* the first */
    const char *problem_at;
} parser;

static double combine(operator_id which, double left, double right) {
    switch (which) {
    case OR:
        return left != 0 || right != 0;
    case AND:
        return left != 0 && right != 0;
    case AT_MOST:
        return left <= right;
    case AT_LEAST:
        return left >= right;
    case EQUAL:
        return left == right;
    case UNEQUAL:
        return left != right;
    case BELOW:
        return left < right;
    case ABOVE:
        return left > right;
    case PLUS:
        return left + right;
    case MINUS:
        return left - right;
    case TIMES:
        return left * right;
    case OVER:
        return right == 0 ? NAN : left / right;
    case MODULO:
        return right == 0 ? NAN : left - right * floor(left / right);
    case POWER:
        return pow(left, right);
    case OPERATOR_COUNT:
        break;
    }
    return NAN;
}

static double in_range(double number) {
    return fabs(number) < 0x1p53 ? number : NAN;
}

static double refuse(parser *state, const char *problem) {
    if (!state->problem) {
        state->problem = problem;
        state->problem_at = state->cursor;
    }
    state->cursor = "";
    return NAN;
}

static char peek(parser *state) {
    while (*state->cursor == ' ') {
        state->cursor++;
    }
    return *state->cursor;
}

static bool take(parser *state, char sign) {
    bool there = peek(state) == sign;
    state->cursor += there;
    return there;
}

static size_t name_length(const char *at) {
    size_t length = 0;
    while (isalpha((unsigned char)at[length]) || at[length] == '_' ||
           (length && isdigit((unsigned char)at[length]))) {
        length++;
    }
    return length;
}

static bool is_named(const char *at, size_t length, const char *name) {
    return strncmp(at, name, length) == 0 && !name[length];
}

static double parse_from_level(parser *state, int level);

static double parse_call(parser *state, const char *name, size_t length) {
    static const struct {
        const char *name;
        double (*apply)(double);
    } of_one[] = {
        {"ceil", ceil}, {"floor", floor}, {"abs", fabs}, {"log2", log2}, {"log10", log10}};
    double given[MAX_ARGUMENTS] = {0};
    size_t count = 0;
    do {
        given[count++] = parse_from_level(state, 0);
    } while (count < MAX_ARGUMENTS && take(state, ','));
    if (!take(state, ')')) {
        return refuse(state, "a ) is needed");
    }
    for (size_t i = 0; count == 1 && i < COUNT_OF(of_one); i++) {
        if (is_named(name, length, of_one[i].name)) {
            return in_range(of_one[i].apply(given[0]));
        }
    }
    bool least = is_named(name, length, "min");
    if (count == 2 && (least || is_named(name, length, "max"))) {
        return isunordered(given[0], given[1]) ? NAN : given[(given[0] < given[1]) != least];
    }
    if (count == 3 && is_named(name, length, "if")) {
        return isnan(given[0]) ? NAN : given[given[0] != 0 ? 1 : 2];
    }
    state->cursor = name;
    return refuse(state, "ceil(x), floor(x), abs(x), log2(x), log10(x), min(x, y), max(x, y) or "
                         "if(test, x, y) is needed");
}

static double parse_name(parser *state, size_t length) {
    const char *name = state->cursor;
    state->cursor += length;
    if (take(state, '(')) {
        return parse_call(state, name, length);
    }
    for (size_t i = 0; i < state->known->count; i++) {
        if (is_named(name, length, state->known->names[i])) {
            return state->known->values[i];
        }
    }
    state->cursor = name;
    return refuse(state, "the name is not defined");
}

static double parse_operand(parser *state) {
    if (take(state, '-')) {
        return -parse_from_level(state, POWER_LEVEL);
    }
    if (take(state, '(')) {
        double inner = parse_from_level(state, 0);
        return take(state, ')') ? inner : refuse(state, "a ) is needed");
    }
    if (isdigit((unsigned char)*state->cursor)) {
        char *end = NULL;
        double number = strtod(state->cursor, &end);
        state->cursor = end;
        return in_range(number);
    }
    size_t length = name_length(state->cursor);
    return length ? parse_name(state, length) : refuse(state, "a number or a name is needed");
}

static operator_id next_operator(parser *state) {
    char first = peek(state);
    operator_id which = OR;
    while (which < OPERATOR_COUNT &&
           (OPERATORS[which].sign[0] != first ||
            (OPERATORS[which].sign[1] && OPERATORS[which].sign[1] != state->cursor[1]))) {
        which++;
    }
    return which;
}

static double parse_from_level(parser *state, int level) {
    double left = parse_operand(state);
    bool compared = false;
    for (;;) {
        operator_id which = next_operator(state);
        if (which == OPERATOR_COUNT || OPERATORS[which].level < level) {
            return left;
        }
        bool compares = OPERATORS[which].level == OPERATORS[EQUAL].level;
        if (compares && compared) {
            return refuse(state, "comparisons do not chain, so && is needed");
        }
        compared = compares;
        state->cursor += strlen(OPERATORS[which].sign);
        /* Only powers group from the right. */
        double right = parse_from_level(state, OPERATORS[which].level + (which != POWER));
        left = isunordered(left, right) ? NAN : in_range(combine(which, left, right));
    }
}

bool expression_evaluate(const char *source, const variables *known, double *result,
                         error_info *error) {
    /* This bounds the depth of the recursion too. */
    if (strlen(source) > MAX_EXPRESSION_BYTES) {
        return FAIL(error, "an expression may have %d characters at most", MAX_EXPRESSION_BYTES);
    }
    parser state = {.cursor = source, .known = known};
    *result = parse_from_level(&state, 0);
    if (peek(&state)) {
        refuse(&state, "an operator is needed");
    }
    if (state.problem && !*state.problem_at) {
        return FAIL(error, "%s at the end of \"%s\"", state.problem, source);
    }
    return !state.problem ||
           FAIL(error, "%s at \"%.20s\" in \"%s\"", state.problem, state.problem_at, source);
}

bool variables_declare(variables *known, const char *name, error_info *error) {
    size_t length = name_length(name);
    if (!length || name[length] || length > MAX_NAME_BYTES) {
        return FAIL(error, "\"%.40s\" is no name; use up to %d letters, digits and _, as in K_FB",
                    name, MAX_NAME_BYTES);
    }
    for (size_t i = 0; i < known->count; i++) {
        if (strcmp(known->names[i], name) == 0) {
            return FAIL(error, "%s is defined twice; rename one", name);
        }
    }
    if (known->count == MAX_VARIABLES) {
        return FAIL(error, "a formula may have %d names at most", MAX_VARIABLES);
    }
    known->names[known->count] = name;
    known->values[known->count++] = 0;
    return true;
}
