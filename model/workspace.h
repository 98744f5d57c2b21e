/* What every step of the model works in.
 *
 * A step is a small constant struct of the standard's numbers, with a `run` function where others
 * may need to come between. Its function takes the struct through IN_USE, so a caller can put an
 * altered copy in its place, at any depth of a chain. */
#ifndef MODEL_WORKSPACE_H
#define MODEL_WORKSPACE_H

#include "base/bits.h"
#include "base/integer.h"

/* What the model notices about an input, beside its answer. */
enum {
    REMARK_ALL_ZERO = 1,    /* a valid word of zero payload, which receivers may drop */
    REMARK_UNCONFIRMED = 2, /* the answer rests on a rule from memory */
    REMARK_EITHER_WAY = 4,  /* receivers may rightly answer either way */
};

typedef struct stand_in {
    const void *standard;
    const void *copy;
    const struct stand_in *next;
} stand_in;

typedef struct {
    arena *pool;       /* holds every result */
    error_info *error; /* says why, where a function gives false */
    unsigned remarks;
    const struct block_layout *layout; /* of the last segmentation, for those who draw it */
    const stand_in *stand_ins;         /* NULL for the standard throughout */
    void *context;                     /* for their functions */
} workspace;

static inline const void *workspace_step(const workspace *work, const void *standard) {
    for (const stand_in *other = work->stand_ins; other; other = other->next) {
        if (other->standard == standard) {
            return other->copy;
        }
    }
    return standard;
}

#define IN_USE(work, step) ((__typeof__(&(step)))workspace_step(work, &(step)))

#endif
