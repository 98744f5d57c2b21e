#include "plugins/bundled/bridge.h"

phyproof_plugin *bridge_plugin(const char *name, int32_t (*run)(phyproof_call *call)) {
    static phyproof_plugin plugin;
    phyproof_operation *operations = memory_zeroed(operation_count(), sizeof *operations);
    for (size_t i = 0; i < operation_count(); i++) {
        operations[i] = (phyproof_operation){operation_at(i)->name, run};
    }
    plugin = (phyproof_plugin){.size = sizeof plugin,
                               .abi_version = PHYPROOF_ABI_VERSION,
                               .name = name,
                               .version = PHYPROOF_VERSION,
                               .operations = operations,
                               .operation_count = operation_count()};
    return &plugin;
}

/* The switches have no default, so that the compiler names a type that they lack. */
static value read_element(phyproof_call *call, const field *described, uint64_t index) {
    const char *name = described->name;
    const void *symbols = NULL;
    uint64_t count = 0;
    switch (described->type) {
    case FIELD_INTEGER:
    case FIELD_BOOLEAN:
    case FIELD_WORD:
        return (value){.number = phyproof_get_number(call, name)};
    case FIELD_INTEGERS:
        return (value){.number = phyproof_get_integer_item(call, name, index)};
    case FIELD_BITS:
        symbols = phyproof_get_bits(call, name, PHYPROOF_PACKED, &count);
        break;
    case FIELD_BLOCKS:
        symbols = phyproof_get_block(call, name, index, PHYPROOF_PACKED, &count);
        break;
    case FIELD_SOFT:
        symbols = phyproof_get_soft(call, name, &count);
        break;
    case FIELD_SOFT_LIST:
        symbols = phyproof_get_soft_item(call, name, index, &count);
        break;
    case FIELD_TYPE_COUNT:
        break;
    }
    return (value){.string = {symbols, (uint32_t)count, 0}};
}

static void write_element(phyproof_call *call, const field *described, value item) {
    const char *name = described->name;
    switch (described->type) {
    case FIELD_INTEGER:
    case FIELD_BOOLEAN:
    case FIELD_WORD:
        phyproof_set_number(call, name, item.number);
        break;
    case FIELD_INTEGERS:
        phyproof_append_integer(call, name, item.number);
        break;
    case FIELD_BITS:
        phyproof_set_bits(call, name, PHYPROOF_PACKED, item.bits.bytes, 0, item.bits.count);
        break;
    case FIELD_BLOCKS:
        phyproof_append_block(call, name, PHYPROOF_PACKED, item.bits.bytes, 0, item.bits.count);
        break;
    case FIELD_SOFT:
        phyproof_set_soft(call, name, item.soft.values, item.soft.count);
        break;
    case FIELD_SOFT_LIST:
        phyproof_append_soft(call, name, item.soft.values, item.soft.count);
        break;
    case FIELD_TYPE_COUNT:
        break;
    }
}

static void read_value(phyproof_call *call, const field *described, arena *pool, value *item) {
    if (!type_is_list(described->type)) {
        *item = read_element(call, described, 0);
        return;
    }
    item->list = (any_list){0};
    uint64_t count = phyproof_get_list_count(call, described->name);
    for (uint64_t i = 0; i < count; i++) {
        element_add(pool, described->type, item, read_element(call, described, i));
    }
}

void bridge_read_inputs(phyproof_call *call, const operation *op, arena *pool, record *in) {
    in->present = low_ones((unsigned)op->inputs.count);
    for (size_t i = 0; i < op->inputs.count; i++) {
        read_value(call, &op->inputs.items[i], pool, &in->values[i]);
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
    bridge_read_inputs(call, op, &pool, &in);
    return &model;
}

int32_t bridge_write(phyproof_call *call, const model_call *model, bool answered) {
    if (!answered) {
        return phyproof_error(call, model->work.error->text);
    }
    for (size_t i = 0; i < model->op->outputs.count; i++) {
        const field *described = &model->op->outputs.items[i];
        const value *item = &model->out->values[i];
        if (!record_has(model->out, i)) {
            continue;
        }
        for (size_t index = 0; index < element_count(described->type, item); index++) {
            write_element(call, described, element_at(described->type, item, index));
        }
    }
    return PHYPROOF_DONE;
}
