/* Faults that fit in part: by their cases alone, under a condition, or in some of the answers. */
#include "verifier/diagnosis/stages.h"
#include "verifier/diagnosis/steps/wrong_step.h"

enum { MOST_TRIED = 6, LEAST_WEIGHT = 5 /* an answer of two values resembles anything */ };

static bool fails_same_cases(const search *hunt, const suspicion *one) {
    const size_t *wrong = one->measured.of[GROUP_WRONG];
    /* A fault that only gives up is no likeness of one that answers. */
    bool answers =
        wrong[FORESEES_SAME] || wrong[FORESEES_OTHER_ANSWER] || !one->fault.steps.alter_outputs;
    return !one->measured.stopped && one->measured.checked == hunt->facts->count && answers &&
           !one->fault.steps.remembers && !wrong[FORESEES_NOTHING];
}

void measure_cases(search *hunt, const suspicion_list *list, suspicion_list *alike) {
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
void accept_likeness(search *hunt, observer *watcher, const suspicion_list *alike) {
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

/* The condition that parts the failures from the cases that pass, though the fault would fail them.
 */
static const char *condition_of(search *hunt, observer *watcher, const suspicion *one) {
    const evidence *facts = hunt->facts;
    lot *lots = arena_alloc(&hunt->pool, facts->count * sizeof *lots);
    examiner_take(&hunt->tester, &one->fault, one->source == SOURCE_ACCOUNT);
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *next = facts->by_cost[i];
        lots[i] = next->group == GROUP_WRONG ? LOT_FAILING : LOT_NEITHER;
        if (next->group == GROUP_PASSED && predict(&hunt->tester, next) == FORESEES_OTHER_ANSWER) {
            lots[i] = LOT_OTHER;
        }
    }
    condition found = observe_lots(watcher, lots, CONDITION_EXACT);
    /* The suspect may outlive the observer. */
    return found.is_bound && found.phrase ? arena_printf(&hunt->pool, "%s", found.phrase) : NULL;
}

static bool gives_every_wrong_answer(search *hunt, suspicion *one) {
    one->measured = search_measure(hunt, one, FIT_FAILURES);
    return !one->measured.stopped && one->measured.checked == hunt->facts->count &&
           fit_covers(&one->measured, GROUP_WRONG) &&
           one->measured.bits >= one->tries + TELLING_BITS;
}

json_t *find_resemblance(search *hunt, observer *watcher, const suspicion_list *parts) {
    const suspicion *everywhere = NULL;
    bool tells_enough = !tells_little(hunt) && hunt->target->weight >= LEAST_WEIGHT;
    rank_by_sample(hunt, &hunt->noted);
    for (size_t i = 0; i < hunt->noted.count && i < MOST_TRIED && tells_enough; i++) {
        suspicion *one = hunt->noted.items[i];
        if (!one->fault.steps.remembers && gives_every_wrong_answer(hunt, one)) {
            everywhere = everywhere ? everywhere : one;
            one->when = condition_of(hunt, watcher, one);
        }
        if (one->when) {
            suspicions_add(&hunt->found, one);
        }
    }
    if (hunt->found.count) {
        return NULL;
    }
    if (everywhere) {
        json_t *sentence =
            json_printf("In the cases that fail, and only there: %s", text_of(everywhere));
        return with_sample_scope(hunt->facts, resemblance(hunt, everywhere, sentence));
    }
    const suspicion *best = parts->count && !tells_little(hunt) ? parts->items[0] : NULL;
    fit measured = best ? search_measure(hunt, best, FIT_SOUND) : (fit){.stopped = true};
    size_t same = measured.of[GROUP_WRONG][FORESEES_SAME];
    if (!best || measured.stopped || measured.bits < best->tries + 2 * TELLING_BITS ||
        4 * same < hunt->facts->in_group[GROUP_WRONG]) {
        return NULL;
    }
    const size_t *wrong = measured.of[GROUP_WRONG];
    const bool misses_some =
        wrong[FORESEES_PASS] || wrong[FORESEES_OTHER_ANSWER] || wrong[FORESEES_NO_ANSWER];
    return resemblance(hunt, best,
                       json_printf("%s of the wrong answers%s are what this would give: %s",
                                   grouped((int64_t)same).text, misses_some ? ", but not all," : "",
                                   text_of(best)));
}
