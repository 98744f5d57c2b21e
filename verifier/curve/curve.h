/* A decoder's block error rate beside the reference's, its loss in dB, and the verdict on that. */
#ifndef VERIFIER_CURVE_CURVE_H
#define VERIFIER_CURVE_CURVE_H

#include "verifier/curve/monitor.h"

typedef struct {
    int64_t from, to, step; /* levels; a step of 0 for none */
} level_range;

typedef struct {
    word_source source;
    uint64_t seed;
    implementation_spec subject;
    size_t jobs;
    point_progress progress; /* may be NULL */

    int64_t noise_words; /* 0, or how many to send in place of all that follows */
    double bler;
    int64_t words;
    level_range levels; /* without them, the points are searched for */
    double max_loss;    /* NAN for no gate */
} curve_plan;

/* The result, as schemas/curve.schema.json has it. NULL when it cannot be measured at all. */
json_t *curve_run(const curve_plan *plan, error_info *error);

#endif
