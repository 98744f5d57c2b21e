/* From the caller's memory to an operation's inputs. */
#include "bindings/library/state.h"

#include <inttypes.h>

/* One element, as the caller holds it. */
typedef struct {
    field_type type;
    int64_t number;
    const uint8_t *symbols;
    bool unpacked;
    uint64_t first, count;
    size_t field;
} given;

static const uint64_t LOW_BITS = UINT64_C(0x0101010101010101);

/* False if a byte is neither 0 nor 1. Of each byte it takes the low bit. */
static bool pack(const uint8_t *bytes, size_t count, uint8_t *packed) {
    uint64_t seen = 0;
    for (size_t i = 0; i < count; i += 8) {
        uint8_t last[8] = {0};
        uint64_t eight =
            load_big_endian(count - i >= 8 ? bytes + i : memcpy(last, bytes + i, count - i));
        seen |= eight;
        packed[i / 8] = (uint8_t)((eight & LOW_BITS) * UINT64_C(0x0102040810204080) >> 56);
    }
    return !(seen & ~LOW_BITS);
}

static bool clear_fillers(phyproof_model *model, const char *name, const uint8_t *bytes,
                          size_t count, uint8_t *packed) {
    size_t runs = 0;
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == PHYPROOF_NULL_FILLER) {
            runs += i == 0 || bytes[i - 1] != PHYPROOF_NULL_FILLER;
            bit_flip(packed, i);
        } else if (bytes[i] > 1) {
            return REFUSE(model, PHYPROOF_BAD_INPUT,
                          "item %zu of %s is %d, but a bit is 0 or 1, or -1 for a NULL filler", i,
                          name, (int8_t)bytes[i]);
        }
    }
    return runs < 3 || memchr(bytes, 0, count) ||
           REFUSE(model, PHYPROOF_BAD_INPUT,
                  "%s holds only 1 and -1, like modulated symbols, but -1 would be read as a NULL "
                  "filler; give bits as 0 and 1",
                  name);
}

static bool copy_string(phyproof_model *model, const given *item, any_string *copy) {
    const char *name = model->op->inputs.items[item->field].name;
    const symbol_kind *symbol = FIELD_TYPES[item->type].symbol;
    if (item->count > MAX_VALUE_BITS) {
        return REFUSE(model, PHYPROOF_BAD_INPUT, "%s is %" PRIu64 " %ss long; the limit is 2^26",
                      name, item->count, symbol->unit);
    }
    if (item->count && !item->symbols) {
        return REFUSE(model, PHYPROOF_BAD_CALL, "the pointer to %s is NULL", name);
    }
    size_t count = (size_t)item->count;
    uint8_t *bytes = bits_alloc(&model->pool, count * symbol->bits);
    *copy = (any_string){bytes, (uint32_t)count, 0};
    if (count && item->unpacked) {
        const uint8_t *source = item->symbols + item->first;
        return pack(source, count, bytes) || clear_fillers(model, name, source, count, bytes);
    }
    if (count) {
        bits_copy(bytes, 0, item->symbols + item->first / 8, item->first % 8, count * symbol->bits);
    }
    return true;
}

static void store(phyproof_model *model, void *context) {
    const given *item = context;
    value element = {.number = item->number};
    if (!FIELD_TYPES[item->type].symbol || copy_string(model, item, &element.string)) {
        element_add(&model->pool, item->type, &model->in.values[item->field], element);
        model->in.present |= 1U << item->field;
    }
}

static int32_t give(phyproof_model *model, const char *name, given item) {
    int index = library_field(model, PHYPROOF_INPUTS, name, item.type);
    if (index >= 0) {
        item.field = (size_t)index;
        library_guard(model, store, &item);
    }
    return phyproof_model_status(model);
}

static int32_t give_bits(phyproof_model *model, const char *name, field_type type, uint32_t layout,
                         const uint8_t *bits, uint64_t first, uint64_t count) {
    if (!library_is_at(model, false) || !library_knows_layout(model, layout)) {
        return phyproof_model_status(model);
    }
    return give(model, name,
                (given){.type = type,
                        .symbols = bits,
                        .unpacked = layout == PHYPROOF_UNPACKED,
                        .first = first,
                        .count = count});
}

int32_t phyproof_model_set_number(phyproof_model *model, const char *name, int64_t number) {
    return give(model, name, (given){.type = FIELD_INTEGER, .number = number});
}

int32_t phyproof_model_append_integer(phyproof_model *model, const char *name, int64_t number) {
    return give(model, name, (given){.type = FIELD_INTEGERS, .number = number});
}

int32_t phyproof_model_set_bits(phyproof_model *model, const char *name, uint32_t layout,
                                const uint8_t *bits, uint64_t first_bit, uint64_t bit_count) {
    return give_bits(model, name, FIELD_BITS, layout, bits, first_bit, bit_count);
}

int32_t phyproof_model_append_block(phyproof_model *model, const char *name, uint32_t layout,
                                    const uint8_t *bits, uint64_t first_bit, uint64_t bit_count) {
    return give_bits(model, name, FIELD_BLOCKS, layout, bits, first_bit, bit_count);
}

int32_t phyproof_model_set_soft(phyproof_model *model, const char *name, const int8_t *values,
                                uint64_t count) {
    return give(model, name,
                (given){.type = FIELD_SOFT, .symbols = (const uint8_t *)values, .count = count});
}

int32_t phyproof_model_append_soft(phyproof_model *model, const char *name, const int8_t *values,
                                   uint64_t count) {
    return give(
        model, name,
        (given){.type = FIELD_SOFT_LIST, .symbols = (const uint8_t *)values, .count = count});
}
