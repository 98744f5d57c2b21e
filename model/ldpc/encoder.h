/* LDPC encoding: TS 38.212 5.3.2. */
#ifndef MODEL_LDPC_ENCODER_H
#define MODEL_LDPC_ENCODER_H

#include "model/ldpc/graph.h"

typedef struct ldpc_encoder ldpc_encoder;
struct ldpc_encoder {
    bool (*run)(workspace *work, const ldpc_encoder *encoder, bit_string c, int64_t bg, int64_t Zc,
                bit_string *d);
};

extern const ldpc_encoder LDPC_ENCODER;

/* From the K_prime bits of `c` to the N of `d`, in which the fillers are NULL. */
static inline bool ldpc_encode(workspace *work, bit_string c, int64_t bg, int64_t Zc,
                               bit_string *d) {
    const ldpc_encoder *encoder = IN_USE(work, LDPC_ENCODER);
    return encoder->run(work, encoder, c, bg, Zc, d);
}

/* Rows 0 to 3 hold column kb three times, twice with one shift. This is the third. */
int64_t ldpc_surviving_shift(const ldpc_code *code);

/* The definition, a bit at a time: what every path of fast_encoder.h must equal. `c` fits the code.
 */
bit_string ldpc_encode_plain(arena *pool, const ldpc_code *code, bit_string c);

#endif
