#include "model/polar/construction.h"

#include "base/gather.h"

static void bar(const polar_construction *clause, const polar_shape *shape, int64_t E,
                bool *barred) {
    int64_t N = shape->N;
    if (shape->mode == POLAR_SHORTENING) {
        for (int64_t i = E; i < N; i++) {
            barred[polar_J(shape, i)] = true;
        }
    } else if (shape->mode == POLAR_PUNCTURING) {
        for (int64_t i = 0; i < N - E; i++) {
            barred[polar_J(shape, i)] = true;
        }
        int64_t below = 4 * E >= 3 * N ? clause->round_barred(3 * N - 2 * E, 4)
                                       : clause->round_barred(9 * N - 4 * E, 16);
        for (int64_t i = 0; i < below; i++) {
            barred[i] = true;
        }
    }
}

/* Row i of the transform has 2^w ones, where w counts the ones of i. A tie goes to the first. */
static uint16_t lightest_row(const uint16_t *rows, int64_t count) {
    uint16_t lightest = rows[0];
    for (int64_t i = 1; i < count; i++) {
        if (__builtin_popcount(rows[i]) < __builtin_popcount(lightest)) {
            lightest = rows[i];
        }
    }
    return lightest;
}

static bool construct(workspace *work, const polar_construction *clause, polar_config config,
                      polar_code *code) {
    polar_shape shape;
    if (!polar_shape_of(work, config, &shape)) {
        return false;
    }
    bool barred[POLAR_MAX_N] = {0};
    clause->bar(clause, &shape, config.E, barred);

    const uint16_t *order = IN_USE(work, POLAR_RELIABILITY)->entries;
    int64_t wanted = config.K + shape.n_PC;
    uint16_t used[POLAR_MAX_N] = {0}; /* the most reliable first */
    int64_t count = 0;
    for (int rank = POLAR_MAX_N - 1; rank >= 0 && count < wanted; rank--) {
        if (order[rank] < shape.N && !barred[order[rank]]) {
            used[count++] = order[rank];
        }
    }
    if (count < wanted) {
        return FAIL(work->error, "the polar code has fewer free positions than bits");
    }

    size_t N = (size_t)shape.N;
    uint8_t *info = bits_alloc(work->pool, N);
    uint8_t *pc = bits_alloc(work->pool, N);
    for (int64_t i = 0; i < count; i++) {
        bit_set(info, used[i], 1);
    }
    for (int64_t i = config.K; i < count; i++) {
        bool light = i == config.K && config.E - config.K > clause->light_pc_above;
        bit_set(pc, light ? lightest_row(used, config.K) : used[i], 1);
    }
    *code = (polar_code){shape.N, bits_view(info, N), bits_view(pc, N)};
    return true;
}

const polar_construction POLAR_CONSTRUCTION = {
    .round_barred = ceil_div, .light_pc_above = 192 - 3, .bar = bar, .run = construct};
