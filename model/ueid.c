#include "model/ueid.h"

#include "model/umts.h"
#include "operations/call.h"

static parity_rule plain_rule(const model_call *call) {
    return (parity_rule){.code = umts_code(input(call, "L")->number)};
}

static parity_rule xor_rule(const model_call *call, const char *identity_field) {
    parity_rule rule = plain_rule(call);
    uint32_t identity = (uint32_t)input(call, identity_field)->number;
    int64_t spare = rule.code->width - input(call, "id_bits")->number;
    if (spare < 0) {
        rule.mask = identity >> -spare;
    } else {
        rule.mask = input(call, "pad_after")->number ? identity << spare : identity;
    }
    return rule;
}

bool ueid_xor_attach(model_call *call) {
    parity_rule rule = xor_rule(call, "id");
    return parity_send(call, &rule);
}

bool ueid_xor_check(model_call *call) {
    parity_rule plain = plain_rule(call);
    if (!parity_fits(call, plain.code->width)) {
        return false;
    }
    bit_string codeword = input(call, "codeword")->bits;
    parity_rule unique = xor_rule(call, "id");
    parity_rule group = xor_rule(call, "group_id");
    split_codeword word = parity_split(codeword, plain.code->width);
    output_number(call, "unique", parity_holds(call, &unique, codeword));
    output_number(call, "group", parity_holds(call, &group, codeword));
    output_number(call, "recovered", word.parity ^ call->rules->parity(call, &plain, word.data));
    return true;
}

static bit_string with_identity(model_call *call, bit_string data) {
    uint32_t identity = (uint32_t)input(call, "id")->number;
    unsigned width = (unsigned)input(call, "id_bits")->number;
    return input(call, "id_first")->number ? bits_prepend_word(call->pool, width, identity, data)
                                           : bits_append_word(call->pool, data, width, identity);
}

bool ueid_concat_attach(model_call *call) {
    bit_string data = input(call, "data")->bits;
    parity_rule rule = plain_rule(call);
    uint32_t parity = call->rules->parity(call, &rule, with_identity(call, data));
    output(call, "codeword",
           (value){.bits = bits_append_word(call->pool, data, rule.code->width, parity)});
    return true;
}

bool ueid_concat_check(model_call *call) {
    parity_rule rule = plain_rule(call);
    if (!parity_fits(call, rule.code->width)) {
        return false;
    }
    split_codeword word = parity_split(input(call, "codeword")->bits, rule.code->width);
    bool ok = call->rules->accepts(call, &rule, with_identity(call, word.data), word.parity);
    output_number(call, "ok", parity_verdict(call, ok, word.data));
    return true;
}

static parity_rule preset_rule(const model_call *call) {
    parity_rule rule = plain_rule(call);
    rule.preset = (uint32_t)input(call, "id")->number;
    return rule;
}

bool ueid_preset_attach(model_call *call) {
    parity_rule rule = preset_rule(call);
    return parity_send(call, &rule);
}

bool ueid_preset_check(model_call *call) {
    parity_rule rule = preset_rule(call);
    return parity_receive(call, &rule);
}
