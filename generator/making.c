#include "generator/making.h"

#include "generator/payload.h"
#include "generator/words.h"
#include "operations/loopback.h"
#include "operations/trace.h"

enum { DAMAGE_TRIES = 64 };

static making fill_inputs(const sample *wanted, const case_plan *plan, random_stream *stream,
                          arena *pool, test_case *item, error_info *error) {
    bound_sample bound;
    if (!sample_bind(wanted, item->op, &bound, error)) {
        return MISNAMED;
    }
    for (size_t i = 0; i < wanted->count; i++) {
        if (wanted->inputs[i].number < 0) {
            error_set(error, "an input of %s is negative", item->op->name);
            return OUTSIDE_DOMAIN;
        }
    }
    if (!payload_fill(item->op, &bound, wanted->open_end, stream, pool, &item->in)) {
        return NO_SUCH_PAYLOAD;
    }
    if (plan && plan->conform) {
        plan->conform(item->op, &item->in, pool);
    }
    return MADE;
}

static making take_step(const sample *wanted, random_stream *stream, arena *pool, test_case *item,
                        bool *scheduled, error_info *error) {
    test_case whole = {.op = wanted->channel, .flags = NO_FLAGS};
    const case_plan *plan = plan_find(whole.op, whole.op->edition);
    making result = fill_inputs(wanted, plan, stream, pool, &whole, error);
    if (result != MADE) {
        return result;
    }
    model_call call = model_call_for(whole.op, &whole.in, &whole.out, pool, error);
    const traced_step *step = NULL;
    if (!model_trace(&call, &step)) {
        return OUTSIDE_DOMAIN;
    }
    const traced_step *chosen = NULL;
    for (int64_t use = 0; step; step = step->next) {
        if (step->op == item->op && (use++ == wanted->step || wanted->step == LAST_STEP)) {
            chosen = step;
        }
    }
    if (!chosen) {
        error_set(error, "%s does not use %s so often here", whole.op->name, item->op->name);
        return OUTSIDE_DOMAIN;
    }
    item->in = chosen->in;
    *scheduled = plan_schedules(plan, &whole);
    return MADE;
}

making case_make(const sample *wanted, const case_plan *plan, random_stream *stream, arena *pool,
                 test_case *item, bool *scheduled, error_info *error) {
    *scheduled = wanted->scheduled;
    making result = wanted->channel ? take_step(wanted, stream, pool, item, scheduled, error)
                                    : fill_inputs(wanted, plan, stream, pool, item, error);
    if (result != MADE) {
        return result;
    }
    result = item->op->kind == KIND_DECODER
                 ? word_make(wanted->word, stream, pool, item, scheduled, error)
             : item->op->kind == KIND_RECOVERY  ? sums_make(stream, pool, item, error)
             : case_complete(item, pool, error) ? MADE
                                                : OUTSIDE_DOMAIN;
    *scheduled = result == MADE && (*scheduled || plan_schedules(plan, item));
    return result;
}

void case_add_flags(test_case *item, const case_plan *plan, const char *why, bool scheduled,
                    arena *pool) {
    static const char *const only_scheduled[] = {FLAG_SCHEDULED, NULL};
    bool is_unmarked = !why && !(plan && plan->marks[0].flag);
    if (is_unmarked && (!scheduled || !item->flags[0])) {
        item->flags = scheduled ? only_scheduled : item->flags;
        return;
    }
    size_t remarks = 0;
    while (item->flags[remarks]) {
        remarks++;
    }
    const char **flags = arena_alloc(pool, (2 + MAX_MARKS + remarks + 1) * sizeof *flags);
    size_t count = 0;
    if (why) {
        flags[count++] = why;
    }
    if (scheduled && !(why && strcmp(why, FLAG_SCHEDULED) == 0)) {
        flags[count++] = FLAG_SCHEDULED;
    }
    for (size_t i = 0; plan && i < MAX_MARKS && plan->marks[i].flag; i++) {
        if (!(why && strcmp(why, plan->marks[i].flag) == 0) && plan->marks[i].holds(item)) {
            flags[count++] = plan->marks[i].flag;
        }
    }
    for (size_t i = 0; i < remarks; i++) {
        if (!(why && strcmp(why, item->flags[i]) == 0)) {
            flags[count++] = item->flags[i];
        }
    }
    flags[count] = NULL;
    item->flags = flags;
}

void case_receive(test_case *item, const operation *receiver) {
    record in;
    loopback_inputs(item->op, &item->in, &item->out, receiver, &in);
    item->op = receiver;
    item->in.present = 0;
    for (size_t i = 0; i < receiver->inputs.count; i++) {
        record_set(&item->in, i, in.values[i]);
    }
}

bool case_damage(test_case *item, random_stream *stream, arena *pool) {
    const value intact = item->in.values[0];
    int64_t size = value_size(&item->op->inputs.items[0], &intact);
    error_info unused;
    for (int tries = 0; size && tries < DAMAGE_TRIES; tries++) {
        item->in.values[0] = intact;
        if (loopback_flip(item->op, &item->in, (size_t)random_between(stream, 0, size - 1), pool) &&
            case_complete(item, pool, &unused) && !case_has_flag(item, FLAG_ALL_ZERO)) {
            return true;
        }
    }
    return false;
}
