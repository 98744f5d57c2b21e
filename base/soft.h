/* Soft strings: a signed byte for each bit. Positive means 0, zero means that nothing is known, and
 * the unit is a quarter of ln(P(0) / P(1)). */
#ifndef BASE_SOFT_H
#define BASE_SOFT_H

#include "base/bits.h"

enum { SOFT_SURE = 127 };

/* A view. As with a bit string, the ranges of its NULL fillers lie just in front of its values. */
typedef struct {
    const int8_t *values;
    uint32_t count;
    uint32_t filler_ranges;
} soft_string;

typedef struct {
    const soft_string *items;
    size_t count;
} soft_list;

static inline soft_string soft_view(const int8_t *values, size_t count) {
    return (soft_string){.values = values, .count = (uint32_t)count};
}

static inline const bit_range *soft_fillers(soft_string soft) {
    return soft.filler_ranges ? (const bit_range *)(const void *)soft.values - soft.filler_ranges
                              : NULL;
}

/* A copy that has these fillers. */
static inline soft_string soft_with_fillers(arena *pool, soft_string source,
                                            const bit_range *ranges, size_t range_count) {
    size_t range_bytes = range_count * sizeof *ranges;
    uint8_t *bytes = (uint8_t *)arena_alloc(pool, range_bytes + source.count) + range_bytes;
    bytes_copy(bytes - range_bytes, (const uint8_t *)ranges, range_bytes);
    bytes_copy(bytes, (const uint8_t *)source.values, source.count);
    return (soft_string){(const int8_t *)bytes, source.count, (uint32_t)range_count};
}

#endif
