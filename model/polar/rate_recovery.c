#include "model/polar/rate_recovery.h"

#include "model/polar/rate_matching.h"
#include "model/soft_sums.h"

size_t polar_shortened(const polar_shape *shape, int64_t E, bit_range ranges[POLAR_SUBBLOCKS]) {
    const int64_t size = shape->N / POLAR_SUBBLOCKS;
    uint32_t lost[POLAR_SUBBLOCKS] = {0}; /* from the end of each sub-block of the coded bits */
    for (int64_t end = shape->N; shape->mode == POLAR_SHORTENING && end > E; end -= size) {
        lost[polar_J(shape, end - 1) / size % POLAR_SUBBLOCKS] = (uint32_t)min_of(size, end - E);
    }
    size_t count = 0;
    for (uint32_t block = 0; block < POLAR_SUBBLOCKS; block++) {
        uint32_t start = (block + 1) * (uint32_t)size - lost[block];
        if (count && ranges[count - 1].start + ranges[count - 1].count == start) {
            ranges[count - 1].count += lost[block];
        } else if (lost[block]) {
            ranges[count++] = (bit_range){start, lost[block]};
        }
    }
    return count;
}

soft_string polar_mark_shortened(arena *pool, const polar_shape *shape, int64_t E,
                                 const int8_t *values, int8_t known) {
    bit_range ranges[POLAR_SUBBLOCKS];
    const size_t count = polar_shortened(shape, E, ranges);
    soft_string marked =
        soft_with_fillers(pool, soft_view(values, (size_t)shape->N), ranges, count);
    for (size_t i = 0; i < count; i++) {
        memset((int8_t *)marked.values + ranges[i].start, known, ranges[i].count);
    }
    return marked;
}

static void add(const uint16_t *sources, soft_string f, int32_t *totals) {
    for (size_t k = 0; k < f.count; k++) {
        totals[sources[k]] += f.values[k];
    }
}

static bool recover(workspace *work, const polar_recovery *step, soft_string f, int64_t K,
                    bool uplink, soft_string *d) {
    const polar_config config = {K, f.count, uplink};
    polar_shape shape;
    if (!polar_shape_of(work, config, &shape)) {
        return false;
    }
    uint16_t sources[POLAR_MAX_E];
    int32_t totals[POLAR_MAX_N] = {0};
    int8_t values[POLAR_MAX_N];
    polar_sent_sources(work, config, &shape, sources);
    for (int64_t i = 0; shape.mode == POLAR_PUNCTURING && i < shape.N - config.E; i++) {
        totals[polar_J(&shape, i)] = (int32_t)step->punctured_value;
    }
    step->add(sources, f, totals);
    sums_finish(work, totals, (size_t)shape.N, values);
    *d = polar_mark_shortened(work->pool, &shape, config.E, values, SOFT_SURE);
    return true;
}

const polar_recovery POLAR_RECOVERY = {.punctured_value = 0, .add = add, .run = recover};
