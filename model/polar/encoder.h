/* Polar encoding: TS 38.212 5.3.1. */
#ifndef MODEL_POLAR_ENCODER_H
#define MODEL_POLAR_ENCODER_H

#include "model/polar/construction.h"

/* 5.3.1.1: output bit k is input bit sources[k]. K is 1 to 164. */
void polar_interleaver_sources(workspace *work, int64_t K, uint16_t sources[POLAR_MAX_INTERLEAVED]);

/* A step from bits to bits. */
typedef struct polar_stage polar_stage;
struct polar_stage {
    bool (*run)(workspace *work, const polar_stage *stage, bit_string in, bit_string *out);
};

extern const polar_stage POLAR_INTERLEAVER, POLAR_TRANSFORM;

static inline bool polar_interleave(workspace *work, bit_string c, bit_string *interleaved) {
    const polar_stage *stage = IN_USE(work, POLAR_INTERLEAVER);
    return stage->run(work, stage, c, interleaved);
}

/* d = u G_N. Doing it again undoes it. */
static inline bool polar_transform(workspace *work, bit_string u, bit_string *d) {
    const polar_stage *stage = IN_USE(work, POLAR_TRANSFORM);
    return stage->run(work, stage, u, d);
}

typedef struct polar_encoder polar_encoder;
struct polar_encoder {
    int64_t pc_period; /* the length of the parity-check register, 32 at most */
    /* 5.3.1.2: the N bits of u. */
    bit_string (*place)(arena *pool, const polar_encoder *clause, const polar_code *code,
                        bit_string c);
    bool (*run)(workspace *work, const polar_encoder *clause, bit_string c, int64_t E, bool uplink,
                bit_string *d);
};

extern const polar_encoder POLAR_ENCODER;

static inline bool polar_encode(workspace *work, bit_string c, int64_t E, bool uplink,
                                bit_string *d) {
    const polar_encoder *clause = IN_USE(work, POLAR_ENCODER);
    return clause->run(work, clause, c, E, uplink, d);
}

#endif
