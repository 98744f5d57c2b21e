#include "model/block/decoder.h"

void block_fold(const linear_code *code, soft_string soft, int32_t sums[BLOCK_MOST_LENGTH]) {
    for (unsigned place = 0; place < code->length; place++) {
        int64_t sum = 0;
        for (size_t i = place; i < soft.count; i += code->length) {
            sum += soft.values[i];
        }
        sums[place] = (int32_t)min_of(max_of(sum, -INT32_MAX), INT32_MAX);
    }
}

/* A place sends the parity of those data bits that its column picks. So the scores of all words are
 * the Walsh-Hadamard transform of the sums, each filed under its column. */
int64_t *block_scores(arena *pool, const linear_code *code, soft_string soft) {
    size_t words = (size_t)1 << code->data_bits;
    int64_t *scores = arena_zeroed(pool, words * sizeof *scores);
    int32_t sums[BLOCK_MOST_LENGTH];
    block_fold(code, soft, sums);
    for (unsigned place = 0; place < code->length; place++) {
        size_t column = 0;
        for (unsigned n = 0; n < code->data_bits; n++) {
            column = column << 1 | (code->lines[n] >> (code->length - 1 - place) & 1);
        }
        scores[column] += sums[place];
    }
    for (size_t half = 1; half < words; half *= 2) {
        for (int64_t *low = scores; low < scores + words; low += 2 * half) {
            for (size_t i = 0; i < half; i++) {
                int64_t even = low[i], odd = low[half + i];
                low[i] = even + odd;
                low[half + i] = even - odd;
            }
        }
    }
    return scores;
}

static bool decode(workspace *work, const linear_code *code, soft_string soft, bit_string *data) {
    if (code->data_bits < 1 || code->data_bits > BLOCK_MOST_DATA_BITS) {
        return FAIL(work->error, "a block code carries 1 to %d bits, not %u", BLOCK_MOST_DATA_BITS,
                    code->data_bits);
    }
    uint8_t *bytes = bits_alloc(work->pool, code->data_bits);
    arena before = *work->pool;
    const int64_t *scores = block_scores(work->pool, code, soft);
    uint32_t best = code->without_zero;
    for (uint32_t word = best; word < 1U << code->data_bits; word++) {
        best = scores[word] > scores[best] ? word : best;
    }
    arena_rewind(work->pool, &before);
    bits_put_word(bytes, 0, code->data_bits, best);
    *data = bits_view(bytes, code->data_bits);
    return true;
}

const block_decoder BLOCK_DECODER = {.run = decode};
