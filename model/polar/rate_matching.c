#include "model/polar/rate_matching.h"

#include "base/gather.h"

#include <inttypes.h>

static void select_bits(const polar_shape *shape, int64_t E, uint16_t *e) {
    int64_t first = shape->mode == POLAR_PUNCTURING ? shape->N - E : 0;
    for (int64_t k = 0; k < E; k++) {
        e[k] = (uint16_t)polar_J(shape, (first + k) & (shape->N - 1));
    }
}

/* Written into rows of T, T - 1, ... 1 cells, and read by columns. */
static void triangle(const uint16_t *e, int64_t E, uint16_t *f) {
    int64_t T = 1;
    while (T * (T + 1) / 2 < E) {
        T++;
    }
    for (int64_t column = 0; column < T; column++) {
        for (int64_t row = 0, k = column; row < T - column && k < E; k += T - row++) {
            *f++ = e[k];
        }
    }
}

void polar_sent_sources(workspace *work, polar_config config, const polar_shape *shape,
                        uint16_t sources[POLAR_MAX_E]) {
    const polar_rate_matcher *clause = IN_USE(work, POLAR_RATE_MATCHER);
    uint16_t e[POLAR_MAX_E];
    clause->select(shape, config.E, config.uplink ? e : sources);
    if (config.uplink) {
        clause->interleave(e, config.E, sources);
    }
}

static bool rate_match(workspace *work, const polar_rate_matcher *clause, bit_string d,
                       polar_config config, bit_string *f) {
    (void)clause;
    polar_shape shape;
    if (!polar_shape_of(work, config, &shape)) {
        return false;
    }
    if (d.count != shape.N) {
        return FAIL(work->error,
                    "there are %" PRIu32 " coded bits, but K = %" PRId64 " and E = %" PRId64
                    " give N = %" PRId64,
                    d.count, config.K, config.E, shape.N);
    }
    uint16_t sources[POLAR_MAX_E];
    polar_sent_sources(work, config, &shape, sources);
    *f = bits_gather(work->pool, d, sources, (size_t)config.E);
    return true;
}

const polar_rate_matcher POLAR_RATE_MATCHER = {
    .select = select_bits, .interleave = triangle, .run = rate_match};
