#include "verifier/diagnosis/fit.h"

#include "faults/solvable/worksheets/worksheet.h"

enum { CASES_BETWEEN_CLOCKS = 8, FEW_ALARMS = 2, SAME_FOR_AN_ALARM = 6 };

static const fault NO_FAULT = {0};

examiner examiner_open(const evidence *facts) {
    return (examiner){facts, fault_player_new(&NO_FAULT), .as_if = false};
}

void examiner_close(examiner *self) {
    fault_player_free(self->player);
    arena_free(&self->pool);
}

void examiner_take(examiner *self, const fault *suspected, bool as_if) {
    fault_player_switch(self->player, suspected);
    self->as_if = as_if;
}

void examiner_drop(examiner *self) {
    examiner_take(self, &NO_FAULT, false);
}

static play_result play_by(examiner *self, fault_player *player, const test_case *item) {
    error_info unused;
    answer *played = &self->played;
    arena_reset(&self->pool);
    model_call call = model_call_for(item->op, &item->in, &played->out, &self->pool, &unused);
    play_result result = fault_play(player, &call);
    self->is_open = item->op->kind == KIND_SIZES && call.work.remarks & REMARK_EITHER_WAY;
    played->reason = NULL;
    played->outcome = result == PLAY_ANSWERED ? OUTCOME_PASSED : OUTCOME_ERRORED;
    played->out.present &= outputs_given(self->facts);
    judge(item, played, &self->pool);
    return result;
}

play_result examiner_play(examiner *self, const test_case *item) {
    return play_by(self, self->player, item);
}

static prediction compare(examiner *self, const exhibit *one, play_result result) {
    if (self->is_open) {
        return FORESEES_NOTHING;
    }
    bool crashed = one->group == GROUP_CRASHED;
    bool refused = one->group == GROUP_REFUSED;
    if (result == PLAY_BROKE_DOWN && !crashed && !refused) {
        /* Where a wrong formula leaves the model without an answer, real code gives rubbish. */
        bool is_open =
            self->as_if || (one->group == GROUP_WRONG && is_sheet_fault(self->player->fault));
        return is_open ? FORESEES_NOTHING : FORESEES_NO_ANSWER;
    }
    if (result != PLAY_ANSWERED) {
        bool same = result == PLAY_BROKE_DOWN || (result == PLAY_CRASHED ? crashed : refused);
        return same ? FORESEES_SAME : FORESEES_NO_ANSWER;
    }
    outcome_group own = group_of(self->played.outcome);
    if (own == GROUP_PASSED || own == GROUP_COUNT) {
        /* An answer with the right bits fails if it marks one of them as a filler. */
        bool same = one->group == GROUP_PASSED || (one->group == GROUP_WRONG && one->weight == 0);
        return same ? FORESEES_SAME : FORESEES_PASS;
    }
    bool same = own == one->group &&
                (own != GROUP_WRONG ||
                 answer_digest(&one->item, &self->played.out, &self->pool) == one->digest);
    return same ? FORESEES_SAME : FORESEES_OTHER_ANSWER;
}

/* Two faults that cannot be played together still tell the answer where only one shows. */
static prediction predict_apart(examiner *self, const exhibit *one) {
    fault_player *partner = self->player->partner;
    prediction first = compare(self, one, play_by(self, partner, &one->item));
    bool first_shows = self->played.outcome != OUTCOME_PASSED;
    self->player->partner = NULL;
    prediction second = compare(self, one, play_by(self, self->player, &one->item));
    self->player->partner = partner;
    if (!first_shows || self->played.outcome == OUTCOME_PASSED) {
        return first_shows ? first : second;
    }
    return one->group == GROUP_PASSED ? FORESEES_OTHER_ANSWER : FORESEES_NOTHING;
}

prediction predict(examiner *self, const exhibit *one) {
    play_result result = examiner_play(self, &one->item);
    return self->player->clashed ? predict_apart(self, one) : compare(self, one, result);
}

static bool allows(fit_rule rule, outcome_group focus, outcome_group group, prediction foreseen) {
    if (rule == FIT_ANY || foreseen == FORESEES_SAME || foreseen == FORESEES_NOTHING) {
        return true;
    }
    if (group == focus) {
        return rule == FIT_SOUND || (rule == FIT_CASES && foreseen != FORESEES_PASS);
    }
    return group != GROUP_PASSED && (group != GROUP_WRONG || foreseen == FORESEES_PASS);
}

static bool has_few_alarms(const fit *measured, outcome_group group) {
    const size_t *passed = measured->of[GROUP_PASSED];
    return passed[FORESEES_OTHER_ANSWER] + passed[FORESEES_NO_ANSWER] <=
           FEW_ALARMS + measured->of[group][FORESEES_SAME] / SAME_FOR_AN_ALARM;
}

fit measure_fit(examiner *self, outcome_group group, fit_rule rule, budget *time) {
    const evidence *facts = self->facts;
    const fault_player *partner = self->player->partner;
    bool in_order =
        self->player->fault->steps.remembers || (partner && partner->fault->steps.remembers);
    fit measured = {.checked = 0};
    fault_player_switch(self->player, self->player->fault);
    for (; measured.checked < facts->count && !measured.stopped; measured.checked++) {
        const exhibit *one = (in_order ? facts->by_order : facts->by_cost)[measured.checked];
        if (measured.checked % CASES_BETWEEN_CLOCKS == CASES_BETWEEN_CLOCKS - 1 &&
            !budget_lasts(time)) {
            break;
        }
        if (rule != FIT_FAILURES || one->group == group || in_order) {
            prediction foreseen = predict(self, one);
            measured.of[one->group][foreseen]++;
            measured.bits += one->group == group && foreseen == FORESEES_SAME ? one->weight : 0;
            bool excused = rule == FIT_FAILURES
                               ? one->group != group
                               : rule == FIT_SOUND && has_few_alarms(&measured, group);
            measured.stopped = !allows(rule, group, one->group, foreseen) && !excused;
        }
    }
    return measured;
}

bool fit_covers(const fit *measured, outcome_group group) {
    const size_t *of = measured->of[group];
    return !of[FORESEES_PASS] && !of[FORESEES_OTHER_ANSWER] && !of[FORESEES_NO_ANSWER] &&
           of[FORESEES_NOTHING] <= of[FORESEES_SAME];
}

bool fit_covers_all(const fit *measured) {
    bool covers = true;
    for (outcome_group group = 0; group < GROUP_PASSED; group++) {
        covers &= fit_covers(measured, group);
    }
    return covers;
}

double fit_agreement(const fit *measured) {
    const size_t *wrong = measured->of[GROUP_WRONG];
    const size_t *passed = measured->of[GROUP_PASSED];
    size_t both = wrong[FORESEES_SAME] + wrong[FORESEES_OTHER_ANSWER];
    size_t either = both + wrong[FORESEES_PASS] + wrong[FORESEES_NO_ANSWER] +
                    passed[FORESEES_OTHER_ANSWER] + passed[FORESEES_NO_ANSWER];
    return either ? (double)both / (double)either : 0;
}
