/* Why a case exists. A reason is the middle of the case's id, and its first flag. These are the
 * ones that families share; a family lists its own beside its plans. */
#ifndef GENERATOR_REASONS_H
#define GENERATOR_REASONS_H

#include "operations/case.h"

#define FLAG_FILLERS "fillers"
#define FLAG_LIMITED "limited"

#define WHY_EXAMPLE "example"
#define WHY_EMPTY "empty"
#define WHY_LENGTH "length"
#define WHY_STRIDE "stride"
#define WHY_RANGE "range"
#define WHY_LARGE "large"
#define WHY_ZEROS "zeros"
#define WHY_ONES "ones"
#define WHY_SINGLE_BIT "single-bit"
#define WHY_ZERO_PARITY "zero-parity"
#define WHY_PATTERN "pattern"
#define WHY_POSITIONS "positions"
#define WHY_MASK "mask"
#define WHY_IDENTITY "identity"
#define WHY_THRESHOLD "threshold"
#define WHY_TABLE_ENTRY "table-entry"
#define WHY_EXACT_FIT "exact-fit"
#define WHY_FILLERS FLAG_FILLERS
#define WHY_TWO_SIZES "two-sizes"
#define WHY_ROUNDING "rounding"
#define WHY_BLOCK_COUNT "block-count"
#define WHY_SCHEDULED FLAG_SCHEDULED
#define WHY_RANDOMIZER "randomizer"
#define WHY_DAMAGED_DATA "damaged-data"
#define WHY_DAMAGED_PARITY "damaged-parity"
#define WHY_WRONG_IDENTITY "wrong-identity"
#define WHY_BAD_TRANSPORT_CRC "bad-transport-crc"
#define WHY_UNDETECTABLE "undetectable"
#define WHY_SEQUENCE FLAG_SEQUENCE
#define WHY_RANDOM "random"
#define WHY_AIMED "aimed"
#define WHY_CLEAN FLAG_CLEAN
#define WHY_SATURATED "saturated"
#define WHY_ERASED "erased"
#define WHY_WEAK "weak"
#define WHY_NOISY "noisy"
#define WHY_WRONG_CRC FLAG_WRONG_CRC
#define WHY_WRONG_RNTI "wrong-rnti"
#define WHY_NOISE_ONLY "noise-only"
#define FLAG_COMBINED "combined"

/* What a flag of the suite's means; "" for any other. */
const char *flag_note(const char *flag);

#endif
