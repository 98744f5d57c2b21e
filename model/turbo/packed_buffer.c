/* The sub-block interleaver is a transposition. Stack the R rows of d0 on those of d1 and d2 taken
 * in turn: each column of that matrix is then R places of v0, and 2R places of the alternating v1
 * and v2. NULLs lie only in the first rows of a column, and at the buffer's very end. */
#include "model/turbo/packed.h"

enum {
    SLAB_ROWS = 256, /* of 32 bits, that one transposition takes */
    MOST_SLABS = (STREAM_COUNT * TURBO_MOST_ROWS + SLAB_ROWS - 1) / SLAB_ROWS,
    COLUMN_BYTES = MOST_SLABS * SLAB_ROWS / 8 + SPARE_BYTES,
};

typedef struct {
    uint8_t columns[SUBBLOCK_COLUMNS][COLUMN_BYTES];
} transposed;

/* Row r of a stream with `nulls` (1 to 31) in front is rows[r * apart]. */
static void cut_rows(bit_string d, unsigned nulls, size_t R, uint32_t *rows, size_t apart) {
    uint8_t padded[4 + 4 * TURBO_MOST_ROWS + SPARE_BYTES];
    memset(padded, 0, 4);
    memcpy(padded + 4, d.bytes, bytes_for(d.count));
    memset(padded + 4 + bytes_for(d.count), 0, SPARE_BYTES);
    for (size_t r = 0; r < R; r++) {
        rows[r * apart] = (uint32_t)(load_big_endian(padded + 4 * r) >> nulls);
    }
}

static void transpose_streams(const coded_streams *streams, size_t R, unsigned padding,
                              transposed *matrix) {
    uint32_t rows[MOST_SLABS * SLAB_ROWS];
    size_t slabs = (STREAM_COUNT * R + SLAB_ROWS - 1) / SLAB_ROWS;
    cut_rows(streams->d[0], padding, R, rows, 1);
    cut_rows(streams->d[1], padding, R, rows + R, 2);
    cut_rows(streams->d[2], padding - 1, R, rows + R + 1, 2);
    memset(rows + STREAM_COUNT * R, 0, (slabs * SLAB_ROWS - STREAM_COUNT * R) * sizeof *rows);
    for (size_t slab = 0; slab < slabs; slab++) {
        const uint32_t *from = rows + slab * SLAB_ROWS;
        word_pair words[64];
        for (size_t i = 0; i < 64; i++) {
            words[i] = (word_pair){(uint64_t)from[i] << 32 | from[64 + i],
                                   (uint64_t)from[128 + i] << 32 | from[192 + i]};
        }
        transpose_word_pairs(words);
        for (size_t column = 0; column < SUBBLOCK_COLUMNS; column++) {
            uint8_t *to = matrix->columns[column] + slab * SLAB_ROWS / 8;
            store_big_endian(to, words[column][0]);
            store_big_endian(to + 8, words[32 + column][0]);
            store_big_endian(to + 16, words[column][1]);
            store_big_endian(to + 24, words[32 + column][1]);
            memset(to + 32, 0, 16);
        }
    }
}

/* How many of a column's rows lie among the first `nulls` places. */
static size_t null_rows(size_t nulls, size_t column) {
    return (nulls + SUBBLOCK_COLUMNS - 1 - column) / SUBBLOCK_COLUMNS;
}

typedef struct {
    const transposed *matrix;
    const uint8_t *P;
    size_t R, padding, F;
    bit_writer out;
    size_t wanted; /* bits that are still to be written */
} selector;

static inline void take(selector *self, size_t column, size_t start, size_t end) {
    if (start < end) {
        size_t count = end - start < self->wanted ? end - start : self->wanted;
        writer_copy(&self->out, self->matrix->columns[column], start, count);
        self->wanted -= count;
    }
}

/* Sends what the places from `start` up to `end` hold. */
static void send_places(selector *shared, size_t start, size_t end) {
    selector self = *shared; /* a local copy stays in registers while bytes are written */
    size_t R = self.R, K_pi = SUBBLOCK_COLUMNS * R;
    for (size_t j = start / R; j < SUBBLOCK_COLUMNS && j * R < end && self.wanted; j++) {
        size_t column = self.P[j], from = start > j * R ? start - j * R : 0;
        size_t nulls = null_rows(self.padding + self.F, column);
        take(&self, column, from > nulls ? from : nulls, end - j * R < R ? end - j * R : R);
    }
    start = start > K_pi ? start - K_pi : 0;
    end = end > K_pi ? end - K_pi : 0;
    end -= end == 2 * K_pi; /* the last place holds a NULL of d2 */
    for (size_t j = start / (2 * R); j * 2 * R < end && self.wanted; j++) {
        size_t column = self.P[j], from = start > j * 2 * R ? start - j * 2 * R : 0;
        size_t to = end - j * 2 * R < 2 * R ? end - j * 2 * R : 2 * R;
        size_t d1_nulls = null_rows(self.padding + self.F, column);
        size_t d2_nulls = null_rows(self.padding - 1, column);
        for (; from < 2 * d1_nulls && from < to; from++) {
            if (from % 2 && from / 2 >= d2_nulls) {
                take(&self, column, R + from, R + from + 1);
            }
        }
        take(&self, column, R + from, R + to);
    }
    *shared = self;
}

size_t turbo_packed_turn(const turbo_rate_matching *clause, const coded_streams *streams,
                         turbo_selection selection, size_t E, uint8_t *e) {
    int64_t D = streams->d[0].count, K = D - TURBO_STREAM_TAIL;
    size_t R = (size_t)max_of(subblock_rows(D), 1), padding = (size_t)(turbo_K_pi(K) - D);
    size_t k0 = (size_t)(clause->k0(clause, K, selection) % selection.N_cb);
    transposed matrix;
    transpose_streams(streams, R, (unsigned)padding, &matrix);
    selector self = {&matrix, clause->P, R, padding, (size_t)selection.F, {.next = e}, E};
    send_places(&self, k0, (size_t)selection.N_cb);
    send_places(&self, 0, k0);
    writer_finish(&self.out);
    return E - self.wanted;
}
