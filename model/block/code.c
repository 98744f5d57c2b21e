#include "model/block/code.h"

#include "model/block/repetition.h"

uint32_t block_codeword(const block_code *code, bit_string data) {
    uint32_t word = 0;
    for (size_t n = 0; n < data.count; n++) {
        word ^= bit_at(data.bytes, n) ? code->lines[n] : 0;
    }
    return word;
}

static bool encode(workspace *work, const block_code *code, bit_string data, int64_t E,
                   bit_string *codeword) {
    if (data.count > code->data_bits) {
        return FAIL(work->error,
                    "data is %u bits long, but the block code of %u bits takes %u at most",
                    data.count, code->length, code->data_bits);
    }
    *codeword = repeat_word(work->pool, code->length, block_codeword(code, data), (size_t)E);
    return true;
}

/* TS 36.212 Table 5.2.2.6.4-1, which is also TS 38.212 Table 5.3.3.3-1 */
const block_code BLOCK_CODE_32 = {
    .data_bits = 11,
    .length = 32,
    .lines = {0xFFFFFFFF, 0xCC95A5D2, 0x5A7089BE, 0x39CC64B6, 0x07C3E38E, 0x003FF07E, 0x2671B8CE,
              0x0DAF22D6, 0x371843BE, 0x62ED85B2, 0xFFFF0F42},
    .run = encode,
};

/* TS 36.212 Table 5.2.3.3-1 */
const block_code BLOCK_CODE_20 = {
    .data_bits = 13,
    .length = 20,
    .lines = {0xFFFFF, 0xCC95A, 0x5A708, 0x39CC6, 0x07C3E, 0x003FF, 0x2671B, 0x0DAF2, 0x37184,
              0x62ED8, 0xFFFF0, 0xFFFCC, 0x3FFFC},
    .run = encode,
};
