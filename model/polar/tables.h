/* The tables of the polar code: TS 38.212. */
#ifndef MODEL_POLAR_TABLES_H
#define MODEL_POLAR_TABLES_H

#include <stdint.h>

enum { POLAR_MAX_N = 1024, POLAR_MAX_E = 8192, POLAR_MAX_INTERLEAVED = 164, POLAR_SUBBLOCKS = 32 };

/* Table 5.3.1.2-1: the positions, from the least reliable to the most. */
typedef struct {
    uint16_t entries[POLAR_MAX_N];
} polar_reliability;

/* Table 5.3.1.1-1 */
typedef struct {
    uint16_t entries[POLAR_MAX_INTERLEAVED];
} polar_input_pattern;

/* Table 5.4.1.1-1 */
typedef struct {
    uint16_t entries[POLAR_SUBBLOCKS];
} polar_subblock_pattern;

extern const polar_reliability POLAR_RELIABILITY;
extern const polar_input_pattern POLAR_INPUT_PATTERN;
extern const polar_subblock_pattern POLAR_SUBBLOCK_PATTERN;

#endif
