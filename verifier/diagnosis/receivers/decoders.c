/* No decoder gives another's very answers, so it is judged by what it takes. */
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/stages.h"

#include <stdlib.h>

/* Wrong data that is mostly right, or zeros, comes of many faults too. */
bool losses_fit_many(observer *watcher) {
    const evidence *facts = watcher->facts;
    const size_t wrong = facts->in_group[GROUP_WRONG];
    size_t refusals = 0;
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if (one->group == GROUP_WRONG && case_is_refusal(&one->item)) {
            return false;
        }
        refusals += one->group == GROUP_WRONG && one->weight < 2;
    }
    return facts->op->kind == KIND_DECODER && 2 * refusals > wrong &&
           (bits_of_choice(wrong, wrong + facts->in_group[GROUP_PASSED]) < 2 * TELLING_BITS ||
            follows_plain_rule(watcher));
}

/* Sets the first guesses aside, until something surer is found. */
static bool is_settled(search *hunt, observer *watcher, suspicion_list *guesses) {
    bool settled = hunt->whole->failed;
    for (size_t i = 0; i < hunt->found.count; i++) {
        settled |= hunt->found.items[i]->confirmed || hunt->found.items[i]->mentions;
    }
    if (settled || (hunt->found.count && !losses_fit_many(watcher))) {
        return true;
    }
    for (size_t i = 0, had = guesses->count; !had && i < hunt->found.count; i++) {
        suspicions_add(guesses, hunt->found.items[i]);
    }
    hunt->found.count = 0;
    return false;
}

static bool probe_by(search *hunt, json_t *(*find)(search *hunt), double share, json_t *clues) {
    double end = budget_narrow(&hunt->whole->time, share);
    add_clue(clues, can_ask(hunt->whole, hunt->facts->op) ? find(hunt) : NULL);
    hunt->whole->time.ends_at = end;
    return json_array_size(clues);
}

/* Only if no other guess does as well. */
static bool confirm_guess(search *hunt, const suspicion_list *guesses) {
    double end = budget_narrow(&hunt->whole->time, 0.3);
    for (size_t i = 0; i < guesses->count; i++) {
        if (edges_agree(hunt, guesses->items[i])) {
            suspicions_add(&hunt->found, guesses->items[i]);
        }
    }
    hunt->whole->time.ends_at = end;
    hunt->found.count = hunt->found.count == 1;
    if (hunt->found.count) {
        hunt->found.items[0]->confirmed = true;
    }
    return hunt->found.count;
}

static bool seek_surely(search *hunt, observer *watcher, suspicion_list *guesses, json_t *clues) {
    if (is_settled(hunt, watcher, guesses) || probe_by(hunt, find_memory, 1, clues) ||
        confirm_guess(hunt, guesses) || probe_by(hunt, find_narrow_slip, 0.3, clues)) {
        return true;
    }
    within_share(hunt, 0.5, try_senders);
    if (is_settled(hunt, watcher, guesses) || probe_by(hunt, find_repair, 0.3, clues) ||
        probe_by(hunt, find_inability, 0.5, clues)) {
        return true;
    }
    if (!guesses->count) {
        within_share(hunt, 0.4, try_accounts);
    }
    return is_settled(hunt, watcher, guesses);
}

/* A fault that gives the very answers may say more closely what the probes have shown. */
static void add_guesses(const suspicion_list *guesses, json_t *clues) {
    for (size_t i = 0; i < guesses->count; i++) {
        json_t *finding = json_deep_copy(json_array_get(guesses->items[i]->findings, 0));
        json_object_set_new(finding, "match", json_string("possible"));
        json_array_append_new(clues, finding);
    }
}

void seek_in_decoder(search *hunt, observer *watcher, json_t *clues) {
    suspicion_list guesses = {0};
    bool settled = seek_surely(hunt, watcher, &guesses, clues);
    for (size_t i = 0; !settled && i < guesses.count; i++) {
        suspicions_add(&hunt->found, guesses.items[i]);
    }
    if (json_array_size(clues)) {
        add_guesses(&guesses, clues);
    }
    free((void *)guesses.items);
    if (!settled && !hunt->found.count) {
        hunt->notes_showing = true;
        if (!search_aim(hunt, 0.3) || !seek_known(hunt)) {
            guess_decoder_fault(hunt);
        }
    }
    add_second_fault(hunt, clues);
}
