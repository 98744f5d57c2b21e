#include "model/umts/crc.h"

const crc_code *umts_code(int64_t L) {
    return &CRC_CODES[L == 24 ? CRC_24B : L == 16 ? CRC_16 : L == 12 ? CRC_12 : CRC_8];
}

/* 4.2.1.2: the parity is sent in reverse order. */
static parity_rule reversed(int64_t L, uint32_t mask) {
    return (parity_rule){.code = umts_code(L), .reversed = true, .mask = mask};
}

bit_string umts_crc_attach(workspace *work, bit_string a, int64_t L) {
    parity_rule rule = reversed(L, 0);
    return L ? parity_attach(work, &rule, a) : a;
}

bool umts_crc_check(workspace *work, bit_string b, int64_t L, bool *ok) {
    if (L == 0) {
        *ok = parity_verdict(work, true, b);
        return true;
    }
    parity_rule rule = reversed(L, 0);
    return parity_check(work, &rule, b, ok);
}

bit_string umts_control_attach(workspace *work, bit_string x, uint32_t id) {
    parity_rule rule = reversed(16, id);
    return parity_attach(work, &rule, x);
}

bool umts_control_check(workspace *work, bit_string y, uint32_t id, bool *ok) {
    parity_rule rule = reversed(16, id);
    return parity_check(work, &rule, y, ok);
}
