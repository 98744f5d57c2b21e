/* Puts on trial the mask, and then the CRC, that the wrong answers give away. */
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/causes/recover.h"
#include "verifier/diagnosis/trial.h"

static void try_recovered(search *self, const recovered *guess) {
    if (!guess->entries) {
        return;
    }
    suspect one = {&guess->suspected, .whole_bytes_suffice = true, .values_suffice = true};
    int64_t checked = 0;
    inquiry *whole = self->whole;
    whole->failed |= !try_suspects(self->facts, &one, 1, &whole->time, &checked, whole->error);
    bool in_part = one.explains_whole_bytes && self->facts->sum->shelves[SHELF_WHOLE_BYTES].count;
    if (whole->failed || !(one.explains_all || in_part)) {
        json_decref(guess->entries);
        return;
    }
    suspicion *solved = search_accept(
        self, (suspicion){guess->suspected, SOURCE_SOLVED, guess->entries, .tried_on_all = true});
    solved->measured = search_measure(self, solved, FIT_ANY);
    solved->scope = trial_scope(self->facts, checked, &self->pool);
    if (!one.explains_all) {
        solved->scope = solved->scope ? arena_printf(&self->pool, "those to whole bytes among %s",
                                                     solved->scope)
                                      : "the answers to whole bytes, and not the others";
    }
}

void solve_algebra(search *self) {
    const operation *op = self->facts->op;
    if (op->sender || !search_goes_on(self)) {
        return;
    }
    /* A fault that is found borrows its numbers for as long as the inquiry lasts. */
    recovered *guess = arena_alloc(&self->whole->pool, sizeof *guess);
    self->whole->failed |= !recover_mask(self->facts, guess, self->whole->error);
    try_recovered(self, guess);
    if (!self->found.count && !self->whole->failed) {
        recover_crcs(self->facts->sum, guess);
        try_recovered(self, guess);
    }
}
