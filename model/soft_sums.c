#include "model/soft_sums.h"

int32_t *sums_start(arena *pool, soft_string previous, size_t count) {
    int32_t *totals = arena_zeroed(pool, count * sizeof *totals);
    for (size_t i = 0; i < previous.count && i < count; i++) {
        totals[i] = (int32_t)previous.values[i];
    }
    return totals;
}

static void clip(const int32_t *restrict totals, size_t count, int8_t *restrict values) {
    for (size_t i = 0; i < count; i++) {
        int32_t below = totals[i] < SOFT_SURE ? totals[i] : SOFT_SURE;
        values[i] = (int8_t)(below > -SOFT_SURE ? below : -SOFT_SURE);
    }
}

const soft_sums SOFT_SUMS = {.narrow = clip};
