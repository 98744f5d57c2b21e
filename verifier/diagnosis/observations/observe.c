#include "verifier/diagnosis/observations/observe.h"

#include "verifier/diagnosis/observations/patterns.h"

enum { FEW_IN = 8 };

static const struct {
    const char *verb, *noun;
    outcome counted;
} WORDS[GROUP_PASSED] = {
    [GROUP_WRONG] = {"answers wrongly", "wrong answer", OUTCOME_FAILED},
    [GROUP_CRASHED] = {"aborts", "abort", OUTCOME_CRASHED},
    [GROUP_REFUSED] = {"gives an error", "error", OUTCOME_ERRORED},
    [GROUP_HUNG] = {"gives no answer in time", "timeout", OUTCOME_TIMED_OUT},
};

json_t *group_scope(const evidence *facts, outcome_group group) {
    int64_t count = facts->sum->counts.of[WORDS[group].counted];
    return json_printf("the %s %s%s", grouped(count).text, WORDS[group].noun, plural(count));
}

/* Of a receiver's wrong answers. */
typedef enum { ANY_WORD, BAD_WORD, GOOD_WORD } word_kind;

static lot lot_of(const exhibit *one, outcome_group group, word_kind words) {
    if (words != ANY_WORD && case_is_refusal(&one->item) != (words == BAD_WORD)) {
        return LOT_NEITHER;
    }
    if (one->group == group) {
        return LOT_FAILING;
    }
    return one->group == GROUP_PASSED || one->group == GROUP_WRONG ? LOT_OTHER : LOT_NEITHER;
}

condition observe_lots(observer *self, const lot *lots, condition_kind wanted) {
    const evidence *facts = self->facts;
    if (!self->quantities) {
        self->quantities = quantities_of(facts, &self->whole->time, &self->pool);
    }
    return find_condition(self->quantities, lots, facts->count, wanted, &self->pool);
}

static const lot *lots_for(observer *self, outcome_group group, word_kind words,
                           size_t in_lot[LOT_NEITHER + 1]) {
    const evidence *facts = self->facts;
    lot *lots = arena_alloc(&self->pool, facts->count * sizeof *lots);
    for (size_t i = 0; i < facts->count; i++) {
        lots[i] = lot_of(facts->by_cost[i], group, words);
        in_lot[lots[i]]++;
    }
    return lots;
}

static condition condition_for(observer *self, outcome_group group, word_kind words,
                               size_t in_lot[LOT_NEITHER + 1]) {
    /* Rare damage to a CRC shows more often in longer data, which is no condition. */
    condition_kind wanted = group != GROUP_WRONG                       ? CONDITION_LIMIT
                            : self->facts->op->edition > EDITION_FIRST ? CONDITION_NEEDED
                                                                       : CONDITION_EXACT;
    return observe_lots(self, lots_for(self, group, words, in_lot), wanted);
}

/* A few cases may meet the rule and pass, as those of nothing but zeros do. */
bool follows_plain_rule(observer *self) {
    size_t in_lot[LOT_NEITHER + 1] = {0};
    word_kind words = operation_has_verdict(self->facts->op) ? GOOD_WORD : ANY_WORD;
    condition found =
        observe_lots(self, lots_for(self, GROUP_WRONG, words, in_lot), CONDITION_NEEDED);
    return (found.phrase ? found.also_met : in_lot[LOT_OTHER]) * FEW_IN <= in_lot[LOT_FAILING];
}

json_t *with_sample_scope(const evidence *facts, json_t *finding) {
    if (!facts->complete) {
        json_object_set_new(
            finding, "scope",
            json_printf("a sample of %s answers", grouped((int64_t)facts->count).text));
    }
    return finding;
}

static json_t *bounds_of_cases(observer *self, outcome_group group) {
    size_t in_lot[LOT_NEITHER + 1] = {0};
    condition found = condition_for(self, group, ANY_WORD, in_lot);
    if (!found.phrase) {
        return NULL;
    }
    const char *verb = WORDS[group].verb;
    json_t *sentence =
        found.also_met
            ? json_printf("It %s only where %s: in %s of %s such cases.", verb, found.phrase,
                          grouped((int64_t)in_lot[LOT_FAILING]).text,
                          grouped((int64_t)(in_lot[LOT_FAILING] + found.also_met)).text)
            : json_printf("Of the cases that ran, it %s just where %s%s%s.", verb, found.phrase,
                          found.rivals ? "; in these cases that is also just where " : "",
                          found.rivals ? found.rivals : "");
    /* That it stops beyond a bound is all there is to know from outside. */
    bool is_limit = group != GROUP_WRONG && found.is_bound && in_lot[LOT_FAILING] > 1;
    return with_sample_scope(self->facts,
                             json_pack("{ss so}", is_limit ? "limit" : "pattern",
                                       is_limit ? outcome_name(WORDS[group].counted) : "condition",
                                       "text", sentence));
}

json_t *group_bounds(observer *self, outcome_group group) {
    json_t *narrowed = NULL;
    if (self->with_probes) {
        observer wider = {self->whole, self->with_probes, .quantities = NULL};
        narrowed = bounds_of_cases(&wider, group);
        arena_free(&wider.pool);
    }
    if (json_object_get(narrowed, "limit")) {
        return narrowed;
    }
    json_decref(narrowed);
    return bounds_of_cases(self, group);
}

/* A false accept comes first, as it does the greater harm. */
static void observe_verdicts(observer *self, json_t *diagnosis) {
    for (word_kind words = BAD_WORD; words <= GOOD_WORD; words++) {
        size_t in_lot[LOT_NEITHER + 1] = {0};
        condition found = condition_for(self, GROUP_WRONG, words, in_lot);
        int64_t failing = (int64_t)in_lot[LOT_FAILING];
        if (!failing) {
            continue;
        }
        json_t *sentence = json_printf(
            "It %s %s of %s %s%s%s.", words == BAD_WORD ? "accepts" : "refuses or garbles",
            grouped(failing).text, grouped(failing + (int64_t)in_lot[LOT_OTHER]).text,
            words == BAD_WORD ? "words that it must refuse" : "good words",
            !found.phrase    ? ""
            : found.also_met ? ": only some where "
                             : ": just those where ",
            found.phrase ? found.phrase : "");
        const char *name = words == BAD_WORD ? "false-accepts" : "false-refusals";
        json_array_append_new(
            diagnosis, with_sample_scope(self->facts,
                                         json_pack("{ss so}", "pattern", name, "text", sentence)));
    }
}

void observe_group(observer *self, outcome_group group, bool is_alone, json_t *diagnosis) {
    const evidence *facts = self->facts;
    json_t *patterns = json_array();
    bool exact = false;
    if (is_alone) {
        self->whole->failed |= !find_patterns(facts, patterns, &exact, self->whole->error);
    }
    bool by_verdicts = group == GROUP_WRONG && operation_has_verdict(facts->op);
    bool wants_bounds = group == GROUP_WRONG ? !exact : facts->complete || !exact;
    json_t *bounds = wants_bounds && !by_verdicts ? group_bounds(self, group) : NULL;
    if (by_verdicts && (!exact || !facts->in_group[GROUP_PASSED])) {
        observe_verdicts(self, diagnosis);
    } else if (bounds) {
        json_array_append_new(diagnosis, bounds);
    } else {
        json_array_extend(diagnosis, patterns);
    }
    if (group == GROUP_WRONG) {
        find_answer_patterns(facts, diagnosis);
    }
    json_decref(patterns);
}
