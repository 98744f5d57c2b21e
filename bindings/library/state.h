/* What stands behind a phyproof_model. */
#ifndef BINDINGS_LIBRARY_STATE_H
#define BINDINGS_LIBRARY_STATE_H

#include "operations/call.h"

#include <phyproof/model.h>

struct phyproof_model {
    int32_t status;
    const operation *op; /* NULL until one is begun */
    bool has_run;
    unsigned remarks;
    arena pool;
    record in, out;
    error_info error;
};

/* False, having set the status: `return REFUSE(model, status, format, ...)`. */
#define REFUSE(model, why, ...) ((model)->status = (why), FAIL(&(model)->error, __VA_ARGS__))

/* Whether it has no error, and is between `begin` and `run`, or behind `run` if that is `has_run`.
 */
bool library_is_at(phyproof_model *model, bool has_run);

/* The index of an input or output, or -1 with the error set. Any number counts as FIELD_INTEGER,
 * and FIELD_TYPE_COUNT stands for any type. */
int library_field(phyproof_model *model, uint32_t side, const char *name, field_type type);

bool library_knows_layout(phyproof_model *model, uint32_t layout);

/* All that allocates runs inside this, which turns exhaustion into a status. */
void library_guard(phyproof_model *model, void (*work)(phyproof_model *model, void *context),
                   void *context);

#endif
