/* One evaluation of an operation by the model. */
#ifndef OPERATIONS_CALL_H
#define OPERATIONS_CALL_H

#include "model/crc/blocks.h"
#include "operations/operation.h"

/* Comes between an operation and each of its steps. */
typedef struct step_watcher step_watcher;
struct step_watcher {
    /* Answers the step's call, as model_run does. The watcher also sees that step's own steps. */
    bool (*answer)(step_watcher *self, model_call *step);
};

struct model_call {
    workspace work; /* first, so that a step finds its call */
    const operation *op;
    const record *in;
    record *out;
    step_watcher *watcher; /* may be NULL */

    unsigned open_outputs;       /* those that the standard leaves open here */
    const stand_in *handed_down; /* the stand-ins without the relays */
};

static inline model_call model_call_for(const operation *op, const record *in, record *out,
                                        arena *pool, error_info *error) {
    return (model_call){.work = {.pool = pool, .error = error}, .op = op, .in = in, .out = out};
}

/* For a stand-in's function, while model_run is under way. */
static inline model_call *call_of(workspace *work) {
    return (model_call *)work;
}

/* Fills `out`, in `pool`. False, with the reason, for an input outside the domain. */
bool model_run(model_call *call);
/* The same, for inputs that are known to pass operation_check_ranges. */
bool model_run_in_range(model_call *call);

/* A row's `relay` wraps its step of the model in a function that turns the typed arguments into
 * `in`, calls this, and turns `out` back. It stands in only while a watcher is set. */
bool model_relay(workspace *work, const operation *step, const record *in, record *out);

/* For the rows. The names are those of the operation's own fields. */

static inline const value *input(const model_call *call, const char *name) {
    return &call->in->values[field_find(call->op->inputs, name)];
}

static inline int64_t input_number(const model_call *call, const char *name) {
    return input(call, name)->number;
}

static inline bit_string input_bits(const model_call *call, const char *name) {
    return input(call, name)->bits;
}

/* Marks the output as given, and returns where its value goes. */
static inline value *output_place(model_call *call, const char *name) {
    int index = field_find(call->op->outputs, name);
    call->out->present |= 1U << index;
    return &call->out->values[index];
}

static inline void output(model_call *call, const char *name, value item) {
    *output_place(call, name) = item;
}

static inline void output_number(model_call *call, const char *name, int64_t number) {
    output_place(call, name)->number = number;
}

static inline void output_bits(model_call *call, const char *name, bit_string bits) {
    output_place(call, name)->bits = bits;
}

/* "ok", and "data" if that holds. */
void output_checked(model_call *call, checked_data received);
/* The reverse, for a relay. */
checked_data checked_from(const record *out);

#endif
