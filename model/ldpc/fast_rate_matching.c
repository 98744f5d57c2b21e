/* The interleaver writes Qm rows and reads columns. Here each row starts at a byte, and a table
 * spreads the bits of a byte Qm apart, so that a byte of each row gives Qm bytes of output. */
#include "model/ldpc/rate_matching.h"

/* The top bit of a byte goes to the top of the word. */
#define MOVED(byte, bit, Qm) ((uint64_t)((byte) >> (7 - (bit)) & 1) << (63 - (bit) * (Qm) % 64))
#define SPREAD_1(b, Qm)                                                                            \
    (MOVED(b, 0, Qm) | MOVED(b, 1, Qm) | MOVED(b, 2, Qm) | MOVED(b, 3, Qm) | MOVED(b, 4, Qm) |     \
     MOVED(b, 5, Qm) | MOVED(b, 6, Qm) | MOVED(b, 7, Qm))
#define SPREAD_4(b, Qm)                                                                            \
    SPREAD_1(b, Qm), SPREAD_1((b) + 1, Qm), SPREAD_1((b) + 2, Qm), SPREAD_1((b) + 3, Qm)
#define SPREAD_16(b, Qm)                                                                           \
    SPREAD_4(b, Qm), SPREAD_4((b) + 4, Qm), SPREAD_4((b) + 8, Qm), SPREAD_4((b) + 12, Qm)
#define SPREAD_64(b, Qm)                                                                           \
    SPREAD_16(b, Qm), SPREAD_16((b) + 16, Qm), SPREAD_16((b) + 32, Qm), SPREAD_16((b) + 48, Qm)
#define SPREAD_256(Qm) SPREAD_64(0, Qm), SPREAD_64(64, Qm), SPREAD_64(128, Qm), SPREAD_64(192, Qm)

/* At Qm = 10 a word holds only the top half of a byte. */
static const uint64_t SPREAD[LDPC_MAX_QM / 2][256] = {
    {SPREAD_256(2)}, {SPREAD_256(4)}, {SPREAD_256(6)}, {SPREAD_256(8)}, {SPREAD_256(10)}};

enum { ROW_BYTES = 1024 };

typedef uint8_t row_piece[ROW_BYTES];

/* Writes up to 8 bytes beyond the output. */
static inline __attribute__((always_inline)) void interleave(uint8_t *f, row_piece *rows,
                                                             size_t bytes, unsigned Qm) {
    const uint64_t *spread = SPREAD[Qm / 2 - 1];
    for (size_t j = 0; j < bytes; j++, f += Qm) {
        uint64_t first = 0;
        uint64_t second = 0;
#pragma GCC unroll 10
        for (unsigned i = 0; i < Qm; i++) {
            first |= spread[Qm <= 8 ? rows[i][j] : rows[i][j] & 0xf0] >> i;
            second |= spread[rows[i][j] << 4 & 0xf0] >> i;
        }
        store_big_endian(f, first);
        if (Qm > 8) {
            store_big_endian(f + Qm / 2, second);
        }
    }
}

static void take(uint8_t *target, bit_string d, ldpc_ring *ring, int64_t count) {
    for (int64_t done = 0; done < count;) {
        bit_range run = ldpc_ring_take(ring, count - done);
        bits_copy(target, (size_t)done, d.bytes, run.start, run.count);
        done += run.count;
    }
}

static void pass_over(ldpc_ring *ring, int64_t count) {
    count %= ring->N_cb - (ring->fillers_end - ring->fillers_start);
    while (count > 0) {
        count -= ldpc_ring_take(ring, count).count;
    }
}

bit_string ldpc_select_fast(arena *pool, bit_string d, ldpc_ring ring, int64_t Qm, int64_t E) {
    if (Qm == 1) {
        uint8_t *e = bits_alloc(pool, (size_t)E);
        take(e, d, &ring, E);
        return bits_view(e, (size_t)E);
    }
    if (Qm % 2) {
        return ldpc_select_plain(pool, d, ring, Qm, E);
    }
    int64_t row_bits = E / Qm;
    ldpc_ring walks[LDPC_MAX_QM];
    for (int64_t i = 0; i < Qm; i++) {
        walks[i] = ring;
        pass_over(&ring, row_bits);
    }
    uint8_t *f = arena_alloc(pool, bytes_for((size_t)row_bits) * (size_t)Qm + 8);
    for (int64_t done = 0; done < row_bits; done += 8 * ROW_BYTES) {
        int64_t count = min_of(row_bits - done, 8 * ROW_BYTES);
        size_t bytes = bytes_for((size_t)count);
        row_piece rows[LDPC_MAX_QM];
        for (int64_t i = 0; i < Qm; i++) {
            memset(rows[i], 0, bytes);
            take(rows[i], d, &walks[i], count);
        }
        uint8_t *to = f + done / 8 * Qm;
        switch (Qm) {
        case 2:
            interleave(to, rows, bytes, 2);
            break;
        case 4:
            interleave(to, rows, bytes, 4);
            break;
        case 6:
            interleave(to, rows, bytes, 6);
            break;
        case 8:
            interleave(to, rows, bytes, 8);
            break;
        case 10:
            interleave(to, rows, bytes, 10);
        }
    }
    return bits_view(f, (size_t)E);
}
