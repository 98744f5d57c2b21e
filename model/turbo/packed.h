/* The turbo code's fast paths, on words of 64 bits. They serve the standard's structs only: any
 * copy of one runs the plain code, which is the definition. */
#ifndef MODEL_TURBO_PACKED_H
#define MODEL_TURBO_PACKED_H

#include "base/bit_words.h"
#include "model/turbo/rate_matching.h"

bit_string turbo_packed_interleave(arena *pool, turbo_qpp qpp, bit_string c);

/* Writes the parity to z, which has room for 64 bits more, and gives the last state. */
unsigned turbo_packed_parity(bit_string c, uint8_t *z);

/* Writes one turn round the buffer, or its first E bits, and gives how many that is. e has room for
 * 64 bits more. */
size_t turbo_packed_turn(const turbo_rate_matching *clause, const coded_streams *streams,
                         turbo_selection selection, size_t E, uint8_t *e);

#endif
