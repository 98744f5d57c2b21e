/* A decoder that joins its blocks wrongly refuses nearly every good word, as with countless other
 * faults. But its CRC still holds for one payload in 2^24, and linear algebra finds those. If it
 * takes them, and gives the same garbled data as the suspect, it has that slip. */
#include "base/linear.h"
#include "faults/solvable/receiver_slips.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/words.h"

enum { CONFIRMATIONS = 6, SETTINGS_TRIED = 12, MOST_DRAWS = RESIDUE_BITS + 1, FAINT_MAGNITUDE = 2 };

typedef struct {
    search *hunt;
    word_maker maker;
    uint64_t residue;
    int magnitude;
} solver;

static bool play(solver *self, const record *in, record *out) {
    error_info unused;
    model_call call = model_call_for(self->maker.receiver, in, out, &self->maker.pool, &unused);
    self->residue = 0;
    return fault_play(self->hunt->tester.player, &call) == PLAY_ANSWERED;
}

/* The code is linear, so the product of some words' signs is the word of their payloads' XOR. False
 * if that is the word of zeros, which many a wrong decoder takes. */
static bool multiply_into(word_values last, const word_values *drawn, uint64_t chosen) {
    bool has_ones = false;
    for (size_t i = 0; i < last.count; i++) {
        for (uint64_t rest = chosen; rest; rest &= rest - 1) {
            bool is_one = drawn[__builtin_ctzll(rest)].at[i] < 0;
            last.at[i] = (int8_t)(is_one ? -last.at[i] : last.at[i]);
        }
        has_ones |= last.at[i] < 0;
    }
    return has_ones;
}

static bool make_special_word(solver *self, const record *settings, record *in) {
    linear_map known = {0};
    word_values drawn[MOST_DRAWS];
    for (size_t i = 0; i < MOST_DRAWS && search_goes_on(self->hunt); i++) {
        record out;
        uint64_t chosen = 0;
        if (!make_clean_word(&self->maker, settings, self->magnitude, in) ||
            !play(self, in, &out)) {
            return false;
        }
        drawn[i] = values_of_word(&self->maker, in);
        if (!linear_apply(&known, self->residue, &chosen)) {
            linear_learn(&known, self->residue, UINT64_C(1) << i);
        } else if (multiply_into(drawn[i], drawn, chosen)) {
            return true;
        }
    }
    return false;
}

static probe_result probe_setting(solver *self, const exhibit *model) {
    word_maker *maker = &self->maker;
    record in;
    record out;
    arena_reset(&maker->pool);
    if (!make_clean_word(maker, &model->item.in, self->magnitude, &in) || !play(self, &in, &out) ||
        !self->residue || !model_takes_word(maker, &in)) {
        return UNTOLD;
    }
    if (send_to(self->hunt->whole, maker, &in) == WORD_TAKEN) {
        return REFUTED;
    }
    if (!make_special_word(self, &model->item.in, &in) || !play(self, &in, &maker->due) ||
        self->residue || !word_was_taken(maker, &maker->due)) {
        return UNTOLD;
    }
    word_fate fate = send_to(self->hunt->whole, maker, &in);
    return fate == WORD_TAKEN ? CONFIRMED : fate == WORD_REFUSED ? REFUTED : UNTOLD;
}

/* Over all the failures, as slips that agree on one block differ on several. */
static bool is_confirmed(solver *self) {
    const evidence *facts = self->hunt->facts;
    const size_t stride = facts->in_group[GROUP_WRONG] / SETTINGS_TRIED + 1;
    int confirmations = 0;
    for (int before = -1; before < confirmations && confirmations < CONFIRMATIONS;) {
        before = confirmations;
        for (size_t i = 0, met = 0; i < facts->count && search_goes_on(self->hunt); i++) {
            const exhibit *model = facts->by_cost[i];
            if (model->group != GROUP_WRONG || met++ % (confirmations ? stride : 1) ||
                (!confirmations && met > 2 * (size_t)SETTINGS_TRIED)) {
                continue;
            }
            probe_result result = probe_setting(self, model);
            if (result == REFUTED) {
                return false;
            }
            confirmations += result == CONFIRMED;
            if (confirmations >= CONFIRMATIONS && model->cost > 4 * facts->by_cost[0]->cost &&
                met > facts->in_group[GROUP_WRONG] / 2) {
                return true;
            }
        }
    }
    return confirmations >= CONFIRMATIONS;
}

static json_t *find_with(search *hunt, int magnitude) {
    const operation *op = hunt->facts->op;
    solver self = {hunt, word_maker_for(op), 0, magnitude};
    uint64_t *residue = &self.residue;
    json_t *finding = NULL;
    for (size_t i = 0; !finding && narrow_slip_at(i); i++) {
        const narrow_slip *slip = narrow_slip_at(i);
        const fault played = narrow_fault(slip, &residue);
        examiner_take(&hunt->tester, &played, false);
        if (fault_reaches(&played, op) && is_confirmed(&self)) {
            finding = probed_finding(
                slip->name,
                json_printf("%s%s", magnitude == FAINT_MAGNITUDE ? "Where the word is faint: " : "",
                            slip->text),
                slip->mend);
            for (size_t k = 0; k < op->steps.count; k++) {
                if (set_has(&played.scope, op->steps.items[k])) {
                    json_object_set_new(finding, "step", json_string(op->steps.items[k]->name));
                }
            }
        }
    }
    search_set_base(hunt, NULL);
    arena_free(&self.maker.pool);
    return finding;
}

/* Strong values may outweigh a wrong constant within the decoder. */
json_t *find_narrow_slip(search *hunt) {
    json_t *finding = find_with(hunt, CLEAN_MAGNITUDE);
    return finding ? finding : find_with(hunt, FAINT_MAGNITUDE);
}
