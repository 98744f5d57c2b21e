/* Seeded pseudo-random numbers and hashes. Stored files depend on both: they must never change. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/bits.h"

#define HASH_START UINT64_C(0xcbf29ce484222325)

/* FNV-1a, 64 bits. Pass HASH_START, or an earlier result to go on from it. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
uint64_t hash_text(const char *text);

/* The output function of SplitMix64: a bijection in which every bit moves every other. */
static inline uint64_t hash_mix(uint64_t word) {
    word = (word ^ word >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    word = (word ^ word >> 27) * UINT64_C(0x94d049bb133111eb);
    return word ^ word >> 31;
}

typedef struct {
    uint64_t state;
} random_stream;

/* A stream that depends on the seed and the label alone. */
random_stream random_for(uint64_t seed, const char *label);

static inline uint64_t random_next(random_stream *stream) {
    return hash_mix(stream->state += UINT64_C(0x9e3779b97f4a7c15));
}

/* From `low` to `high`, both included. */
int64_t random_between(random_stream *stream, int64_t low, int64_t high);
uint8_t *random_bytes(random_stream *stream, arena *pool, size_t bit_count);
bit_string random_bits(random_stream *stream, arena *pool, size_t count);

#endif
