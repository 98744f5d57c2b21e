/* One fast CRC engine for every polynomial of 1 to 32 bits and every bit length. */
#ifndef MODEL_CRC_ENGINE_H
#define MODEL_CRC_ENGINE_H

#include "model/bits.h"

typedef struct {
    unsigned width;
    uint32_t table[8][256];
} crc_engine;

/* `polynomial` leaves the top term out. */
void crc_engine_init(crc_engine *engine, unsigned width, uint32_t polynomial);

/* The register after `bit_count` bits, from `preset`. Reads no byte beyond them. */
uint32_t crc_engine_run(const crc_engine *engine, uint32_t preset, const uint8_t *bytes,
                        size_t bit_count);

#endif
