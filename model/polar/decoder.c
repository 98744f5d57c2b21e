#include "model/polar/decoder.h"

#include "model/crc/parity.h"
#include "model/polar/encoder.h"
#include "model/polar/list.h"
#include "model/polar/rate_recovery.h"

#include <inttypes.h>

/* From the top bit of byte 0 first, to the lowest bit of word 0 first. */
static void read_mask(bit_string mask, uint64_t words[LIST_MAX_N / 64]) {
    uint8_t bytes[LIST_MAX_N / 8] = {0};
    memcpy(bytes, mask.bytes, mask.count / 8);
    for (size_t w = 0; w * 64 < mask.count; w++) {
        uint64_t word = __builtin_bswap64(load_big_endian(bytes + 8 * w));
        word = (word & 0xf0f0f0f0f0f0f0f0) >> 4 | (word & 0x0f0f0f0f0f0f0f0f) << 4;
        word = (word & 0xcccccccccccccccc) >> 2 | (word & 0x3333333333333333) << 2;
        words[w] = (word & 0xaaaaaaaaaaaaaaaa) >> 1 | (word & 0x5555555555555555) << 1;
    }
}

bool polar_block_code(workspace *work, const polar_block *block, polar_shape *shape,
                      polar_code *code) {
    if (!polar_shape_of(work, block->config, shape) ||
        !polar_construct(work, block->config, code)) {
        return false;
    }
    int64_t N = shape->N;
    if (code->info_mask.count != N || code->pc_mask.count != N || N < 32 || N > LIST_MAX_N) {
        return FAIL(work->error, "the code's masks do not have its N = %" PRId64 " bits", N);
    }
    return block->soft.count == N ||
           FAIL(work->error, "there are %" PRIu32 " soft values, but this code has N = %" PRId64,
                block->soft.count, N);
}

bool polar_data_positions(workspace *work, polar_config config, const polar_code *code,
                          uint16_t positions[POLAR_MAX_N]) {
    uint64_t used[LIST_MAX_N / 64] = {0};
    uint64_t parity[LIST_MAX_N / 64] = {0};
    uint16_t rising[POLAR_MAX_N];
    uint16_t *next = config.uplink ? positions : rising;
    int64_t count = 0;
    read_mask(code->info_mask, used);
    read_mask(code->pc_mask, parity);
    for (int w = 0; w < LIST_MAX_N / 64; w++) {
        for (uint64_t left = used[w] & ~parity[w]; left; left &= left - 1) {
            next[count++] = (uint16_t)(64 * w + __builtin_ctzll(left));
        }
    }
    if (count != config.K) {
        return FAIL(work->error, "the code has %" PRId64 " data positions for K = %" PRId64, count,
                    config.K);
    }
    if (!config.uplink) {
        uint16_t sources[POLAR_MAX_INTERLEAVED];
        polar_interleaver_sources(work, config.K, sources);
        /* A mistyped pattern may leave a bit out. */
        memset(positions, 0, (size_t)count * sizeof *positions);
        for (int64_t k = 0; k < count; k++) {
            positions[sources[k] % POLAR_MAX_N] = rising[k];
        }
    }
    return true;
}

/* The fast paths know no parity positions, which only the shortest codes have. */
static list_search search_for(const polar_decoder *decoder, const polar_code *code) {
#ifdef __x86_64__
    static const list_search PATHS[] = {list_search_plain, list_search_avx2, list_search_avx512};
    if (decoder->paths == LIST_VECTOR_PATHS && bits_all_zero(code->pc_mask)) {
        return PATHS[min_of(decoder->highest_level, cpu_best_level())];
    }
#endif
    (void)decoder;
    (void)code;
    return list_search_plain;
}

static bit_string data_of(arena *pool, const list_survivors *survivors, size_t path,
                          const uint16_t *positions, size_t K) {
    const uint8_t *bits = survivors->bits[path / 8];
    uint8_t *data = arena_alloc(pool, bytes_for(K) + 8);
    for (size_t first = 0; first < K; first += 64) {
        size_t count = K - first < 64 ? K - first : 64;
        uint64_t word = 0;
        for (size_t k = first; k < first + count; k++) {
            word = 2 * word + (bits[positions[k]] >> path % 8 & 1U);
        }
        store_big_endian(data + first / 8, word << (64 - count));
    }
    return bits_view(data, K);
}

static bit_string choose(arena *pool, const polar_block *block, const list_survivors *survivors,
                         const uint16_t *positions) {
    bit_string fallback = {0};
    for (uint32_t left = low_ones((unsigned)survivors->count); left;) {
        size_t best = (size_t)__builtin_ctz(left);
        for (size_t path = best + 1; path < survivors->count; path++) {
            bool better = left >> path & 1 && survivors->metrics[path] < survivors->metrics[best];
            best = better ? path : best;
        }
        left &= ~(UINT32_C(1) << best);
        bit_string c = data_of(pool, survivors, best, positions, (size_t)block->config.K);
        split_codeword word = parity_split(c, block->crc->width);
        if ((crc_compute(block->crc, word.data) ^ block->mask) == word.parity) {
            return c;
        }
        fallback = fallback.bytes ? fallback : c;
    }
    return fallback;
}

static bool decode(workspace *work, const polar_decoder *decoder, const polar_block *block,
                   bit_string *c) {
    polar_shape shape;
    polar_code code;
    uint16_t positions[POLAR_MAX_N];
    if (!polar_block_code(work, block, &shape, &code) ||
        !polar_data_positions(work, block->config, &code, positions)) {
        return false;
    }
    const arena before = *work->pool;
    soft_string soft = polar_mark_shortened(work->pool, &shape, block->config.E, block->soft.values,
                                            decoder->shortened_value);
    list_problem problem = {.N = (size_t)shape.N,
                            .paths = (size_t)max_of(1, min_of(decoder->paths, LIST_MAX_PATHS)),
                            .soft = soft.values};
    read_mask(code.info_mask, problem.used);
    read_mask(code.pc_mask, problem.parity);
    list_survivors survivors;
    search_for(decoder, &code)(work->pool, &problem, &survivors);
    arena_rewind(work->pool, &before);
    *c = choose(work->pool, block, &survivors, positions);
    return true;
}

const polar_decoder POLAR_DECODER = {
    .paths = 8, .shortened_value = SOFT_SURE, .highest_level = CPU_AVX512, .run = decode};
