#include "operations/probe.h"

static uint32_t noting_parity(model_call *call, const parity_rule *rule, bit_string covered) {
    probe *result = (probe *)call->rules;
    uint32_t parity = parity_compute(call, rule, covered);
    if (result->use_count < COUNT_OF(result->uses)) {
        result->uses[result->use_count] = (parity_use){*rule, covered, parity};
    }
    result->use_count++;
    return parity;
}

bool probe_run(probe *result, const operation *op, const record *in, arena *pool) {
    result->rules = *standard_rules();
    result->rules.parity = noting_parity;
    result->use_count = 0;
    result->call = model_call_for(op, in, &result->out, pool, &result->error);
    result->call.rules = &result->rules;
    return model_run(&result->call);
}
