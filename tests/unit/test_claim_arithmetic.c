/* Stated figures, expressions and confidence intervals. */
#include "tests/unit/harness.h"

#include "audit/expression.h"
#include "audit/figure.h"
#include "audit/structures.h"

#include <math.h>

static bool holds(relation how, const char *typed, double computed) {
    figure stated;
    error_info error;
    EXPECT(figure_parse(typed, &stated, &error));
    stated.relation = how;
    return figure_holds(&stated, computed);
}

static void a_figure_has_the_precision_of_its_digits(void) {
    static const struct {
        const char *typed;
        double too_low, lowest, highest, too_high;
    } rows[] = {{"6e-8", 5.49e-8, 5.5e-8, 6.5e-8, 6.51e-8},
                {"6.0e-8", 5.94e-8, 5.95e-8, 6.05e-8, 6.06e-8},
                {"1e-7", 9.4e-8, 9.5e-8, 1.5e-7, 1.51e-7},
                {"1.0E-7", 9.94e-8, 9.95e-8, 1.05e-7, 1.06e-7},
                {"0.39%", 0.00384, 0.00385, 0.00395, 0.00396},
                {"1%", 0.0049, 0.005, 0.015, 0.0151},
                {"250", 249, 249.5, 250.5, 251},
                {"-1e2", -151, -150, -95, -94},
                {"0", -1e-30, 0, 0, 1e-30},
                {"0.00", -0.006, -0.005, 0.005, 0.006},
                {"2^-24", 5.960464e-8, 0x1p-24, 0x1p-24, 5.960465e-8}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        EXPECT(!holds(RELATION_EQUAL, rows[i].typed, rows[i].too_low));
        EXPECT(holds(RELATION_EQUAL, rows[i].typed, rows[i].lowest));
        EXPECT(holds(RELATION_EQUAL, rows[i].typed, rows[i].highest));
        EXPECT(!holds(RELATION_EQUAL, rows[i].typed, rows[i].too_high));
    }
}

static void a_bound_is_not_rounded(void) {
    static const double computed[] = {0.0099, 24.0 / 2400, 0.0101};
    for (int side = 0; side < 3; side++) {
        EXPECT_EQUAL(holds(RELATION_BELOW, "1%", computed[side]), side < 1);
        EXPECT_EQUAL(holds(RELATION_AT_MOST, "1%", computed[side]), side <= 1);
        EXPECT_EQUAL(holds(RELATION_ABOVE, "1%", computed[side]), side > 1);
        EXPECT_EQUAL(holds(RELATION_AT_LEAST, "1%", computed[side]), side >= 1);
    }
}

static void bad_figures_are_refused(void) {
    static const char *const bad[] = {"",    "-",   ".5",    "5.",    "1e",          "1e999",
                                      "nan", "inf", "0x10",  "1,5",   " 1",          "1%%",
                                      "2^",  "3^2", "2^1.5", "1e-5x", "1.0000000001"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        figure stated;
        error_info error;
        EXPECT(!figure_parse(bad[i], &stated, &error));
    }
}

static const variables KNOWN = {2, {"B", "B_2"}, {6145, 3}};

static const char *value_of(const char *source) {
    double result = 0;
    error_info error;
    if (!expression_evaluate(source, &KNOWN, &result, &error)) {
        return arena_printf(&test_pool, "%s", error.text);
    }
    return isnan(result) ? "none" : arena_printf(&test_pool, "%g", result);
}

static void expressions_follow_the_usual_rules(void) {
    static const char *const rows[][2] = {{"1 + 2 * 3", "7"},
                                          {"10 - 3 - 2", "5"},
                                          {"24 / 4 / 2", "3"},
                                          {"2^3^2", "512"},
                                          {"-2^2", "-4"},
                                          {"2^-2 * 3", "0.75"},
                                          {"-3 % 8", "5"},
                                          {"ceil(B / 6120) + floor(B_2 / 2)", "3"},
                                          {"min(B, B_2) + 10 * max(1, 2)", "23"},
                                          {"abs(-2) + log2(8) + log10(100)", "7"},
                                          {"1 || 0 && 0", "1"},
                                          {"1 < 2 && 2 > 1 && 2 != 3", "1"},
                                          {"(2 <= 2) + (2 >= 2) + (2 == 2) + (2 < 2)", "3"},
                                          {"if(B > 6144, 24, 1 / 0)", "24"},
                                          {"1 / 0 > 1", "none"},
                                          {"max(1, 1 % 0)", "none"},
                                          {"2^53 + 1 - 2^53", "none"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        EXPECT_TEXT(value_of(rows[i][0]), rows[i][1]);
    }
}

static void bad_expressions_say_where(void) {
    EXPECT_CONTAINS(value_of("B + C"), "not defined at \"C\"");
    EXPECT_CONTAINS(value_of("2 B"), "operator is needed at \"B\"");
    EXPECT_CONTAINS(value_of("(1"), "a ) is needed at the end");
    EXPECT_CONTAINS(value_of("1 +"), "a number or a name");
    EXPECT_CONTAINS(value_of("min(1)"), "min(x, y)");
    EXPECT_CONTAINS(value_of("1 < B < 3"), "do not chain");
    char deep[MAX_EXPRESSION_BYTES + 2] = "";
    memset(deep, '(', sizeof deep - 1);
    EXPECT_CONTAINS(value_of(deep), "at most");
}

/* By the binomial distribution itself, also where hardly any event is expected. */
static void intervals_cover_as_often_as_they_promise(void) {
    enum { TRIALS = 200 };
    static const double truths[] = {1e-5, 1e-3, 0.02, 0.3, 0.5, 0.999};
    for (size_t i = 0; i < COUNT_OF(truths); i++) {
        double covered = 0;
        for (int seen = 0; seen <= TRIALS; seen++) {
            double chance = exp(lgamma(TRIALS + 1) - lgamma(seen + 1) - lgamma(TRIALS - seen + 1) +
                                seen * log(truths[i]) + (TRIALS - seen) * log1p(-truths[i]));
            covered += estimate_covers(estimate_mean(seen, TRIALS), truths[i]) ? chance : 0;
        }
        EXPECT(covered >= SIMULATION_CONFIDENCE);
    }
    EXPECT(!estimate_covers(estimate_mean(5000, 10000), 0.475));
    EXPECT(!estimate_covers(estimate_mean(5000, 10000), 0.525));
}

const unit_test UNIT_TESTS[] = {TEST(a_figure_has_the_precision_of_its_digits),
                                TEST(a_bound_is_not_rounded),
                                TEST(bad_figures_are_refused),
                                TEST(expressions_follow_the_usual_rules),
                                TEST(bad_expressions_say_where),
                                TEST(intervals_cover_as_often_as_they_promise),
                                {0}};
