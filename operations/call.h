/* One evaluation of an operation by the model. */
#ifndef OPERATIONS_CALL_H
#define OPERATIONS_CALL_H

#include "model/rules.h"
#include "model/workspace.h"

struct model_call {
    const operation *op;
    const rules *rules;
    const record *in;
    record *out;
    arena *pool;
    error_info *error;

    unsigned remarks;
    unsigned open_outputs;      /* those that the standard leaves open here */
    const block_layout *layout; /* of a segmentation; else NULL */
};

static inline model_call model_call_for(const operation *op, const record *in, record *out,
                                        arena *pool, error_info *error) {
    return (model_call){
        .op = op, .rules = standard_rules(), .in = in, .out = out, .pool = pool, .error = error};
}

/* Fills `out`, in `pool`. False, with the reason, for an input outside the domain. */
bool model_run(model_call *call);

/* For the procedures. The names are those of the operation's own row. */

static inline const value *input(const model_call *call, const char *name) {
    return &call->in->values[field_find(call->op->inputs, name)];
}

static inline void output(model_call *call, const char *name, value item) {
    record_set(call->out, (size_t)field_find(call->op->outputs, name), item);
}

static inline void output_number(model_call *call, const char *name, int64_t number) {
    output(call, name, (value){.number = number});
}

static inline int64_t constant(const model_call *call, constant_id which) {
    return call->rules->constants[which];
}

static inline int64_t divide(model_call *call, division place, int64_t dividend, int64_t divisor) {
    return call->rules->divide(call, place, dividend, divisor);
}

#endif
