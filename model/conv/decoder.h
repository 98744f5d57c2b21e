/* The reference tail-biting decoder: Viterbi's algorithm round the circle, from equal states. */
#ifndef MODEL_CONV_DECODER_H
#define MODEL_CONV_DECODER_H

#include "base/cpu.h"
#include "model/block/soft_streams.h"

typedef struct conv_decoder conv_decoder;
struct conv_decoder {
    int64_t overlap;         /* the steps before the block, and after it */
    cpu_level highest_level; /* every level gives the same answer */
    bool (*run)(workspace *work, const conv_decoder *decoder, const soft_streams *streams,
                bit_string *c);
};

extern const conv_decoder CONV_DECODER;

static inline bool conv_decode(workspace *work, const soft_streams *streams, bit_string *c) {
    const conv_decoder *decoder = IN_USE(work, CONV_DECODER);
    return decoder->run(work, decoder, streams, c);
}

#endif
