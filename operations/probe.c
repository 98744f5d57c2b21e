#include "operations/probe.h"

static uint32_t noting_parity(workspace *work, const parity_rule *rule, bit_string covered) {
    probe *result = work->context;
    uint32_t parity = parity_compute(work, rule, covered);
    if (result->use_count < COUNT_OF(result->uses)) {
        result->uses[result->use_count] = (parity_use){*rule, covered, parity};
    }
    result->use_count++;
    return parity;
}

bool probe_run(probe *result, const operation *op, const record *in, arena *pool) {
    static const parity_step noting = {noting_parity, parity_accepts};
    static const stand_in noter = {&PARITY, &noting, NULL};
    result->use_count = 0;
    result->call = model_call_for(op, in, &result->out, pool, &result->error);
    result->call.work.stand_ins = &noter;
    result->call.work.context = result;
    bool answered = model_run(&result->call);
    result->call.work.stand_ins = NULL;
    return answered;
}
