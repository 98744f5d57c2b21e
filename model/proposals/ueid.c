#include "model/proposals/ueid.h"

#include "model/umts/crc.h"

parity_rule ueid_xor_rule(int64_t L, ue_identity ue, bool pad_after) {
    int64_t spare = L - ue.bits;
    uint32_t mask = spare < 0 ? ue.id >> -spare : pad_after ? ue.id << spare : ue.id;
    return (parity_rule){.code = umts_code(L), .mask = mask};
}

uint32_t ueid_xor_recover(workspace *work, bit_string codeword, int64_t L) {
    split_codeword word = parity_split(codeword, (unsigned)L);
    return word.parity ^ parity_of(work, &(parity_rule){.code = umts_code(L)}, word.data);
}

static bit_string with_identity(workspace *work, bit_string data, ue_identity ue, bool id_first) {
    return id_first ? bits_prepend_word(work->pool, ue.bits, ue.id, data)
                    : bits_append_word(work->pool, data, ue.bits, ue.id);
}

bit_string ueid_concat_attach(workspace *work, bit_string data, int64_t L, ue_identity ue,
                              bool id_first) {
    parity_rule rule = {.code = umts_code(L)};
    uint32_t parity = parity_of(work, &rule, with_identity(work, data, ue, id_first));
    return bits_append_word(work->pool, data, (unsigned)L, parity);
}

bool ueid_concat_check(workspace *work, bit_string codeword, int64_t L, ue_identity ue,
                       bool id_first, bool *ok) {
    if (!parity_fits(work, codeword, (unsigned)L)) {
        return false;
    }
    parity_rule rule = {.code = umts_code(L)};
    split_codeword word = parity_split(codeword, (unsigned)L);
    bit_string covered = with_identity(work, word.data, ue, id_first);
    *ok = parity_verdict(work, parity_matches(work, &rule, covered, word.parity), word.data);
    return true;
}

parity_rule ueid_preset_rule(int64_t L, uint32_t id) {
    return (parity_rule){.code = umts_code(L), .preset = id};
}
