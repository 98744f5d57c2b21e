/* The points of an error-rate curve, and where it falls through a rate. */
#ifndef VERIFIER_CURVE_CROSSING_H
#define VERIFIER_CURVE_CROSSING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A level is an Es/N0 in thousandths of a decibel, so that two points are equal or are not. */
enum { LEVELS_PER_DB = 1000 };

static inline double level_db(int64_t level) {
    return (double)level / LEVELS_PER_DB;
}

typedef struct {
    int64_t level;
    int64_t words, errors;
    int64_t undetected; /* errors that the decoder did not refuse */
} curve_point;

/* In rising order of level. A zeroed one is empty and ready. */
typedef struct {
    curve_point *points;
    size_t count, capacity;
} error_curve;

void curve_add(error_curve *curve, curve_point point);
/* NULL where it has none. */
const curve_point *curve_point_at(const error_curve *curve, int64_t level);

/* A point's rate, or an end of its 95% Wilson interval. */
typedef enum { LOWER_BOUND = -1, ESTIMATE = 0, UPPER_BOUND = 1 } rate_kind;

double point_rate(const curve_point *point, rate_kind kind);

static inline bool point_is_above(const curve_point *point, double rate) {
    return point_rate(point, LOWER_BOUND) > rate;
}

static inline bool point_is_below(const curve_point *point, double rate) {
    return point_rate(point, UPPER_BOUND) < rate;
}

/* The fewest words whose interval can lie below the rate. */
int64_t fewest_words_below(double rate);

/* In dB. All are NAN for a curve that does not fall through the rate, or rises through it again. */
typedef struct {
    double at;            /* interpolated linearly in the logarithm of the rate */
    double before, after; /* the points on either side */
} crossing;

crossing curve_crossing(const error_curve *curve, rate_kind kind, double rate);

#endif
