#include "operations/side_by_side.h"

typedef struct {
    const operation *op;
    const record *ins;
    record *outs;
} many_calls;

static bool run_one(workspace *work, size_t word, void *context) {
    const many_calls *all = context;
    model_call call = {
        .work = *work, .op = all->op, .in = all->ins + word, .out = all->outs + word};
    return model_run(&call);
}

bool model_run_side_by_side(workspace *work, const operation *op, const record *ins, record *outs,
                            size_t count) {
    return batch_run(work, count, run_one, &(many_calls){op, ins, outs});
}
