/* Causes that show without playing any fault. */
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/observations/observe.h"

enum { CASES_REPEATED = 4, LEAST_AT_BOUND = 12, MOST_ASTRAY_IN_100 = 10 };

static json_t *repeat_afresh(search *self, bool any_change) {
    const evidence *facts = self->facts;
    int tried = 0;
    int changed = 0;
    /* The first cases may have met a clean state in the run too. */
    for (size_t i = any_change ? facts->count / 4 : 0;
         i < facts->count && tried < CASES_REPEATED && tried - changed < 2; i++) {
        const exhibit *one = facts->by_cost[i];
        test_case item;
        answer result;
        if (one->group != GROUP_WRONG || !can_ask(self->whole, facts->op)) {
            continue;
        }
        implementation_stop(self->whole->result->implementations[0]);
        if (!ask(self->whole, facts->op, &one->item.in, &self->pool, &item, &result)) {
            return NULL;
        }
        tried++;
        result.outcome = OUTCOME_PASSED;
        judge(&one->item, &result, &self->pool);
        changed += result.outcome == OUTCOME_PASSED ||
                   (any_change && one->weight > 0 &&
                    answer_digest(&one->item, &result.out, &self->pool) != one->digest);
    }
    if (!changed || 2 * changed <= tried) {
        return NULL;
    }
    return json_pack(
        "{ss so ss}", "account", "earlier-calls", "text",
        json_printf("Its answers depend on more than their inputs, perhaps on what earlier "
                    "calls left behind: of %d failing cases that were sent again, each to a fresh "
                    "process, %d %s.",
                    tried, changed, any_change ? "got another answer" : "passed"),
        "mend", "Set every buffer and register anew in each call.");
}

json_t *find_memory(search *self) {
    return repeat_afresh(self, false);
}

json_t *find_memory_among_faults(search *self) {
    return repeat_afresh(self, true);
}

typedef struct {
    int least, most; /* of the values that it gave */
    size_t wrong, at_least, at_most;
} value_survey;

static void survey_string(value_survey *seen, soft_string right, soft_string got, bool counting) {
    any_string places = {(const uint8_t *)right.values, right.count, right.filler_ranges};
    for (size_t i = 0; i < right.count && i < got.count; i++) {
        int due = (int)right.values[i];
        int given = (int)got.values[i];
        if (right.filler_ranges && string_is_filler(places, i)) {
            continue;
        }
        seen->least = given < seen->least ? given : seen->least;
        seen->most = given > seen->most ? given : seen->most;
        if (counting && given != due) {
            seen->wrong++;
            seen->at_least += given == seen->least && due < given;
            seen->at_most += given == seen->most && due > given;
        }
    }
}

/* A sum that saturates on its way may end within the bounds, so a few may be wrong there too. */
json_t *find_saturation(search *self) {
    const evidence *facts = self->facts;
    value_survey seen = {0};
    for (int counting = 0; counting < 2; counting++) {
        for (size_t i = 0; i < facts->count; i++) {
            const exhibit *one = facts->by_cost[i];
            for (size_t k = 0; one->got && k < facts->op->outputs.count; k++) {
                if (facts->op->outputs.items[k].type == FIELD_SOFT && record_has(one->got, k) &&
                    record_has(&one->item.out, k)) {
                    survey_string(&seen, one->item.out.values[k].soft, one->got->values[k].soft,
                                  counting);
                }
            }
        }
    }
    const size_t beyond = seen.at_least + seen.at_most;
    if (beyond < LEAST_AT_BOUND || 100 * (seen.wrong - beyond) > MOST_ASTRAY_IN_100 * seen.wrong) {
        return NULL;
    }
    /* An extreme is a bound only if some right value lies beyond it. */
    const char *bounds = !seen.at_most ? arena_printf(&self->pool, "falling at %d", seen.least)
                         : !seen.at_least
                             ? arena_printf(&self->pool, "rising at %d", seen.most)
                             : arena_printf(&self->pool, "at %d and at %d", seen.least, seen.most);
    return json_pack("{ss so ss ss}", "account", "saturated", "text",
                     json_printf("Its soft values stop %s: %s of its %s wrong values "
                                 "stand there, with the right ones beyond.",
                                 bounds, grouped((int64_t)beyond).text,
                                 grouped((int64_t)seen.wrong).text),
                     "mend", "Keep sums to at least 63 either way.", "scope",
                     "the wrong answers that the run kept");
}

json_t *find_unpacked_bits(search *self) {
    const evidence *facts = self->facts;
    size_t ones = 0;
    for (size_t i = 0; facts->op->outputs.items[0].type == FIELD_BITS && i < facts->count; i++) {
        const record *got = facts->by_cost[i]->got;
        for (size_t k = 0; got && k < got->values[0].bits.count / 8; k++) {
            if (got->values[0].bits.bytes[k] > 1) {
                return NULL;
            }
            ones += got->values[0].bits.bytes[k];
        }
    }
    if (ones < LEAST_AT_BOUND) {
        return NULL;
    }
    return json_pack("{ss so ss ss}", "account", "unpacked", "text",
                     json_printf("Every whole byte of %s in its wrong answers is 0 or 1, as when a "
                                 "byte holds one bit where eight are due.",
                                 facts->op->outputs.items[0].name),
                     "mend", "Pack the bits, or have the adapter ask for the unpacked layout.",
                     "scope", "the wrong answers that the run kept");
}

json_t *find_model_agrees(search *self) {
    if (self->group != GROUP_WRONG && self->group != GROUP_REFUSED) {
        return NULL;
    }
    examiner_drop(&self->tester);
    const fit measured = measure_fit(&self->tester, self->group, FIT_FAILURES, &self->whole->time);
    if (measured.stopped || measured.checked < self->facts->count || measured.bits == 0 ||
        !fit_covers(&measured, self->group)) {
        return NULL;
    }
    const char *sentence =
        self->group == GROUP_WRONG
            ? "Its wrong answers are those of phyproof's model: the vectors differ from both."
            : "The inputs on which it gives an error have no answer in phyproof's model either.";
    return with_sample_scope(self->facts,
                             json_pack("{ss ss ss}", "account", "model-agrees", "text", sentence,
                                       "mend", "Check those vectors against `phyproof calc`."));
}
