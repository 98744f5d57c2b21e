#include "verifier/diagnosis/soft_total.h"

#include "operations/call.h"

#include <stdlib.h>

static bool holds_soft(field_type type) {
    return FIELD_TYPES[type].element == FIELD_SOFT;
}

static value magnitudes(arena *pool, field_type type, const value *item) {
    value copy = value_clone(pool, type, item);
    for (size_t element = 0; element < element_count(type, &copy); element++) {
        soft_string soft = element_at(type, &copy, element).soft;
        for (size_t i = 0; i < soft.count; i++) {
            ((int8_t *)soft.values)[i] = (int8_t)min_of(abs(soft.values[i]), SOFT_SURE);
        }
    }
    return copy;
}

static int largest_in(field_type type, const value *item) {
    int largest = 0;
    for (size_t element = 0; element < element_count(type, item); element++) {
        value own = element_at(type, item, element);
        for (size_t i = 0; i < own.soft.count; i++) {
            if (own.soft.values[i] > largest && !string_is_filler(own.string, i)) {
                largest = (uint8_t)own.soft.values[i];
            }
        }
    }
    return largest;
}

int largest_soft_total(const operation *op, const record *in, arena *pool) {
    if (op->kind != KIND_RECOVERY) {
        return 0;
    }
    record sizes = *in;
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (holds_soft(op->inputs.items[i].type)) {
            sizes.values[i] = magnitudes(pool, op->inputs.items[i].type, &in->values[i]);
        }
    }
    record out;
    error_info unused;
    model_call call = model_call_for(op, &sizes, &out, pool, &unused);
    if (!model_run(&call)) {
        return SOFT_SURE;
    }
    int largest = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        field_type type = op->outputs.items[i].type;
        if (record_has(&out, i) && holds_soft(type)) {
            largest = (int)max_of(largest, largest_in(type, &out.values[i]));
        }
    }
    return largest;
}
