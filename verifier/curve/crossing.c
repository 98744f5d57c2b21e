#include "verifier/curve/crossing.h"

#include "base/memory.h"

#include <math.h>

#define Z_95 1.959963984540054

void curve_add(error_curve *curve, curve_point point) {
    curve->points = memory_grow(curve->points, curve->count, &curve->capacity, sizeof point);
    size_t place = curve->count++;
    for (; place && curve->points[place - 1].level > point.level; place--) {
        curve->points[place] = curve->points[place - 1];
    }
    curve->points[place] = point;
}

const curve_point *curve_point_at(const error_curve *curve, int64_t level) {
    for (size_t i = 0; i < curve->count; i++) {
        if (curve->points[i].level == level) {
            return &curve->points[i];
        }
    }
    return NULL;
}

static double wilson(double errors, double words, rate_kind kind) {
    const double z = Z_95 * (int)kind;
    return (errors + z * z / 2 + z * sqrt(errors * (words - errors) / words + z * z / 4)) /
           (words + z * z);
}

double point_rate(const curve_point *point, rate_kind kind) {
    return !point->errors && kind == LOWER_BOUND
               ? 0
               : fmin(wilson((double)point->errors, (double)point->words, kind), 1);
}

int64_t fewest_words_below(double rate) {
    return (int64_t)(Z_95 * Z_95 * (1 - rate) / rate) + 1;
}

/* No errors count as half of one, where the rate would have no logarithm. */
static double positive_rate(const curve_point *point, rate_kind kind) {
    const double rate = point_rate(point, kind);
    return rate > 0 ? rate : wilson(0.5, (double)point->words, kind);
}

crossing curve_crossing(const error_curve *curve, rate_kind kind, double rate) {
    size_t below = curve->count;
    while (below && positive_rate(&curve->points[below - 1], kind) < rate) {
        below--;
    }
    if (!below || below == curve->count) {
        return (crossing){NAN, NAN, NAN};
    }
    const curve_point *left = &curve->points[below - 1], *right = left + 1;
    const double before = level_db(left->level), after = level_db(right->level);
    const double start = positive_rate(left, kind);
    const double share = log(start / rate) / log(start / positive_rate(right, kind));
    return (crossing){before + share * (after - before), before, after};
}
