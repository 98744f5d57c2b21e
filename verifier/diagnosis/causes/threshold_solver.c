/* As a threshold moves away from its right value, a case's answer changes at a few values and never
 * comes back. So each case bounds the values that fit, and bisection finds those bounds. */
#include "base/random.h"
#include "faults/catalogue.h"
#include "faults/thresholds.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/trial.h"

#include <stdlib.h>

enum { MOST_GUESSES = 512 };

typedef struct {
    search *hunt;
    const evidence *facts;
    const tally *sum;
    error_info *error;
    bool values_suffice; /* cases without an answer may have another cause */
    const threshold *turned;
    int64_t right;
    fault played;
    fault_player *player;
    arena pool;

    /* The values in question lie on one side of the right one, from `near` out to `far`. */
    int64_t step; /* outward: 1 or -1 */
    int64_t near, far;
    int64_t guesses[MOST_GUESSES]; /* outward; each opens a run of values that answer alike */
    size_t guess_count;
    bool too_many;
} bracket;

static uint64_t answer_with(bracket *self, const test_case *item, int64_t typed) {
    self->played = threshold_fault(self->turned, typed);
    fault_player_switch(self->player, &self->played);
    record out;
    error_info refusal;
    arena_reset(&self->pool);
    model_call call = model_call_for(item->op, &item->in, &out, &self->pool, &refusal);
    if (fault_play(self->player, &call) != PLAY_ANSWERED) {
        return hash_text(refusal.text); /* it names the sizes, so a refusal does not come back */
    }
    out.present &= outputs_given(self->facts);
    return answer_digest(item, &out, &self->pool);
}

/* The last value on the way from `alike` to `limit` that keeps the answer. */
static int64_t last_alike(bracket *self, const test_case *item, int64_t alike, int64_t limit) {
    if (limit == alike) {
        return limit;
    }
    uint64_t kept = answer_with(self, item, alike);
    if (answer_with(self, item, limit) == kept) {
        return limit;
    }
    while (llabs(limit - alike) > 1) {
        int64_t middle = alike + (limit - alike) / 2;
        *(answer_with(self, item, middle) == kept ? &alike : &limit) = middle;
    }
    return alike;
}

static bool any_left(const bracket *self) {
    return (self->far - self->near) * self->step >= 0;
}

static bool is_failure(const bracket *self, const replayed_case *replayed) {
    return self->values_suffice
               ? replayed->outcome == OUTCOME_FAILED
               : replayed->outcome != OUTCOME_PASSED && is_answer(replayed->outcome);
}

static bool narrow_by_outcome(void *context, const replayed_case *replayed) {
    bracket *self = context;
    if (any_left(self) && replayed->outcome == OUTCOME_PASSED) {
        self->far = last_alike(self, replayed->item, self->right, self->far);
    } else if (any_left(self) && is_failure(self, replayed) &&
               answer_with(self, replayed->item, self->near) ==
                   answer_with(self, replayed->item, self->right)) {
        self->near = last_alike(self, replayed->item, self->near, self->far) + self->step;
    }
    return any_left(self);
}

static void narrow_by_failure(bracket *self, const kept_failure *kept) {
    if (kept->result.outcome != OUTCOME_FAILED) {
        narrow_by_outcome(self,
                          &(replayed_case){.item = &kept->item, .outcome = kept->result.outcome});
        return;
    }
    uint64_t seen = answer_digest(&kept->item, &kept->result.out, &self->pool);
    while (any_left(self) && answer_with(self, &kept->item, self->near) != seen) {
        self->near = last_alike(self, &kept->item, self->near, self->far) + self->step;
    }
    if (any_left(self)) {
        self->far = last_alike(self, &kept->item, self->near, self->far);
    }
}

static void add_guess(bracket *self, int64_t typed) {
    size_t at = 0;
    while (at < self->guess_count && (typed - self->guesses[at]) * self->step > 0) {
        at++;
    }
    bool known = at < self->guess_count && self->guesses[at] == typed;
    self->too_many |= !known && self->guess_count == MOST_GUESSES;
    if (!known && !self->too_many) {
        memmove(&self->guesses[at + 1], &self->guesses[at],
                (self->guess_count++ - at) * sizeof typed);
        self->guesses[at] = typed;
    }
}

/* A run keeps few wrong answers, so where a failing case can have several, each must be tried. */
static bool add_guesses(void *context, const replayed_case *replayed) {
    bracket *self = context;
    int64_t typed = self->near;
    while (is_failure(self, replayed) && !self->too_many &&
           (typed = last_alike(self, replayed->item, typed, self->far)) != self->far) {
        typed += self->step;
        add_guess(self, typed);
    }
    return !self->too_many;
}

static bool narrow(bracket *self) {
    /* The kept failures rule most thresholds out, without a pass over the files. */
    for (size_t shelf = 0; shelf < SHELF_COUNT; shelf++) {
        for (size_t i = 0; any_left(self) && i < self->sum->shelves[shelf].count; i++) {
            narrow_by_failure(self, self->sum->shelves[shelf].items[i]);
        }
    }
    return !any_left(self) || evidence_replay(self->facts, narrow_by_outcome, self, self->error);
}

static void rule_out_all(bracket *self) {
    self->near = self->far + self->step;
}

/* Leaves the outermost values that explain every answer. One refusal is as good as another, so
 * where the implementation gives up on cases, not all values between them need fit. */
static bool try_guesses(bracket *self) {
    size_t count = self->guess_count;
    fault *faults = memory_zeroed(count, sizeof *faults);
    suspect *suspects = memory_zeroed(count, sizeof *suspects);
    for (size_t i = 0; i < count; i++) {
        faults[i] = threshold_fault(self->turned, self->guesses[i]);
        suspects[i] = (suspect){&faults[i], .values_suffice = self->values_suffice};
    }
    int64_t checked = 0;
    bool ok =
        try_suspects(self->facts, suspects, count, &self->hunt->whole->time, &checked, self->error);
    while (count && !suspects[count - 1].explains_all) {
        self->far = self->guesses[--count] - self->step;
    }
    for (size_t i = 0; i + 1 < count && !suspects[i].explains_all; i++) {
        self->near = self->guesses[i + 1];
    }
    if (checked < answers_in(&self->sum->counts)) {
        rule_out_all(self);
    }
    free(suspects);
    free(faults);
    return ok;
}

/* Beyond half or double of `start`, the sizes that follow from a value soon make no sense. */
static bool bracket_side(bracket *self, int64_t step, int64_t start) {
    self->step = step;
    self->near = self->right + step;
    self->far = step > 0 ? 2 * start : (start + 1) / 2;
    bool ok = narrow(self);
    if (!ok || !any_left(self)) {
        return ok;
    }
    self->guesses[0] = self->near;
    self->guess_count = 1;
    self->too_many = false;
    if (self->near != self->far && !evidence_replay(self->facts, add_guesses, self, self->error)) {
        return false;
    }
    if (self->too_many) {
        rule_out_all(self);
        return true;
    }
    return try_guesses(self);
}

static double shown(const bracket *self, int64_t typed) {
    return (double)typed / (self->turned->form == FORM_RATE ? RATE_UNIT : 1);
}

static json_t *value_json(const bracket *self, int64_t typed) {
    return self->turned->form == FORM_RATE ? json_real(shown(self, typed)) : json_integer(typed);
}

static json_t *range_json(const bracket *self) {
    bool high = self->step > 0;
    return json_pack("{so so}", "least", value_json(self, high ? self->near : self->far), "most",
                     value_json(self, high ? self->far : self->near));
}

static json_t *finding_json(const bracket *self) {
    const char *meaning = self->turned->meaning;
    json_t *said = self->near == self->far
                       ? json_printf("%s is %.9g.", meaning, shown(self, self->near))
                       : json_printf("%s is too %s.", meaning, self->step > 0 ? "high" : "low");
    return json_pack("{ss so so so}", "threshold", self->turned->name, "text", said, "mend",
                     json_printf("Make it %.9g.", shown(self, self->right)), "range",
                     range_json(self));
}

static bracket bracket_open(search *hunt, const threshold *turned, const fault *played) {
    return (bracket){.hunt = hunt,
                     .facts = hunt->facts,
                     .sum = hunt->facts->sum,
                     .error = hunt->whole->error,
                     .turned = turned,
                     .right = threshold_get(turned, &(workspace){0}),
                     .player = fault_player_new(played)};
}

static void bracket_close(bracket *self) {
    fault_player_free(self->player);
    arena_free(&self->pool);
}

static bool leaves_any(bracket *self, int64_t step, int64_t start) {
    self->hunt->whole->failed |= !bracket_side(self, step, start);
    return !self->hunt->whole->failed && any_left(self);
}

static void solve_each(search *hunt, bool values_suffice) {
    for (const threshold *one = catalogue_thresholds(); one; one = one->next) {
        if (!set_reaches(&one->scope, hunt->facts->op) || !search_goes_on(hunt)) {
            continue;
        }
        const fault unchanged = {.scope = one->scope};
        bracket self = bracket_open(hunt, one, &unchanged);
        self.values_suffice = values_suffice;
        for (int64_t step = -1; step <= 1; step += 2) {
            if (leaves_any(&self, step, self.right)) {
                suspicion *solved =
                    search_accept(hunt, (suspicion){threshold_fault(one, self.near), SOURCE_SOLVED,
                                                    finding_json(&self), .tried_on_all = true});
                solved->fault.threshold = one;
                solved->measured = search_measure(hunt, solved, FIT_ANY);
            }
        }
        bracket_close(&self);
    }
}

void solve_thresholds(search *self) {
    const size_t *in_group = self->facts->in_group;
    solve_each(self, false);
    if (!self->found.count && self->group == GROUP_WRONG &&
        in_group[GROUP_WRONG] + in_group[GROUP_PASSED] < self->facts->count) {
        solve_each(self, true);
    }
}

void qualify_thresholds(search *hunt) {
    for (size_t i = 0; i < hunt->found.count && !hunt->base; i++) {
        suspicion *known = hunt->found.items[i];
        const threshold *turned = known->fault.threshold;
        if (!turned || known->source != SOURCE_CATALOGUE || known->only_cases || known->in_sender ||
            known->when) {
            continue;
        }
        bracket self = bracket_open(hunt, turned, &known->fault);
        self.values_suffice = hunt->group == GROUP_WRONG && !fit_covers_all(&known->measured);
        int64_t named = threshold_get(turned, &self.player->altered);
        if (leaves_any(&self, named > self.right ? 1 : -1, named)) {
            known->range = range_json(&self);
            json_array_append_new(hunt->whole->findings, known->range);
        }
        bracket_close(&self);
    }
}
