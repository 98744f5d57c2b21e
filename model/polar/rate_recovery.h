/* Undoing the polar code's rate matching (TS 38.212 5.4.1), on soft values. */
#ifndef MODEL_POLAR_RATE_RECOVERY_H
#define MODEL_POLAR_RATE_RECOVERY_H

#include "base/soft.h"
#include "model/polar/shape.h"

typedef struct polar_recovery polar_recovery;
struct polar_recovery {
    int8_t punctured_value;
    /* Adds value k to totals[sources[k]]. */
    void (*add)(const uint16_t *sources, soft_string f, int32_t *totals);
    bool (*run)(workspace *work, const polar_recovery *step, soft_string f, int64_t K, bool uplink,
                soft_string *d);
};

extern const polar_recovery POLAR_RECOVERY;

/* From E values to N, in which the shortened positions are NULL. */
static inline bool polar_rate_recover(workspace *work, soft_string f, int64_t K, bool uplink,
                                      soft_string *d) {
    const polar_recovery *step = IN_USE(work, POLAR_RECOVERY);
    return step->run(work, step, f, K, uplink, d);
}

/* The shortened positions among the N, in rising order. Gives the count of ranges. */
size_t polar_shortened(const polar_shape *shape, int64_t E, bit_range ranges[POLAR_SUBBLOCKS]);

/* A copy of the N values, with `known` at each shortened position, and those NULL. */
soft_string polar_mark_shortened(arena *pool, const polar_shape *shape, int64_t E,
                                 const int8_t *values, int8_t known);

#endif
