#include "plugins/bundled/bridge.h"

phyproof_plugin *bridge_plugin(const char *name, int32_t (*run)(phyproof_call *call)) {
    static phyproof_plugin plugin;
    phyproof_operation *operations = memory_zeroed(OPERATION_COUNT, sizeof *operations);
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        operations[i] = (phyproof_operation){operation_at(i)->name, run};
    }
    plugin = (phyproof_plugin){.size = sizeof plugin,
                               .abi_version = PHYPROOF_ABI_VERSION,
                               .name = name,
                               .version = PHYPROOF_VERSION,
                               .operations = operations,
                               .operation_count = OPERATION_COUNT};
    return &plugin;
}

static void read_value(phyproof_call *call, const field *described, arena *pool, value *item) {
    uint64_t count = 0;
    if (described->type == FIELD_BITS) {
        const uint8_t *bytes = phyproof_get_bits(call, described->name, PHYPROOF_PACKED, &count);
        item->bits = bits_view(bytes, count);
    } else if (described->type == FIELD_BLOCKS) {
        size_t block_count = phyproof_get_block_count(call, described->name);
        bit_string *items = arena_alloc(pool, block_count * sizeof *items);
        for (size_t i = 0; i < block_count; i++) {
            const uint8_t *bytes =
                phyproof_get_block(call, described->name, i, PHYPROOF_PACKED, &count);
            items[i] = bits_view(bytes, count);
        }
        item->blocks = (block_list){items, block_count};
    } else {
        item->number = phyproof_get_number(call, described->name);
    }
}

model_call *bridge_read(phyproof_call *call) {
    static const operation *op;
    static arena pool;
    static record in;
    static record out;
    static error_info error;
    static model_call model;
    if (!op || op->name != call->operation) {
        op = operation_find(call->operation);
        model = model_call_for(op, &in, &out, &pool, &error);
    }
    arena_reset(&pool);
    in.present = low_ones((unsigned)op->inputs.count);
    for (size_t i = 0; i < op->inputs.count; i++) {
        read_value(call, &op->inputs.items[i], &pool, &in.values[i]);
    }
    return &model;
}

int32_t bridge_write(phyproof_call *call, const model_call *model, bool answered) {
    if (!answered) {
        return phyproof_error(call, model->error->text);
    }
    for (size_t i = 0; i < model->op->outputs.count; i++) {
        const field *described = &model->op->outputs.items[i];
        const value *item = &model->out->values[i];
        if (!record_has(model->out, i)) {
            continue;
        }
        if (described->type == FIELD_BITS) {
            phyproof_set_bits(call, described->name, PHYPROOF_PACKED, item->bits.bytes, 0,
                              item->bits.count);
        } else if (described->type == FIELD_BLOCKS) {
            for (size_t block = 0; block < item->blocks.count; block++) {
                const bit_string *bits = &item->blocks.items[block];
                phyproof_append_block(call, described->name, PHYPROOF_PACKED, bits->bytes, 0,
                                      bits->count);
            }
        } else {
            phyproof_set_number(call, described->name, item->number);
        }
    }
    return PHYPROOF_DONE;
}
