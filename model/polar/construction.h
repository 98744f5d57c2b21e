/* Which positions of a polar code carry bits: TS 38.212 5.3.1.2 and 5.4.1.1. */
#ifndef MODEL_POLAR_CONSTRUCTION_H
#define MODEL_POLAR_CONSTRUCTION_H

#include "model/polar/shape.h"

/* Each mask has N bits. The parity-check positions are in both; all others are frozen at 0. */
typedef struct {
    int64_t N;
    bit_string info_mask, pc_mask;
} polar_code;

typedef struct polar_construction polar_construction;
struct polar_construction {
    rounding round_barred;
    int64_t light_pc_above; /* the E - K beyond which a parity-check bit takes a light row */
    /* Sets the positions that rate matching rules out, in N zeroed flags. */
    void (*bar)(const polar_construction *clause, const polar_shape *shape, int64_t E,
                bool *barred);
    bool (*run)(workspace *work, const polar_construction *clause, polar_config config,
                polar_code *code);
};

extern const polar_construction POLAR_CONSTRUCTION;

static inline bool polar_construct(workspace *work, polar_config config, polar_code *code) {
    const polar_construction *clause = IN_USE(work, POLAR_CONSTRUCTION);
    return clause->run(work, clause, config, code);
}

#endif
