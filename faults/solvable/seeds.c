#include "faults/solvable/seeds.h"

#include "model/gold/sequence.h"

static void sum_inputs(model_call *call, record *in) {
    const seed_formula *formula = fault_of(&call->work)->details;
    uint32_t sum = formula->constant;
    for (size_t i = 0; i < call->op->inputs.count; i++) {
        sum += formula->factors[i] ? formula->factors[i] * (uint32_t)in->values[i].number : 0;
    }
    player_of(&call->work)->memory = sum;
}

static bool from_other_seed(workspace *work, const gold_code *code, int64_t c_init, int64_t length,
                            bit_string *c) {
    (void)code;
    const seed_formula *formula = fault_of(work)->details;
    uint32_t sum = player_of(work)->memory;
    uint32_t right =
        formula->reversed ? word_reverse((uint32_t)c_init, SEED_BITS) : (uint32_t)c_init;
    return GOLD_CODE.run(work, &GOLD_CODE, (right + sum) & formula->kept, length, c);
}

fault other_seed(const operation *op, const seed_formula *formula) {
    return (fault){.scope = THESE(op),
                   .steps.alter_inputs = sum_inputs,
                   .changes = {WRAP(GOLD_CODE, run, from_other_seed)},
                   .details = formula};
}

static bool note_seed(workspace *work, const gold_code *code, int64_t c_init, int64_t length,
                      bit_string *c) {
    (void)code;
    *(int64_t *)work->context = c_init;
    return GOLD_CODE.run(work, &GOLD_CODE, c_init, length, c);
}

bool right_seed(const operation *op, const record *in, arena *pool, uint32_t *seed) {
    int64_t seen = -1;
    record out;
    error_info unused;
    model_call call = model_call_for(op, in, &out, pool, &unused);
    call.work.context = &seen;
    workspace_alter(&call.work, &(alteration)WRAP(GOLD_CODE, run, note_seed));
    bool found = model_run(&call) && seen >= 0;
    *seed = (uint32_t)seen;
    return found;
}
