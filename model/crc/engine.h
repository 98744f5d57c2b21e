/* One fast CRC engine for every polynomial of 1 to 32 bits and every bit length. */
#ifndef MODEL_CRC_ENGINE_H
#define MODEL_CRC_ENGINE_H

#include "base/bits.h"

enum {
    CRC_BLOCK_BYTES = 16,
    CRC_TAIL_WORDS = 64, /* two strides of the widest folding kernel */
    CRC_MATRIX_ROWS = 16,
    CRC_MATRIX_ROW_BYTES = 128,
};

typedef struct crc_engine crc_engine;

/* One way to run the engine. */
typedef struct {
    const char *name;
    bool (*runs_here)(void);
    /* Derives the kernel's constants; the tables are ready by then. */
    void (*prepare)(crc_engine *engine);
    /* The state after `size` bytes: a multiple of CRC_BLOCK_BYTES, and not 0. */
    uint32_t (*run_blocks)(const crc_engine *engine, uint32_t state, const uint8_t *bytes,
                           size_t size);
} crc_path;

/* The paths of this architecture, best last, and then NULL. The first runs everywhere. */
extern const crc_path *const CRC_PATHS[];

/* Read-only once built, so threads may share it. */
struct crc_engine {
    unsigned width;
    const crc_path *path;
    uint32_t table[8][256];
    /* See x86/crc_fold.h. */
    uint64_t across_stride[2];
    uint64_t to_end[CRC_TAIL_WORDS];
    /* See x86/crc_gfni.c. */
    uint64_t row_matrices[CRC_MATRIX_ROWS][4];
    uint64_t plane_matrices[4][4];
};

/* With the best path for this processor. `polynomial` leaves the top term out. */
void crc_engine_init(crc_engine *engine, unsigned width, uint32_t polynomial);
/* With a given path, which must run here. */
void crc_engine_init_path(crc_engine *engine, unsigned width, uint32_t polynomial,
                          const crc_path *path);

/* The register after `bit_count` bits, from `preset`. Reads no byte beyond them. */
uint32_t crc_engine_run(const crc_engine *engine, uint32_t preset, const uint8_t *bytes,
                        size_t bit_count);

#endif
