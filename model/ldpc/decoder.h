/* The reference LDPC decoder: layered min-sum, with the rows in order. */
#ifndef MODEL_LDPC_DECODER_H
#define MODEL_LDPC_DECODER_H

#include "base/cpu.h"
#include "base/soft.h"
#include "model/crc/crc.h"
#include "model/ldpc/graph.h"

typedef struct {
    soft_string soft; /* N values; those of the fillers are not read */
    int64_t K_prime, bg, Zc;
    const crc_code *crc; /* that ends the K_prime bits, or NULL */
} ldpc_block;

typedef struct {
    bit_string data; /* K_prime bits */
    bool sure;       /* none of them is a tie */
} ldpc_guess;

typedef struct ldpc_decoder ldpc_decoder;
struct ldpc_decoder {
    int64_t iterations; /* it stops sooner when the CRC holds and no bit is a tie */
    unsigned offset;    /* off each message, in halves of a soft unit */
    int8_t filler_value;
    cpu_level highest_level; /* every level gives the same answer */
    bool (*run)(workspace *work, const ldpc_decoder *decoder, const ldpc_block *block,
                ldpc_guess *guess);
};

extern const ldpc_decoder LDPC_DECODER;

/* Refuses a block outside the domain. */
bool ldpc_block_code(workspace *work, const ldpc_block *block, ldpc_code *code);

static inline bool ldpc_decode(workspace *work, const ldpc_block *block, ldpc_guess *guess) {
    const ldpc_decoder *decoder = IN_USE(work, LDPC_DECODER);
    return decoder->run(work, decoder, block, guess);
}

/* The CRC that the data of the bare code ends in. */
static inline const crc_code *ldpc_bare_crc(int64_t K_prime) {
    return K_prime >= 40 ? &CRC_CODES[CRC_24B] : NULL;
}

#endif
