/* A register of any width is kept in the top bits of 32, so that one routine serves all. */
#include "model/crc_engine.h"

void crc_engine_init(crc_engine *engine, unsigned width, uint32_t polynomial) {
    engine->width = width;
    uint32_t aligned = polynomial << (32 - width);
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t state = byte << 24;
        for (int bit = 0; bit < 8; bit++) {
            state = state << 1 ^ (state >> 31 ? aligned : 0);
        }
        engine->table[0][byte] = state;
    }
    for (size_t slice = 1; slice < 8; slice++) {
        for (size_t byte = 0; byte < 256; byte++) {
            uint32_t state = engine->table[slice - 1][byte];
            engine->table[slice][byte] = state << 8 ^ engine->table[0][state >> 24];
        }
    }
}

uint32_t crc_engine_run(const crc_engine *engine, uint32_t preset, const uint8_t *bytes,
                        size_t bit_count) {
    uint32_t state = preset << (32 - engine->width);
    for (; bit_count >= 64; bit_count -= 64, bytes += 8) {
        uint64_t word = load_big_endian(bytes) ^ (uint64_t)state << 32;
        state = 0;
        for (unsigned slice = 0; slice < 8; slice++) {
            state ^= engine->table[slice][word >> 8 * slice & 0xff];
        }
    }
    for (; bit_count >= 8; bit_count -= 8) {
        state = state << 8 ^ engine->table[0][state >> 24 ^ *bytes++];
    }
    if (bit_count) {
        state = state << bit_count ^ engine->table[0][(state >> 24 ^ *bytes) >> (8 - bit_count)];
    }
    return state >> (32 - engine->width);
}
