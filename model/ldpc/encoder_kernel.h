/* The LDPC parity, for one vector width.
 *
 * A group that is written twice in a row holds each of its rotations as a window of Zc bits. With
 * the bits in 64-bit words, first bit on top, a window is two unaligned loads and two shifts. Only
 * the data and the four core parity columns are ever read, so only they are written twice.
 *
 * The including file defines LANES (words in a vector) and KERNEL (the functions' attributes), and
 * may define TO_BIG_ENDIAN for a vector. It then calls add_parity. */
#include "model/ldpc/encoder.h"
#include "model/ldpc/encoder_paths.h"

#define INLINE static inline __attribute__((always_inline)) KERNEL

typedef uint64_t vector __attribute__((vector_size(8 * LANES)));

enum {
    MAX_WORDS = LDPC_MAX_ZC / 64,
    MAX_VECTORS = (MAX_WORDS + LANES - 1) / LANES,
    RING_WORDS = 16, /* a window starts within MAX_WORDS, and takes up to 8 words and one more */
};

/* The bits beyond Zc mean nothing. */
typedef struct {
    vector parts[MAX_VECTORS];
} group;

typedef struct {
    _Alignas(64) uint64_t rings[LDPC_MAX_KB + LDPC_CORE_ROWS][RING_WORDS];
    size_t Zc, words;
    uint32_t reciprocal; /* of Zc, times 2^20 */
    int set;
} columns;

INLINE vector load(const void *from) {
    vector words;
    memcpy(&words, from, sizeof words);
    return words;
}

INLINE vector to_big_endian(vector words) {
#ifdef TO_BIG_ENDIAN
    return TO_BIG_ENDIAN(words);
#else
    for (int i = 0; i < LANES; i++) {
        words[i] = host_to_big_endian(words[i]);
    }
    return words;
#endif
}

INLINE group read_group(const uint8_t *bytes, size_t start, int vectors) {
    group bits = {0};
    const uint8_t *from = bytes + start / 8;
    for (int v = 0; v < vectors; v++, from += sizeof(vector)) {
        bits.parts[v] = to_big_endian(load(from)) << start % 8 |
                        to_big_endian(load(from + 8)) >> 1 >> (63 - start % 8);
    }
    return bits;
}

/* Keeps the bits before `start`, and spoils some after the group. */
INLINE void write_group(uint8_t *bytes, size_t start, const group *bits, size_t words,
                        int vectors) {
    uint8_t *to = bytes + start / 8;
    unsigned used = start % 8;
    if (used == 0) {
        for (int v = 0; v < vectors; v++) {
            vector part = to_big_endian(bits->parts[v]);
            memcpy(to + (size_t)v * sizeof part, &part, sizeof part);
        }
        return;
    }
    uint64_t word[MAX_VECTORS * LANES];
    memcpy(word, bits, sizeof word);
    uint64_t carried = (uint64_t)(*to & last_byte_mask(used)) << 56;
    for (size_t w = 0; w < words; w++) {
        store_big_endian(to + 8 * w, carried | word[w] >> used);
        carried = word[w] << (64 - used);
    }
    store_big_endian(to + 8 * words, carried);
}

INLINE void keep_twice(columns *all, int column, const group *bits, int vectors) {
    uint64_t *ring = all->rings[column];
    size_t whole = all->Zc / 64;
    unsigned used = all->Zc % 64;
    memset(ring + 8, 0, 8 * sizeof *ring);
    memset(ring, 0, 8 * sizeof *ring);
    memcpy(ring, bits, (size_t)vectors * sizeof(vector));
    if (used == 0) {
        memcpy(ring + whole, bits, (size_t)vectors * sizeof(vector));
        return;
    }
    uint64_t word[MAX_VECTORS * LANES];
    memcpy(word, bits, sizeof word);
    uint64_t carried = word[whole] & ~(UINT64_MAX >> used);
    for (size_t w = 0; w <= whole; w++) {
        ring[whole + w] = carried | word[w] >> used;
        carried = word[w] << (64 - used);
    }
    ring[2 * whole + 1] = carried;
}

INLINE void add_window(group *sum, const uint64_t *ring, size_t start, int vectors) {
    const uint64_t *from = ring + start / 64;
    for (int v = 0; v < vectors; v++, from += LANES) {
        sum->parts[v] ^= load(from) << start % 64 ^ load(from + 1) >> 1 >> (63 - start % 64);
    }
}

/* Adds the entries from here on that lie before `column`. A row's last entry does not. */
INLINE const ldpc_entry *add_entries(group *sum, const columns *all, const ldpc_entry *entry,
                                     int column, int vectors) {
    for (; entry->column < column; entry++) {
        size_t V = entry->V[all->set];
        add_window(sum, all->rings[entry->column], V - (V * all->reciprocal >> 20) * all->Zc,
                   vectors);
    }
    return entry;
}

INLINE void add_parity_in(const ldpc_code *code, const uint8_t *c, uint8_t *d, int vectors) {
    const int kb = code->graph->kb;
    const int rows = code->graph->rows;
    const size_t Zc = (size_t)code->Zc;
    columns all;
    all.Zc = Zc;
    all.words = (Zc + 63) / 64;
    all.reciprocal = (1U << 20) / (uint32_t)Zc + 1;
    all.set = code->set;
    for (int column = 0; column < kb; column++) {
        group bits = read_group(c, (size_t)column * Zc, vectors);
        keep_twice(&all, column, &bits, vectors);
    }

    group of_data[LDPC_CORE_ROWS];
    const ldpc_entry *parity_entries[LDPC_CORE_ROWS];
    group total = {0};
    const ldpc_entry *entry = code->graph->entries;
    for (int row = 0; row < LDPC_CORE_ROWS; row++) {
        group sum = {0};
        entry = parity_entries[row] = add_entries(&sum, &all, entry, kb, vectors);
        of_data[row] = sum;
        for (int v = 0; v < vectors; v++) {
            total.parts[v] ^= sum.parts[v];
        }
        while (entry->row == row) {
            entry++;
        }
    }

    size_t position = (size_t)(kb - LDPC_UNSENT_COLUMNS) * Zc;
    for (int p = 0; p < LDPC_CORE_ROWS; p++, position += Zc) {
        group sum = {0};
        if (p == 0) {
            keep_twice(&all, kb, &total, vectors);
            add_window(&sum, all.rings[kb], (Zc - (size_t)ldpc_surviving_shift(code)) % Zc,
                       vectors);
        } else {
            sum = of_data[p - 1];
            add_entries(&sum, &all, parity_entries[p - 1], kb + p, vectors);
        }
        keep_twice(&all, kb + p, &sum, vectors);
        write_group(d, position, &sum, all.words, vectors);
    }

    for (int row = LDPC_CORE_ROWS; row < rows; row++, position += Zc) {
        group sum = {0};
        entry = add_entries(&sum, &all, entry, kb + LDPC_CORE_ROWS, vectors) + 1;
        write_group(d, position, &sum, all.words, vectors);
    }
}

/* A constant count of vectors keeps each sum in registers. */
INLINE void add_parity(const ldpc_code *code, const uint8_t *c, uint8_t *d) {
    if (code->Zc <= 64 * LANES || MAX_VECTORS == 1) {
        add_parity_in(code, c, d, 1);
    } else {
        add_parity_in(code, c, d, MAX_VECTORS);
    }
}
