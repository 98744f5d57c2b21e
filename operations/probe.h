/* Looks into a procedure: which CRCs it computes, and over what. */
#ifndef OPERATIONS_PROBE_H
#define OPERATIONS_PROBE_H

#include "operations/call.h"

typedef struct {
    parity_rule rule;
    bit_string covered;
    uint32_t parity;
} parity_use;

typedef struct {
    parity_use uses[2]; /* the first two, in order */
    size_t use_count;
    record out;
    model_call call;
    error_info error;
} probe;

/* False for an input outside the domain. */
bool probe_run(probe *result, const operation *op, const record *in, arena *pool);

#endif
