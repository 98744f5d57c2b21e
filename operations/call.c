#include "operations/call.h"

bool model_run(model_call *call) {
    call->out->present = 0;
    call->open_outputs = 0;
    call->layout = NULL;
    call->remarks = call->op->basis == BASIS_UNCONFIRMED ? REMARK_UNCONFIRMED : 0;
    return operation_check_ranges(call->op, call->in, call->error) && call->op->run(call);
}
