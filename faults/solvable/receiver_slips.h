/* What diagnosis knows of the receivers' insides. None of these faults is in the catalogue. */
#ifndef FAULTS_SOLVABLE_RECEIVER_SLIPS_H
#define FAULTS_SOLVABLE_RECEIVER_SLIPS_H

#include "faults/fault.h"

enum { MOST_PARTS = 12, PART_RANGES = 3 };

/* Some of a code's bits, by their places in its streams, joined. */
typedef struct {
    const char *name;
    const char *extent; /* NULL, or where it begins, if it lies within the part before it */
    bit_range ranges[PART_RANGES];
} code_part;

/* For a call of a rate recovery or of a bare decoder, whose code has that many places. */
size_t code_parts(const operation *op, const record *in, size_t places, arena *pool,
                  code_part parts[MOST_PARTS]);
bool part_has(const code_part *part, size_t place);

/* It reaches just the decoders that iterate. */
fault limited_iterations(int64_t most);
/* From outside, that is like a decoder whose later iterations do not help. */
bool limits_iterations(const fault *which);

/* Senders that nobody would write, but that a wrong receiver undoes. False after the last. */
bool mirror_slip_at(size_t index, fault *slip);

/* Wrong ways to compare a word with its CRC. False after the last. */
bool check_slip_at(size_t index, fault *slip);

/* A receiver with such a slip takes a good word only if a linear function of its payload is 0. */
typedef struct {
    const char *name, *text, *mend;
} narrow_slip;

/* NULL after the last. */
const narrow_slip *narrow_slip_at(size_t index);

enum { RESIDUE_BITS = 63 };

/* When it is played, it sets **residue to that function's value, or leaves it where it has none. */
fault narrow_fault(const narrow_slip *slip, uint64_t *const *residue);

#endif
