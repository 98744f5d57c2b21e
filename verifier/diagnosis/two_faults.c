/* A fault that gives some of the answers becomes the base of a search for a second. */
#include "faults/solvable/worksheets/worksheet.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/stages.h"

#include <stdlib.h>

enum { MOST_BASES = 3, MOST_WEIGHED = 20, SAMPLE_SIZE = 16 };

static double by_bits(const suspicion *one) {
    return one->measured.stopped ? -1 : one->measured.bits - one->tries;
}

/* A first ranking, on a few failures from the cheaper half. */
void rank_by_sample(search *hunt, suspicion_list *list) {
    const evidence *facts = hunt->facts;
    for (size_t k = 0; k < list->count; k++) {
        suspicion *one = list->items[k];
        spread sample = {facts, SAMPLE_SIZE, {0}};
        one->measured = (fit){.stopped = one->fault.steps.remembers || !search_goes_on(hunt)};
        examiner_take(&hunt->tester, &one->fault, true);
        for (size_t i = 0; !one->measured.stopped && i < facts->count; i++) {
            const exhibit *wrong = facts->by_cost[i];
            if (wrong->group == hunt->group && spread_pick(&sample, wrong) &&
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
    for (size_t i = 0; i < hunt->noted.count && parts.count < MOST_WEIGHED && search_goes_on(hunt);
         i++) {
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
void seek_pairs(search *hunt) {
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

/* A worksheet replaces its step's code, and with it most other faults of that step. So the best
 * wrong formula is a base too, whatever outranks it. */
static bool seek_second_formula(search *hunt, const suspicion_list *parts,
                                void (*seek)(search *hunt)) {
    size_t formulas = 0;
    for (size_t i = 0; i < parts->count && formulas < MOST_BASES && !hunt->found.count; i++) {
        bool is_formula = is_sheet_fault(&parts->items[i]->fault);
        formulas += is_formula;
        search_set_base(hunt, parts->items[i]);
        if ((i == 0 || is_formula) && !tells_little(hunt) && search_aim(hunt, 0)) {
            within_share(hunt, 0.25, seek);
        }
    }
    drop_needless_bases(hunt);
    return hunt->found.count;
}

static bool seek_formula(search *hunt, double aim, double share, void (*seek)(search *hunt)) {
    return !tells_little(hunt) && search_aim(hunt, aim) && within_share(hunt, share, seek);
}

static bool seek_with_new_parts(search *hunt, suspicion_list *parts) {
    free((void *)parts->items);
    *parts = sound_parts(hunt);
    return seek_second(hunt, parts, false) ||
           seek_second_formula(hunt, parts, solve_likely_formulas);
}

/* Plays with a base add nothing to the list. */
static bool seek_with_near_misses(search *hunt) {
    return seek_second(hunt, &hunt->near, false) ||
           seek_second_formula(hunt, &hunt->near, solve_likely_formulas);
}

bool seek_one_or_two(search *hunt, suspicion_list *parts, json_t *clues) {
    const exhibit *first = hunt->target;
    for (int third = 1; third <= 2 && search_aim(hunt, third / 4.0); third++) {
        if (hunt->target != first && seek_known(hunt)) {
            return true;
        }
    }
    if (seek_formula(hunt, 0, 0.25, solve_likely_formulas) || seek_with_new_parts(hunt, parts) ||
        (search_aim(hunt, 0) && seek_numbers(hunt, clues)) ||
        seek_formula(hunt, 0, 0.4, solve_unlikely_formulas) || seek_with_near_misses(hunt)) {
        return true;
    }
    /* Both faults may show in the cheapest case, and only one in another. */
    static const double AIMS[] = {0.05, 0.15, 0.4, 0.7};
    for (size_t i = 0; i < COUNT_OF(AIMS); i++) {
        if (seek_formula(hunt, AIMS[i], 0.12, solve_likely_formulas)) {
            return true;
        }
    }
    if (search_aim(hunt, 0.4) && hunt->target != first && !tells_little(hunt) &&
        (within_share(hunt, 0.2, try_accounts) || within_share(hunt, 0.3, solve_dials))) {
        return true;
    }
    return seek_with_new_parts(hunt, parts) || seek_second(hunt, parts, true) ||
           seek_with_near_misses(hunt) || seek_second(hunt, &hunt->near, true) ||
           seek_second_formula(hunt, &hunt->near, solve_unlikely_formulas) ||
           seek_second_formula(hunt, parts, solve_unlikely_formulas);
}

void seek_remainder(search *hunt) {
    suspicion *first = hunt->found.items[0];
    hunt->found.count = 0;
    search_set_base(hunt, first);
    if (!search_aim(hunt, 0) || !(within_share(hunt, 0.5, try_accounts) || seek_known(hunt))) {
        suspicions_add(&hunt->found, first);
    }
    search_set_base(hunt, NULL);
}
