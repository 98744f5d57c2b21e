/* The length of a polar code, and how it is fitted to E bits: TS 38.212 5.3.1 and 5.4.1. */
#ifndef MODEL_POLAR_SHAPE_H
#define MODEL_POLAR_SHAPE_H

#include "model/polar/tables.h"
#include "model/workspace.h"

/* What picks a code. K includes the CRC, but not the parity-check bits. */
typedef struct {
    int64_t K, E;
    bool uplink;
} polar_config;

typedef enum { POLAR_REPETITION, POLAR_PUNCTURING, POLAR_SHORTENING } polar_mode;

typedef struct {
    int64_t N, n_PC;
    polar_mode mode;
    const polar_subblock_pattern *P;
} polar_shape;

/* The bounds on rates and lengths are in sixteenths. */
typedef struct polar_sizing polar_sizing;
struct polar_sizing {
    int64_t longest_with_pc;
    int64_t halve_up_to_length, halve_below_rate; /* both must hold */
    int64_t lowest_rate_den;
    int64_t n_min, n_max_downlink, n_max_uplink;
    int64_t puncture_up_to_rate;
    bool takes_any_K; /* also one that no channel gives, as a wrong CRC makes */
    polar_shape (*shape)(const polar_sizing *clause, polar_config config);
    const void *context; /* for another `shape`, which has no workspace to find its own in */
};

extern const polar_sizing POLAR_SIZING;

/* Refuses a K or E that no channel gives. */
bool polar_shape_of(workspace *work, polar_config config, polar_shape *shape);

/* 5.4.1.1: the coded bit that the sub-block interleaver puts at position i. */
static inline int64_t polar_J(const polar_shape *shape, int64_t i) {
    int size_log = floor_log2(shape->N / POLAR_SUBBLOCKS);
    return (int64_t)shape->P->entries[i >> size_log] << size_log | (i & ((1 << size_log) - 1));
}

#endif
