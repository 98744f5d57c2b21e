#include "verifier/diagnosis/trial.h"

/* In small cases, for all suspects but one together. Only a sweep gets that far. */
enum { WORK_LIMIT = 1 << 22, BYTES_PER_WORK = 64 };

typedef struct {
    suspect *suspects;
    size_t count;
    int64_t work;
} trial;

static bool stands(const suspect *one) {
    return one->explains_all || (one->whole_bytes_suffice && one->explains_whole_bytes);
}

static void acquit(suspect *one, bool on_whole_bytes) {
    one->explains_all = false;
    one->explains_whole_bytes &= !on_whole_bytes;
}

static void try_one(suspect *one, const replayed_case *replayed) {
    const test_case *item = replayed->item;
    outcome seen = replayed->outcome;
    if (one->values_suffice && seen != OUTCOME_PASSED && seen != OUTCOME_FAILED) {
        return;
    }
    play_result result = examiner_play(&one->own, item);
    bool same = result == PLAY_ANSWERED ? one->own.played.outcome == seen
                                        : (result != PLAY_CRASHED && seen == OUTCOME_ERRORED) ||
                                              (result != PLAY_REFUSED && seen == OUTCOME_CRASHED);
    if (!same) {
        acquit(one, case_size(item) % 8 == 0);
    } else if (seen == OUTCOME_FAILED) {
        add_to_digests(one->digests, item, &one->own.played.out, replayed->place, replayed->pool);
    }
}

static bool try_case(void *context, const replayed_case *replayed) {
    trial *self = context;
    if (!is_answer(replayed->outcome)) {
        return true;
    }
    int64_t standing = 0;
    for (suspect *one = self->suspects; one < self->suspects + self->count; one++) {
        if (stands(one)) {
            try_one(one, replayed);
            standing += stands(one);
        }
    }
    if (standing > 1) {
        self->work += (standing - 1) * (int64_t)(1 + case_bytes(replayed->item) / BYTES_PER_WORK);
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

bool try_suspects(const evidence *facts, suspect *suspects, size_t count, budget *time,
                  int64_t *checked, error_info *error) {
    for (suspect *one = suspects; one < suspects + count; one++) {
        one->own = examiner_open(facts);
        examiner_take(&one->own, one->fault, false);
        fault_player_pair(one->own.player, one->partner);
        one->explains_all = one->explains_whole_bytes = true;
    }
    const run *result = facts->result;
    const case_source *source = result->plan.source;
    trial state = {suspects, count, 0};
    bool ok = true;
    bool any = count > 0;
    bool met_failure = false;
    *checked = 0;
    for (size_t unit = 0; ok && any && unit < source->unit_count; unit++) {
        const unit_record *entry = &result->units[unit];
        if (source->units[unit].op != facts->op ||
            (met_failure && source->units[unit].coverage &&
             (state.work > WORK_LIMIT || budget_clock(time) > time->ends_at))) {
            continue;
        }
        ok = run_replay_unit(result, unit, try_case, &state, error);
        any = close_unit(&state, entry);
        met_failure |= totals_failures(&entry->counts) > 0;
        *checked += answers_in(&entry->counts);
    }
    for (size_t i = 0; i < count; i++) {
        examiner_close(&suspects[i].own);
    }
    return ok;
}

const char *trial_scope(const evidence *facts, int64_t checked, arena *pool) {
    const int64_t answers = answers_in(&facts->sum->counts);
    return checked < answers ? arena_printf(pool, "the first %s of %s answers",
                                            grouped(checked).text, grouped(answers).text)
                             : NULL;
}
