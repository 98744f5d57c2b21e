#include "model/block/repetition.h"

void repeat_in_place(uint8_t *bytes, size_t period, size_t count) {
    for (size_t filled = period; filled < count; filled *= 2) {
        bits_copy(bytes, filled, bytes, 0, count - filled < filled ? count - filled : filled);
    }
}

bit_string repeat_bits(arena *pool, bit_string pattern, size_t count) {
    uint8_t *bytes = bits_alloc(pool, count);
    bits_copy(bytes, 0, pattern.bytes, 0, pattern.count < count ? pattern.count : count);
    repeat_in_place(bytes, pattern.count, count);
    return bits_view(bytes, count);
}

bit_string repeat_word(arena *pool, unsigned width, uint32_t pattern, size_t count) {
    uint8_t bytes[4] = {0};
    bits_put_word(bytes, 0, width, pattern);
    return repeat_bits(pool, bits_view(bytes, width), count);
}
