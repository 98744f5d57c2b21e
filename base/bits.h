/* Bit strings, packed in the order of sending: bit 0 is the top bit of byte 0. */
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include "base/memory.h"

#include <string.h>

typedef struct {
    uint32_t start;
    uint32_t count;
} bit_range;

/* A view. The spare bits of its last byte mean nothing, so a prefix needs no copy.
 *
 * The ranges of its NULL fillers, in order and apart, lie just in front of its bytes; so never set
 * `bytes` alone. That keeps a view within two registers, which a sweep's speed depends on. */
typedef struct {
    const uint8_t *bytes;
    uint32_t count;
    uint32_t filler_ranges;
} bit_string;

typedef struct {
    const bit_string *items;
    size_t count;
} block_list;

static inline size_t bytes_for(size_t bit_count) {
    return (bit_count + 7) / 8;
}

static inline uint32_t low_ones(unsigned width) {
    return (uint32_t)((UINT64_C(1) << width) - 1);
}

/* The bits of the last byte that belong to a string of this length. */
static inline uint8_t last_byte_mask(size_t bit_count) {
    return (uint8_t)(0xff << (-bit_count & 7));
}

static inline bit_string bits_view(const uint8_t *bytes, size_t count) {
    return (bit_string){.bytes = bytes, .count = (uint32_t)count};
}

static inline const bit_range *bits_fillers(bit_string bits) {
    return bits.filler_ranges ? (const bit_range *)(const void *)bits.bytes - bits.filler_ranges
                              : NULL;
}

static inline unsigned bit_at(const uint8_t *bytes, size_t position) {
    return (unsigned)bytes[position / 8] >> (7 - position % 8) & 1U;
}

static inline void bit_flip(uint8_t *bytes, size_t position) {
    bytes[position / 8] ^= (uint8_t)(0x80 >> position % 8);
}

static inline uint64_t host_to_big_endian(uint64_t word) {
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static inline uint64_t load_big_endian(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return host_to_big_endian(word);
}

static inline void store_big_endian(uint8_t *bytes, uint64_t word) {
    word = host_to_big_endian(word);
    memcpy(bytes, &word, sizeof word);
}

static inline uint64_t load_four(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* 1 to 8 bytes, left-aligned. The loads overlap, which spares a loop. */
static inline uint64_t load_short(const uint8_t *bytes, size_t size) {
    if (size >= 4) {
        return load_four(bytes) << 32 | load_four(bytes + size - 4) << (64 - 8 * size);
    }
    return (uint64_t)bytes[0] << 56 | (uint64_t)bytes[size / 2] << (56 - 8 * (size / 2)) |
           (uint64_t)bytes[size - 1] << (64 - 8 * size);
}

/* 1 to 64 bits, left-aligned, with zeros behind them. */
static inline uint64_t load_short_bits(const uint8_t *bytes, size_t bit_count) {
    return load_short(bytes, bytes_for(bit_count)) & UINT64_MAX << (64 - bit_count);
}

/* Most words are a few bytes, for which a call costs more than the copy. */
static inline void bytes_copy(uint8_t *target, const uint8_t *source, size_t size) {
    if (size > 8) {
        memcpy(target, source, size);
    } else if (size >= 4) {
        memcpy(target, source, 4);
        memcpy(target + size - 4, source + size - 4, 4);
    } else if (size) {
        target[0] = source[0];
        target[size / 2] = source[size / 2];
        target[size - 1] = source[size - 1];
    }
}

/* Zeroed room for `count` bits. */
uint8_t *bits_alloc(arena *pool, size_t count);
/* A writable copy, with `extra` zero bits behind it. */
uint8_t *bits_duplicate(arena *pool, bit_string source, size_t extra);

/* Words of up to 32 bits, top bit first. None of these touches a byte outside its range. */
uint32_t bits_get_word(const uint8_t *bytes, size_t start, unsigned width);
void bits_put_word(uint8_t *bytes, size_t start, unsigned width, uint32_t word);
void bits_copy(uint8_t *target, size_t target_start, const uint8_t *source, size_t source_start,
               size_t count);
void bits_fill(uint8_t *bytes, size_t start, size_t count, bool value);

bit_string bits_slice(arena *pool, bit_string source, size_t start, size_t count);
bit_string bits_append_word(arena *pool, bit_string source, unsigned width, uint32_t word);
bit_string bits_prepend_word(arena *pool, unsigned width, uint32_t word, bit_string source);
bit_string bits_flipped(arena *pool, bit_string source, size_t position);
/* Each whole byte least significant bit first; leftover bits stay as they are. */
bit_string bits_reflect_bytes(arena *pool, bit_string source);
/* The bytes of each word in the other order. It takes whole bytes; the last word may be short. */
bit_string bits_swap_words(arena *pool, bit_string source, size_t word_bytes);
/* A copy that has these fillers. */
bit_string bits_with_fillers(arena *pool, bit_string source, const bit_range *ranges,
                             size_t range_count);
bit_string bits_clone(arena *pool, bit_string source);

bool bits_all_zero(bit_string bits);
bool bits_is_filler(bit_string bits, size_t position);
/* The first position, within both, that differs outside the fillers of `expected`; else -1. */
int64_t bits_first_difference(bit_string expected, bit_string got);

uint32_t word_reverse(uint32_t word, unsigned width);
/* The whole bytes of a word in the other order. */
uint32_t word_swap_bytes(uint32_t word, unsigned width);

size_t blocks_total_bits(block_list blocks);

#endif
