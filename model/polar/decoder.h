/* The reference polar decoder: min-sum list decoding, which chooses by the CRC. */
#ifndef MODEL_POLAR_DECODER_H
#define MODEL_POLAR_DECODER_H

#include "base/cpu.h"
#include "base/soft.h"
#include "model/crc/crc.h"
#include "model/polar/construction.h"

typedef struct {
    soft_string soft; /* N values; those of shortened positions are not read */
    polar_config config;
    const crc_code *crc; /* that ends the K bits */
    uint32_t mask;       /* how it differs from the plain CRC of the bits before it */
} polar_block;

typedef struct polar_decoder polar_decoder;
struct polar_decoder {
    int64_t paths; /* 1 to 32 */
    int8_t shortened_value;
    cpu_level highest_level; /* every level gives the same answer */
    bool (*run)(workspace *work, const polar_decoder *decoder, const polar_block *block,
                bit_string *c);
};

extern const polar_decoder POLAR_DECODER;

/* The K bits of the best path whose CRC holds, or else of the best. */
static inline bool polar_decode(workspace *work, const polar_block *block, bit_string *c) {
    const polar_decoder *decoder = IN_USE(work, POLAR_DECODER);
    return decoder->run(work, decoder, block, c);
}

/* Refuses a block outside the domain. */
bool polar_block_code(workspace *work, const polar_block *block, polar_shape *shape,
                      polar_code *code);

/* For each of the K bits, its position before the transform. */
bool polar_data_positions(workspace *work, polar_config config, const polar_code *code,
                          uint16_t positions[POLAR_MAX_N]);

/* The CRC that the data of the bare code ends in. */
static inline const crc_code *polar_bare_crc(polar_config config) {
    return &CRC_CODES[!config.uplink ? CRC_24C : config.K <= 25 ? CRC_6 : CRC_11];
}

#endif
