/* CRC structures A, B and C side by side: by formula, and through the model's own sender and
 * receiver. The channel damages each code block independently, and a damaged one is random bits. */
#ifndef AUDIT_STRUCTURES_H
#define AUDIT_STRUCTURES_H

#include "model/proposals/structure.h"

enum {
    STRUCTURE_COUNT = 3,
    STRUCTURE_CRC_BITS = 24,
    LONGEST_CODE_BLOCK_BITS = 6144,
    /* With fewer data bits in a block, random damage would not give a random syndrome. */
    MIN_RANDOM_BLOCK_BITS = 64,
};

#define SIMULATION_CONFIDENCE 0.999

/* "a", "b", "c", and then NULL. */
extern const char *const STRUCTURE_NAMES[];

typedef struct {
    int64_t payload_bits;
    int64_t blocks;
    double block_error_rate; /* above 0 */
    unsigned checked_bits;   /* how many bits of each parity the receiver compares */
} structure_setting;

/* The fewest blocks of at most `block_bits` that hold the payload and a CRC each. */
int64_t structure_block_count(int64_t payload_bits, int64_t block_bits, int64_t crc_bits);
int64_t structure_crc_count(crc_structure structure, int64_t blocks);

typedef struct {
    double miss_probability; /* that a transport block arrives damaged and passes */
    double blocks_decoded;   /* the mean over damaged transport blocks */
} structure_figures;

structure_figures structure_predict(crc_structure structure, const structure_setting *setting);

/* A mean, with its confidence interval. */
typedef struct {
    double mean, low, high;
} estimate;

/* Of `count` samples from 0 to 1. Holds at any count and for any distribution. */
estimate estimate_mean(double sum, int64_t count);
bool estimate_covers(estimate measured, double predicted);

typedef struct {
    int64_t damaged, missed;
    int64_t intact_refused;
    estimate miss_probability, blocks_decoded;
} structure_trials;

bool structure_simulate(crc_structure structure, const structure_setting *setting, int64_t trials,
                        uint64_t seed, structure_trials *result, error_info *error);

/* How many blocks the receiver decodes when the first bit of the first one is wrong. */
bool structure_decoded_after_early_error(crc_structure structure, int64_t payload_bits,
                                         int64_t blocks, int64_t *decoded, error_info *error);

#endif
