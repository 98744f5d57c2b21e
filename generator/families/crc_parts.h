/* Parts of a sweep that the families with a CRC share. */
#ifndef GENERATOR_FAMILIES_CRC_PARTS_H
#define GENERATOR_FAMILIES_CRC_PARTS_H

#include "generator/family.h"

bool with_single_bit(const sweep_point *point, sample *wanted);
/* Draws the identity, in as many bits as the sample gives it. */
bool with_drawn_identity(const sweep_point *point, sample *wanted);

/* clang-format off */
#define SINGLE_BITS(bits, each) \
    "single-bit-of-" #bits, "each single bit set in " #bits " bits", 0, (bits) - 1, FIXED(OF_SIZE(bits)), \
    .make = with_single_bit, .for_each = (each), .second = NOTHING_MORE
#define EVERY_LENGTH(shortest) "length", "every length to 8,448", shortest, 8448, .varies = SIZE_INPUT
#define EVERY_IDENTITY(input) \
    "identity", "all 65,536 identities", 0, 0xffff, .varies = (input), .second = WRONG_IDENTITY
/* clang-format on */

#endif
