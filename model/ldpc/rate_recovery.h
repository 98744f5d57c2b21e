/* Undoing bit interleaving and bit selection (TS 38.212 5.4.2), on soft values. */
#ifndef MODEL_LDPC_RATE_RECOVERY_H
#define MODEL_LDPC_RATE_RECOVERY_H

#include "base/soft.h"
#include "model/ldpc/rate_matching.h"

typedef struct ldpc_recovery ldpc_recovery;
struct ldpc_recovery {
    /* Adds the values, in the order of their selection, to the ring's totals. */
    void (*add)(ldpc_ring ring, soft_string e, int32_t *totals);
    bool (*run)(workspace *work, const ldpc_recovery *step, soft_string f, soft_string previous,
                const ldpc_transmission *sent, soft_string *d);
};

extern const ldpc_recovery LDPC_RECOVERY;

/* `f` has the transmission's E values, and `previous` N or none. In `d` the fillers are NULL. */
static inline bool ldpc_rate_recover(workspace *work, soft_string f, soft_string previous,
                                     const ldpc_transmission *sent, soft_string *d) {
    const ldpc_recovery *step = IN_USE(work, LDPC_RECOVERY);
    return step->run(work, step, f, previous, sent, d);
}

#endif
