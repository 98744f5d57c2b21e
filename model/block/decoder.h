/* Decoding a short linear block code by trying every word. */
#ifndef MODEL_BLOCK_DECODER_H
#define MODEL_BLOCK_DECODER_H

#include "base/soft.h"
#include "model/workspace.h"

enum { BLOCK_MOST_DATA_BITS = 13, BLOCK_MOST_LENGTH = 32 };

/* A codeword is the XOR of line n for every data bit n that is 1, repeated to any size. */
typedef struct {
    unsigned data_bits, length;
    uint32_t lines[BLOCK_MOST_DATA_BITS]; /* words of `length` bits; the top one is sent first */
    bool without_zero;                    /* data of all zeros is never sent */
} linear_code;

/* For each of the code's places, the sum of the values that were sent from it. */
void block_fold(const linear_code *code, soft_string soft, int32_t sums[BLOCK_MOST_LENGTH]);

/* For each data word, read as a number, twice the sum of the values where its codeword is 0, less
 * the sum of them all. */
int64_t *block_scores(arena *pool, const linear_code *code, soft_string soft);

typedef struct {
    bool (*run)(workspace *work, const linear_code *code, soft_string soft, bit_string *data);
} block_decoder;

extern const block_decoder BLOCK_DECODER;

/* The data with the best score; of several, the lowest. */
static inline bool block_decode(workspace *work, const linear_code *code, soft_string soft,
                                bit_string *data) {
    return IN_USE(work, BLOCK_DECODER)->run(work, code, soft, data);
}

#endif
