/* The sliced tables, which run everywhere, and the choice of a faster path for whole blocks. */
#include "model/crc/residue.h"
#include "model/crc/x86/crc_paths.h"

/* Shorter inputs are done by the tables before a kernel has started. */
enum { KERNEL_MIN_BITS = 2 * 8 * CRC_BLOCK_BYTES };

static inline uint32_t run_words(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                                 size_t size) {
    for (size_t done = 0; done < size; done += 8) {
        state = residue_of_64(engine, load_big_endian(bytes + done) ^ (uint64_t)state << 32);
    }
    return state;
}

static bool runs_everywhere(void) {
    return true;
}

static void prepare_nothing(crc_engine *engine) {
    (void)engine;
}

static const crc_path TABLES = {"tables", runs_everywhere, prepare_nothing, run_words};

const crc_path *const CRC_PATHS[] = {&TABLES,
#ifdef __x86_64__
                                     &CRC_PCLMUL, &CRC_VPCLMUL_256, &CRC_VPCLMUL_512, &CRC_GFNI,
#endif
                                     NULL};

/* The tables are linear: the entries of single bits give all the others. */
static void fill_tables(crc_engine *engine, uint32_t aligned_polynomial) {
    uint32_t power = aligned_polynomial; /* x^32 mod G */
    for (size_t slice = 0; slice < 8; slice++) {
        uint32_t *table = engine->table[slice];
        table[0] = 0;
        for (size_t bit = 1; bit < 256; bit *= 2) {
            for (size_t below = 0; below < bit; below++) {
                table[bit + below] = power ^ table[below];
            }
            power = residue_double(engine, power);
        }
    }
}

void crc_engine_init_path(crc_engine *engine, unsigned width, uint32_t polynomial,
                          const crc_path *path) {
    engine->width = width;
    engine->path = path;
    fill_tables(engine, polynomial << (32 - width));
    path->prepare(engine);
}

void crc_engine_init(crc_engine *engine, unsigned width, uint32_t polynomial) {
    const crc_path *best = &TABLES;
    for (const crc_path *const *path = CRC_PATHS; *path; path++) {
        if ((*path)->runs_here()) {
            best = *path;
        }
    }
    crc_engine_init_path(engine, width, polynomial, best);
}

/* 1 to 63 bits, in one step. */
static inline uint32_t run_short(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                                 size_t bit_count) {
    uint64_t aligned = load_short(bytes, bytes_for(bit_count)) ^ (uint64_t)state << 32;
    uint64_t word = aligned >> (64 - bit_count);
    return bit_count < 32 ? state << bit_count ^ residue_of_32(engine, (uint32_t)word)
                          : residue_of_64(engine, word);
}

static inline uint32_t finish(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                              size_t bit_count) {
    size_t size = bit_count / 64 * 8;
    state = run_words(engine, state, bytes, size);
    if (bit_count % 64) {
        state = run_short(engine, state, bytes + size, bit_count % 64);
    }
    return state >> (32 - engine->width);
}

/* Not inlined, so that short inputs need no stack frame. */
__attribute__((noinline)) static uint32_t run_any(const crc_engine *engine, uint32_t state,
                                                  const uint8_t *bytes, size_t bit_count) {
    if (bit_count < KERNEL_MIN_BITS) {
        return finish(engine, state, bytes, bit_count);
    }
    size_t size = bit_count / 8 / CRC_BLOCK_BYTES * CRC_BLOCK_BYTES;
    state = engine->path->run_blocks(engine, state, bytes, size);
    return finish(engine, state, bytes + size, bit_count - 8 * size);
}

uint32_t crc_engine_run(const crc_engine *engine, uint32_t preset, const uint8_t *bytes,
                        size_t bit_count) {
    uint32_t state = preset << (32 - engine->width);
    return bit_count && bit_count < 64
               ? run_short(engine, state, bytes, bit_count) >> (32 - engine->width)
               : run_any(engine, state, bytes, bit_count);
}
