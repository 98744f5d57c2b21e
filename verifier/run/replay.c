#include "verifier/run/replay.h"

#include "formats/compression.h"

typedef struct {
    const uint8_t *codes; /* NULL where all passed */
    size_t count;
    unsigned given;
    replay_visitor visit;
    void *context;
    replayed_case next;
    bool stopped;
} replay;

static bool replay_case(void *context, const test_case *item, error_info *error) {
    replay *self = context;
    if (self->next.place == self->count) {
        return FAIL(error, "the vectors changed during the run; run it again");
    }
    const uint8_t *code = self->codes ? self->codes + 2 * self->next.place : (const uint8_t[2]){0};
    if (code[0] == STATE_UNANSWERED) {
        self->next.place++;
        return true;
    }
    self->next.item = item;
    self->next.outcome = code[1] & self->given ? OUTCOME_ERRORED : (outcome)code[0];
    self->stopped = !self->visit(self->context, &self->next);
    self->next.place++;
    arena_reset(self->next.pool);
    return !self->stopped;
}

static bool replay_unit(const run *result, size_t unit, replay *state, error_info *error) {
    const unit_record *entry = &result->units[unit];
    text codes = {0};
    arena pool = {0};
    state->count = (size_t)(totals_cases(&entry->counts) + entry->unanswered);
    state->next = (replayed_case){.pool = &pool};
    bool ok = !entry->outcomes.size || gzip_expand(&entry->outcomes, SIZE_MAX, &codes, error);
    state->codes = (const uint8_t *)codes.data;
    ok = ok && (!totals_cases(&entry->counts) ||
                selection_visit_unit(&result->plan.wanted, result->plan.source, unit, replay_case,
                                     state, error));
    state->next.pool = NULL;
    arena_free(&pool);
    text_free(&codes);
    return ok || state->stopped;
}

static replay replay_of(const run *result, const operation *op, replay_visitor visit,
                        void *context) {
    return (replay){.given = result->tallies[operation_index(op)].optional_given,
                    .visit = visit,
                    .context = context};
}

bool run_replay_unit(const run *result, size_t unit, replay_visitor visit, void *context,
                     error_info *error) {
    replay state = replay_of(result, result->plan.source->units[unit].op, visit, context);
    return replay_unit(result, unit, &state, error);
}

bool run_replay(const run *result, const operation *op, replay_visitor visit, void *context,
                error_info *error) {
    replay state = replay_of(result, op, visit, context);
    for (size_t unit = 0; !state.stopped && unit < result->plan.source->unit_count; unit++) {
        if (result->plan.source->units[unit].op == op &&
            !replay_unit(result, unit, &state, error)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    replay state;
    tally *sum;
    size_t unit;
} debt_collection;

static bool collect_debt(void *context, const replayed_case *replayed) {
    debt_collection *self = context;
    const uint8_t *code = self->state.codes + 2 * replayed->place;
    unsigned owed = code[1] & self->state.given;
    if (owed) {
        answer result;
        answer_without_outputs(
            &result, OUTCOME_ERRORED,
            arena_printf(replayed->pool, "malformed answer: it lacks %s, which other answers give",
                         replayed->item->op->outputs.items[__builtin_ctz(owed)].name));
        tally_recount(self->sum, replayed->item, (outcome)code[0], &result,
                      order_of(self->unit, replayed->place));
        self->sum->omitted[code[0] == OUTCOME_UNSUPPORTED][code[1]]--;
    }
    return true;
}

static bool has_debts(const tally *sum) {
    for (unsigned outputs = 1; outputs < COUNT_OF(sum->omitted[0]); outputs++) {
        if ((outputs & sum->optional_given) &&
            (sum->omitted[0][outputs] || sum->omitted[1][outputs])) {
            return true;
        }
    }
    return false;
}

bool replay_collect_debts(run *result, error_info *error) {
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        tally *sum = &result->tallies[operation_index(result->plan.source->units[unit].op)];
        debt_collection collection = {
            {.given = sum->optional_given, .visit = collect_debt}, sum, unit};
        collection.state.context = &collection;
        if (result->units[unit].outcomes.size && has_debts(sum) &&
            !replay_unit(result, unit, &collection.state, error)) {
            return false;
        }
    }
    return true;
}
