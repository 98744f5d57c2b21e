#include "model/nr/small_block.h"

#include "model/block/code.h"
#include "model/block/repetition.h"

#include <inttypes.h>

/* One more symbol: `width` bits, filled up to Qm with x. */
static void add_symbol(nr_small_pattern *pattern, unsigned Qm, unsigned width, uint32_t bits) {
    pattern->length += Qm;
    pattern->bits = pattern->bits << Qm | bits << (Qm - width);
    pattern->x_mask = pattern->x_mask << Qm | low_ones(Qm - width);
}

static nr_small_pattern pattern_of(workspace *work, bit_string c, unsigned Qm) {
    if (c.count > 2) {
        const block_code *code = IN_USE(work, BLOCK_CODE_32);
        return (nr_small_pattern){.length = code->length, .bits = block_codeword(code, c)};
    }
    nr_small_pattern pattern = {0};
    uint32_t c0 = bit_at(c.bytes, 0);
    if (c.count == 1) {
        /* Table 5.3.3.1-1: c0 y x x ... */
        add_symbol(&pattern, Qm, 1, c0);
        pattern.y_mask = 1U << Qm >> 2;
        pattern.x_mask &= ~pattern.y_mask;
        return pattern;
    }
    /* Table 5.3.3.2-1 */
    uint32_t c1 = bit_at(c.bytes, 1);
    uint32_t c2 = c0 ^ c1;
    if (Qm == 1) {
        return (nr_small_pattern){.length = 3, .bits = c0 << 2 | c1 << 1 | c2};
    }
    add_symbol(&pattern, Qm, 2, c0 << 1 | c1);
    add_symbol(&pattern, Qm, 2, c2 << 1 | c0);
    add_symbol(&pattern, Qm, 2, c1 << 1 | c2);
    return pattern;
}

static bool encode(workspace *work, const nr_small_code *clause, bit_string c, int64_t Qm,
                   int64_t E, marked_bits *f) {
    if (c.count < 1 || c.count > NR_SMALL_MOST_BITS || Qm < 1 || Qm > 8) {
        return FAIL(work->error, "a small block has 1 to 11 bits, and a Qm of 8 at most");
    }
    if (E < 1 || E % Qm) {
        return FAIL(work->error,
                    "E is %" PRId64 ", but must be a positive multiple of Qm = %" PRId64, E, Qm);
    }
    nr_small_pattern pattern = clause->pattern(work, c, (unsigned)Qm);
    *f = (marked_bits){repeat_word(work->pool, pattern.length, pattern.bits, (size_t)E),
                       repeat_word(work->pool, pattern.length, pattern.x_mask, (size_t)E),
                       repeat_word(work->pool, pattern.length, pattern.y_mask, (size_t)E)};
    return true;
}

const nr_small_code NR_SMALL_CODE = {.pattern = pattern_of, .run = encode};

unsigned nr_small_lines(workspace *work, int64_t A, int64_t Qm, uint32_t *lines) {
    nr_small_pattern pattern = {0};
    for (size_t k = 0; k < (size_t)A; k++) {
        uint8_t one_bit[2] = {0};
        bit_flip(one_bit, k);
        pattern =
            IN_USE(work, NR_SMALL_CODE)->pattern(work, bits_view(one_bit, (size_t)A), (unsigned)Qm);
        lines[k] = pattern.bits | (pattern.bits >> 1 & pattern.y_mask);
    }
    return pattern.length;
}
