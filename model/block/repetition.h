/* To repeat a string to n bits is to send it again and again, cut off after n. */
#ifndef MODEL_BLOCK_REPETITION_H
#define MODEL_BLOCK_REPETITION_H

#include "base/bits.h"

/* Fills room for `count` bits, whose first `period` (1 or more) are there already. */
void repeat_in_place(uint8_t *bytes, size_t period, size_t count);

/* The pattern must not be empty. */
bit_string repeat_bits(arena *pool, bit_string pattern, size_t count);
/* For a pattern of 1 to 32 bits, top bit first. */
bit_string repeat_word(arena *pool, unsigned width, uint32_t pattern, size_t count);

#endif
