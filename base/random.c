#include "base/random.h"

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

uint64_t hash_text(const char *text) {
    return hash_bytes(HASH_START, text, strlen(text));
}

random_stream random_for(uint64_t seed, const char *label) {
    return (random_stream){hash_mix(hash_text(label) ^ hash_mix(seed))};
}

int64_t random_between(random_stream *stream, int64_t low, int64_t high) {
    return low + (int64_t)(random_next(stream) % (uint64_t)(high - low + 1));
}

uint8_t *random_bytes(random_stream *stream, arena *pool, size_t bit_count) {
    size_t words = (bit_count + 63) / 64;
    uint8_t *bytes = arena_alloc(pool, words * 8);
    random_stream local = *stream;
    for (size_t i = 0; i < words; i++) {
        store_big_endian(bytes + i * 8, random_next(&local));
    }
    *stream = local;
    if (bit_count) {
        bytes[bytes_for(bit_count) - 1] &= last_byte_mask(bit_count);
    }
    return bytes;
}

bit_string random_bits(random_stream *stream, arena *pool, size_t count) {
    return bits_view(random_bytes(stream, pool, count), count);
}
