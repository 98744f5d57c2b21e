#include "model/crc/parity.h"

uint32_t parity_compute(workspace *work, const parity_rule *rule, bit_string covered) {
    (void)work;
    const crc_code *code = rule->code;
    uint32_t parity =
        crc_engine_run(code->engine, code->preset ^ rule->preset, covered.bytes, covered.count) ^
        code->final_xor;
    return (rule->reversed ? word_reverse(parity, code->width) : parity) ^ rule->mask;
}

bool parity_accepts(workspace *work, const parity_rule *rule, bit_string covered,
                    uint32_t received) {
    return parity_of(work, rule, covered) == received;
}

const parity_step PARITY = {parity_compute, parity_accepts};

bit_string parity_attach(workspace *work, const parity_rule *rule, bit_string data) {
    return bits_append_word(work->pool, data, rule->code->width, parity_of(work, rule, data));
}

bool parity_fits(workspace *work, bit_string codeword, unsigned width) {
    return codeword.count >= width ||
           FAIL(work->error, "codeword is %u bits long, but its parity alone takes %u",
                codeword.count, width);
}

bool parity_verdict(workspace *work, bool accepted, bit_string payload) {
    if (accepted && bits_all_zero(payload)) {
        work->remarks |= REMARK_ALL_ZERO;
    }
    return accepted;
}

bool parity_holds(workspace *work, const parity_rule *rule, bit_string codeword) {
    split_codeword word = parity_split(codeword, rule->code->width);
    return parity_verdict(work, parity_matches(work, rule, word.data, word.parity), word.data);
}

bool parity_check(workspace *work, const parity_rule *rule, bit_string codeword, bool *ok) {
    if (!parity_fits(work, codeword, rule->code->width)) {
        return false;
    }
    *ok = parity_holds(work, rule, codeword);
    return true;
}

static bool attach_plain(workspace *work, crc_id code, bit_string data, bit_string *codeword) {
    *codeword = parity_attach(work, &(parity_rule){.code = &CRC_CODES[code]}, data);
    return true;
}

static bool check_plain(workspace *work, crc_id code, bit_string codeword, bool *ok) {
    return parity_check(work, &(parity_rule){.code = &CRC_CODES[code]}, codeword, ok);
}

const plain_crc_step PLAIN_CRC = {attach_plain, check_plain};
