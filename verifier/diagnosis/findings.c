#include "verifier/diagnosis/findings.h"

#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/steps/wrong_step.h"

enum { MOST_SOLUTIONS = 3, MOST_CHAINS = 12, TELLING_ANSWERS = 12 };

static double scope_size(const suspicion *one) {
    int size = 0;
    for (size_t i = 0; i < COUNT_OF(one->fault.scope.words); i++) {
        size += __builtin_popcountll(one->fault.scope.words[i]);
    }
    return size;
}

/* What was confirmed, then what explains other operations too, then the narrowest claim. */
static double merit(const suspicion *one) {
    double narrowness = one->source == SOURCE_CATALOGUE ? -scope_size(one) : 0;
    return 1e9 * one->confirmed + 1e4 * one->mentions + narrowness;
}

static bool explains_every_group(const suspicion *one, const void *context) {
    (void)context;
    return fit_covers_all(&one->measured);
}

static bool has_same_base(const suspicion *one, const void *first) {
    return one->base == ((const suspicion *)first)->base;
}

static bool stands_alone(const suspicion *one, const void *context) {
    (void)context;
    return !one->base;
}

/* An account of a step that passes alone is the less likely of two that say the same. */
static bool step_is_suspect(const suspicion *one, const void *context) {
    const run *result = context;
    for (size_t i = 0; one->source == SOURCE_ACCOUNT && i < operation_count(); i++) {
        const totals *counts = &result->tallies[i].counts;
        if (set_has(&one->fault.scope, operation_at(i)) && answers_in(counts)) {
            return totals_failures(counts) > 0;
        }
    }
    return true;
}

static bool origin_is_suspect(const suspicion *one, const void *context) {
    (void)context;
    return one->origin != ORIGIN_CLEARED;
}

static void add_lead(inquiry *whole, const suspicion *one) {
    for (size_t i = 0; i < whole->leads.count; i++) {
        if (whole->leads.items[i]->findings == one->findings) {
            whole->leads.items[i]->mentions++;
            return;
        }
    }
    /* A solved threshold's range, and an account of a whole operation, hold for that one alone. */
    if (!one->in_sender && (one->source == SOURCE_CATALOGUE || !one->fault.threshold)) {
        suspicion *lead = arena_copy(&whole->pool, one, sizeof *one);
        lead->mentions++;
        lead->rival = NULL;
        suspicions_add(&whole->leads, lead);
    }
}

typedef struct {
    search *hunt;
    observer *watcher;
    json_t *entry;
    bool is_guess; /* the answers would be the same with faults that are not listed */
    json_t *scope; /* NULL where the causes explain every group */
} statement;

static json_t *scope_of(const statement *self, const suspicion *one) {
    const evidence *facts = self->hunt->facts;
    const size_t *own = one->measured.of[self->hunt->group];
    if (one->scope) {
        return json_string(one->scope);
    }
    if (!one->tried_on_all && (one->measured.checked < facts->count || !facts->complete)) {
        return json_printf("%s of %s answers", grouped((int64_t)one->measured.checked).text,
                           grouped(answers_in(&facts->sum->counts)).text);
    }
    if (own[FORESEES_NOTHING]) {
        return json_printf("the %s failures on which it can be played",
                           grouped((int64_t)own[FORESEES_SAME]).text);
    }
    return json_incref(self->scope);
}

/* Then many formulas may give the same answers, and not all of them are tried. */
static bool fails_seldom(const evidence *facts) {
    return facts->in_group[GROUP_WRONG] * 50 < facts->count;
}

static void qualify(statement *self, const suspicion *one, json_t *finding) {
    if (one->in_sender) {
        json_object_set_new(finding, "sender", json_string(self->hunt->facts->op->sender->name));
        json_object_set_new(finding, "text",
                            json_printf("It is the right receiver for a sender of which this is "
                                        "true: %s",
                                        json_text_at(finding, "text")));
    }
    if (one->when) {
        json_object_set_new(finding, "when", json_string(one->when));
        json_object_set_new(
            finding, "text",
            json_printf("Where %s, and only there: %s", one->when, json_text_at(finding, "text")));
        json_object_del(finding, "mend");
    }
    if (one->range) {
        json_object_set(finding, "range", one->range);
    }
    if (one->origin == ORIGIN_CLEARED) {
        json_object_set_new(finding, "text",
                            json_printf("%s Asked alone, that step is right: look where the "
                                        "number is used, or is worked out again.",
                                        json_text_at(finding, "text")));
    }
    if (one->rival && !one->refuted) {
        const json_t *other = json_object_get(json_array_get(one->rival->findings, 0), "formula");
        json_object_set_new(
            finding, "text",
            json_printf("%s The answers do not settle the formula: `%s` fits them too.",
                        json_text_at(finding, "text"), json_text_at(other, "used")));
    }
    if (!one->rival && !one->refuted && json_object_get(finding, "formula") &&
        fails_seldom(self->hunt->facts)) {
        json_object_set_new(finding, "text",
                            json_printf("%s Few answers show it, so the code's formula may differ "
                                        "from this one for other inputs.",
                                        json_text_at(finding, "text")));
    }
    if (one->refuted) {
        json_object_set_new(finding, "match", json_string("possible"));
        json_object_set_new(finding, "text",
                            json_printf("This fits these cases, but not all further inputs that "
                                        "were tried: %s",
                                        json_text_at(finding, "text")));
    } else if (one->only_cases && self->hunt->facts->op->kind == KIND_DECODER) {
        json_object_set_new(finding, "match", json_string("possible"));
        json_object_set_new(finding, "text",
                            json_printf("It fails much the same cases as this fault (%.0f in 100 "
                                        "of those that either fails): %s",
                                        100 * fit_agreement(&one->measured),
                                        json_text_at(finding, "text")));
    } else if (one->only_cases) {
        size_t count = self->hunt->facts->in_group[GROUP_WRONG];
        /* A size may wrap or be clamped after a fault; other bits come of another fault. */
        operation_kind kind = self->hunt->facts->op->kind;
        bool has_sizes = kind == KIND_SIZES || kind == KIND_SEGMENTATION;
        json_object_set_new(finding, "match", json_string(has_sizes ? "cases" : "possible"));
        json_object_set_new(finding, "text",
                            json_printf("It fails the same %s cases as this fault, with other "
                                        "values: %s",
                                        grouped((int64_t)count).text,
                                        json_text_at(finding, "text")));
    } else if (one->confirmed && self->hunt->facts->op->kind != KIND_RECOVERY) {
        json_object_set_new(finding, "match", json_string("probed"));
    } else if (self->is_guess && !one->mentions) {
        json_object_set_new(finding, "match", json_string("possible"));
    }
}

static bool is_a_guess(const statement *self, const suspicion *one) {
    return one->refuted || (self->is_guess && !one->confirmed && !one->mentions);
}

/* Causes that fit alike name a step only if they agree on it. */
static json_t *common_chain(const statement *self, const suspicion *const *causes, size_t count) {
    const evidence *facts = self->hunt->facts;
    json_t *chain = is_a_guess(self, causes[0]) ? NULL : chain_with_fault(facts, causes[0]);
    for (size_t i = 1; chain && i < count && i < MOST_CHAINS; i++) {
        json_t *other = chain_with_fault(facts, causes[i]);
        if (!json_equal(json_object_get(chain, "step"), json_object_get(other, "step"))) {
            json_decref(chain);
            chain = NULL;
        }
        json_decref(other);
    }
    return chain;
}

/* `measured_as` is the one whose fit speaks for it: itself, or the second of a pair. */
static void state(statement *self, const suspicion *one, const suspicion *measured_as,
                  const json_t *chain) {
    for (size_t i = 0; i < json_array_size(one->findings); i++) {
        json_t *finding = json_deep_copy(json_array_get(one->findings, i));
        qualify(self, one, finding);
        json_object_set_new(finding, "scope", scope_of(self, one->scope ? one : measured_as));
        json_object_set(finding, "step", json_object_get(chain, "step"));
        if (measured_as->base) {
            json_object_set_new(finding, "part", json_integer(one == measured_as ? 2 : 1));
        }
        json_array_append_new(report_list(self->entry, "diagnosis"), finding);
    }
    if (!is_a_guess(self, one) && !one->only_cases && !one->when) {
        add_lead(self->hunt->whole, one);
    }
}

/* Many values, or many entries, that fit alike show no more than the table. */
static bool state_table(statement *self, const json_t *chain) {
    const suspicion_list *found = &self->hunt->found;
    const json_t *first = json_array_get(found->items[0]->findings, 0);
    bool one_table = found->count > MOST_SOLUTIONS && json_object_get(first, "table");
    bool one_entry = true;
    for (size_t i = 0; one_table && i < found->count; i++) {
        const json_t *other = json_array_get(found->items[i]->findings, 0);
        one_table = json_equal(json_object_get(first, "solved"), json_object_get(other, "solved"));
        one_entry &= json_equal(json_object_get(first, "entry"), json_object_get(other, "entry"));
    }
    if (!one_table) {
        return false;
    }
    suspicion example = *found->items[0];
    json_t *sentence =
        one_entry ? json_printf("One entry of %s is wrong; several values fit. For example: %s",
                                json_text_at(first, "table"), json_text_at(first, "text"))
                  : json_printf("An entry of %s is wrong; these cases do not show which. This "
                                "would give the same answers: %s",
                                json_text_at(first, "table"), json_text_at(first, "text"));
    example.findings = json_pack("[{sO so ss sO}]", "solved", json_object_get(first, "solved"),
                                 "text", sentence, "mend", "Compare it with the standard's.",
                                 "table", json_object_get(first, "table"));
    json_array_append_new(self->hunt->whole->findings, example.findings);
    state(self, &example, &example, chain);
    return true;
}

static bool is_receivers_verdict(const search *hunt) {
    const operation *op = hunt->facts->op;
    return hunt->group == GROUP_WRONG && op->sender && op->kind != KIND_RECOVERY;
}

/* A receiver's wrong answers that are more than a refusal. */
static size_t telling_answers(const evidence *facts) {
    size_t count = 0;
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        count += one->group == GROUP_WRONG && (case_is_refusal(&one->item) || one->weight > 2);
    }
    return count;
}

/* A receiver that only refuses, by a plain rule or for want of signal, does so with a great many
 * faults. */
static bool only_refuses(statement *self) {
    return is_receivers_verdict(self->hunt) &&
           (losses_fit_many(self->watcher) ||
            (!telling_answers(self->hunt->facts) && follows_plain_rule(self->watcher)));
}

/* Of two faults' chains, the report shows the one whose step comes first. */
static void keep_chain(const statement *self, json_t *chain) {
    const json_t *kept = json_object_get(self->entry, "chain");
    if (chain && (!kept || step_comes_before(self->hunt->facts->op, json_text_at(chain, "step"),
                                             json_text_at(kept, "step")))) {
        json_object_set(self->entry, "chain", chain);
    }
    json_decref(chain);
}

static void note_alternatives(const statement *self, size_t count) {
    bool is_receiver = self->hunt->facts->op->sender;
    if (count > 1) {
        json_array_append_new(
            report_list(self->entry, "notes"),
            json_printf("%zu causes fit alike; these cases cannot tell them apart.%s", count,
                        is_receiver ? " Its sender's answers can, if it has the fault too." : ""));
    }
}

static bool is_surer_than_account(const suspicion *one, const void *context) {
    (void)context;
    return one->source != SOURCE_ACCOUNT || one->confirmed || one->origin == ORIGIN_UNASKED;
}

static bool is_confirmed(const suspicion *one, const void *context) {
    (void)context;
    return one->confirmed;
}

unsigned state_causes(search *hunt, observer *watcher, json_t *entry) {
    suspicion_list *found = &hunt->found;
    if (!found->count) {
        return 0;
    }
    suspicions_prefer(found, stands_alone, NULL);
    suspicions_prefer(found, explains_every_group, NULL);
    suspicions_prefer(found, step_is_suspect, hunt->whole->result);
    suspicions_prefer(found, origin_is_suspect, NULL);
    suspicions_prefer(found, is_surer_than_account, NULL);
    suspicions_sort(found, merit);
    const suspicion *first = found->items[0];
    suspicions_prefer(found, has_same_base, first);
    if (hunt->facts->op->kind == KIND_DECODER) {
        suspicions_prefer(found, is_confirmed, NULL);
    }

    statement self = {hunt, watcher, entry, .is_guess = false};
    /* Wrong values that a fault gives only in part show that it is not quite the one. */
    self.is_guess = only_refuses(&self) ||
                    (hunt->group != GROUP_WRONG && first->measured.of[GROUP_WRONG][FORESEES_SAME]);
    if (first->source == SOURCE_ACCOUNT && !first->confirmed && !first->mentions &&
        is_receivers_verdict(hunt) && telling_answers(hunt->facts) < TELLING_ANSWERS) {
        return 0;
    }
    unsigned explained = 1U << hunt->group;
    for (outcome_group group = 0; group < GROUP_PASSED; group++) {
        explained |=
            (unsigned)(fit_covers(&first->measured, group) && !first->only_cases && !first->when)
            << group;
        if (hunt->facts->in_group[group] && !(explained >> group & 1) && !self.scope) {
            self.scope = group_scope(hunt->facts, hunt->group);
        }
    }
    if (first->base) {
        json_t *chain = common_chain(&self, &first->base, 1);
        state(&self, first->base, first, chain);
        keep_chain(&self, chain);
    }
    json_t *chain = common_chain(&self, (const suspicion *const *)found->items, found->count);
    if (!state_table(&self, chain)) {
        for (size_t i = 0; i < found->count; i++) {
            state(&self, found->items[i], found->items[i], chain);
        }
        note_alternatives(&self, first->only_cases ? 1 : found->count);
    }
    keep_chain(&self, chain);
    json_decref(self.scope);
    return explained;
}
