/* Long inputs by bit matrices, for processors on which those outrun the carry-less multiplier.
 *
 * Write the message in rows of 128 bytes, and let each column keep a state of its own, as if all
 * other columns were zero (see crc_residue.h). A page of 16 rows multiplies that state by a
 * constant, and adds each of the column's bytes times a constant of its row. A byte times a
 * constant is linear, so each byte of the product is an 8 x 8 bit matrix times that byte: one
 * GF2P8AFFINEQB for 64 columns. The states are kept as planes, one for each of their bytes, and a
 * CRC of 24 bits or fewer needs only three. At the end, the columns' states are added up, each one
 * byte further on than the last. */
#include "model/crc/x86/crc_paths.h"

#ifdef __x86_64__
#include "model/crc/residue.h"

#include <immintrin.h>

#define TARGET __attribute__((target("gfni,avx512f,avx512bw")))
/* The number of planes must be a constant, for them to stay in registers. */
#define SPECIALISED TARGET __attribute__((always_inline)) static inline

enum {
    VECTOR_BYTES = sizeof(__m512i),
    ROW_BYTES = CRC_MATRIX_ROW_BYTES,
    PAGE_BYTES = CRC_MATRIX_ROWS * ROW_BYTES,
    MAX_PLANES = 4,
    XOR_OF_THREE = 0x96,
    /* Below this, starting and adding up cost more than the matrices save. */
    MIN_BYTES = 4 * PAGE_BYTES,
};

/* A row of the message, or a plane. Plane 0 holds the states' top bytes. */
typedef struct {
    __m512i left, right;
} row_bytes;
_Static_assert(sizeof(row_bytes) == ROW_BYTES, "a row is two vectors");

/* The matrices that multiply a byte by `factor`. Byte 7-i of a matrix selects the input bits
 * whose sum is output bit i. */
TARGET static void derive_matrices(const crc_engine *engine, uint32_t factor,
                                   uint64_t matrices[MAX_PLANES]) {
    uint64_t images[MAX_PLANES] = {0};
    for (int bit = 0; bit < 8; bit++, factor = residue_double(engine, factor)) {
        for (size_t plane = 0; plane < MAX_PLANES; plane++) {
            images[plane] |= (uint64_t)(factor >> (24 - 8 * plane) & 0xff) << (56 - 8 * bit);
        }
    }
    /* A matrix applied to the eight single bits gives its transpose. */
    __m128i single_bits = _mm_set1_epi64x(0x0102040810204080);
    for (size_t plane = 0; plane < MAX_PLANES; plane++) {
        __m128i image = _mm_cvtsi64_si128((int64_t)images[plane]);
        matrices[plane] =
            (uint64_t)_mm_cvtsi128_si64(_mm_gf2p8affine_epi64_epi8(single_bits, image, 0));
    }
}

static void prepare(crc_engine *engine) {
    CRC_VPCLMUL_512.prepare(engine);
    uint32_t factor = residue_of_32(engine, 1);
    for (size_t row = CRC_MATRIX_ROWS; row-- > 0;) {
        derive_matrices(engine, factor, engine->row_matrices[row]);
        factor = residue_shift(engine, factor, 8 * ROW_BYTES);
    }
    for (size_t plane = 0; plane < MAX_PLANES; plane++) {
        factor = residue_shift(engine, UINT32_C(1) << (24 - 8 * plane), 8 * PAGE_BYTES);
        derive_matrices(engine, factor, engine->plane_matrices[plane]);
    }
}

/* Loops over planes run to MAX_PLANES, as Clang would not unroll them otherwise. */
#define EACH_PLANE(plane)                                                                          \
    _Pragma("GCC unroll 4") for (size_t plane = 0; (plane) < MAX_PLANES; (plane)++)

SPECIALISED row_bytes row_load(const uint8_t *bytes) {
    return (row_bytes){_mm512_loadu_si512(bytes), _mm512_loadu_si512(bytes + VECTOR_BYTES)};
}

SPECIALISED row_bytes row_times(row_bytes row, uint64_t matrix) {
    __m512i repeated = _mm512_set1_epi64((int64_t)matrix);
    return (row_bytes){_mm512_gf2p8affine_epi64_epi8(row.left, repeated, 0),
                       _mm512_gf2p8affine_epi64_epi8(row.right, repeated, 0)};
}

/* Two rows at once, as a sum of three is one instruction. */
SPECIALISED void add_products(row_bytes sums[MAX_PLANES], size_t plane_count, row_bytes first,
                              row_bytes second, const uint64_t matrices[2][MAX_PLANES]) {
    EACH_PLANE(plane) {
        if (plane < plane_count) {
            row_bytes a = row_times(first, matrices[0][plane]);
            row_bytes b = row_times(second, matrices[1][plane]);
            row_bytes *sum = &sums[plane];
            sum->left = _mm512_ternarylogic_epi64(sum->left, a.left, b.left, XOR_OF_THREE);
            sum->right = _mm512_ternarylogic_epi64(sum->right, a.right, b.right, XOR_OF_THREE);
        }
    }
}

SPECIALISED void run_page(const crc_engine *engine, size_t plane_count,
                          row_bytes planes[MAX_PLANES], const uint8_t *bytes) {
    row_bytes sums[MAX_PLANES];
    EACH_PLANE(plane) {
        sums[plane].left = sums[plane].right = _mm512_setzero_si512();
    }
#pragma GCC unroll 1 /* unrolled, GCC would spill every matrix to the stack */
    for (size_t row = 0; row < CRC_MATRIX_ROWS; row += 2) {
        add_products(sums, plane_count, row_load(bytes + row * ROW_BYTES),
                     row_load(bytes + (row + 1) * ROW_BYTES), engine->row_matrices + row);
    }
    add_products(sums, plane_count, planes[0], planes[1], engine->plane_matrices);
    add_products(sums, plane_count, planes[2], planes[3], engine->plane_matrices + 2);
    EACH_PLANE(plane) {
        planes[plane] = sums[plane];
    }
}

static uint32_t fold(const crc_engine *engine, uint32_t state, const uint8_t *bytes, size_t size) {
    return size ? crc_fold_512(engine, state, bytes, size) : state;
}

/* `size` is a multiple of PAGE_BYTES. */
SPECIALISED uint32_t run_pages(const crc_engine *engine, size_t plane_count, uint32_t state,
                               const uint8_t *bytes, size_t size) {
    row_bytes planes[MAX_PLANES];
    EACH_PLANE(plane) { /* the state so far is that of the last column */
        planes[plane].left = _mm512_setzero_si512();
        planes[plane].right =
            _mm512_maskz_set1_epi8(UINT64_C(1) << 63, (char)(state >> (24 - 8 * plane)));
    }
    for (size_t done = 0; done < size; done += PAGE_BYTES) {
        run_page(engine, plane_count, planes, bytes + done);
    }
    uint8_t sum[ROW_BYTES + MAX_PLANES] = {0};
    EACH_PLANE(plane) {
        uint8_t *place = sum + 1 + plane;
        row_bytes before = row_load(place);
        _mm512_storeu_si512(place, before.left ^ planes[plane].left);
        _mm512_storeu_si512(place + VECTOR_BYTES, before.right ^ planes[plane].right);
    }
    /* The state is this sum itself, not x^32 times it: its last 32 bits are added as they are. */
    return fold(engine, 0, sum, ROW_BYTES) ^ bits_get_word(sum + ROW_BYTES, 0, 32);
}

TARGET __attribute__((noinline)) static uint32_t run_long(const crc_engine *engine, uint32_t state,
                                                          const uint8_t *bytes, size_t size) {
    /* Loads that stay within a cache line are faster. */
    size_t head = -(uintptr_t)bytes % VECTOR_BYTES / CRC_BLOCK_BYTES * CRC_BLOCK_BYTES;
    size_t body = (size - head) / PAGE_BYTES * PAGE_BYTES;
    state = fold(engine, state, bytes, head);
    state = engine->width <= 24 ? run_pages(engine, 3, state, bytes + head, body)
                                : run_pages(engine, 4, state, bytes + head, body);
    return fold(engine, state, bytes + head + body, size - head - body);
}

static uint32_t run_blocks(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                           size_t size) {
    return size < MIN_BYTES ? crc_fold_512(engine, state, bytes, size)
                            : run_long(engine, state, bytes, size);
}

/* The gain is measured on AMD alone, whose multiplier takes two cycles a vector. */
static bool runs_here(void) {
    return CRC_VPCLMUL_512.runs_here() && __builtin_cpu_supports("gfni") && __builtin_cpu_is("amd");
}

const crc_path CRC_GFNI = {"gfni", runs_here, prepare, run_blocks};
#endif
