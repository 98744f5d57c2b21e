#include "model/gold/scrambling.h"

marked_bits marked_nowhere(arena *pool, bit_string bits) {
    bit_string zeros = bits_view(bits_alloc(pool, bits.count), bits.count);
    return (marked_bits){bits, zeros, zeros};
}

static bool scramble_plain(workspace *work, int64_t c_init, int64_t skipped, bit_string b,
                           bit_string *scrambled) {
    bit_string c;
    if (!gold_sequence(work, c_init, skipped + b.count, &c)) {
        return false;
    }
    if (c.count < skipped + b.count) {
        return FAIL(work->error, "the sequence is shorter than the data");
    }
    c = bits_slice(work->pool, c, (size_t)skipped, b.count);
    uint8_t *sum = arena_alloc(work->pool, bytes_for(b.count));
    size_t i = 0;
    for (; i + 8 <= b.count / 8; i += 8) {
        store_big_endian(sum + i, load_big_endian(b.bytes + i) ^ load_big_endian(c.bytes + i));
    }
    for (; i < bytes_for(b.count); i++) {
        sum[i] = b.bytes[i] ^ c.bytes[i];
    }
    *scrambled = bits_view(sum, b.count);
    return true;
}

static bool masks_fit(workspace *work, marked_bits b) {
    if (b.x_mask.count != b.bits.count || b.y_mask.count != b.bits.count) {
        return FAIL(
            work->error,
            "x_mask has %u bits and y_mask %u, but each must be as long as data, which has %u",
            b.x_mask.count, b.y_mask.count, b.bits.count);
    }
    for (size_t i = 0; i < bytes_for(b.bits.count); i++) {
        unsigned x = b.x_mask.bytes[i], y = b.y_mask.bytes[i];
        unsigned clash = (x & y) | ((x | y) & b.bits.bytes[i]);
        size_t position = clash ? 8 * i + 7 - (size_t)floor_log2(clash) : b.bits.count;
        if (position < b.bits.count) {
            return FAIL(work->error, "bit %zu is 1 in more than one of data, x_mask and y_mask",
                        position);
        }
    }
    return !b.bits.count || !bit_at(b.y_mask.bytes, 0) ||
           FAIL(work->error, "y_mask marks the first bit, but a y repeats the bit before it");
}

/* TS 36.211 5.3.1, TS 38.211 6.3.1.1 */
static bool scramble_marked(workspace *work, int64_t c_init, marked_bits b, bit_string *scrambled) {
    bit_string sum;
    if (!masks_fit(work, b) || !gold_scramble(work, c_init, 0, b.bits, &sum)) {
        return false;
    }
    uint8_t *sent = bits_duplicate(work->pool, sum, 0);
    for (size_t byte = 0; byte < bytes_for(sum.count); byte++) {
        sent[byte] |= b.x_mask.bytes[byte];
        for (size_t i = 8 * byte; b.y_mask.bytes[byte] && i < 8 * byte + 8 && i < sum.count; i++) {
            if (bit_at(b.y_mask.bytes, i)) {
                bits_put_word(sent, i, 1, bit_at(sent, i - 1));
            }
        }
    }
    *scrambled = bits_view(sent, sum.count);
    return true;
}

const scrambling_step SCRAMBLING = {scramble_plain, scramble_marked};
