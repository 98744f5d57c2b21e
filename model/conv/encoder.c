#include "model/conv/encoder.h"

#include "base/bit_words.h"

/* The register starts in the state in which it ends. */
static uint32_t last_bits(bit_string c) {
    return bits_get_word(c.bytes, c.count - CONV_MEMORY, CONV_MEMORY);
}

/* 5.1.3.1 */
static void plain_stream(unsigned generator, uint32_t preceding, bit_string c, uint8_t *d) {
    unsigned stages = word_reverse(preceding, CONV_MEMORY);
    for (size_t k = 0; k < c.count; k++) {
        stages |= bit_at(c.bytes, k) << CONV_MEMORY;
        bit_add(d, k, (unsigned)__builtin_parity(stages & generator));
        stages >>= 1;
    }
}

/* The fast path: a stream is a sum of delayed copies of the block. */
static void packed_stream(unsigned generator, uint32_t preceding, bit_string c, uint8_t *d) {
    memcpy(d, c.bytes, bytes_for(c.count));
    uint64_t before = preceding;
    for (size_t i = 0; i < bytes_for(c.count); i += 8) {
        uint64_t word = load_big_endian(d + i), sum = 0;
        for (unsigned delay = 0; delay <= CONV_MEMORY; delay++) {
            if (generator >> (CONV_MEMORY - delay) & 1) {
                sum ^= word >> delay | before << 1 << (63 - delay);
            }
        }
        store_big_endian(d + i, sum);
        before = word;
    }
}

static bool encode(workspace *work, const conv_encoder *code, bit_string c,
                   coded_streams *streams) {
    if (c.count < CONV_MEMORY) {
        return FAIL(work->error, "data is %u bits long, but the tail-biting code needs %d or more",
                    c.count, CONV_MEMORY);
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        uint8_t *d = bits_alloc(work->pool, (size_t)c.count + 64);
        (code == &CONV_ENCODER ? packed_stream : plain_stream)(code->generators[i],
                                                               code->preceding(c), c, d);
        streams->d[i] = bits_view(d, c.count);
    }
    return true;
}

const conv_encoder CONV_ENCODER = {
    .generators = {0133, 0171, 0165},
    .preceding = last_bits,
    .run = encode,
};
