/* As a threshold moves away from its right value, a case's answer changes at a few values and never
 * comes back. So each case bounds the values that fit, and bisection finds those bounds. */
#include "verifier/diagnosis/threshold_solver.h"

#include "base/random.h"
#include "faults/catalogue.h"
#include "faults/thresholds.h"
#include "verifier/diagnosis/trial.h"

#include <stdlib.h>

enum { MOST_GUESSES = 512 };

typedef struct {
    const run *result;
    const operation *op;
    const tally *sum;
    error_info *error;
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
} search;

static uint64_t answer_with(search *self, const test_case *item, int64_t typed) {
    self->played = threshold_fault(self->turned, typed);
    fault_player_switch(self->player, &self->played);
    record out;
    error_info refusal;
    arena_reset(&self->pool);
    model_call call = model_call_for(item->op, &item->in, &out, &self->pool, &refusal);
    if (fault_play(self->player, &call) != PLAY_ANSWERED) {
        return hash_text(refusal.text); /* it names the sizes, so a refusal does not come back */
    }
    out.present &= self->sum->optional_given | operation_required_outputs(item->op);
    return answer_digest(item, &out, &self->pool);
}

/* The last value on the way from `alike` to `limit` that keeps the answer. */
static int64_t last_alike(search *self, const test_case *item, int64_t alike, int64_t limit) {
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

static bool any_left(const search *self) {
    return (self->far - self->near) * self->step >= 0;
}

static bool is_failure(const replayed_case *replayed) {
    return replayed->outcome != OUTCOME_PASSED && is_answer(replayed->outcome);
}

static bool narrow_by_outcome(void *context, const replayed_case *replayed) {
    search *self = context;
    if (any_left(self) && replayed->outcome == OUTCOME_PASSED) {
        self->far = last_alike(self, replayed->item, self->right, self->far);
    } else if (any_left(self) && is_failure(replayed) &&
               answer_with(self, replayed->item, self->near) ==
                   answer_with(self, replayed->item, self->right)) {
        self->near = last_alike(self, replayed->item, self->near, self->far) + self->step;
    }
    return any_left(self);
}

static void narrow_by_failure(search *self, const kept_failure *kept) {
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

static void add_guess(search *self, int64_t typed) {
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
    search *self = context;
    int64_t typed = self->near;
    while (is_failure(replayed) && !self->too_many &&
           (typed = last_alike(self, replayed->item, typed, self->far)) != self->far) {
        typed += self->step;
        add_guess(self, typed);
    }
    return !self->too_many;
}

static bool narrow(search *self) {
    /* The kept failures rule most thresholds out, without a pass over the files. */
    for (size_t shelf = 0; shelf < SHELF_COUNT; shelf++) {
        for (size_t i = 0; any_left(self) && i < self->sum->shelves[shelf].count; i++) {
            narrow_by_failure(self, self->sum->shelves[shelf].items[i]);
        }
    }
    return !any_left(self) ||
           run_replay(self->result, self->op, narrow_by_outcome, self, self->error);
}

static void rule_out_all(search *self) {
    self->near = self->far + self->step;
}

/* Leaves the outermost values that explain every answer. One refusal is as good as another, so
 * where the implementation gives up on cases, not all values between them need fit. */
static bool try_guesses(search *self) {
    size_t count = self->guess_count;
    fault *faults = memory_zeroed(count, sizeof *faults);
    suspect *suspects = memory_zeroed(count, sizeof *suspects);
    for (size_t i = 0; i < count; i++) {
        faults[i] = threshold_fault(self->turned, self->guesses[i]);
        suspects[i].fault = &faults[i];
    }
    int64_t checked = 0;
    bool ok = try_suspects(self->result, self->op, suspects, count, &checked, self->error);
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
static bool search_side(search *self, int64_t step, int64_t start) {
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
    if (self->near != self->far &&
        !run_replay(self->result, self->op, add_guesses, self, self->error)) {
        return false;
    }
    if (self->too_many) {
        rule_out_all(self);
        return true;
    }
    return try_guesses(self);
}

static double shown(const search *self, int64_t typed) {
    return (double)typed / (self->turned->form == FORM_RATE ? RATE_UNIT : 1);
}

static json_t *value_json(const search *self, int64_t typed) {
    return self->turned->form == FORM_RATE ? json_real(shown(self, typed)) : json_integer(typed);
}

static json_t *range_json(const search *self) {
    bool high = self->step > 0;
    return json_pack("{so so}", "least", value_json(self, high ? self->near : self->far), "most",
                     value_json(self, high ? self->far : self->near));
}

static json_t *finding_json(const search *self) {
    const char *meaning = self->turned->meaning;
    json_t *said = self->near == self->far
                       ? json_printf("%s is %.9g.", meaning, shown(self, self->near))
                       : json_printf("%s is too %s.", meaning, self->step > 0 ? "high" : "low");
    return json_pack("{ss so so so}", "threshold", self->turned->name, "text", said, "mend",
                     json_printf("Make it %.9g.", shown(self, self->right)), "range",
                     range_json(self));
}

static search search_open(const run *result, const operation *op, const threshold *turned,
                          const fault *played, error_info *error) {
    return (search){.result = result,
                    .op = op,
                    .sum = &result->tallies[operation_index(op)],
                    .error = error,
                    .turned = turned,
                    .right = threshold_get(turned, &(workspace){0}),
                    .player = fault_player_new(played)};
}

static void search_close(search *self) {
    fault_player_free(self->player);
    arena_free(&self->pool);
}

bool solve_thresholds(const run *result, const operation *op, json_t *diagnosis,
                      error_info *error) {
    bool ok = true;
    for (const threshold *one = catalogue_thresholds(); ok && one; one = one->next) {
        if (set_reaches(&one->scope, op)) {
            const fault unchanged = {.scope = one->scope};
            search self = search_open(result, op, one, &unchanged, error);
            for (int64_t step = -1; ok && step <= 1; step += 2) {
                ok = search_side(&self, step, self.right);
                if (any_left(&self)) {
                    json_array_append_new(diagnosis, finding_json(&self));
                }
            }
            search_close(&self);
        }
    }
    return ok;
}

bool qualify_thresholds(const run *result, const operation *op, json_t *diagnosis,
                        error_info *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(diagnosis); i++) {
        json_t *finding = json_array_get(diagnosis, i);
        const fault *known = catalogue_find(json_text_at(finding, "fault"));
        const threshold *turned = known ? known->threshold : NULL;
        if (turned) {
            search self = search_open(result, op, turned, known, error);
            int64_t named = threshold_get(turned, &self.player->altered);
            ok = search_side(&self, named > self.right ? 1 : -1, named);
            if (any_left(&self)) {
                json_object_set_new(finding, "range", range_json(&self));
            }
            search_close(&self);
        }
    }
    return ok;
}
