/* Adding up the soft values that were sent from one position: what all rate recovery shares. */
#ifndef MODEL_SOFT_SUMS_H
#define MODEL_SOFT_SUMS_H

#include "base/soft.h"
#include "model/workspace.h"

/* `count` totals that start from `previous`, which has as many values, or none for new data. */
int32_t *sums_start(arena *pool, soft_string previous, size_t count);

typedef struct {
    void (*narrow)(const int32_t *totals, size_t count, int8_t *values);
} soft_sums;

extern const soft_sums SOFT_SUMS;

/* Clips each total to SOFT_SURE either way. */
static inline void sums_finish(workspace *work, const int32_t *totals, size_t count,
                               int8_t *values) {
    IN_USE(work, SOFT_SUMS)->narrow(totals, count, values);
}

static inline bool soft_all_zero(soft_string soft) {
    return !soft.count ||
           (!soft.values[0] && !memcmp(soft.values, soft.values + 1, soft.count - 1));
}

/* Receivers must refuse such a word, but most cannot tell it from a payload of zeros. */
static inline bool soft_is_silence(workspace *work, soft_string soft) {
    bool silent = soft_all_zero(soft);
    work->remarks |= silent ? REMARK_ALL_ZERO : 0;
    return silent;
}

#endif
