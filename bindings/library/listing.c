/* The table of operations, for faces that convert values by their type. */
#include "bindings/library/state.h"

static const uint32_t PUBLIC_TYPES[] = {
    [FIELD_INTEGER] = PHYPROOF_INTEGER,
    [FIELD_BOOLEAN] = PHYPROOF_BOOLEAN,
    [FIELD_WORD] = PHYPROOF_WORD,
    [FIELD_BITS] = PHYPROOF_BITS,
    [FIELD_BLOCKS] = PHYPROOF_BITS | PHYPROOF_LIST,
    [FIELD_SOFT] = PHYPROOF_SOFT,
    [FIELD_SOFT_LIST] = PHYPROOF_SOFT | PHYPROOF_LIST,
    [FIELD_INTEGERS] = PHYPROOF_INTEGER | PHYPROOF_LIST,
};
_Static_assert(COUNT_OF(PUBLIC_TYPES) == FIELD_TYPE_COUNT, "every type has its public number");

const char *phyproof_version(void) {
    return PHYPROOF_VERSION;
}

const char *phyproof_operation_name(uint64_t index) {
    return index < operation_count() ? operation_at((size_t)index)->name : NULL;
}

const char *phyproof_model_basis(const phyproof_model *model) {
    return model && model->op ? basis_name(model->op->basis) : NULL;
}

const char *phyproof_model_clause(const phyproof_model *model) {
    return model && model->op ? model->op->clause : NULL;
}

const char *phyproof_model_summary(const phyproof_model *model) {
    return model && model->op ? model->op->summary : NULL;
}

const char *phyproof_model_field(const phyproof_model *model, uint32_t side, uint64_t index,
                                 uint32_t *type) {
    if (!model || !model->op || side > PHYPROOF_OUTPUTS) {
        return NULL;
    }
    field_list fields = side == PHYPROOF_OUTPUTS ? model->op->outputs : model->op->inputs;
    if (index >= fields.count) {
        return NULL;
    }
    if (type) {
        *type = PUBLIC_TYPES[fields.items[index].type];
    }
    return fields.items[index].name;
}
