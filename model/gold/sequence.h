/* The Gold sequence of length 31: TS 36.211 7.2, TS 38.211 5.2.1. */
#ifndef MODEL_GOLD_SEQUENCE_H
#define MODEL_GOLD_SEQUENCE_H

#include "model/workspace.h"

typedef struct gold_code gold_code;
struct gold_code {
    uint32_t x1_taps, x2_taps; /* bit i says that x[n + i] goes into x[n + 31] */
    uint32_t x1_start;         /* bit i is x1[i], as bit i of c_init is x2[i] */
    int64_t N_c;
    bool (*run)(workspace *work, const gold_code *code, int64_t c_init, int64_t length,
                bit_string *c);
};

extern const gold_code GOLD_CODE;

static inline bool gold_sequence(workspace *work, int64_t c_init, int64_t length, bit_string *c) {
    const gold_code *code = IN_USE(work, GOLD_CODE);
    return code->run(work, code, c_init, length, c);
}

#endif
