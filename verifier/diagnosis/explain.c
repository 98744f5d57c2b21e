#include "verifier/diagnosis/explain.h"

#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/steps/wrong_step.h"
#include "verifier/diagnosis/trial.h"

#include <stdlib.h>

enum {
    MOST_BASES = 3,
    MOST_WEIGHED = 40,
    SAMPLE_SIZE = 16,
    TELLING_BITS = 24,
};

/* Where the evidence is a sample, what fits it must also fit the rest. */
static void confirm_on_all(search *hunt) {
    suspicion_list *found = &hunt->found;
    suspect *suspects = memory_zeroed(found->count + 1, sizeof *suspects);
    size_t count = 0;
    for (size_t i = 0; !hunt->facts->complete && i < found->count; i++) {
        suspicion *one = found->items[i];
        const size_t *passes = one->measured.of[GROUP_PASSED];
        bool is_open = passes[FORESEES_NOTHING] || one->measured.of[hunt->group][FORESEES_NOTHING];
        bool is_whole = fit_covers_all(&one->measured);
        if (!one->tried_on_all && !is_open && (is_whole || hunt->group == GROUP_WRONG)) {
            suspects[count++] = (suspect){&one->fault, one->base ? &one->base->fault : NULL,
                                          .values_suffice = !is_whole};
        }
    }
    inquiry *whole = hunt->whole;
    int64_t checked = 0;
    int64_t answers = answers_in(&hunt->facts->sum->counts);
    whole->failed |=
        !try_suspects(hunt->facts, suspects, count, &whole->time, &checked, whole->error);
    size_t kept = 0;
    const suspect *next = suspects;
    for (size_t i = 0; i < found->count; i++) {
        suspicion *one = found->items[i];
        bool was_tried = next < suspects + count && next->fault == &one->fault;
        if (was_tried && checked < answers) {
            one->scope = arena_printf(&hunt->pool, "the first %s of %s answers",
                                      grouped(checked).text, grouped(answers).text);
        }
        one->tried_on_all |= was_tried;
        if (!was_tried || next++->explains_all) {
            found->items[kept++] = one;
        }
    }
    found->count = kept;
    free(suspects);
}

static bool is_solved(search *hunt) {
    confirm_on_all(hunt);
    probe_receiver(hunt);
    return hunt->found.count || hunt->whole->failed;
}

static bool tells_little(const search *hunt) {
    return hunt->facts->op->kind == KIND_DECODER || hunt->facts->op->kind == KIND_CHECK;
}

/* A chain that has the fault of one of its steps needs no search of its own. */
static bool seek_known(search *hunt) {
    const operation *op = hunt->facts->op;
    try_leads(hunt);
    if (!hunt->found.count || !operation_is_coded(op)) {
        try_catalogue(hunt);
    }
    return is_solved(hunt);
}

static void add_clue(json_t *clues, json_t *clue) {
    if (clue && !json_array_size(clues)) {
        json_array_append(clues, clue);
    }
    json_decref(clue);
}

static bool within_share(search *hunt, double share, void (*seek)(search *hunt)) {
    double end = budget_narrow(&hunt->whole->time, share);
    seek(hunt);
    hunt->whole->time.ends_at = end;
    return is_solved(hunt);
}

static bool seek_numbers(search *hunt, json_t *clues) {
    if (tells_little(hunt)) {
        return false;
    }
    add_clue(clues, solve_seed(hunt));
    if (is_solved(hunt) || within_share(hunt, 0.5, solve_dials)) {
        return true;
    }
    double end = budget_narrow(&hunt->whole->time, 0.3);
    add_clue(clues, solve_replacements(hunt));
    hunt->whole->time.ends_at = end;
    return is_solved(hunt);
}

static double by_bits(const suspicion *one) {
    return one->measured.stopped ? -1 : one->measured.bits - one->tries;
}

/* A first ranking, on a few failures from the cheaper half. */
static void rank_by_sample(search *hunt, suspicion_list *list) {
    const evidence *facts = hunt->facts;
    size_t stride = facts->in_group[hunt->group] / (2 * (size_t)SAMPLE_SIZE) + 1;
    for (size_t k = 0; k < list->count; k++) {
        suspicion *one = list->items[k];
        size_t met = 0;
        one->measured = (fit){.stopped = one->fault.steps.remembers || !search_goes_on(hunt)};
        examiner_take(&hunt->tester, &one->fault, true);
        for (size_t i = 0; !one->measured.stopped && i < facts->count && met < stride * SAMPLE_SIZE;
             i++) {
            const exhibit *wrong = facts->by_cost[i];
            if (wrong->group == hunt->group && met++ % stride == 0 &&
                predict(&hunt->tester, wrong) == FORESEES_SAME) {
                one->measured.bits += wrong->weight;
            }
        }
    }
    suspicions_sort(list, by_bits);
}

/* Those that give many of the wrong answers and fail no case that passes, the best first. */
static suspicion_list sound_parts(search *hunt) {
    suspicion_list parts = {0};
    rank_by_sample(hunt, &hunt->noted);
    for (size_t i = 0; i < hunt->noted.count && i < MOST_WEIGHED && search_goes_on(hunt); i++) {
        suspicion *one = hunt->noted.items[i];
        one->measured = search_measure(hunt, one, FIT_SOUND);
        if (by_bits(one) >= TELLING_BITS / 2.0 && !one->fault.steps.remembers) {
            suspicions_add(&parts, one);
        }
    }
    suspicions_sort(&parts, by_bits);
    return parts;
}

/* The second of two faults may turn out to explain all by itself. */
static void drop_needless_bases(search *hunt) {
    search_set_base(hunt, NULL);
    for (size_t i = 0; i < hunt->found.count; i++) {
        suspicion *one = hunt->found.items[i];
        fit alone = search_measure(hunt, one, FIT_EXACT);
        if (!alone.stopped && alone.checked == hunt->facts->count &&
            fit_covers(&alone, hunt->group)) {
            one->base = NULL;
            one->measured = alone;
        }
    }
}

static bool seek_second(search *hunt, const suspicion_list *parts, bool deeply) {
    json_t *unused = json_array();
    for (size_t i = 0; i < parts->count && i < (deeply ? 1 : MOST_BASES) && !hunt->found.count;
         i++) {
        search_set_base(hunt, parts->items[i]);
        if (search_aim(hunt, 0) && !(deeply ? seek_numbers(hunt, unused) : seek_known(hunt)) &&
            !deeply && !tells_little(hunt)) {
            within_share(hunt, 0.3, try_accounts);
        }
    }
    drop_needless_bases(hunt);
    json_decref(unused);
    return hunt->found.count;
}

/* Two faults that show in every failing case leave no answer to either alone. */
static void seek_pairs(search *hunt) {
    suspicion_list sound = {0};
    for (size_t i = 0; i < hunt->showing.count && search_goes_on(hunt); i++) {
        suspicion *one = hunt->showing.items[i];
        if (!one->measured.of[GROUP_PASSED][FORESEES_OTHER_ANSWER] &&
            !one->measured.of[GROUP_PASSED][FORESEES_NO_ANSWER]) {
            suspicions_add(&sound, one);
        }
    }
    const exhibit *target = hunt->target;
    for (size_t i = 0; i < sound.count && !hunt->found.count && search_goes_on(hunt); i++) {
        search_set_base(hunt, sound.items[i]);
        hunt->target = target;
        for (size_t k = i + 1; k < sound.count; k++) {
            suspicion second = *sound.items[k];
            if (search_screen(hunt, &second.fault, second.source) == FORESEES_SAME) {
                second.tries = TELLING_BITS / 2.0;
                json_incref(second.findings);
                search_offer(hunt, second);
            }
        }
    }
    search_set_base(hunt, NULL);
    free((void *)sound.items);
}

static bool fails_same_cases(const search *hunt, const suspicion *one) {
    const size_t *wrong = one->measured.of[GROUP_WRONG];
    /* A fault that only gives up is no likeness of one that answers. */
    bool answers =
        wrong[FORESEES_SAME] || wrong[FORESEES_OTHER_ANSWER] || !one->fault.steps.alter_outputs;
    return !one->measured.stopped && one->measured.checked == hunt->facts->count && answers &&
           one->source == SOURCE_CATALOGUE && !one->fault.steps.remembers &&
           !wrong[FORESEES_NOTHING];
}

static void measure_cases(search *hunt, const suspicion_list *list, suspicion_list *alike) {
    for (size_t i = 0; i < list->count && search_goes_on(hunt); i++) {
        suspicion *one = list->items[i];
        if (one->source != SOURCE_CATALOGUE) {
            continue;
        }
        one->measured = search_measure(hunt, one, FIT_CASES);
        if (!suspicions_have(alike, one) && fails_same_cases(hunt, one)) {
            suspicions_add(alike, one);
        }
    }
}

/* The same failing cases mean something only if they are many, follow no plain rule, and fit one
 * fault. */
static void accept_likeness(search *hunt, observer *watcher, const suspicion_list *alike) {
    const size_t *in_group = hunt->facts->in_group;
    double told =
        bits_of_choice(in_group[GROUP_WRONG], in_group[GROUP_WRONG] + in_group[GROUP_PASSED]);
    if (alike->count == 1 && !tells_little(hunt) && told >= 2 * TELLING_BITS &&
        !follows_plain_rule(watcher)) {
        alike->items[0]->only_cases = true;
        suspicions_add(&hunt->found, alike->items[0]);
    }
}

static json_t *resemblance(const search *hunt, const suspicion *one, json_t *sentence) {
    json_t *clue = json_pack("{ss so}", "pattern", "answers", "text", sentence);
    json_t *chain = chain_with_fault(hunt->facts, one);
    if (chain) {
        json_object_set(clue, "step", json_object_get(chain, "step"));
    }
    if (one->fault.id) {
        json_object_set_new(clue, "resembles", json_string(one->fault.id));
    }
    json_decref(chain);
    return clue;
}

static const char *text_of(const suspicion *one) {
    return json_text_at(json_array_get(one->findings, 0), "text");
}

/* A fault that gives every wrong answer, though it would fail more cases; or that gives some. */
static json_t *find_resemblance(search *hunt, const suspicion_list *parts) {
    rank_by_sample(hunt, &hunt->noted);
    for (size_t i = 0; i < hunt->noted.count && i < MOST_BASES && !tells_little(hunt); i++) {
        suspicion *one = hunt->noted.items[i];
        fit measured = search_measure(hunt, one, FIT_FAILURES);
        if (!measured.stopped && measured.checked == hunt->facts->count &&
            fit_covers(&measured, GROUP_WRONG) && measured.bits >= one->tries + TELLING_BITS) {
            return resemblance(
                hunt, one, json_printf("In the cases that fail, and only there: %s", text_of(one)));
        }
    }
    const suspicion *best = parts->count && !tells_little(hunt) ? parts->items[0] : NULL;
    fit measured = best ? search_measure(hunt, best, FIT_SOUND) : (fit){.stopped = true};
    size_t same = measured.of[GROUP_WRONG][FORESEES_SAME];
    if (!best || measured.stopped || measured.bits < best->tries + 2 * TELLING_BITS ||
        4 * same < hunt->facts->in_group[GROUP_WRONG]) {
        return NULL;
    }
    return resemblance(
        hunt, best,
        json_printf("%s of the wrong answers, but not all, are what this would give: %s",
                    grouped((int64_t)same).text, text_of(best)));
}

static bool seek_one_or_two(search *hunt, suspicion_list *parts, json_t *clues) {
    const exhibit *first = hunt->target;
    for (int third = 1; third <= 2 && search_aim(hunt, third / 4.0); third++) {
        if (hunt->target != first && seek_known(hunt)) {
            return true;
        }
    }
    *parts = sound_parts(hunt);
    if (seek_second(hunt, parts, false) || (search_aim(hunt, 0) && seek_numbers(hunt, clues))) {
        return true;
    }
    if (search_aim(hunt, 0.4) && hunt->target != first && !tells_little(hunt) &&
        (within_share(hunt, 0.2, try_accounts) || within_share(hunt, 0.3, solve_dials))) {
        return true;
    }
    free((void *)parts->items);
    *parts = sound_parts(hunt);
    return seek_second(hunt, parts, false) || seek_second(hunt, parts, true);
}

/* No decoder gives another's very answers, so it is judged by what it takes. */
static void seek_in_decoder(search *hunt, json_t *clues) {
    if (within_share(hunt, 0.5, try_senders) || within_share(hunt, 0.3, try_accounts)) {
        return;
    }
    add_clue(clues, find_memory(hunt));
    if (!json_array_size(clues)) {
        hunt->notes_showing = true;
        if (!search_aim(hunt, 0.3) || !seek_known(hunt)) {
            guess_decoder_fault(hunt);
        }
    }
}

static void seek_deeply(search *hunt, observer *watcher, json_t *clues) {
    if (hunt->facts->op->kind == KIND_DECODER) {
        seek_in_decoder(hunt, clues);
        return;
    }
    if (within_share(hunt, 0.3, try_accounts) || within_share(hunt, 0.3, try_senders)) {
        return;
    }
    add_clue(clues, find_memory(hunt));
    add_clue(clues, find_saturation(hunt));
    if (json_array_size(clues)) {
        return;
    }
    suspicion_list parts = {0};
    suspicion_list alike = {0};
    double end = budget_narrow(&hunt->whole->time, 0.75);
    bool solved = seek_one_or_two(hunt, &parts, clues);
    hunt->whole->time.ends_at = end;
    if (!solved && search_aim(hunt, 0)) {
        measure_cases(hunt, &hunt->showing, &alike);
        measure_cases(hunt, &hunt->noted, &alike);
        solved = !tells_little(hunt) && within_share(hunt, 0.4, seek_pairs);
    }
    if (!solved) {
        accept_likeness(hunt, watcher, &alike);
    }
    if (!hunt->found.count) {
        json_t *resembling = json_array_size(clues) ? NULL : find_resemblance(hunt, &parts);
        add_clue(clues, resembling);
        if (!json_object_get(json_array_get(clues, 0), "step")) {
            json_array_append_new(clues, locate_step(hunt));
        }
    }
    free((void *)parts.items);
    free((void *)alike.items);
}

void explain_group(search *hunt, observer *watcher, double share_ends_at, json_t *clues) {
    budget *time = &hunt->whole->time;
    if (!search_aim(hunt, 0)) {
        return;
    }
    hunt->notes_showing = hunt->group == GROUP_WRONG;
    bool solved = seek_known(hunt);
    hunt->notes_showing = false;
    if (!solved) {
        solve_thresholds(hunt);
    }
    if (!hunt->found.count && hunt->group == GROUP_WRONG) {
        solve_algebra(hunt);
    }
    if (!hunt->found.count && hunt->group == GROUP_WRONG && !hunt->whole->keeps_shallow) {
        double end = time->ends_at;
        time->ends_at = share_ends_at < end ? share_ends_at : end;
        seek_deeply(hunt, watcher, clues);
        time->ends_at = end;
    }
    qualify_thresholds(hunt);
}
