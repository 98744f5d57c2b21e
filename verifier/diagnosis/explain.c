#include "verifier/diagnosis/explain.h"

#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/challenge.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/stages.h"
#include "verifier/diagnosis/steps/wrong_step.h"

#include <stdlib.h>

enum { MOST_CHALLENGES = 4, FEW_FAILURES = 12 };

/* An account of a wrong size may stand for a wrong formula in a step that uses the size. */
static bool seek_accounts(search *hunt) {
    if (!within_share(hunt, 0.3, try_accounts)) {
        return false;
    }
    if (hunt->found.count == 1 && hunt->found.items[0]->origin != ORIGIN_PLAIN &&
        !tells_little(hunt)) {
        suspicion *account = hunt->found.items[--hunt->found.count];
        within_share(hunt, 0.3, solve_likely_formulas);
        suspicions_add(&hunt->found, account);
    }
    return true;
}

static void seek_deeply(search *hunt, observer *watcher, json_t *clues) {
    if (hunt->facts->op->kind == KIND_DECODER) {
        seek_in_decoder(hunt, watcher, clues);
        return;
    }
    add_clue(clues, find_unpacked_bits(hunt));
    if (json_array_size(clues) || within_share(hunt, 0.3, try_check_slips) ||
        survey_recovery(hunt, clues) || seek_accounts(hunt) ||
        within_share(hunt, 0.3, try_senders)) {
        return;
    }
    add_clue(clues, find_memory(hunt));
    add_clue(clues, find_saturation(hunt));
    add_clue(clues, find_uncompared_bits(hunt));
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
    if (!solved && hunt->facts->op->kind == KIND_RECOVERY) {
        solved = within_share(hunt, 0.8, try_sender_pairs);
    }
    if (!solved) {
        accept_likeness(hunt, watcher, &alike);
    }
    if (!hunt->found.count && search_aim(hunt, 0)) {
        add_clue(clues, json_array_size(clues) ? NULL : find_resemblance(hunt, watcher, &parts));
    }
    if (!hunt->found.count) {
        json_array_insert_new(clues, 0, find_misplacing(hunt, NULL));
        add_clue(clues, find_memory_among_faults(hunt));
        add_clue(clues, find_start(hunt));
        if (!json_object_get(json_array_get(clues, 0), "step")) {
            json_array_append_new(clues, locate_step(hunt));
        }
        add_clue(clues, find_misread_bits(hunt));
    }
    free((void *)parts.items);
    free((void *)alike.items);
}

static void seek_causes(search *hunt, observer *watcher, double share_ends_at, json_t *clues) {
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
        if (hunt->found.count && !fit_covers(&hunt->found.items[0]->measured, GROUP_WRONG) &&
            !hunt->whole->keeps_shallow) {
            seek_remainder(hunt);
        }
    }
    /* A decoder's answers may fit a fault by chance. */
    bool is_open = !hunt->found.count || hunt->facts->op->kind == KIND_DECODER;
    if (is_open && hunt->group == GROUP_WRONG && !hunt->whole->keeps_shallow) {
        double end = time->ends_at;
        time->ends_at = share_ends_at < end ? share_ends_at : end;
        hunt->ends_at = time->ends_at;
        seek_deeply(hunt, watcher, clues);
        time->ends_at = end;
    }
    qualify_thresholds(hunt);
}

/* What it finds takes the place of what was found. False if that is nothing. */
static bool seek_again(search *hunt, double share_ends_at) {
    search again = search_open(hunt->whole, hunt->facts, hunt->group);
    observer watcher = {hunt->whole, hunt->facts, .quantities = NULL};
    json_t *unused = json_array();
    seek_causes(&again, &watcher, share_ends_at, unused);
    const bool finds = again.found.count;
    if (finds) {
        search_take_over(hunt, &again);
    }
    json_decref(unused);
    arena_free(&watcher.pool);
    search_close(&again);
    return finds;
}

static bool states_a_cause(const json_t *clues) {
    const json_t *first = json_array_get(clues, 0);
    return first && !json_object_get(first, "pattern");
}

void explain_group(search *hunt, observer *watcher, double share_ends_at, json_t *clues) {
    const evidence *of_the_run = hunt->facts;
    budget *time = &hunt->whole->time;
    /* Any fault that does not show in these cases would then give their answers. */
    add_clue(clues, find_model_agrees(hunt));
    if (json_array_size(clues)) {
        return;
    }
    /* It is sought while there is time, and told only if nothing says more. */
    json_t *type_bound = hunt->whole->keeps_shallow ? NULL : find_type_bound(hunt);
    seek_causes(hunt, watcher, share_ends_at, clues);
    if (of_the_run->op->kind == KIND_DECODER && !hunt->whole->keeps_shallow) {
        const double end = budget_narrow(time, 0.5);
        challenge_decoder(hunt);
        time->ends_at = end;
    }
    bool is_open = hunt->found.count ||
                   (of_the_run->in_group[hunt->group] <= FEW_FAILURES && !states_a_cause(clues));
    is_open &= can_challenge(hunt) && !hunt->whole->keeps_shallow;
    for (int round = 1; is_open; round++) {
        const double end = budget_narrow(time, 0.5);
        search_set_facts(hunt, challenge(hunt, &hunt->pool));
        time->ends_at = end;
        is_open = (!hunt->found.count || hunt->found.items[0]->refuted) &&
                  round < MOST_CHALLENGES && seek_again(hunt, share_ends_at);
    }
    if (type_bound && !states_a_cause(clues)) {
        json_array_insert(clues, 0, type_bound);
    }
    json_decref(type_bound);
    qualify_numbers(hunt);
    search_set_facts(hunt, of_the_run);
}
