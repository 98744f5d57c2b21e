/* The three soft streams of LTE's receivers, as fields. */
#ifndef OPERATIONS_FAMILIES_LTE_SOFT_FIELDS_H
#define OPERATIONS_FAMILIES_LTE_SOFT_FIELDS_H

#include "model/block/soft_streams.h"
#include "operations/row.h"

/* clang-format off */
#define SOFT_STREAMS(low, high, its_role) \
    {SOFT("d0", low, high), .role = (its_role)}, {SOFT("d1", low, high), .role = (its_role)}, {SOFT("d2", low, high), .role = (its_role)}
#define GIVES_SOFT_STREAMS OUTPUTS(SOFT_STREAMS(0, 0, ROLE_PAYLOAD))
/* clang-format on */

static inline soft_streams input_soft_streams(const model_call *call) {
    return (soft_streams){
        {input(call, "d0")->soft, input(call, "d1")->soft, input(call, "d2")->soft}};
}

static inline void output_soft_streams(model_call *call, soft_streams streams) {
    output_place(call, "d0")->soft = streams.d[0];
    output_place(call, "d1")->soft = streams.d[1];
    output_place(call, "d2")->soft = streams.d[2];
}

static inline bool relay_for_soft_streams(workspace *work, const operation *step, const record *in,
                                          soft_streams *streams) {
    record out;
    if (!model_relay(work, step, in, &out)) {
        return false;
    }
    *streams = (soft_streams){{out.values[0].soft, out.values[1].soft, out.values[2].soft}};
    return true;
}

#endif
