/* Moving single bits by a map of positions. */
#ifndef BASE_GATHER_H
#define BASE_GATHER_H

#include "base/bits.h"

/* For a position that holds 0. */
static inline void bit_set(uint8_t *bytes, size_t position, unsigned bit) {
    bytes[position / 8] |= (uint8_t)(bit << (7 - position % 8));
}

/* Bit k of the result is bit sources[k] of `from`. */
static inline bit_string bits_gather(arena *pool, bit_string from, const uint16_t *sources,
                                     size_t count) {
    uint8_t *bytes = arena_alloc(pool, bytes_for(count));
    unsigned recent = 0;
    for (size_t k = 0; k < count; k++) {
        recent = recent << 1 | bit_at(from.bytes, sources[k]);
        bytes[k / 8] = (uint8_t)recent;
    }
    if (count % 8) {
        bytes[count / 8] = (uint8_t)(recent << (8 - count % 8));
    }
    return bits_view(bytes, count);
}

#endif
