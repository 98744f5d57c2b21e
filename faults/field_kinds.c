#include "faults/field_kinds.h"

static value *input_named(model_call *call, record *in, int *index) {
    *index = field_find(call->op->inputs, fault_of(&call->work)->field);
    return *index < 0 ? NULL : &in->values[*index];
}

/* a: the bits that are kept of a number, or of a bit string's length. */
static void input_cut(model_call *call, record *in) {
    int index;
    value *item = input_named(call, in, &index);
    uint32_t kept = low_ones((unsigned)fault_of(&call->work)->a);
    if (item && call->op->inputs.items[index].type == FIELD_BITS) {
        item->bits = bits_view(item->bits.bytes, item->bits.count & kept);
    } else if (item) {
        item->number &= kept;
    }
}

static void output_cut(model_call *call) {
    value *item = output_given(call, fault_of(&call->work)->field);
    if (item) {
        item->number &= low_ones((unsigned)fault_of(&call->work)->a);
    }
}

void input_replaced(model_call *call, record *in) {
    int index;
    value *item = input_named(call, in, &index);
    if (item) {
        item->number = item->number * fault_of(&call->work)->a + fault_of(&call->work)->b;
    }
}

void outputs_exchanged(model_call *call) {
    value *one = output_given(call, fault_of(&call->work)->field);
    value *other = output_given(call, fault_of(&call->work)->other_field);
    value kept = *one;
    *one = *other;
    *other = kept;
}

static bool is_string(const operation_set *scope, const char *name) {
    for (size_t i = 0; i < operation_count(); i++) {
        const operation *op = operation_at(i);
        int index = set_has(scope, op) ? field_find(op->inputs, name) : -1;
        if (index >= 0) {
            return !field_is_number(&op->inputs.items[index]);
        }
    }
    return false;
}

void add_cut(field_side side, const char *name, int width, operation_set scope) {
    const char *side_name = side == SIDE_OUTPUT ? "output" : "input";
    catalogue_add(
        (fault){.id = phrase("%s-cut/%s/%d", side_name, name, width),
                .text = phrase("The %s %s is cut to %d bits.",
                               is_string(&scope, name) ? "length of" : side_name, name, width),
                .mend = "Keep it in a wider type.",
                .scope = scope,
                .steps = {.alter_inputs = side == SIDE_OUTPUT ? NULL : input_cut,
                          .alter_outputs = side == SIDE_OUTPUT ? output_cut : NULL},
                .a = width,
                .field = name});
}

void add_ignored_input(const char *name, int64_t taken_as, operation_set scope) {
    catalogue_add((fault){
        .id = phrase("input-ignored/%s/%" PRId64, name, taken_as),
        .text = phrase("The input %s is ignored, and taken as %" PRId64 ".", name, taken_as),
        .mend = phrase("Follow %s as `phyproof list` describes it.", name),
        .scope = scope,
        .steps.alter_inputs = input_replaced,
        .b = taken_as,
        .field = name});
}

void add_switch(const char *name, int64_t low, int64_t high, operation_set scope) {
    catalogue_add((fault){.id = phrase("input-inverted/%s", name),
                          .text = phrase("The input %s is taken the other way round.", name),
                          .mend = phrase("Follow %s as `phyproof list` describes it.", name),
                          .scope = scope,
                          .steps.alter_inputs = input_replaced,
                          .a = -1,
                          .b = low + high,
                          .field = name});
    add_ignored_input(name, low, scope);
    add_ignored_input(name, high, scope);
}
