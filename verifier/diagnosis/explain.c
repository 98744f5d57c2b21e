#include "verifier/diagnosis/explain.h"

#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/stages.h"
#include "verifier/diagnosis/steps/wrong_step.h"

#include <stdlib.h>

static void seek_deeply(search *hunt, observer *watcher, json_t *clues) {
    if (hunt->facts->op->kind == KIND_DECODER) {
        seek_in_decoder(hunt, watcher, clues);
        return;
    }
    add_clue(clues, find_unpacked_bits(hunt));
    if (json_array_size(clues) || within_share(hunt, 0.3, try_check_slips) ||
        survey_recovery(hunt, clues) || within_share(hunt, 0.3, try_accounts) ||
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
