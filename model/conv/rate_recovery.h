/* Undoing the tail-biting code's rate matching (TS 36.212 5.1.4.2), on soft values. */
#ifndef MODEL_CONV_RATE_RECOVERY_H
#define MODEL_CONV_RATE_RECOVERY_H

#include "model/block/soft_streams.h"

typedef struct conv_recovery conv_recovery;
struct conv_recovery {
    bool (*run)(workspace *work, const conv_recovery *step, soft_string e, int64_t D,
                soft_streams *d);
};

extern const conv_recovery CONV_RECOVERY;

/* Each stream gets D values. */
static inline bool conv_rate_recover(workspace *work, soft_string e, int64_t D, soft_streams *d) {
    const conv_recovery *step = IN_USE(work, CONV_RECOVERY);
    return step->run(work, step, e, D, d);
}

#endif
