/* Names the step in which a known fault first changes a result, and describes the chain. */
#include "verifier/diagnosis/steps/wrong_step.h"
#include "verifier/run/failure_json.h"

enum { MOST_CASES_TRIED = 40, SHOWN_BYTES = 600 };

static json_t *steps_json(const operation *op) {
    json_t *steps = json_array();
    for (size_t i = 0; i < op->steps.count; i++) {
        const operation *step = op->steps.items[i];
        json_t *one = json_pack("{ss}", "name", step->name);
        if (step->steps.count) {
            json_object_set_new(one, "steps", steps_json(step));
        }
        json_array_append_new(steps, one);
    }
    return steps;
}

/* The first of the two that is met, or NULL. */
static const char *first_met(const operation *op, const char *one, const char *other) {
    const char *met = NULL;
    for (size_t i = 0; i < op->steps.count && !met; i++) {
        met = first_met(op->steps.items[i], one, other);
    }
    return met                            ? met
           : strcmp(op->name, other) == 0 ? other
           : strcmp(op->name, one) == 0   ? one
                                          : NULL;
}

bool step_comes_before(const operation *op, const char *one, const char *other) {
    return first_met(op, one, other) == one;
}

static json_t *chain_json(const exhibit *on, const test_case *step, const answer *wrong) {
    return json_pack("{so ss ss so}", "steps", steps_json(on->item.op), "step", step->op->name,
                     "case", case_id_of(&on->item).text, "failure",
                     failure_to_json(step, wrong, SHOWN_BYTES));
}

typedef struct {
    const exhibit *on;
    const fault_player *player;
    json_t *chain;
} watch;

static test_case step_case(const exhibit *on, const operation *step, const record *in) {
    return (test_case){step, on->item.id_stem, on->item.serial, NO_FLAGS, .in = *in};
}

/* A wrong seed is the same whether the step alters it or the chain's own formula does. */
static bool may_be_handed_in(const fault_player *player, const operation *step) {
    const fault *const faults[] = {player->fault, player->partner ? player->partner->fault : NULL};
    bool alters_input = false;
    for (size_t i = 0; i < COUNT_OF(faults) && faults[i]; i++) {
        alters_input |= faults[i]->steps.alter_inputs && set_has(&faults[i]->scope, step);
    }
    return alters_input && field_with_role(step->inputs, ROLE_SEED) >= 0;
}

static void compare_step(void *context, const model_call *call, bool answered) {
    watch *self = context;
    if (self->chain || call->op == self->on->item.op || may_be_handed_in(self->player, call->op)) {
        return;
    }
    error_info unused;
    test_case right = step_case(self->on, call->op, call->in);
    model_call standard = model_call_for(call->op, call->in, &right.out, call->work.pool, &unused);
    if (!model_run(&standard)) {
        return;
    }
    answer wrong = {OUTCOME_PASSED, .out = *call->out};
    judge(&right, &wrong, call->work.pool);
    if (!answered || self->player->result != PLAY_ANSWERED) {
        answer_without_outputs(&wrong, OUTCOME_ERRORED, "it gives no result");
    }
    if (outcome_is_failure(wrong.outcome)) {
        self->chain = chain_json(self->on, &right, &wrong);
    }
}

json_t *chain_with_fault(const evidence *facts, const suspicion *cause) {
    if (cause->origin == ORIGIN_CLEARED) {
        return NULL;
    }
    if (cause->in_sender) {
        return cause->undoing_step ? chain_with_step(facts, cause->undoing_step) : NULL;
    }
    if (!facts->op->steps.count || cause->in_own_code) {
        return NULL;
    }
    examiner tester = examiner_open(facts);
    watch self = {.player = tester.player};
    examiner_take(&tester, &cause->fault, false);
    tester.player->observe = compare_step;
    tester.player->observer = &self;
    size_t tried = 0;
    for (size_t i = 0; i < facts->count && !self.chain && tried < MOST_CASES_TRIED; i++) {
        self.on = facts->by_cost[i];
        if (self.on->group != GROUP_PASSED) {
            examiner_play(&tester, &self.on->item);
            /* Where it shows, but in no step, no other case will tell more. */
            tried += tester.played.outcome == OUTCOME_PASSED ? 0 : MOST_CASES_TRIED / 4;
        }
    }
    examiner_close(&tester);
    return self.chain;
}

json_t *chain_with_step(const evidence *facts, const operation *step) {
    json_t *chain = NULL;
    arena pool = {0};
    for (size_t i = 0; i < facts->count && !chain; i++, arena_reset(&pool)) {
        const exhibit *on = facts->by_cost[i];
        site_list sites = on->group == GROUP_WRONG ? sites_of(&on->item, &pool) : (site_list){0};
        for (size_t k = 0; k < sites.count && !chain; k++) {
            if (sites.items[k]->op == step) {
                test_case right = step_case(on, step, &sites.items[k]->in);
                right.out = sites.items[k]->out;
                answer unknown = {OUTCOME_ERRORED, "its wrong result does not show", .out = {0}};
                chain = chain_json(on, &right, &unknown);
            }
        }
    }
    arena_free(&pool);
    return chain;
}
