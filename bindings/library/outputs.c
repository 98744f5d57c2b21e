/* From an operation's outputs to the caller. */
#include "bindings/library/state.h"

#include <inttypes.h>

/* NULL, with the error set, where there is none. */
static const value *output_named(phyproof_model *model, const char *name, field_type *type) {
    int index = library_field(model, PHYPROOF_OUTPUTS, name, *type);
    if (index < 0) {
        return NULL;
    }
    if (!record_has(&model->out, (size_t)index)) {
        bool refused = operation_has_verdict(model->op) && !model->out.values[0].number;
        (void)REFUSE(model, PHYPROOF_BAD_CALL, "%s gives no %s for this input%s", model->op->name,
                     name, refused ? ", since it refuses the word" : "");
        return NULL;
    }
    *type = model->op->outputs.items[index].type;
    return &model->out.values[index];
}

/* Zeroed on an error. */
static value element_named(phyproof_model *model, const char *name, field_type *type,
                           uint64_t index) {
    const value *whole = output_named(model, name, type);
    if (whole && index < element_count(*type, whole)) {
        return element_at(*type, whole, (size_t)index);
    }
    if (whole) {
        (void)REFUSE(model, PHYPROOF_BAD_CALL,
                     "%s has no item %" PRIu64 "; it has %zu, counted from 0", name, index,
                     element_count(*type, whole));
    }
    return (value){.string = {0}};
}

static void tell_count(uint64_t *place, uint64_t count) {
    if (place) {
        *place = count;
    }
}

typedef struct {
    const symbol_kind *symbol;
    any_string string;
    bool unpacked;
    const uint8_t *lent;
} loan;

static const uint8_t *unpacked(arena *pool, const uint8_t *packed, size_t count) {
    const uint64_t low_bits = UINT64_C(0x0101010101010101);
    uint8_t *bytes = arena_alloc(pool, count + 7);
    for (size_t i = 0; i < bytes_for(count); i++) {
        uint64_t one_in_each = packed[i] * low_bits & UINT64_C(0x8040201008040201);
        store_big_endian(bytes + 8 * i, (one_in_each + 0x7f * low_bits) >> 7 & low_bits);
    }
    return bytes;
}

static void make_copy(phyproof_model *model, void *context) {
    loan *asked = context;
    uint8_t *bytes = bits_duplicate(&model->pool, string_storage(asked->symbol, asked->string), 0);
    for (size_t i = 0; i < asked->string.filler_ranges; i++) {
        string_fill(asked->symbol, bytes, string_fillers(asked->string)[i]);
    }
    asked->lent = asked->unpacked ? unpacked(&model->pool, bytes, asked->string.count) : bytes;
}

static const void *lend(phyproof_model *model, const char *name, field_type type, uint64_t index,
                        uint32_t layout, uint64_t *count) {
    loan asked = {.symbol = FIELD_TYPES[type].symbol, .unpacked = layout == PHYPROOF_UNPACKED};
    asked.string = element_named(model, name, &type, index).string;
    if (phyproof_model_status(model) == PHYPROOF_DONE && library_knows_layout(model, layout)) {
        library_guard(model, make_copy, &asked);
    }
    tell_count(count, asked.lent ? asked.string.count : 0);
    return asked.lent ? (const void *)asked.lent : "";
}

int32_t phyproof_model_has(phyproof_model *model, const char *name) {
    int index = library_field(model, PHYPROOF_OUTPUTS, name, FIELD_TYPE_COUNT);
    return index >= 0 && record_has(&model->out, (size_t)index);
}

int64_t phyproof_model_get_number(phyproof_model *model, const char *name) {
    return element_named(model, name, &(field_type){FIELD_INTEGER}, 0).number;
}

int64_t phyproof_model_get_integer_item(phyproof_model *model, const char *name, uint64_t index) {
    return element_named(model, name, &(field_type){FIELD_INTEGERS}, index).number;
}

const uint8_t *phyproof_model_get_bits(phyproof_model *model, const char *name, uint32_t layout,
                                       uint64_t *bit_count) {
    return lend(model, name, FIELD_BITS, 0, layout, bit_count);
}

const uint8_t *phyproof_model_get_block(phyproof_model *model, const char *name, uint64_t index,
                                        uint32_t layout, uint64_t *bit_count) {
    return lend(model, name, FIELD_BLOCKS, index, layout, bit_count);
}

const int8_t *phyproof_model_get_soft(phyproof_model *model, const char *name, uint64_t *count) {
    return lend(model, name, FIELD_SOFT, 0, PHYPROOF_PACKED, count);
}

const int8_t *phyproof_model_get_soft_item(phyproof_model *model, const char *name, uint64_t index,
                                           uint64_t *count) {
    return lend(model, name, FIELD_SOFT_LIST, index, PHYPROOF_PACKED, count);
}

uint64_t phyproof_model_get_list_count(phyproof_model *model, const char *name) {
    field_type type = FIELD_TYPE_COUNT;
    const value *whole = output_named(model, name, &type);
    if (whole && !type_is_list(type)) {
        return REFUSE(model, PHYPROOF_BAD_CALL, "the output %s of %s has the type '%s', not a list",
                      name, model->op->name, field_type_name(type));
    }
    return whole ? whole->list.count : 0;
}

_Static_assert(sizeof(phyproof_range) == sizeof(bit_range) &&
                   offsetof(phyproof_range, count) == offsetof(bit_range, count),
               "ranges are handed out as they are");

const phyproof_range *phyproof_model_get_fillers(phyproof_model *model, const char *name,
                                                 uint64_t index, uint64_t *range_count) {
    static const phyproof_range none;
    field_type type = FIELD_TYPE_COUNT;
    value element = element_named(model, name, &type, index);
    bool has_any =
        type != FIELD_TYPE_COUNT && FIELD_TYPES[type].symbol && element.string.filler_ranges;
    tell_count(range_count, has_any ? element.string.filler_ranges : 0);
    return has_any ? (const phyproof_range *)string_fillers(element.string) : &none;
}
