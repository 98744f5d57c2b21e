/* The tail-biting convolutional code: TS 36.212 5.1.3.1. */
#ifndef MODEL_CONV_ENCODER_H
#define MODEL_CONV_ENCODER_H

#include "model/block/subblock.h"

enum { CONV_MEMORY = 6 };

typedef struct conv_encoder conv_encoder;
struct conv_encoder {
    /* In octal, as in the clause: the top one of seven bits is the input, and the delays follow. */
    unsigned generators[STREAM_COUNT];
    /* The six bits that come before the block's first, the latest lowest. */
    uint32_t (*preceding)(bit_string c);
    bool (*run)(workspace *work, const conv_encoder *code, bit_string c, coded_streams *d);
};

extern const conv_encoder CONV_ENCODER;

static inline bool conv_encode(workspace *work, bit_string c, coded_streams *d) {
    const conv_encoder *code = IN_USE(work, CONV_ENCODER);
    return code->run(work, code, c, d);
}

#endif
