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

static inline void write_element(phyproof_call *call, const field *described, value item) {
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

__attribute__((noinline)) static value read_list(phyproof_call *call, const field *described,
                                                 arena *pool) {
    value items = {.list = {0}};
    uint64_t count = phyproof_get_list_count(call, described->name);
    for (uint64_t i = 0; i < count; i++) {
        element_add(pool, described->type, &items, read_element(call, described, i));
    }
    return items;
}

__attribute__((noinline)) static value read_value(phyproof_call *call, const field *described,
                                                  arena *pool) {
    return type_is_list(described->type) ? read_list(call, described, pool)
                                         : read_element(call, described, 0);
}

void bridge_read_inputs(phyproof_call *call, const operation *op, arena *pool, record *in) {
    in->present = low_ones((unsigned)op->inputs.count);
    for (size_t i = 0; i < op->inputs.count; i++) {
        in->values[i] = read_value(call, &op->inputs.items[i], pool);
    }
}

static struct {
    const char *name; /* of the operation */
    arena pool;
    record in, out;
    error_info error;
    model_call model;
    bool in_range; /* the inputs have the sizes of some that the model took */
} last;

__attribute__((cold)) static void take_operation(const char *name) {
    const operation *op = operation_find(name);
    last.name = op->name;
    last.model = model_call_for(op, &last.in, &last.out, &last.pool, &last.error);
    last.in.present = low_ones((unsigned)op->inputs.count);
    last.in_range = false;
}

/* Here and in bridge_write, bits and numbers go without the switch, whose jump is dear. */
model_call *bridge_read(phyproof_call *call) {
    if (last.name != call->operation) {
        take_operation(call->operation);
    }
    arena_reset(&last.pool);
    const field_list fields = last.model.op->inputs;
    value *item = last.in.values;
    bool same_sizes = last.in_range;
    for (const field *described = fields.items; described < fields.items + fields.count;
         described++, item++) {
        if (described->type == FIELD_BITS) {
            uint64_t count;
            const uint8_t *bytes =
                phyproof_get_bits(call, described->name, PHYPROOF_PACKED, &count);
            same_sizes &= count == item->bits.count;
            item->bits = bits_view(bytes, (size_t)count);
        } else if (field_is_number(described)) {
            int64_t given = phyproof_get_number(call, described->name);
            same_sizes &= given == item->number;
            item->number = given;
        } else {
            *item = read_value(call, described, &last.pool);
            same_sizes = false;
        }
    }
    last.in_range = same_sizes;
    return &last.model;
}

bool bridge_run(void) {
    if (last.in_range) {
        return model_run_in_range(&last.model);
    }
    return last.in_range = model_run(&last.model);
}

__attribute__((noinline)) static void write_value(phyproof_call *call, const field *described,
                                                  const value *item) {
    for (size_t index = 0; index < element_count(described->type, item); index++) {
        write_element(call, described, element_at(described->type, item, index));
    }
}

int32_t bridge_write(phyproof_call *call, const model_call *model, bool answered) {
    if (!answered) {
        return phyproof_error(call, model->work.error->text);
    }
    const field *fields = model->op->outputs.items;
    for (unsigned rest = model->out->present; rest; rest &= rest - 1) {
        int i = __builtin_ctz(rest);
        if (fields[i].type == FIELD_BITS) {
            write_element(call, &fields[i], model->out->values[i]);
        } else if (field_is_number(&fields[i])) {
            phyproof_set_number(call, fields[i].name, model->out->values[i].number);
        } else {
            write_value(call, &fields[i], &model->out->values[i]);
        }
    }
    return PHYPROOF_DONE;
}
