/* Bit strings 64 bits at a time, for fast paths. A word's top bit comes first. */
#ifndef BASE_BIT_WORDS_H
#define BASE_BIT_WORDS_H

#include "base/bits.h"

/* What these functions may touch behind a string's last byte. */
enum { SPARE_BYTES = 24 };

/* For plain code: XORs a bit in, without a branch. */
static inline void bit_add(uint8_t *bytes, size_t position, unsigned bit) {
    bytes[position / 8] ^= (uint8_t)(bit << (7 - position % 8));
}

/* For a count of 1 to 64. */
static inline uint64_t top_ones(size_t count) {
    return UINT64_MAX << (64 - count);
}

/* The 64 bits from that position on. */
static inline uint64_t word_at(const uint8_t *bytes, size_t position) {
    const uint8_t *first = bytes + position / 8;
    return load_big_endian(first) << position % 8 | (uint64_t)first[8] >> (8 - position % 8);
}

/* Appends to a string. Start it as {.next = room}. */
typedef struct {
    uint8_t *next;
    uint64_t pending;
    size_t pending_bits;
} bit_writer;

/* The top `width` bits of the word: 1 to 64. */
static inline void writer_put(bit_writer *out, uint64_t word, size_t width) {
    word &= top_ones(width);
    out->pending |= word >> out->pending_bits;
    if (out->pending_bits + width >= 64) {
        store_big_endian(out->next, out->pending);
        out->next += 8;
        out->pending = word << 1 << (63 - out->pending_bits);
    }
    out->pending_bits = (out->pending_bits + width) % 64;
}

static inline void writer_copy(bit_writer *out, const uint8_t *bytes, size_t start, size_t count) {
    for (; count >= 64; start += 64, count -= 64) {
        writer_put(out, word_at(bytes, start), 64);
    }
    if (count) {
        writer_put(out, word_at(bytes, start), count);
    }
}

static inline void writer_finish(const bit_writer *out) {
    store_big_endian(out->next, out->pending);
}

/* One string, then the other. */
bit_string bits_joined(arena *pool, bit_string first, bit_string second);

typedef uint64_t word_pair __attribute__((vector_size(16)));

/* Transposes two matrices of 64 by 64 bits, one in each half of the pairs. */
void transpose_word_pairs(word_pair rows[64]);

#endif
