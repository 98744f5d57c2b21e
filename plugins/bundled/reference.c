/* The model as a plugin. Waiting words of one configuration are decoded side by side. */
#include "operations/side_by_side.h"
#include "plugins/bundled/bridge.h"

static struct {
    const operation *op;
    record ins[BATCH_WORDS], outs[BATCH_WORDS];
    size_t count, given;
    arena pool;
} ahead;

static bool same_configuration(field_list fields, const record *one, const record *other) {
    for (size_t i = 0; i < fields.count; i++) {
        if (value_size(&fields.items[i], &one->values[i]) !=
            value_size(&fields.items[i], &other->values[i])) {
            return false;
        }
    }
    return true;
}

/* False where this word is alone, or where one of them has no answer. */
__attribute__((noinline)) static bool decode_ahead(phyproof_call *call, const model_call *first) {
    const operation *op = first->op;
    size_t count = 1;
    arena_reset(&ahead.pool);
    ahead.ins[0] = *first->in;
    for (; count < BATCH_WORDS && phyproof_look_ahead(call, count); count++) {
        bridge_read_inputs(call, op, &ahead.pool, &ahead.ins[count]);
        if (!same_configuration(op->inputs, first->in, &ahead.ins[count])) {
            break;
        }
    }
    workspace work = {.pool = &ahead.pool, .error = first->work.error};
    if (count == 1 || !model_run_side_by_side(&work, op, ahead.ins, ahead.outs, count)) {
        return false;
    }
    ahead.op = op;
    ahead.count = count;
    ahead.given = 0;
    return true;
}

__attribute__((noinline)) static int32_t give_next_decoded(phyproof_call *call) {
    return bridge_write(call, &(model_call){.op = ahead.op, .out = &ahead.outs[ahead.given++]},
                        true);
}

static int32_t answer(phyproof_call *call) {
    if (ahead.given == ahead.count) {
        model_call *model = bridge_read(call);
        if (model->op->kind != KIND_DECODER || !decode_ahead(call, model)) {
            return bridge_write(call, model, bridge_run());
        }
    }
    return give_next_decoded(call);
}

const phyproof_plugin *phyproof_plugin_entry(void) {
    return bridge_plugin("reference", answer);
}
