/* A decoder corrects small differences, and its refusals all look alike. So a fault that is not
 * listed may pass for a listed one, until the words have other settings, or little to spare. */
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/neighbours.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/words.h"

enum {
    SETTINGS_WANTED = 48,
    MOST_DRAWS = 400,
    MOST_VALUES = 1500000,
    MOST_ASTRAY = 1,
    REPEATS = 4,
    LARGEST_STEP = 48,
    WORDS_ERASED = 8,
    LEVELS = 32,
};

typedef struct {
    search *hunt;
    const suspicion *suspect;
    word_maker maker;
    neighbourhood around;
    size_t values; /* in all words so far */
    arena pool;
} tester;

/* A failing case's, with a slightly longer word and maybe another choice. */
static bool draw_settings(tester *self, record *settings) {
    const operation *op = self->maker.receiver;
    const int coded = field_with_role(op->inputs, ROLE_CODED);
    const exhibit *parent = draw_exhibit(&self->around, GROUP_WRONG);
    *settings = parent->item.in;
    arena_reset(&self->pool);
    if (coded < 0 || case_is_refusal(&parent->item)) {
        return false;
    }
    const size_t other = draw_field(&self->around);
    const field *described = &op->inputs.items[other];
    if (described->choice_count && described->role != ROLE_REDUNDANCY) {
        resize_input(&self->around, settings, other, draw_size(&self->around, settings, other),
                     &self->pool);
    }
    int64_t size = input_size(op, settings, (size_t)coded);
    size += random_between(&self->around.stream, 1, LARGEST_STEP);
    return resize_input(&self->around, settings, (size_t)coded, size, &self->pool);
}

static bool make_word(tester *self, fault_player *sender, const record *settings, record *in) {
    arena_reset(&self->maker.pool);
    self->maker.sender = sender;
    bool made = make_clean_word(&self->maker, settings, CLEAN_MAGNITUDE, in);
    self->values += made ? values_of_word(&self->maker, in).count : 0;
    return made;
}

static probe_result expect(tester *self, const record *in, bool taken) {
    word_fate fate = send_to(self->hunt->whole, &self->maker, in);
    return fate == WORD_UNTELLING ? UNTOLD : (fate == WORD_TAKEN) == taken ? CONFIRMED : REFUTED;
}

/* It must take the clean word of the suspect's own sender, and the right one just if the suspect
 * does. */
static probe_result probe_settings(tester *self, const record *settings) {
    fault_player *player = self->hunt->tester.player;
    record in;
    if (!make_word(self, NULL, settings, &in) || !model_takes_word(&self->maker, &in)) {
        return UNTOLD;
    }
    if (self->suspect->in_sender) {
        probe_result result =
            make_word(self, player, settings, &in) ? expect(self, &in, true) : UNTOLD;
        return result == REFUTED && takes_longer_word(self->hunt->whole, &self->maker, settings)
                   ? UNTOLD
                   : result;
    }
    const bool takes = fault_takes_word(&self->maker, player, &in);
    const probe_result by_right_word = expect(self, &in, takes);
    if (takes || by_right_word != CONFIRMED || !make_word(self, player, settings, &in) ||
        !fault_takes_word(&self->maker, player, &in)) {
        return by_right_word;
    }
    return expect(self, &in, true);
}

static bool is_refuted(search *hunt, const suspicion *one) {
    tester self = {hunt, one, word_maker_for(hunt->facts->op), neighbourhood_of(hunt->facts, 0),
                   .values = 0};
    int results[REFUTED + 1] = {0};
    bool is_sure = false;
    search_set_base(hunt, NULL);
    examiner_take(&hunt->tester, &one->fault, false);
    for (int i = 0;
         i < MOST_DRAWS && !is_sure && results[CONFIRMED] + results[REFUTED] < SETTINGS_WANTED &&
         self.values < MOST_VALUES && search_goes_on(hunt);
         i++) {
        record settings;
        probe_result result =
            draw_settings(&self, &settings) ? probe_settings(&self, &settings) : UNTOLD;
        results[result]++;
        /* A wrong sender's word may be one that no receiver can decode. */
        is_sure = result == REFUTED && !one->in_sender;
        for (int k = 0; is_sure && k < REPEATS; k++) {
            is_sure = probe_settings(&self, &settings) == REFUTED;
        }
    }
    arena_free(&self.pool);
    arena_free(&self.maker.pool);
    return is_sure || (results[REFUTED] > MOST_ASTRAY && 4 * results[REFUTED] > results[CONFIRMED]);
}

void challenge_decoder(search *hunt) {
    suspicion_list *found = &hunt->found;
    if (hunt->group != GROUP_WRONG || !can_ask(hunt->whole, hunt->facts->op)) {
        return;
    }
    for (size_t i = 0; i < found->count; i++) {
        suspicion *one = found->items[i];
        one->refuted |= !one->mentions && !one->only_cases && !one->fault.steps.remembers &&
                        is_refuted(hunt, one);
    }
    suspicions_prefer(found, is_unrefuted, NULL);
}

/* The highest level of erasures at which the word is still taken. */
static int erasures_borne(search *hunt, word_maker *maker, const record *in, bool by_model) {
    const word_values word = values_of_word(maker, in);
    const int8_t *clean = arena_copy(&maker->pool, word.at, word.count);
    int won = 0;
    for (int lost = LEVELS; lost - won > 1;) {
        const int level = (won + lost) / 2;
        for (size_t i = 0; i < word.count; i++) {
            bool is_erased = clean[i] != SOFT_SURE && (int)(hash_mix(i + 1) % LEVELS) < level;
            word.at[i] = (int8_t)(is_erased ? 0 : clean[i]);
        }
        bool taken =
            by_model ? model_takes_word(maker, in) : send_to(hunt->whole, maker, in) == WORD_TAKEN;
        *(taken ? &won : &lost) = level;
    }
    return won;
}

int reserve_with(search *hunt, fault_player *sender) {
    const evidence *facts = hunt->facts;
    word_maker maker = word_maker_for(facts->op);
    spread sample = {facts, WORDS_ERASED, {0}};
    int reserve = 0;
    maker.sender = sender;
    for (size_t i = 0; i < facts->count && search_goes_on(hunt); i++, arena_reset(&maker.pool)) {
        const exhibit *one = facts->by_cost[i];
        record in;
        if (one->group == GROUP_WRONG && spread_pick(&sample, one) &&
            make_clean_word(&maker, &one->item.in, CLEAN_MAGNITUDE, &in)) {
            reserve += erasures_borne(hunt, &maker, &in, !sender);
        }
    }
    arena_free(&maker.pool);
    return reserve;
}
