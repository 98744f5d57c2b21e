/* Many faults make a receiver refuse the same words, but few make it take the same wrong word. So
 * each suspect gets a word that only a receiver with its fault would take, made by its mirror
 * image: a sender with the same fault, or the right sender with the input bent in the same way. */
#include "operations/sending.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/words.h"
#include "verifier/diagnosis/stages.h"

#include <stdlib.h>

enum {
    FAINT_MAGNITUDE = 8,
    WORDS_TRIED = 3,
    ROUGH_CASES = 16,
    MOST_MEASURED = 4,
    MOST_SPOILT = 16
};

/* A decoder with a suspect's fault fails at least this share of the cases that the suspect does. */
#define LEAST_AGREEMENT 0.7
#define AGREEMENT_MARGIN 0.03

typedef enum { BY_SENDER, BY_SETTINGS, BY_WORD, MIRROR_COUNT } mirror_way;

typedef struct {
    search *hunt;
    mirror_way way;
    word_maker maker;
} prober;

static void bend(prober *self, record *in) {
    fault_player *player = self->hunt->tester.player;
    record given = *in;
    record out;
    error_info unused;
    model_call call =
        model_call_for(self->hunt->facts->op, &given, &out, &self->maker.pool, &unused);
    call.work.context = player;
    player->fault->steps.alter_inputs(&call, in);
}

static bool make_word(prober *self, const exhibit *model, record *in) {
    const operation *op = model->item.op;
    const fault *suspected = self->hunt->tester.player->fault;
    if (self->way != BY_SENDER &&
        !(suspected->steps.alter_inputs && set_has(&suspected->scope, op))) {
        return false;
    }
    record settings = model->item.in;
    if (self->way == BY_SETTINGS) {
        bend(self, &settings);
    }
    self->maker.sender = self->way == BY_SENDER ? self->hunt->tester.player : NULL;
    if (!make_clean_word(&self->maker, &settings, CLEAN_MAGNITUDE, in)) {
        return false;
    }
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (op->inputs.items[i].role != ROLE_CODED) {
            in->values[i] = model->item.in.values[i];
        }
    }
    if (self->way == BY_WORD) {
        bend(self, in);
    }
    return true;
}

/* Whether the suspect would take the word, and a right receiver would not. */
static bool is_telling(prober *self, const record *in) {
    return !model_takes_word(&self->maker, in) &&
           fault_takes_word(&self->maker, self->hunt->tester.player, in);
}

typedef enum { WORD_WHOLE, WORD_FAINT, WORD_END_ALONE, WORD_START_ALONE, SHAPE_COUNT } word_shape;

static bool make_shaped_word(prober *self, const exhibit *model, word_shape shape, record *in) {
    int magnitude = shape == WORD_FAINT ? FAINT_MAGNITUDE : CLEAN_MAGNITUDE;
    if (!make_clean_word(&self->maker, &model->item.in, magnitude, in)) {
        return false;
    }
    soft_string strings[MAX_SENT_STRINGS];
    size_t count = shape < WORD_END_ALONE ? 0 : received_strings(model->item.op, in, strings);
    for (size_t i = 0; i < count; i++) {
        size_t half = strings[i].count / 2;
        /* The maker's own memory. */
        memset((int8_t *)strings[i].values + (shape == WORD_START_ALONE ? half : 0), 0, half);
    }
    return true;
}

/* Faults that lose some of the signal refuse much the same noisy words. A word without noise that
 * the suspect would lose, and that the decoder takes, clears that suspect. */
static bool takes_what_suspect_loses(prober *self, const exhibit *model) {
    const operation *op = model->item.op;
    self->maker.sender = NULL;
    for (word_shape shape = 0; op->kind == KIND_DECODER && shape < SHAPE_COUNT; shape++) {
        record in;
        arena_reset(&self->maker.pool);
        if (make_shaped_word(self, model, shape, &in) && model_takes_word(&self->maker, &in) &&
            !fault_takes_word(&self->maker, self->hunt->tester.player, &in) &&
            send_to(self->hunt->whole, &self->maker, &in) == WORD_TAKEN) {
            return true;
        }
    }
    return false;
}

static probe_result probe_with(prober *self, const exhibit *model) {
    for (self->way = 0; self->way < MIRROR_COUNT; self->way++) {
        record in;
        arena_reset(&self->maker.pool);
        word_fate fate = make_word(self, model, &in) && is_telling(self, &in)
                             ? send_to(self->hunt->whole, &self->maker, &in)
                             : WORD_UNTELLING;
        if (fate != WORD_UNTELLING) {
            return fate == WORD_TAKEN ? CONFIRMED : REFUTED;
        }
    }
    return takes_what_suspect_loses(self, model) ? REFUTED : UNTOLD;
}

/* A short CRC or a short word may be taken by chance, so it takes several. */
static probe_result probe_suspect(prober *self, const suspicion *one) {
    const evidence *facts = self->hunt->facts;
    size_t stride = (facts->in_group[GROUP_WRONG] + 2 * WORDS_TRIED - 1) / (2 * WORDS_TRIED);
    size_t met = 0;
    int confirmations = 0;
    examiner_take(&self->hunt->tester, &one->fault, false);
    for (size_t i = 0; i < facts->count && met <= stride * WORDS_TRIED; i++) {
        const exhibit *model = facts->by_cost[i];
        if (model->group != GROUP_WRONG || met++ % stride || !search_goes_on(self->hunt)) {
            continue;
        }
        probe_result result = probe_with(self, model);
        if (result == REFUTED) {
            return REFUTED;
        }
        confirmations += result == CONFIRMED;
    }
    return confirmations > 1 || (confirmations && met == 1) ? CONFIRMED : UNTOLD;
}

static double agreement(const suspicion *one) {
    return fit_agreement(&one->measured);
}

static void confirm_others(prober *self, const suspicion_list *others) {
    search *hunt = self->hunt;
    for (size_t i = 0; i < others->count && search_goes_on(hunt); i++) {
        suspicion *one = others->items[i];
        if (!one->fault.steps.remembers && !suspicions_have(&hunt->found, one) &&
            probe_suspect(self, one) == CONFIRMED) {
            one->measured = search_measure(hunt, one, FIT_ANY);
            one->confirmed = true;
            one->scope = PROBED_SCOPE;
            if (agreement(one) >= LEAST_AGREEMENT) {
                suspicions_add(&hunt->found, one);
            }
        }
    }
}

static bool suspect_takes(prober *self, const suspicion *one, const record *in) {
    examiner_take(&self->hunt->tester, &one->fault, false);
    return fault_takes_word(&self->maker, self->hunt->tester.player, in);
}

/* A word by the mirror image of a suspect. */
static bool make_word_of(prober *self, const suspicion *one, const exhibit *model, record *in) {
    examiner_take(&self->hunt->tester, &one->fault, false);
    for (self->way = 0; self->way < MIRROR_COUNT; self->way++) {
        arena_reset(&self->maker.pool);
        if (make_word(self, model, in) && is_telling(self, in)) {
            return true;
        }
    }
    return false;
}

/* Makes the word faint, but for some values that are sure and wrong: too much for any decoder that
 * hears them. */
static void spoil(word_values word, const int8_t *clean, size_t first, size_t count) {
    for (size_t i = 0; i < word.count; i++) {
        int size = i >= first && i - first < count ? -SOFT_SURE : 1;
        word.at[i] = (int8_t)(clean[i] < 0 ? -size : size);
    }
}

/* Which of two suspects that take the same clean word the decoder sides with, if they differ in
 * hearing its last values. NULL if that does not show. */
static const suspicion *part_by_end(prober *self, const suspicion *pair[2], const record *in) {
    const word_values word = values_of_word(&self->maker, in);
    const int8_t *clean = arena_copy(&self->maker.pool, word.at, word.count);
    for (size_t count = 1; count <= MOST_SPOILT && 4 * count < word.count; count++) {
        spoil(word, clean, word.count - count, count);
        bool first_takes = suspect_takes(self, pair[0], in);
        if (first_takes == suspect_takes(self, pair[1], in)) {
            continue;
        }
        word_fate at_end = send_to(self->hunt->whole, &self->maker, in);
        /* Its answer counts only if it can take faint words, and is misled by so few values. */
        spoil(word, clean, word.count - 2 * count, at_end == WORD_TAKEN ? count : 0);
        word_fate control = send_to(self->hunt->whole, &self->maker, in);
        if (at_end != WORD_UNTELLING && control != WORD_UNTELLING && control != at_end) {
            return pair[first_takes != (at_end == WORD_TAKEN)];
        }
    }
    return NULL;
}

/* A decoder corrects small differences, so a rival may take a confirmed suspect's words too. Then
 * the two are as sure as each other, unless a probe parts them. */
static void weigh_rival(prober *self, suspicion *sure, suspicion *rival) {
    const evidence *facts = self->hunt->facts;
    const suspicion *pair[2] = {sure, rival};
    int votes = 0;
    int words = 0;
    for (size_t i = 0; i < facts->count && words < 2 * WORDS_TRIED; i++) {
        record in;
        if (facts->by_cost[i]->group != GROUP_WRONG || !search_goes_on(self->hunt) ||
            !make_word_of(self, sure, facts->by_cost[i], &in)) {
            continue;
        }
        if (!suspect_takes(self, rival, &in)) {
            return;
        }
        const suspicion *winner = part_by_end(self, pair, &in);
        votes += (winner == rival) - (winner == sure);
        words++;
    }
    if (words) {
        rival->confirmed = votes >= 0;
        sure->confirmed = votes <= 0;
    }
}

static void weigh_rivals(prober *self) {
    const suspicion_list *found = &self->hunt->found;
    for (size_t i = 0; i < found->count; i++) {
        for (size_t k = 0; found->items[i]->confirmed && k < found->count; k++) {
            if ((k > i || !found->items[k]->confirmed) && !found->items[k]->fault.steps.remembers &&
                !found->items[i]->in_sender) {
                weigh_rival(self, found->items[i], found->items[k]);
            }
        }
    }
}

void probe_receiver(search *hunt) {
    const operation *op = hunt->facts->op;
    if (!op->sender || !tells_little(hunt) || hunt->base || hunt->group != GROUP_WRONG ||
        !can_ask(hunt->whole, op)) {
        return;
    }
    prober self = {hunt, .maker = word_maker_for(op)};
    size_t kept = 0;
    for (size_t i = 0; i < hunt->found.count; i++) {
        suspicion *one = hunt->found.items[i];
        probe_result result =
            one->fault.steps.remembers || one->confirmed ? UNTOLD : probe_suspect(&self, one);
        one->confirmed |= result == CONFIRMED;
        if (result != REFUTED) {
            hunt->found.items[kept++] = one;
        }
    }
    hunt->found.count = kept;
    if (op->kind == KIND_DECODER) {
        weigh_rivals(&self);
    }
    if (!kept && op->kind == KIND_DECODER) {
        confirm_others(&self, &hunt->noted);
        confirm_others(&self, &hunt->showing);
        suspicions_sort(&hunt->found, agreement);
        while (hunt->found.count && agreement(hunt->found.items[hunt->found.count - 1]) <
                                        agreement(hunt->found.items[0])) {
            hunt->found.count--;
        }
    }
    arena_free(&self.maker.pool);
}

/* On a spread of the cheaper half of the cases. */
static void measure_roughly(search *hunt, suspicion *one) {
    const evidence *facts = hunt->facts;
    spread sample = {facts, ROUGH_CASES, {0}};
    one->measured = (fit){.checked = 0};
    examiner_take(&hunt->tester, &one->fault, false);
    for (size_t i = 0; i < facts->count && search_goes_on(hunt); i++) {
        const exhibit *next = facts->by_cost[i];
        size_t stride = spread_pick(&sample, next);
        if (stride) {
            one->measured.of[next->group][predict(&hunt->tester, next)] += stride;
        }
    }
}

static void add_measured(search *hunt, const suspicion_list *list, suspicion_list *ranked) {
    for (size_t i = 0; i < list->count && search_goes_on(hunt); i++) {
        suspicion *one = list->items[i];
        if (one->source == SOURCE_CATALOGUE && !one->fault.steps.remembers &&
            !suspicions_have(ranked, one)) {
            measure_roughly(hunt, one);
            suspicions_add(ranked, one);
        }
    }
}

void guess_decoder_fault(search *hunt) {
    suspicion_list ranked = {0};
    prober self = {hunt, .maker = word_maker_for(hunt->facts->op)};
    double end = budget_narrow(&hunt->whole->time, 0.6);
    add_measured(hunt, &hunt->noted, &ranked);
    add_measured(hunt, &hunt->showing, &ranked);
    hunt->whole->time.ends_at = end;
    suspicions_sort(&ranked, agreement);
    ranked.count = ranked.count < MOST_MEASURED ? ranked.count : MOST_MEASURED;
    for (size_t i = 0; i < ranked.count; i++) {
        suspicion *one = ranked.items[i];
        bool stands = agreement(one) >= LEAST_AGREEMENT && probe_suspect(&self, one) != REFUTED;
        one->measured = stands ? search_measure(hunt, one, FIT_ANY) : (fit){.checked = 0};
    }
    suspicions_sort(&ranked, agreement);
    for (size_t i = 0; i < ranked.count; i++) {
        suspicion *one = ranked.items[i];
        if (agreement(one) >= LEAST_AGREEMENT && one->measured.checked >= ROUGH_CASES &&
            agreement(one) >= agreement(ranked.items[0]) - AGREEMENT_MARGIN) {
            one->confirmed = edges_agree(hunt, one);
            one->only_cases = !one->confirmed;
            one->scope = one->confirmed ? PROBED_SCOPE : NULL;
            suspicions_add(&hunt->found, one);
        }
    }
    free((void *)ranked.items);
    arena_free(&self.maker.pool);
}
