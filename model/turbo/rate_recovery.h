/* Undoing the turbo code's rate matching (TS 36.212 5.1.4.1), on soft values. */
#ifndef MODEL_TURBO_RATE_RECOVERY_H
#define MODEL_TURBO_RATE_RECOVERY_H

#include "model/block/soft_streams.h"
#include "model/turbo/rate_matching.h"

typedef struct turbo_recovery turbo_recovery;
struct turbo_recovery {
    /* Adds the values to the totals of d0, d1 and d2, joined. The selection fits K. */
    void (*add)(workspace *work, soft_string e, int64_t K, turbo_selection selection,
                int32_t *totals);
    bool (*run)(workspace *work, const turbo_recovery *step, soft_string e, soft_string previous,
                int64_t K, turbo_selection selection, soft_streams *d);
};

extern const turbo_recovery TURBO_RECOVERY;

/* `previous` is d0, d1 and d2 joined, or empty. In d0 and d1 the fillers are NULL. */
static inline bool turbo_rate_recover(workspace *work, soft_string e, soft_string previous,
                                      int64_t K, turbo_selection selection, soft_streams *d) {
    const turbo_recovery *step = IN_USE(work, TURBO_RECOVERY);
    return step->run(work, step, e, previous, K, selection, d);
}

#endif
