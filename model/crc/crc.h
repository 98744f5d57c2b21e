/* The CRCs of the standards, and their definition. Fast paths stand apart, in engine.h. */
#ifndef MODEL_CRC_CRC_H
#define MODEL_CRC_CRC_H

#include "model/crc/engine.h"

typedef enum {
    CRC_24A,
    CRC_24B,
    CRC_24C,
    CRC_16,
    CRC_12,
    CRC_11,
    CRC_8,
    CRC_6,
    CRC_WIMAX_BURST,
    CRC_WIMAX_FEC,
    CRC_CODE_COUNT
} crc_id;

/* For sets of them. */
#define CRC_BIT(id) (1U << (id))

typedef struct {
    const char *name;
    const char *title;
    unsigned width;
    uint32_t polynomial; /* top term left out */
    uint32_t preset;
    uint32_t final_xor;
    const crc_engine *engine;
} crc_code;

extern const crc_code CRC_CODES[CRC_CODE_COUNT];

/* The shift register, a bit at a time: what every faster path must equal. Width 1 to 32. */
uint32_t crc_bit_serial(unsigned width, uint32_t polynomial, uint32_t preset, bit_string data);

static inline uint32_t crc_compute(const crc_code *code, bit_string data) {
    return crc_engine_run(code->engine, code->preset, data.bytes, data.count) ^ code->final_xor;
}

#endif
