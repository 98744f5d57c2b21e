#include "operations/call.h"

uint32_t parity_compute(model_call *call, const parity_rule *rule, bit_string covered) {
    (void)call;
    const crc_code *code = rule->code;
    uint32_t parity =
        crc_engine_run(code->engine, code->preset ^ rule->preset, covered.bytes, covered.count) ^
        code->final_xor;
    return (rule->reversed ? word_reverse(parity, code->width) : parity) ^ rule->mask;
}

bool parity_accepts(model_call *call, const parity_rule *rule, bit_string covered,
                    uint32_t received) {
    return call->rules->parity(call, rule, covered) == received;
}

bit_string parity_attach(model_call *call, const parity_rule *rule, bit_string data) {
    return bits_append_word(call->pool, data, rule->code->width,
                            call->rules->parity(call, rule, data));
}

bool parity_verdict(model_call *call, bool accepted, bit_string payload) {
    if (accepted && bits_all_zero(payload)) {
        call->remarks |= REMARK_ALL_ZERO;
    }
    return accepted;
}

bool parity_holds(model_call *call, const parity_rule *rule, bit_string codeword) {
    split_codeword word = parity_split(codeword, rule->code->width);
    return parity_verdict(call, call->rules->accepts(call, rule, word.data, word.parity),
                          word.data);
}

bool parity_fits(model_call *call, unsigned width) {
    uint32_t count = input(call, "codeword")->bits.count;
    return count >= width ||
           FAIL(call->error, "codeword is %u bits long, but its parity alone takes %u", count,
                width);
}

bool parity_send(model_call *call, const parity_rule *rule) {
    output(call, "codeword", (value){.bits = parity_attach(call, rule, input(call, "data")->bits)});
    return true;
}

bool parity_receive(model_call *call, const parity_rule *rule) {
    if (!parity_fits(call, rule->code->width)) {
        return false;
    }
    output_number(call, "ok", parity_holds(call, rule, input(call, "codeword")->bits));
    return true;
}

bool plain_crc_compute(model_call *call) {
    parity_rule rule = {.code = &CRC_CODES[call->op->variant]};
    output_number(call, "crc", call->rules->parity(call, &rule, input(call, "data")->bits));
    return true;
}

bool plain_crc_attach(model_call *call) {
    return parity_send(call, &(parity_rule){.code = &CRC_CODES[call->op->variant]});
}

bool plain_crc_check(model_call *call) {
    return parity_receive(call, &(parity_rule){.code = &CRC_CODES[call->op->variant]});
}
