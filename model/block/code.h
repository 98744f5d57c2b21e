/* Short linear block codes: TS 36.212 5.2.2.6.4 and 5.2.3.3, TS 38.212 5.3.3.3. */
#ifndef MODEL_BLOCK_CODE_H
#define MODEL_BLOCK_CODE_H

#include "model/workspace.h"

typedef struct block_code block_code;
struct block_code {
    unsigned data_bits; /* at most */
    unsigned length;
    uint32_t
        lines[13]; /* what each data bit adds: `length` bits, of which the top one is sent first */
    bool (*run)(workspace *work, const block_code *code, bit_string data, int64_t E,
                bit_string *codeword);
};

extern const block_code BLOCK_CODE_32, BLOCK_CODE_20;

/* For data that the code has lines for. */
uint32_t block_codeword(const block_code *code, bit_string data);

/* The codeword, repeated to E bits. */
static inline bool block_encode_32(workspace *work, bit_string data, int64_t E,
                                   bit_string *codeword) {
    const block_code *code = IN_USE(work, BLOCK_CODE_32);
    return code->run(work, code, data, E, codeword);
}

static inline bool block_encode_20(workspace *work, bit_string data, bit_string *codeword) {
    const block_code *code = IN_USE(work, BLOCK_CODE_20);
    return code->run(work, code, data, code->length, codeword);
}

#endif
