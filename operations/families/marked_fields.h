/* Bits with placeholders, as the fields of LTE's and NR's uplink. */
#ifndef OPERATIONS_FAMILIES_MARKED_FIELDS_H
#define OPERATIONS_FAMILIES_MARKED_FIELDS_H

#include "model/gold/scrambling.h"
#include "operations/row.h"

/* clang-format off */
#define MARKED_DATA DATA(1), {BITS("x_mask", 1, MAX_SIZE_BITS)}, {BITS("y_mask", 1, MAX_SIZE_BITS)}
#define GIVES_MARKED(are_optional) \
    OUTPUTS(CODEWORD_OF(0, 0), {BITS("x_mask", 0, 0), .optional = (are_optional)}, {BITS("y_mask", 0, 0), .optional = (are_optional)})
/* clang-format on */

static inline marked_bits input_marked(const model_call *call) {
    return (marked_bits){input_bits(call, "data"), input_bits(call, "x_mask"),
                         input_bits(call, "y_mask")};
}

static inline void output_marked(model_call *call, marked_bits marked) {
    output_bits(call, "codeword", marked.bits);
    output_bits(call, "x_mask", marked.x_mask);
    output_bits(call, "y_mask", marked.y_mask);
}

static inline bool relay_for_marked(workspace *work, const operation *step, const record *in,
                                    marked_bits *marked) {
    record out;
    if (!model_relay(work, step, in, &out)) {
        return false;
    }
    *marked = (marked_bits){out.values[0].bits, out.values[1].bits, out.values[2].bits};
    return true;
}

#endif
