/* The arithmetic that the engine's paths share.
 *
 * A register of any width w is kept in the top bits of 32, so that one routine serves all: that
 * is the CRC of G = P x^(32-w). From state s, a message M of n bits leaves
 *
 *     s x^n + M x^32  mod G.
 *
 * table[k][b] holds b x^(8k+32) mod G. */
#ifndef MODEL_CRC_RESIDUE_H
#define MODEL_CRC_RESIDUE_H

#include "model/crc/engine.h"

/* word x^32 mod G */
static inline uint32_t residue_of_32(const crc_engine *engine, uint32_t word) {
    const uint32_t(*table)[256] = engine->table;
    return (table[0][word & 0xff] ^ table[1][word >> 8 & 0xff]) ^
           (table[2][word >> 16 & 0xff] ^ table[3][word >> 24]);
}

/* word x^32 mod G */
static inline uint32_t residue_of_64(const crc_engine *engine, uint64_t word) {
    const uint32_t(*table)[256] = engine->table;
    uint32_t high = (uint32_t)(word >> 32);
    return residue_of_32(engine, (uint32_t)word) ^
           (table[4][high & 0xff] ^ table[5][high >> 8 & 0xff]) ^
           (table[6][high >> 16 & 0xff] ^ table[7][high >> 24]);
}

/* residue x^exponent mod G, for an exponent that is a multiple of 64. */
static inline uint32_t residue_shift(const crc_engine *engine, uint32_t residue, size_t exponent) {
    for (; exponent; exponent -= 64) {
        residue = residue_of_64(engine, (uint64_t)residue << 32);
    }
    return residue;
}

/* residue x mod G */
static inline uint32_t residue_double(const crc_engine *engine, uint32_t residue) {
    return residue << 1 ^ (residue >> 31 ? engine->table[0][1] : 0);
}

#endif
