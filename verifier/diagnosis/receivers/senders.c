/* A wrong receiver is often the right one for a wrong sender. So the search for a sender's fault
 * runs here with the receiver as its judge: a decoder by the words that it takes, and a rate
 * recovery by where it puts each value. */
#include "faults/solvable/receiver_slips.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/transpose.h"
#include "verifier/diagnosis/receivers/words.h"
#include "verifier/diagnosis/steps/wrong_step.h"

enum { CASES_TRIED = 12, MOST_SKIPPED = 40, MOST_WEIGHED = 8, CASES_FOR_A_PART = 32 };

/* Of the best sender's, to be told beside it. */
#define LIKE_RESERVE 0.95
#define LIKE_SHARE 0.8

typedef struct {
    proxy judge; /* first, so that it finds its mirror */
    search *hunt;
    const exhibit *target;
    const sum_law *law; /* of a rate recovery; NULL for plain addition */
    word_maker maker;
} mirror;

/* The right sender's word is always asked; another's, only if the right decoder would lose it. */
static word_fate send_word(mirror *self, fault_player *sender, const exhibit *model) {
    word_maker *maker = &self->maker;
    record in;
    arena_reset(&maker->pool);
    maker->sender = sender;
    if (!make_clean_word(maker, &model->item.in, CLEAN_MAGNITUDE, &in) ||
        model_takes_word(maker, &in) != !sender) {
        return WORD_UNTELLING;
    }
    return send_to(self->hunt->whole, maker, &in);
}

static bool decoder_takes_target(proxy *judge, fault_player *sender) {
    mirror *self = (mirror *)judge;
    return send_word(self, sender, self->target) == WORD_TAKEN;
}

static size_t decoder_takes_all(proxy *judge, fault_player *sender) {
    mirror *self = (mirror *)judge;
    const evidence *facts = self->hunt->facts;
    spread sample = {facts, CASES_TRIED, {0}};
    size_t taken = 0;
    size_t unexplained = 0;
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if (!spread_pick(&sample, one)) {
            continue;
        }
        word_fate fate = send_word(self, sender, one);
        if (fate == WORD_REFUSED &&
            !takes_longer_word(self->hunt->whole, &self->maker, &one->item.in)) {
            return 0;
        }
        taken += fate == WORD_TAKEN;
        unexplained += fate == WORD_UNTELLING && send_word(self, NULL, one) == WORD_REFUSED;
    }
    return taken > unexplained && search_goes_on(self->hunt) ? taken - unexplained : 0;
}

/* Untold where the model refuses what that sender makes of the inputs. */
static probe_result undoes(mirror *self, fault_player *sender, const exhibit *one) {
    arena *pool = &self->maker.pool;
    place_map map;
    arena_reset(pool);
    if (!sender_places(&one->item, sender, pool, &map)) {
        return UNTOLD;
    }
    return recovers_alike(self->hunt->facts, one, &map, self->law, pool) ? CONFIRMED : REFUTED;
}

static bool recovers_target(proxy *judged_by, fault_player *sender) {
    mirror *self = (mirror *)judged_by;
    return undoes(self, sender, self->target) == CONFIRMED;
}

static size_t recovers_all(proxy *judged_by, fault_player *sender) {
    mirror *self = (mirror *)judged_by;
    const evidence *facts = self->hunt->facts;
    size_t results[REFUTED + 1] = {0};
    for (size_t i = 0; !results[REFUTED] && i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if (one->group == GROUP_WRONG || one->group == GROUP_PASSED) {
            results[search_goes_on(self->hunt) ? undoes(self, sender, one) : REFUTED]++;
        }
    }
    return !results[REFUTED] && results[CONFIRMED] > results[UNTOLD] ? results[CONFIRMED] : 0;
}

/* Sets the target, and the case of the sender that goes with it. A decoder that takes the right
 * clean word has no wrong sender. */
static bool aim(mirror *self, test_case *sent, arena *pool) {
    const evidence *facts = self->hunt->facts;
    error_info unused;
    bool aimed = false;
    if (facts->op->kind == KIND_RECOVERY) {
        self->target = self->hunt->target;
        aimed = sender_inputs(&self->target->item, pool, &sent->in);
    }
    for (size_t i = 0, skipped = 0;
         facts->op->kind != KIND_RECOVERY && !aimed && i < facts->count && skipped < MOST_SKIPPED;
         i++) {
        if (facts->by_cost[i]->group == GROUP_WRONG) {
            self->target = facts->by_cost[i];
            aimed = send_word(self, NULL, self->target) == WORD_REFUSED;
            skipped++;
            if (aimed) {
                record_clone(pool, sent->op->inputs, &self->maker.sent, &sent->in);
            }
        }
    }
    return aimed && case_complete(sent, pool, &unused);
}

/* The receiver's step that is that step of its sender, or undoes it. */
static const operation *undoing_step(const operation *op, const operation *step) {
    const operation *found = NULL;
    for (size_t i = 0; !found && i < op->steps.count; i++) {
        const operation *own = op->steps.items[i];
        found = undoing_step(own, step);
        operation_set wanted = THESE(step);
        if (!found && (own == step || (own->sender && set_reaches(&wanted, own->sender)))) {
            found = own;
        }
    }
    return found;
}

static suspicion adopted(search *hunt, const evidence *sender_facts, const suspicion *found) {
    json_t *chain = chain_with_fault(sender_facts, found);
    const operation *step = chain ? operation_find(json_text_at(chain, "step")) : NULL;
    suspicion own = *found;
    own.in_sender = own.confirmed = own.tried_on_all = true;
    own.undoing_step = step ? undoing_step(hunt->facts->op, step) : NULL;
    own.scope = hunt->facts->op->kind != KIND_RECOVERY ? PROBED_SCOPE : NULL;
    for (outcome_group group = GROUP_CRASHED; group < GROUP_PASSED; group++) {
        own.measured.of[group][FORESEES_PASS] = hunt->facts->in_group[group];
    }
    json_incref(own.findings);
    json_decref(chain);
    return own;
}

static void try_mirror_slips(search *inner) {
    fault slip;
    for (size_t i = 0; mirror_slip_at(i, &slip); i++) {
        if (fault_reaches(&slip, inner->facts->op) &&
            search_screen(inner, &slip, SOURCE_SOLVED) == FORESEES_SAME) {
            json_t *finding = json_pack("{ss ss ss}", "account", "mirrored", "text", slip.text,
                                        "mend", slip.mend);
            search_offer(inner, (suspicion){slip, SOURCE_SOLVED, finding, .tries = 0});
        }
    }
}

static double explained(const suspicion *one) {
    return one->measured.bits;
}

/* The words of a near twin of the true sender have errors in them, and so bear fewer erasures.
 * Where the true one may not have been tried, the reference sets the mark. */
static void weigh_reserves(search *hunt, search *inner, bool may_lack_rivals) {
    suspicion_list *found = &inner->found;
    int reserves[MOST_WEIGHED];
    int best = may_lack_rivals ? reserve_with(hunt, NULL) : 0;
    found->count = found->count < MOST_WEIGHED ? found->count : MOST_WEIGHED;
    for (size_t i = 0; i < found->count; i++) {
        examiner_take(&inner->tester, &found->items[i]->fault, false);
        reserves[i] = reserve_with(hunt, inner->tester.player);
        best = reserves[i] > best ? reserves[i] : best;
    }
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (search_goes_on(hunt) ? reserves[i] >= LIKE_RESERVE * best : !may_lack_rivals) {
            found->items[kept++] = found->items[i];
        }
    }
    found->count = kept;
}

/* The evidence for a search among senders: one case, which only shows the steps to try. */
typedef struct {
    exhibit sent;
    const exhibit *only;
    evidence facts;
} sender_case;

/* False if the mirror finds no target. Else `inner` is open, and borrows `shown`. */
static bool open_inner(mirror *self, sender_case *shown, search *inner) {
    inquiry *whole = self->hunt->whole;
    const operation *sender = self->hunt->facts->op->sender;
    shown->sent =
        (exhibit){{sender, sender->name, NO_SERIAL, .flags = NO_FLAGS}, .group = GROUP_WRONG};
    shown->only = &shown->sent;
    shown->facts =
        (evidence){whole->result,    sender,       &whole->result->tallies[operation_index(sender)],
                   &shown->only,     &shown->only, 1,
                   .complete = false};
    if (!aim(self, &shown->sent.item, &self->hunt->pool)) {
        return false;
    }
    *inner = search_open(whole, &shown->facts, GROUP_WRONG);
    inner->judge = &self->judge;
    inner->target = &shown->sent;
    return true;
}

void try_senders_by_law(search *hunt, const sum_law *law) {
    static void (*const WAYS[])(search *) = {try_leads, try_catalogue, try_mirror_slips,
                                             try_accounts, solve_dials};
    const operation *op = hunt->facts->op;
    bool decodes = op->kind != KIND_RECOVERY && can_ask(hunt->whole, op);
    if (!op->sender || (!decodes && op->kind != KIND_RECOVERY)) {
        return;
    }
    mirror self = {{decodes ? decoder_takes_target : recovers_target,
                    decodes ? decoder_takes_all : recovers_all, decodes},
                   hunt,
                   .law = law,
                   .maker = word_maker_for(op)};
    sender_case shown;
    search inner;
    if (open_inner(&self, &shown, &inner)) {
        bool was_cut_short = false;
        for (size_t i = 0; i < COUNT_OF(WAYS) && !inner.found.count; i++) {
            double end = budget_narrow(&hunt->whole->time, WAYS[i] == try_accounts ? 0.5 : 1);
            WAYS[i](&inner);
            was_cut_short = WAYS[i] == try_accounts && !search_goes_on(hunt);
            hunt->whole->time.ends_at = end;
        }
        suspicions_sort(&inner.found, explained);
        if (decodes && inner.found.count > !was_cut_short) {
            weigh_reserves(hunt, &inner, was_cut_short);
        }
        for (size_t i = 0; i < inner.found.count &&
                           explained(inner.found.items[i]) >=
                               (decodes ? LIKE_SHARE : 1) * explained(inner.found.items[0]);
             i++) {
            search_accept(hunt, adopted(hunt, &shown.facts, inner.found.items[i]));
        }
        search_close(&inner);
    }
    arena_free(&self.maker.pool);
}

void try_senders(search *hunt) {
    try_senders_by_law(hunt, NULL);
}

/* Of the cheapest wrong answers, how many it gives; 0 if it spoils one that is right. */
static size_t recovers_some(proxy *judged_by, fault_player *sender) {
    mirror *self = (mirror *)judged_by;
    const evidence *facts = self->hunt->facts;
    size_t met[GROUP_COUNT] = {0};
    size_t given = 0;
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if ((one->group != GROUP_WRONG && one->group != GROUP_PASSED) ||
            met[one->group]++ >= CASES_FOR_A_PART) {
            continue;
        }
        const probe_result result = undoes(self, sender, one);
        if (!search_goes_on(self->hunt) || (one->group == GROUP_PASSED && result == REFUTED)) {
            return 0;
        }
        given += one->group == GROUP_WRONG && result == CONFIRMED;
    }
    return given > 1 ? given : 0;
}

/* Aims at the cheapest wrong answer that this sender does not give. */
static bool aim_beyond(mirror *self, const suspicion *part) {
    search *hunt = self->hunt;
    fault_player *sender = fault_player_new(&part->fault);
    hunt->target = NULL;
    for (size_t i = 0; !hunt->target && i < hunt->facts->count && search_goes_on(hunt); i++) {
        const exhibit *one = hunt->facts->by_cost[i];
        if (one->group == GROUP_WRONG && undoes(self, sender, one) == REFUTED) {
            hunt->target = one;
        }
    }
    fault_player_free(sender);
    return hunt->target;
}

/* The part alone if it gives all the answers, or else with a second fault that gives the rest. */
static void complete_part(mirror *self, const evidence *part_facts, const suspicion *part) {
    static void (*const WAYS[])(search *) = {try_catalogue, solve_likely_formulas, try_accounts};
    search *hunt = self->hunt;
    sender_case shown;
    search inner;
    self->judge.explains = recovers_all;
    if (!aim_beyond(self, part)) {
        fault_player *sender = fault_player_new(&part->fault);
        if (recovers_all(&self->judge, sender)) {
            search_accept(hunt, adopted(hunt, part_facts, part));
        }
        fault_player_free(sender);
    } else if (open_inner(self, &shown, &inner)) {
        search_set_base(&inner, part);
        for (size_t i = 0; i < COUNT_OF(WAYS) && !inner.found.count; i++) {
            WAYS[i](&inner);
        }
        if (inner.found.count) {
            hunt->base = search_keep(hunt, adopted(hunt, part_facts, part));
        }
        for (size_t i = 0; i < inner.found.count; i++) {
            search_accept(hunt, adopted(hunt, &shown.facts, inner.found.items[i]));
        }
        hunt->base = NULL;
        search_close(&inner);
    }
}

/* Formulas come first: they pair with each other, where two listed faults of one step may not. */
void try_sender_pairs(search *hunt) {
    static void (*const WAYS[])(search *) = {solve_likely_formulas, try_catalogue};
    static const double AIMS[] = {0, 0.1, 0.3};
    const operation *op = hunt->facts->op;
    mirror self = {{recovers_target, recovers_some, false}, hunt, .maker = word_maker_for(op)};
    for (size_t i = 0; op->sender && i < COUNT_OF(AIMS) * COUNT_OF(WAYS) && !hunt->found.count;
         i++) {
        sender_case shown;
        search parts;
        self.judge.explains = recovers_some;
        if (!search_aim(hunt, AIMS[i / COUNT_OF(WAYS)]) || !open_inner(&self, &shown, &parts)) {
            continue;
        }
        const double end = budget_narrow(&hunt->whole->time, 0.5);
        WAYS[i % COUNT_OF(WAYS)](&parts);
        suspicions_sort(&parts.found, explained);
        if (parts.found.count) {
            complete_part(&self, &shown.facts, parts.found.items[0]);
        }
        hunt->whole->time.ends_at = end;
        search_close(&parts);
    }
    search_aim(hunt, 0);
    arena_free(&self.maker.pool);
}
