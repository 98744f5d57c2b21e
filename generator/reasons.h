/* Why a case exists. A reason is the middle of the case's id, and its first flag. */
#ifndef GENERATOR_REASONS_H
#define GENERATOR_REASONS_H

#define FLAG_SCHEDULED "scheduled"

typedef enum {
    WHY_EXAMPLE,
    WHY_EMPTY,
    WHY_LENGTH,
    WHY_STRIDE,
    WHY_LARGE,
    WHY_ZEROS,
    WHY_ONES,
    WHY_SINGLE_BIT,
    WHY_ZERO_PARITY,
    WHY_PATTERN,
    WHY_MASK,
    WHY_IDENTITY,
    WHY_THRESHOLD,
    WHY_TABLE_ENTRY,
    WHY_EXACT_FIT,
    WHY_FILLERS,
    WHY_TWO_SIZES,
    WHY_ROUNDING,
    WHY_BLOCK_COUNT,
    WHY_SCHEDULED,
    WHY_RANDOMIZER,
    WHY_DAMAGED_DATA,
    WHY_DAMAGED_PARITY,
    WHY_WRONG_IDENTITY,
    WHY_BAD_TRANSPORT_CRC,
    WHY_UNDETECTABLE,
    WHY_SEQUENCE,
    WHY_RANDOM,
} reason;

const char *reason_flag(reason why);
/* What any flag of the generator's means. */
const char *flag_note(const char *flag);

#endif
