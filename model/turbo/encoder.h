/* The turbo encoder: TS 36.212 5.1.3.2. */
#ifndef MODEL_TURBO_ENCODER_H
#define MODEL_TURBO_ENCODER_H

#include "model/block/subblock.h"
#include "model/turbo/interleaver.h"

enum { TURBO_TAIL_BITS = 12, TURBO_STREAM_TAIL = 4, TURBO_MOST_FILLERS = 63 };

typedef struct turbo_encoder turbo_encoder;
struct turbo_encoder {
    /* In octal, as in the clause: the top bit is the input, and s1, s2 and s3 follow. */
    unsigned feedback, parity;
    unsigned first_state[2]; /* of each constituent encoder; s1 is the top of three bits */
    /* Which tail bits end each stream: 0 to 5 are the first encoder's, 6 to 11 the second's. */
    uint8_t tail[STREAM_COUNT][TURBO_STREAM_TAIL];
    /* The six bits that close a trellis from that state, the first on top. */
    unsigned (*close)(const turbo_encoder *code, unsigned state);
    bool (*run)(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                coded_streams *d);
};

extern const turbo_encoder TURBO_ENCODER;

/* One step of a constituent encoder. Gives the parity bit. */
static inline unsigned turbo_step(const turbo_encoder *code, unsigned *state, unsigned c) {
    unsigned a = c ^ (unsigned)__builtin_parity(*state & code->feedback);
    unsigned stages = a << 3 | *state;
    *state = stages >> 1;
    return (unsigned)__builtin_parity(stages & code->parity);
}

/* Refuses an F that is not below the size of the bits, or a 1 among the first F. */
bool turbo_fillers_fit(workspace *work, const char *name, bit_string bits, int64_t F);

/* Each stream has K + 4 bits, and the first F of d0 and d1 are NULL. */
static inline bool turbo_encode(workspace *work, bit_string c, int64_t F, coded_streams *d) {
    const turbo_encoder *code = IN_USE(work, TURBO_ENCODER);
    return code->run(work, code, c, F, d);
}

#endif
