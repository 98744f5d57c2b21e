#include "operations/call.h"

static bool run_watched(model_call *call) {
    call->handed_down = call->work.stand_ins;
    for (size_t i = 0; i < call->op->steps.count; i++) {
        workspace_alter(&call->work, &call->op->steps.items[i]->relay);
    }
    bool answered = call->op->run(call);
    call->work.stand_ins = call->handed_down;
    return answered;
}

static void clear_results(model_call *call) {
    call->out->present = 0;
    call->open_outputs = 0;
    call->work.layout = NULL;
    call->work.remarks = call->op->basis == BASIS_UNCONFIRMED ? REMARK_UNCONFIRMED : 0;
}

bool model_run_in_range(model_call *call) {
    clear_results(call);
    return call->watcher ? run_watched(call) : call->op->run(call);
}

bool model_run(model_call *call) {
    if (operation_check_ranges(call->op, call->in, call->work.error)) {
        return model_run_in_range(call);
    }
    clear_results(call);
    return false;
}

bool model_relay(workspace *work, const operation *step, const record *in, record *out) {
    const model_call *whole = call_of(work);
    model_call part = model_call_for(step, in, out, work->pool, work->error);
    part.work.stand_ins = whole->handed_down;
    part.work.context = work->context;
    part.watcher = whole->watcher;
    bool answered = whole->watcher->answer(whole->watcher, &part);
    work->remarks |= part.work.remarks;
    work->layout = part.work.layout ? part.work.layout : work->layout;
    return answered;
}

void output_checked(model_call *call, checked_data received) {
    output_number(call, "ok", received.ok);
    if (received.ok) {
        output_bits(call, "data", received.data);
    }
}

checked_data checked_from(const record *out) {
    bool ok = out->values[0].number && record_has(out, 1);
    return (checked_data){ok, ok ? out->values[1].bits : bits_view(NULL, 0)};
}
