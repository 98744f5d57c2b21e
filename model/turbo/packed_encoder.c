/* The interleaver. Write the block as M rows of W bits, where M is a power of two. Then
 *
 *     P(i + tW) = P(i) + W * (t * (f1 + 2 * f2 * i) + f2 * W * t^2)   (mod K),
 *
 * so column i of the output is column P(i) mod W of the input, rotated by floor(P(i) / W), with its
 * rows then permuted. That permutation depends only on 2 * f2 * i mod M, so it is the same for many
 * columns, and is done on whole rows.
 *
 * The constituent encoder. Its feedback 1 + D^2 + D^3, times 1 + D^2 + D^3 + D^4, is 1 + D^7. So
 * dividing by it is a product, and then a running sum of every seventh bit. */
#include "model/turbo/packed.h"

/* A position as its row, mod 64, and its column. */
typedef struct {
    unsigned row, column;
} cell;

static inline cell cell_sum(cell one, cell other, unsigned W) {
    unsigned column = one.column + other.column;
    bool carry = column >= W;
    return (cell){one.row + other.row + carry, carry ? column - W : column};
}

static inline uint64_t rotate_left(uint64_t word, unsigned bits) {
    return word << (bits & 63) | word >> (-bits & 63);
}

bit_string turbo_packed_interleave(arena *pool, turbo_qpp qpp, bit_string c) {
    unsigned K = qpp.K, f1 = qpp.f1, f2 = qpp.f2;
    unsigned M = 1U << __builtin_ctz(K | 64), W = K / M; /* W is 96 at most */
    uint8_t padded[TURBO_LARGEST_K / 8 + SPARE_BYTES];
    memcpy(padded, c.bytes, K / 8);
    memset(padded + K / 8, 0, SPARE_BYTES);

    /* The rows repeat to fill 64, so that a rotation of 64 bits is one of M. */
    word_pair in[64], turned[64] = {{0}};
    for (size_t row = 0; row < 64; row++) {
        in[row] = row < M ? (word_pair){word_at(padded, row * W), word_at(padded, row * W + 64)}
                          : in[row - M];
    }
    transpose_word_pairs(in);
    cell at = {0, 0}, step = {(f1 + f2) / W, (f1 + f2) % W}, growth = {2 * f2 / W, 2 * f2 % W};
    for (size_t i = 0; i < W; i++) {
        turned[i % 64][i / 64] = rotate_left(in[at.column % 64][at.column / 64], at.row);
        at = cell_sum(at, step, W);
        step = cell_sum(step, growth, W);
    }
    transpose_word_pairs(turned);

    unsigned period = M >> __builtin_ctz(2 * f2 | M);
    uint64_t first_columns = UINT64_MAX / low_ones(period) << (period - 1);
    uint8_t *bytes = arena_alloc(pool, K / 8 + SPARE_BYTES);
    bit_writer out = {.next = bytes};
    for (unsigned t = 0; t < M; t++) {
        word_pair row = {0, 0}, columns = {first_columns, first_columns};
        unsigned source = t * (f1 + f2 * W * t);
        for (unsigned i = 0; i < period; i++, columns >>= 1, source += 2 * f2 * t) {
            row |= turned[source % 64] & columns;
        }
        writer_put(&out, row[0], W < 64 ? W : 64);
        if (W > 64) {
            writer_put(&out, row[1], W - 64);
        }
    }
    writer_finish(&out);
    return bits_view(bytes, K);
}

/* The words before this one: of the input, and of what entered the register. */
typedef struct {
    uint64_t c, a;
} history;

static inline uint64_t parity_word(history *before, uint64_t c) {
    uint64_t a = c ^ c >> 2 ^ c >> 3 ^ c >> 4 ^ before->c << 62 ^ before->c << 61 ^
                 before->c << 60 ^ before->a << 57;
    a ^= a >> 7;
    a ^= a >> 14;
    a ^= a >> 28;
    a ^= a >> 56;
    uint64_t z = a ^ a >> 1 ^ a >> 3 ^ before->a << 63 ^ before->a << 61;
    *before = (history){c, a};
    return z;
}

unsigned turbo_packed_parity(bit_string c, uint8_t *z) {
    history before = {0, 0};
    size_t whole = c.count / 64 * 8, rest = c.count % 64;
    for (size_t i = 0; i < whole; i += 8) {
        store_big_endian(z + i, parity_word(&before, load_big_endian(c.bytes + i)));
    }
    if (rest) {
        uint8_t last[8] = {0};
        bytes_copy(last, c.bytes + whole, rest / 8);
        store_big_endian(z + whole, parity_word(&before, load_big_endian(last)) & top_ones(rest));
        before.a >>= 64 - rest;
    }
    return word_reverse(before.a & 7, 3);
}
