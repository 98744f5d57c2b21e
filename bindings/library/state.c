/* A model's life: begin, run, and errors. */
#include "bindings/library/state.h"

#include <setjmp.h>
#include <stdlib.h>

static const char NO_MEMORY[] = "there is not enough memory";

static _Thread_local jmp_buf *escape;

/* The model allocates from the call's arena alone, so the jump loses nothing. */
static void on_exhaustion(void) {
    longjmp(*escape, 1);
}

__attribute__((constructor(101))) static void take_exhaustion(void) {
    memory_on_exhaustion(on_exhaustion);
}

void library_guard(phyproof_model *model, void (*work)(phyproof_model *model, void *context),
                   void *context) {
    jmp_buf here;
    escape = &here;
    if (setjmp(here) == 0) {
        work(model, context);
    } else {
        (void)REFUSE(model, PHYPROOF_NO_MEMORY, "%s", NO_MEMORY);
    }
    escape = NULL;
}

phyproof_model *phyproof_model_new(void) {
    return calloc(1, sizeof(phyproof_model));
}

void phyproof_model_free(phyproof_model *model) {
    if (model) {
        arena_free(&model->pool);
        free(model);
    }
}

int32_t phyproof_model_status(const phyproof_model *model) {
    return model ? model->status : PHYPROOF_NO_MEMORY;
}

const char *phyproof_model_error(const phyproof_model *model) {
    return !model ? NO_MEMORY : model->status == PHYPROOF_DONE ? "" : model->error.text;
}

int32_t phyproof_model_begin(phyproof_model *model, const char *name) {
    if (!model) {
        return PHYPROOF_NO_MEMORY;
    }
    name = name ? name : "(NULL)";
    if (!model->op || strcmp(model->op->name, name) != 0) {
        model->op = operation_require(name, &model->error);
    }
    arena_reset(&model->pool);
    model->has_run = false;
    model->remarks = model->in.present = model->out.present = 0;
    for (size_t i = 0; model->op && i < model->op->inputs.count; i++) {
        if (type_is_list(model->op->inputs.items[i].type)) {
            record_set(&model->in, i, (value){.list = {0}});
        }
    }
    return model->status = model->op ? PHYPROOF_DONE : PHYPROOF_BAD_CALL;
}

bool library_is_at(phyproof_model *model, bool has_run) {
    if (phyproof_model_status(model) != PHYPROOF_DONE) {
        return false;
    }
    if (!model->op) {
        return REFUSE(model, PHYPROOF_BAD_CALL, "no operation has been begun");
    }
    return model->has_run == has_run ||
           REFUSE(model, PHYPROOF_BAD_CALL,
                  has_run ? "%s has not been run, so it has no outputs yet"
                          : "%s has been run; begin it again for another call",
                  model->op->name);
}

int library_field(phyproof_model *model, uint32_t side, const char *name, field_type type) {
    if (!library_is_at(model, side == PHYPROOF_OUTPUTS)) {
        return -1;
    }
    field_list fields = side == PHYPROOF_OUTPUTS ? model->op->outputs : model->op->inputs;
    const char *noun = side == PHYPROOF_OUTPUTS ? "output" : "input";
    int index = name ? field_search(fields, name) : -1;
    if (index < 0) {
        (void)REFUSE(model, PHYPROOF_BAD_CALL, "%s has no %s '%.60s'; it has %s", model->op->name,
                     noun, name ? name : "(NULL)", field_names(fields).text);
        return -1;
    }
    const field *found = &fields.items[index];
    if (type != FIELD_TYPE_COUNT &&
        type != (field_is_number(found) ? FIELD_INTEGER : found->type)) {
        (void)REFUSE(model, PHYPROOF_BAD_CALL, "the %s %s of %s has the type '%s', not '%s'", noun,
                     name, model->op->name, field_type_name(found->type), field_type_name(type));
        return -1;
    }
    return index;
}

bool library_knows_layout(phyproof_model *model, uint32_t layout) {
    return layout == PHYPROOF_PACKED || layout == PHYPROOF_UNPACKED ||
           REFUSE(model, PHYPROOF_BAD_CALL,
                  "the layout must be PHYPROOF_PACKED or PHYPROOF_UNPACKED");
}

static void run(phyproof_model *model, void *unused) {
    (void)unused;
    const operation *op = model->op;
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (!record_has(&model->in, i)) {
            (void)REFUSE(model, PHYPROOF_BAD_CALL, "the input %s is missing; %s takes %s",
                         op->inputs.items[i].name, op->name, field_names(op->inputs).text);
            return;
        }
    }
    model_call call = model_call_for(op, &model->in, &model->out, &model->pool, &model->error);
    if (!model_run(&call)) {
        model->status = PHYPROOF_BAD_INPUT;
        return;
    }
    model->has_run = true;
    model->remarks = call.work.remarks;
    /* What the standard leaves open is no golden value. */
    model->out.present &= ~(call.open_outputs & ~operation_required_outputs(op));
}

int32_t phyproof_model_run(phyproof_model *model) {
    if (library_is_at(model, false)) {
        library_guard(model, run, NULL);
    }
    return phyproof_model_status(model);
}

uint32_t phyproof_model_remarks(const phyproof_model *model) {
    unsigned remarks = model ? model->remarks : 0;
    return (remarks & REMARK_ALL_ZERO ? PHYPROOF_ALL_ZERO : 0) |
           (remarks & REMARK_UNCONFIRMED ? PHYPROOF_UNCONFIRMED : 0) |
           (remarks & REMARK_EITHER_WAY ? PHYPROOF_EITHER_WAY : 0);
}
