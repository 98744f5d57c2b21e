/* The reference turbo decoder: max-log-MAP over the whole trellis, with extrinsic values times 3/4.
 */
#ifndef MODEL_TURBO_DECODER_H
#define MODEL_TURBO_DECODER_H

#include "base/cpu.h"
#include "model/block/soft_streams.h"
#include "model/crc/crc.h"

typedef struct {
    soft_streams streams; /* K + 4 values each; those of the fillers are not read */
    int64_t F;
    const crc_code *crc; /* that ends the K bits, or NULL */
} turbo_block;

typedef struct {
    bit_string data; /* K bits, with zeros for the fillers */
    bool accepted;   /* the CRC holds, and no bit is a tie */
} turbo_guess;

typedef struct turbo_decoder turbo_decoder;
struct turbo_decoder {
    int64_t iterations;      /* it stops sooner once it accepts */
    cpu_level highest_level; /* every level gives the same answer */
    bool (*run)(workspace *work, const turbo_decoder *decoder, const turbo_block *block,
                turbo_guess *guess);
};

extern const turbo_decoder TURBO_DECODER;

static inline bool turbo_decode(workspace *work, const turbo_block *block, turbo_guess *guess) {
    const turbo_decoder *decoder = IN_USE(work, TURBO_DECODER);
    return decoder->run(work, decoder, block, guess);
}

#endif
