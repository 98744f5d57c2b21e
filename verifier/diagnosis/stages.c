#include "verifier/diagnosis/stages.h"

#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/trial.h"

#include <stdlib.h>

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
    whole->failed |=
        !try_suspects(hunt->facts, suspects, count, &whole->time, &checked, whole->error);
    const char *scope = count ? trial_scope(hunt->facts, checked, &hunt->pool) : NULL;
    size_t kept = 0;
    const suspect *next = suspects;
    for (size_t i = 0; i < found->count; i++) {
        suspicion *one = found->items[i];
        bool was_tried = next < suspects + count && next->fault == &one->fault;
        if (was_tried && scope) {
            one->scope = scope;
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

bool tells_little(const search *hunt) {
    return hunt->facts->op->kind == KIND_DECODER || hunt->facts->op->kind == KIND_CHECK;
}

/* A chain that has the fault of one of its steps needs no search of its own. */
bool seek_known(search *hunt) {
    const operation *op = hunt->facts->op;
    try_leads(hunt);
    if (!hunt->found.count || !operation_is_coded(op)) {
        try_catalogue(hunt);
    }
    return is_solved(hunt);
}

void add_clue(json_t *clues, json_t *clue) {
    if (clue && !json_array_size(clues)) {
        json_array_append(clues, clue);
    }
    json_decref(clue);
}

bool within_share(search *hunt, double share, void (*seek)(search *hunt)) {
    double end = budget_narrow(&hunt->whole->time, share);
    seek(hunt);
    hunt->whole->time.ends_at = end;
    return is_solved(hunt);
}

bool seek_numbers(search *hunt, json_t *clues) {
    if (tells_little(hunt)) {
        return false;
    }
    add_clue(clues, solve_seed(hunt));
    if (is_solved(hunt) || within_share(hunt, 0.3, solve_tail) ||
        within_share(hunt, 0.5, solve_dials)) {
        return true;
    }
    double end = budget_narrow(&hunt->whole->time, 0.3);
    add_clue(clues, solve_replacements(hunt));
    hunt->whole->time.ends_at = end;
    return is_solved(hunt);
}
