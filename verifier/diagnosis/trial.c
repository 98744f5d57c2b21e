#include "verifier/diagnosis/trial.h"

/* In small cases, for all suspects but one together. Only a sweep gets that far. */
enum { WORK_LIMIT = 1 << 22, BYTES_PER_WORK = 64 };

int64_t answers_in(const totals *counts) {
    return totals_cases(counts) - counts->of[OUTCOME_UNSUPPORTED] - counts->of[OUTCOME_MISSING] -
           counts->of[OUTCOME_NOT_RUN];
}

bool is_answer(outcome which) {
    return which != OUTCOME_UNSUPPORTED && which != OUTCOME_MISSING && which != OUTCOME_NOT_RUN;
}

/* Whether the fault comes to the same outcome, giving only the outputs that were ever given. */
static bool same_outcome(fault_player *player, const test_case *item, outcome seen, unsigned given,
                         arena *pool, answer *played) {
    error_info unused;
    model_call call = model_call_for(item->op, &item->in, &played->out, pool, &unused);
    switch (fault_play(player, &call)) {
    case PLAY_REFUSED:
        return seen == OUTCOME_ERRORED;
    case PLAY_CRASHED:
        return seen == OUTCOME_CRASHED;
    case PLAY_BROKE_DOWN:
        return seen == OUTCOME_ERRORED || seen == OUTCOME_CRASHED;
    case PLAY_ANSWERED:
        break;
    }
    played->outcome = OUTCOME_PASSED;
    played->out.present &= given | operation_required_outputs(item->op);
    judge(item, played, pool);
    return played->outcome == seen;
}

bool explains_kept_failures(const fault *suspected, const tally *sum) {
    if (suspected->steps.remembers) {
        return true;
    }
    fault_player *player = fault_player_new(suspected);
    arena pool = {0};
    bool explains = true;
    for (const failure_shelf *shelf = sum->shelves; shelf < sum->shelves + SHELF_COUNT; shelf++) {
        for (size_t i = 0; explains && i < shelf->count; i++, arena_reset(&pool)) {
            const kept_failure *kept = shelf->items[i];
            outcome seen = kept->result.outcome;
            answer played;
            explains =
                !is_answer(seen) ||
                (same_outcome(player, &kept->item, seen, sum->optional_given, &pool, &played) &&
                 (seen != OUTCOME_FAILED ||
                  answer_digest(&kept->item, &played.out, &pool) ==
                      answer_digest(&kept->item, &kept->result.out, &pool)));
        }
    }
    arena_free(&pool);
    fault_player_free(player);
    return explains;
}

typedef struct {
    suspect *suspects;
    size_t count;
    unsigned given;
    int64_t work;
} trial;

static bool stands(const suspect *one) {
    return one->explains_all || (one->whole_bytes_suffice && one->explains_whole_bytes);
}

static void acquit(suspect *one, bool on_whole_bytes) {
    one->explains_all = false;
    one->explains_whole_bytes &= !on_whole_bytes;
}

static bool try_case(void *context, const replayed_case *replayed) {
    trial *self = context;
    if (!is_answer(replayed->outcome)) {
        return true;
    }
    const test_case *item = replayed->item;
    int64_t standing = 0;
    for (suspect *one = self->suspects; one < self->suspects + self->count; one++) {
        if (!stands(one)) {
            continue;
        }
        answer played;
        arena_reset(replayed->pool);
        if (!same_outcome(one->player, item, replayed->outcome, self->given, replayed->pool,
                          &played)) {
            acquit(one, case_size(item) % 8 == 0);
        } else if (replayed->outcome == OUTCOME_FAILED) {
            add_to_digests(one->digests, item, &played.out, replayed->place, replayed->pool);
        }
        standing += stands(one);
    }
    if (standing > 1) {
        self->work += (standing - 1) * (int64_t)(1 + case_bytes(item) / BYTES_PER_WORK);
    }
    return standing > 0;
}

static bool close_unit(trial *self, const unit_record *unit) {
    bool any = false;
    for (suspect *one = self->suspects; one < self->suspects + self->count; one++) {
        for (int partial = 0; partial < 2; partial++) {
            if (one->digests[partial] != unit->digests[partial]) {
                acquit(one, !partial);
            }
            one->digests[partial] = 0;
        }
        any |= stands(one);
    }
    return any;
}

bool try_suspects(const run *result, const operation *op, suspect *suspects, size_t count,
                  int64_t *checked, error_info *error) {
    for (size_t i = 0; i < count; i++) {
        suspects[i].player = fault_player_new(suspects[i].fault);
        suspects[i].explains_all = suspects[i].explains_whole_bytes = true;
    }
    const case_source *source = result->plan.source;
    const tally *sum = &result->tallies[operation_index(op)];
    trial state = {suspects, count, sum->optional_given, 0};
    bool ok = true;
    bool any = count > 0;
    bool met_failure = false;
    *checked = 0;
    for (size_t unit = 0; ok && any && unit < source->unit_count; unit++) {
        const unit_record *entry = &result->units[unit];
        if (source->units[unit].op != op ||
            (state.work > WORK_LIMIT && met_failure && source->units[unit].coverage)) {
            continue;
        }
        ok = run_replay_unit(result, unit, try_case, &state, error);
        any = close_unit(&state, entry);
        met_failure |= totals_failures(&entry->counts) > 0;
        *checked += answers_in(&entry->counts);
    }
    for (size_t i = 0; i < count; i++) {
        fault_player_free(suspects[i].player);
    }
    return ok;
}
