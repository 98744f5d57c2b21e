#include "base/bits.h"

uint8_t *bits_alloc(arena *pool, size_t count) {
    return arena_zeroed(pool, bytes_for(count));
}

uint8_t *bits_duplicate(arena *pool, bit_string source, size_t extra) {
    size_t used = bytes_for(source.count);
    size_t total = bytes_for(source.count + extra);
    uint8_t *bytes = arena_alloc(pool, total);
    if (used) {
        memcpy(bytes, source.bytes, used);
        bytes[used - 1] &= last_byte_mask(source.count);
    }
    if (total > used) {
        memset(bytes + used, 0, total - used);
    }
    return bytes;
}

uint32_t bits_get_word(const uint8_t *bytes, size_t start, unsigned width) {
    if (width == 0) {
        return 0;
    }
    uint64_t window = load_short(bytes + start / 8, bytes_for(start % 8 + width));
    return (uint32_t)(window << start % 8 >> (64 - width));
}

static inline void store_four(uint8_t *bytes, uint64_t left_aligned) {
    left_aligned = host_to_big_endian(left_aligned);
    memcpy(bytes, &left_aligned, 4);
}

/* The reverse of load_short. */
static inline void store_short(uint8_t *bytes, size_t size, uint64_t window) {
    if (size >= 4) {
        store_four(bytes, window);
        store_four(bytes + size - 4, window << 8 * (size - 4));
        return;
    }
    bytes[0] = (uint8_t)(window >> 56);
    bytes[size / 2] = (uint8_t)(window >> (56 - 8 * (size / 2)));
    bytes[size - 1] = (uint8_t)(window >> (64 - 8 * size));
}

/* The top `width` bits of `word`: 1 to 57, so that they lie within eight bytes. */
static inline void put_short(uint8_t *bytes, size_t start, size_t width, uint64_t word) {
    uint8_t *first = bytes + start / 8;
    size_t size = bytes_for(start % 8 + width);
    uint64_t mask = UINT64_MAX << (64 - width) >> start % 8;
    store_short(first, size, (load_short(first, size) & ~mask) | (word >> start % 8 & mask));
}

void bits_put_word(uint8_t *bytes, size_t start, unsigned width, uint32_t word) {
    if (width) {
        put_short(bytes, start, width, (uint64_t)word << (64 - width));
    }
}

static void copy_short(uint8_t *target, size_t target_start, const uint8_t *source,
                       size_t source_start, size_t count) {
    enum { STEP = 56 };
    size_t shift = source_start % 8;
    for (size_t done = 0; done < count; done += STEP) {
        size_t width = count - done < STEP ? count - done : STEP;
        uint64_t window = load_short(source + (source_start + done) / 8, bytes_for(shift + width));
        put_short(target, target_start + done, width, window << shift);
    }
}

/* The 64 bits that start `shift` bits (1 to 7) into `from`. */
static inline void copy_shifted(uint8_t *to, const uint8_t *from, unsigned shift) {
    store_big_endian(to, load_big_endian(from) << shift | from[8] >> (8 - shift));
}

/* The same for 128 bits. Each byte is shifted by itself, so the order of bytes does not matter. */
static inline void copy_shifted_wide(uint8_t *to, const uint8_t *from, unsigned shift) {
    typedef uint64_t word_pair __attribute__((vector_size(16)));
    const uint64_t own_bits = UINT64_MAX / 0xff * (uint8_t)(0xff << shift);
    word_pair own;
    word_pair next;
    memcpy(&own, from, sizeof own);
    memcpy(&next, from + 1, sizeof next);
    own = (own << shift & own_bits) | (next >> (8 - shift) & ~own_bits);
    memcpy(to, &own, sizeof own);
}

void bits_copy(uint8_t *target, size_t target_start, const uint8_t *source, size_t source_start,
               size_t count) {
    size_t head = -target_start & 7;
    if (count < head + 64) {
        copy_short(target, target_start, source, source_start, count);
        return;
    }
    bits_put_word(target, target_start, (unsigned)head,
                  bits_get_word(source, source_start, (unsigned)head));
    uint8_t *to = target + (target_start + head) / 8;
    const uint8_t *from = source + (source_start + head) / 8;
    unsigned shift = (source_start + head) % 8;
    size_t body = (count - head) / 8;
    if (shift == 0) {
        memcpy(to, from, body);
    } else {
        size_t i = 0;
        for (; i + 16 <= body; i += 16) {
            copy_shifted_wide(to + i, from + i, shift);
        }
        if (i + 8 < body) {
            copy_shifted(to + i, from + i, shift);
        }
        copy_shifted(to + body - 8, from + body - 8, shift); /* it may overlap the step before */
    }
    unsigned tail = (count - head) % 8;
    bits_put_word(to + body, 0, tail, bits_get_word(from + body, shift, tail));
}

void bits_fill(uint8_t *bytes, size_t start, size_t count, bool value) {
    uint32_t word = value ? UINT32_MAX : 0;
    size_t head = -start & 7;
    if (head > count) {
        head = count;
    }
    bits_put_word(bytes, start, (unsigned)head, word);
    memset(bytes + (start + head) / 8, (uint8_t)word, (count - head) / 8);
    unsigned tail = (count - head) % 8;
    bits_put_word(bytes, start + count - tail, tail, word);
}

bit_string bits_slice(arena *pool, bit_string source, size_t start, size_t count) {
    if (start % 8 == 0) {
        return bits_view(source.bytes + start / 8, count);
    }
    uint8_t *bytes = bits_alloc(pool, count);
    bits_copy(bytes, 0, source.bytes, start, count);
    return bits_view(bytes, count);
}

__attribute__((noinline)) static bit_string append_to_any(arena *pool, bit_string source,
                                                          unsigned width, uint32_t word) {
    size_t whole = source.count / 8;
    unsigned leftover = source.count % 8;
    uint8_t *bytes = arena_alloc(pool, whole + 8);
    bytes_copy(bytes, source.bytes, whole);
    /* The leftover bits and the word go in one store. */
    uint64_t tail = (uint64_t)(word & low_ones(width)) << (32 - width) << (32 - leftover);
    if (leftover) {
        tail |= (uint64_t)(source.bytes[whole] & last_byte_mask(leftover)) << 56;
    }
    store_big_endian(bytes + whole, tail);
    return bits_view(bytes, source.count + width);
}

bit_string bits_append_word(arena *pool, bit_string source, unsigned width, uint32_t word) {
    if (!source.count || source.count + width > 64 || !arena_has_room(pool, sizeof(uint64_t))) {
        return append_to_any(pool, source, width, word);
    }
    /* The fast path: one store, and no call. */
    uint8_t *bytes = arena_alloc(pool, sizeof(uint64_t));
    uint64_t behind = (uint64_t)(word & low_ones(width)) << (64 - source.count - width);
    store_big_endian(bytes, load_short_bits(source.bytes, source.count) | behind);
    return bits_view(bytes, source.count + width);
}

bit_string bits_prepend_word(arena *pool, unsigned width, uint32_t word, bit_string source) {
    uint8_t *bytes = bits_alloc(pool, source.count + width);
    bits_put_word(bytes, 0, width, word);
    bits_copy(bytes, width, source.bytes, 0, source.count);
    return bits_view(bytes, source.count + width);
}

bit_string bits_flipped(arena *pool, bit_string source, size_t position) {
    bit_string copy = bits_clone(pool, source);
    bit_flip((uint8_t *)copy.bytes, position);
    return copy;
}

bit_string bits_reflect_bytes(arena *pool, bit_string source) {
    uint8_t *bytes = bits_duplicate(pool, source, 0);
    for (size_t i = 0; i < source.count / 8; i++) {
        bytes[i] = (uint8_t)word_reverse(bytes[i], 8);
    }
    return bits_view(bytes, source.count);
}

bit_string bits_swap_words(arena *pool, bit_string source, size_t word_bytes) {
    size_t size = source.count / 8;
    uint8_t *bytes = arena_alloc(pool, size);
    for (size_t i = 0; i < size; i++) {
        size_t start = i - i % word_bytes;
        size_t end = size - start < word_bytes ? size : start + word_bytes;
        bytes[i] = source.bytes[end - 1 - i % word_bytes];
    }
    return bits_view(bytes, 8 * size);
}

bit_string bits_with_fillers(arena *pool, bit_string source, const bit_range *ranges,
                             size_t range_count) {
    size_t range_bytes = range_count * sizeof *ranges;
    size_t size = bytes_for(source.count);
    uint8_t *bytes = (uint8_t *)arena_alloc(pool, range_bytes + size) + range_bytes;
    bytes_copy(bytes - range_bytes, (const uint8_t *)ranges, range_bytes);
    bytes_copy(bytes, source.bytes, size);
    if (size) {
        bytes[size - 1] &= last_byte_mask(source.count);
    }
    return (bit_string){bytes, source.count, (uint32_t)range_count};
}

bit_string bits_clone(arena *pool, bit_string source) {
    return bits_with_fillers(pool, source, bits_fillers(source), source.filler_ranges);
}

bool bits_all_zero(bit_string bits) {
    size_t whole = bits.count / 8;
    /* Bytes that each equal the next are all like the first. */
    if (whole && (bits.bytes[0] || memcmp(bits.bytes, bits.bytes + 1, whole - 1) != 0)) {
        return false;
    }
    return bits_get_word(bits.bytes, bits.count & ~7U, bits.count % 8) == 0;
}

bool bits_is_filler(bit_string bits, size_t position) {
    for (size_t i = 0; i < bits.filler_ranges; i++) {
        if (position - bits_fillers(bits)[i].start < bits_fillers(bits)[i].count) {
            return true;
        }
    }
    return false;
}

/* Among the bits from `start` on that lie within eight bytes. */
static inline int64_t difference_near(const uint8_t *left, const uint8_t *right, size_t start,
                                      size_t end) {
    size_t first = start / 8;
    size_t count = end - 8 * first < 64 ? end - 8 * first : 64;
    uint64_t differing =
        (load_short_bits(left + first, count) ^ load_short_bits(right + first, count)) << start % 8;
    return differing ? (int64_t)start + __builtin_clzll(differing) : -1;
}

static int64_t difference_within(const uint8_t *left, const uint8_t *right, size_t start,
                                 size_t end) {
    int64_t found = start < end ? difference_near(left, right, start, end) : -1;
    size_t byte = start / 8 + 8;
    if (found < 0 && byte < end / 8 && memcmp(left + byte, right + byte, end / 8 - byte) == 0) {
        byte = end / 8;
    }
    for (; found < 0 && 8 * byte < end; byte += 8) {
        found = difference_near(left, right, 8 * byte, end);
    }
    return found;
}

int64_t bits_first_difference(bit_string expected, bit_string got) {
    size_t common = expected.count < got.count ? expected.count : got.count;
    size_t start = 0;
    for (size_t i = 0; i < expected.filler_ranges && bits_fillers(expected)[i].start < common;
         i++) {
        int64_t found =
            difference_within(expected.bytes, got.bytes, start, bits_fillers(expected)[i].start);
        if (found >= 0) {
            return found;
        }
        start = bits_fillers(expected)[i].start + bits_fillers(expected)[i].count;
    }
    return difference_within(expected.bytes, got.bytes, start, common);
}

uint32_t word_reverse(uint32_t word, unsigned width) {
    word = __builtin_bswap32(word);
    word = (word & 0x0f0f0f0f) << 4 | (word >> 4 & 0x0f0f0f0f);
    word = (word & 0x33333333) << 2 | (word >> 2 & 0x33333333);
    word = (word & 0x55555555) << 1 | (word >> 1 & 0x55555555);
    return (uint32_t)((uint64_t)word >> (32 - width));
}

uint32_t word_swap_bytes(uint32_t word, unsigned width) {
    return (uint32_t)((uint64_t)__builtin_bswap32(word) >> (32 - 8 * bytes_for(width)));
}

size_t blocks_total_bits(block_list blocks) {
    size_t total = 0;
    for (size_t i = 0; i < blocks.count; i++) {
        total += blocks.items[i].count;
    }
    return total;
}
