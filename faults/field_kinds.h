/* Kinds of fault for any field: it is cut short, ignored or exchanged on its way in or out. */
#ifndef FAULTS_FIELD_KINDS_H
#define FAULTS_FIELD_KINDS_H

#include "faults/kinds.h"

typedef enum { SIDE_INPUT, SIDE_OUTPUT } field_side;

/* A number, or the length of a bit string that goes in, keeps only `width` bits. */
void add_cut(field_side side, const char *name, int width, operation_set scope);
void add_ignored_input(const char *name, int64_t taken_as, operation_set scope);
/* An input of two values is taken the other way round, or as either. */
void add_switch(const char *name, int64_t low, int64_t high, operation_set scope);

/* For a fault's alter_inputs: where that input's number is kept. */
static inline int64_t *number_in(const model_call *call, record *in, const char *name) {
    return &in->values[field_find(call->op->inputs, name)].number;
}

/* Steps. The fault's `field` becomes a times itself, plus b. */
void input_replaced(model_call *call, record *in);
/* Its `field` and `other_field`. */
void outputs_exchanged(model_call *call);

#endif
