/* A decoder's faults can be told apart by the words that they cost: one makes it take bad words,
 * one lose even clean ones, and one lose only those that are faint, loud or damaged. */
#include "faults/catalogue.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/words.h"

enum { LEAST_FAILURES = 3, MOST_SORTED = 160, GOOD_WORDS_TRIED = 24 };

static bool is_false_accept(const exhibit *one) {
    return one->group == GROUP_WRONG && case_is_refusal(&one->item);
}

/* Whether it gives the very answers to all bad words, and does good ones no harm. */
static bool only_accepts(search *hunt, const fault *suspected) {
    const evidence *facts = hunt->facts;
    examiner_take(&hunt->tester, suspected, false);
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        bool is_told = one->group == GROUP_WRONG || one->group == GROUP_PASSED;
        if (is_told && case_is_refusal(&one->item) &&
            (!search_goes_on(hunt) || predict(&hunt->tester, one) != FORESEES_SAME)) {
            return false;
        }
    }
    spread sample = {facts, GOOD_WORDS_TRIED, {0}};
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if (!case_is_refusal(&one->item) && spread_pick(&sample, one) &&
            (examiner_play(&hunt->tester, &one->item) != PLAY_ANSWERED ||
             hunt->tester.played.outcome != OUTCOME_PASSED)) {
            return false;
        }
    }
    return true;
}

static json_t *find_lax_check(search *hunt) {
    const evidence *facts = hunt->facts;
    size_t accepts = 0;
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    json_t *finding = NULL;
    for (size_t i = 0; i < facts->count; i++) {
        accepts += is_false_accept(facts->by_cost[i]);
    }
    if (accepts < LEAST_FAILURES || accepts == facts->in_group[GROUP_WRONG]) {
        return NULL;
    }
    for (const fault *known = faults; known < faults + count; known++) {
        if (!fault_reaches(known, facts->op) || known->steps.remembers ||
            !only_accepts(hunt, known)) {
            continue;
        }
        if (finding) {
            json_object_set_new(
                finding, "text",
                json_printf("%s Or equally: %s", json_text_at(finding, "text"), known->text));
        } else {
            finding = json_pack("{ss ss ss ss}", "account", "false-accepts", "text", known->text,
                                "mend", known->mend, "scope", "the words that it must refuse");
        }
    }
    return finding;
}

/* The evidence without those failures at whose settings it loses a clean word too. */
static evidence without_clean_losses(search *hunt) {
    const evidence *facts = hunt->facts;
    word_maker maker = word_maker_for(facts->op);
    const exhibit **kept =
        (const exhibit **)arena_alloc(&hunt->pool, facts->count * sizeof(void *));
    evidence rest = {facts->result, facts->op, facts->sum, kept, kept, .complete = false};
    for (size_t i = 0, sorted = 0; i < facts->count && sorted < MOST_SORTED;
         i++, arena_reset(&maker.pool)) {
        const exhibit *one = facts->by_cost[i];
        record in;
        sorted += one->group == GROUP_WRONG;
        if (one->group != GROUP_WRONG ||
            (!is_false_accept(one) && !case_has_flag(&one->item, FLAG_CLEAN) &&
             search_goes_on(hunt) && make_clean_word(&maker, &one->item.in, CLEAN_MAGNITUDE, &in) &&
             send_to(hunt->whole, &maker, &in) == WORD_TAKEN)) {
            kept[rest.count++] = one;
            rest.in_group[one->group]++;
        }
    }
    arena_free(&maker.pool);
    return rest;
}

static json_t *find_signal_fault(search *hunt) {
    const evidence rest = without_clean_losses(hunt);
    if (rest.in_group[GROUP_WRONG] < LEAST_FAILURES) {
        return NULL;
    }
    search inner = search_open(hunt->whole, &rest, GROUP_WRONG);
    json_t *finding = find_repair(&inner);
    finding = finding ? finding : find_general_inability(&inner);
    search_close(&inner);
    return finding;
}

/* Such a fault lies in the code's layout, and leaves the handling of values alone. */
static bool loses_clean_words(search *hunt, const suspicion *one) {
    const evidence *facts = hunt->facts;
    word_maker maker = word_maker_for(facts->op);
    bool loses = false;
    examiner_take(&hunt->tester, &one->fault, false);
    for (size_t i = 0, tried = 0; !loses && i < facts->count && tried < GOOD_WORDS_TRIED; i++) {
        record in;
        arena_reset(&maker.pool);
        if (facts->by_cost[i]->group == GROUP_WRONG &&
            make_clean_word(&maker, &facts->by_cost[i]->item.in, CLEAN_MAGNITUDE, &in)) {
            loses = !fault_takes_word(&maker, hunt->tester.player, &in);
            tried++;
        }
    }
    arena_free(&maker.pool);
    return loses;
}

void add_second_fault(search *hunt, json_t *clues) {
    const suspicion *first = hunt->found.count ? hunt->found.items[0] : NULL;
    if (first &&
        (!first->confirmed || (!first->in_sender && fit_covers(&first->measured, GROUP_WRONG)))) {
        return;
    }
    json_t *more = json_array();
    double end = budget_narrow(&hunt->whole->time, 0.5);
    json_array_append_new(more, find_lax_check(hunt));
    bool is_of_layout = first ? first->in_sender || loses_clean_words(hunt, first)
                              : json_object_get(json_array_get(clues, 0), "step") != NULL;
    if (is_of_layout && can_ask(hunt->whole, hunt->facts->op)) {
        json_array_append_new(more, find_signal_fault(hunt));
    }
    hunt->whole->time.ends_at = end;
    if (first && json_array_size(more)) {
        const suspicion *base =
            search_keep(hunt, (suspicion){.source = SOURCE_SOLVED,
                                          .findings = more,
                                          .scope = "the failures that the other fault leaves"});
        for (size_t i = 0; i < hunt->found.count; i++) {
            hunt->found.items[i]->base = base;
        }
        return;
    }
    json_array_extend(clues, more);
    json_decref(more);
}
