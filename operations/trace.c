#include "operations/trace.h"

typedef struct {
    step_watcher watcher;
    const traced_step **end;
    unsigned depth;
} tracer;

static bool note_step(step_watcher *watcher, model_call *step) {
    tracer *self = (tracer *)watcher;
    self->depth++;
    bool answered = model_run(step);
    self->depth--;
    if (answered) {
        traced_step *noted = arena_alloc(step->work.pool, sizeof *noted);
        *noted = (traced_step){step->op, *step->in, *step->out, self->depth, NULL};
        *self->end = noted;
        self->end = &noted->next;
    }
    return answered;
}

bool model_trace(model_call *call, const traced_step **first) {
    *first = NULL;
    tracer self = {{note_step}, first, 0};
    call->watcher = &self.watcher;
    bool answered = model_run(call);
    call->watcher = NULL;
    return answered;
}
