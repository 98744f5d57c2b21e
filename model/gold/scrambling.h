/* Scrambling with the Gold sequence, as LTE and NR both do it. */
#ifndef MODEL_GOLD_SCRAMBLING_H
#define MODEL_GOLD_SCRAMBLING_H

#include "model/gold/sequence.h"

/* Coded bits with placeholders, each of which is 0 in `bits` and 1 in its mask. */
typedef struct {
    bit_string bits, x_mask, y_mask;
} marked_bits;

/* Bits that hold no placeholder. */
marked_bits marked_nowhere(arena *pool, bit_string bits);

typedef struct {
    bool (*plain)(workspace *work, int64_t c_init, int64_t skipped, bit_string b,
                  bit_string *scrambled);
    bool (*marked)(workspace *work, int64_t c_init, marked_bits b, bit_string *scrambled);
} scrambling_step;

extern const scrambling_step SCRAMBLING;

/* Bit i is XORed with bit skipped + i of the sequence. */
static inline bool gold_scramble(workspace *work, int64_t c_init, int64_t skipped, bit_string b,
                                 bit_string *scrambled) {
    return IN_USE(work, SCRAMBLING)->plain(work, c_init, skipped, b, scrambled);
}

/* An x is sent as 1, and a y as the scrambled bit before it. Refuses masks that do not fit. */
static inline bool gold_scramble_marked(workspace *work, int64_t c_init, marked_bits b,
                                        bit_string *scrambled) {
    return IN_USE(work, SCRAMBLING)->marked(work, c_init, b, scrambled);
}

#endif
