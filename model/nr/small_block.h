/* The codes for 1 to 11 bits: TS 38.212 5.3.3 and 5.4.3. */
#ifndef MODEL_NR_SMALL_BLOCK_H
#define MODEL_NR_SMALL_BLOCK_H

#include "model/gold/scrambling.h"

enum { NR_SMALL_MOST_BITS = 11 };

/* What is repeated: words of `length` bits, first bit on top. */
typedef struct {
    unsigned length;
    uint32_t bits, x_mask, y_mask;
} nr_small_pattern;

typedef struct nr_small_code nr_small_code;
struct nr_small_code {
    nr_small_pattern (*pattern)(workspace *work, bit_string c, unsigned Qm);
    bool (*run)(workspace *work, const nr_small_code *clause, bit_string c, int64_t Qm, int64_t E,
                marked_bits *f);
};

extern const nr_small_code NR_SMALL_CODE;

static inline bool nr_small_encode(workspace *work, bit_string c, int64_t Qm, int64_t E,
                                   marked_bits *f) {
    const nr_small_code *clause = IN_USE(work, NR_SMALL_CODE);
    return clause->run(work, clause, c, Qm, E, f);
}

/* For a receiver: what each of A data bits adds, with 0 for an x and the bit before for a y. Gives
 * the lines' length. A is 1 to 11, and Qm 1 to 8. */
unsigned nr_small_lines(workspace *work, int64_t A, int64_t Qm, uint32_t *lines);

#endif
