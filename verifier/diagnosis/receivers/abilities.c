/* Words that only some part of a decoder can win or lose. Each finding rests on two kinds: words
 * that it loses, and words so like them that it could not take them with another fault. */
#include "faults/solvable/receiver_slips.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/transpose.h"
#include "verifier/diagnosis/receivers/words.h"

enum {
    WORDS_WANTED = 12,
    LEAST_WORDS = 8,
    MOST_DRAWS = 80,
    MOST_ASTRAY = 1,
    RANKS = 1024, /* a share of the values is so many of these */
    FAINT = 2,
    LOW = 8,
    HIGH = 64,
};

typedef struct {
    search *hunt;
    word_maker maker;
    const exhibit **settings; /* of the failures, the cheapest first */
    size_t setting_count;
    int weight;  /* of the part at hand, where the rest has LOW */
    size_t part; /* that is being tried */

    /* Of the word at hand. */
    record in;
    word_values values;
    const int8_t *clean;
    uint32_t *places; /* of each value in the code, from 1 on; NULL if there are several blocks */
    code_part parts[MOST_PARTS];
    size_t part_count;
    uint64_t salt;
} workbench;

static void find_places(workbench *self) {
    arena *pool = &self->maker.pool;
    const operation *op = self->maker.receiver;
    site_list sites = sites_of(&(test_case){op, .in = self->in}, pool);
    place_map map = {NULL, self->values.count, self->values.count};
    const record *in = &self->in;
    for (size_t i = 0; i < sites.count && !map.of; i++) {
        const traced_step *site = sites.items[i];
        const test_case step = {site->op, .in = site->in, .out = site->out};
        soft_string taken = site->op->kind == KIND_RECOVERY ? soft_with_role(&step, ROLE_CODED)
                                                            : soft_view(NULL, 0);
        if (taken.count == map.count && sender_places(&step, NULL, pool, &map)) {
            op = site->op;
            in = &site->in;
        }
    }
    self->part_count = code_parts(op, in, map.places, pool, self->parts);
    self->places = map.of;
    if (!map.of && self->part_count) {
        self->places = arena_alloc(pool, map.count * sizeof *self->places);
        for (size_t i = 0; i < map.count; i++) {
            self->places[i] = (uint32_t)i + 1;
        }
    }
}

static bool draw_word(workbench *self, const exhibit *model) {
    arena_reset(&self->maker.pool);
    if (!make_clean_word(&self->maker, &model->item.in, CLEAN_MAGNITUDE, &self->in)) {
        return false;
    }
    self->values = values_of_word(&self->maker, &self->in);
    self->clean = arena_copy(&self->maker.pool, self->values.at, self->values.count);
    self->salt = random_next(&self->maker.stream);
    find_places(self);
    return true;
}

/* A negative size gives the wrong sign. Known zeros stay as they are. */
static void set_value(workbench *self, size_t i, int size) {
    if (self->clean[i] != SOFT_SURE) {
        self->values.at[i] = (int8_t)(self->clean[i] < 0 ? -size : size);
    }
}

/* All copies of a coded bit have one rank. */
static int rank_of(const workbench *self, size_t i) {
    return (int)(hash_mix(self->salt + (self->places ? self->places[i] : i)) % RANKS);
}

static void set_share(workbench *self, int share, int size, int others) {
    for (size_t i = 0; i < self->values.count; i++) {
        set_value(self, i, rank_of(self, i) < share ? size : others);
    }
}

/* False where the word has none of that part. */
static bool set_part(workbench *self, int size) {
    bool any = false;
    for (size_t i = 0; self->part < self->part_count && i < self->values.count; i++) {
        if (part_has(&self->parts[self->part], self->places[i] - 1)) {
            set_value(self, i, size);
            any = true;
        }
    }
    return any;
}

static bool model_takes(workbench *self) {
    return model_takes_word(&self->maker, &self->in);
}

static int any_share(workbench *self, int most) {
    return (int)random_between(&self->maker.stream, 1, most);
}

/* Each shape leaves its word at hand, and is false if that would tell nothing. */
typedef bool (*word_shape)(workbench *self);

static bool needs_magnitudes(workbench *self) {
    int share = any_share(self, RANKS / 2);
    set_share(self, share * 2 / 3, -CLEAN_MAGNITUDE, CLEAN_MAGNITUDE);
    bool signs_suffice = model_takes(self);
    set_share(self, share, -1, CLEAN_MAGNITUDE);
    return !signs_suffice && model_takes(self);
}

static bool misleads_by_magnitudes(workbench *self) {
    int share = any_share(self, RANKS / 32);
    set_share(self, 2 * share, -CLEAN_MAGNITUDE, CLEAN_MAGNITUDE);
    bool signs_suffice = model_takes(self);
    set_share(self, share, -HIGH, FAINT);
    return signs_suffice && !model_takes(self);
}

static bool can_do_without_part(workbench *self) {
    set_share(self, 0, 0, LOW);
    return set_part(self, 0) && model_takes(self);
}

static bool misleads_by_part(workbench *self) {
    return can_do_without_part(self) && set_part(self, -HIGH) && !model_takes(self);
}

static bool needs_part(workbench *self) {
    int share = any_share(self, RANKS * 3 / 4);
    set_share(self, share * 7 / 8, 0, CLEAN_MAGNITUDE);
    if (!set_part(self, 0) || model_takes(self)) {
        return false;
    }
    set_share(self, share, 0, CLEAN_MAGNITUDE);
    return set_part(self, CLEAN_MAGNITUDE) && model_takes(self);
}

static bool leans_on_part(workbench *self) {
    return can_do_without_part(self) && set_part(self, self->weight) && model_takes(self);
}

static bool leans_on_the_rest(workbench *self) {
    bool tells = can_do_without_part(self);
    set_share(self, 0, 0, HIGH);
    return tells && set_part(self, 0) && model_takes(self);
}

/* The largest share of erasures that so many iterations overcome. On erasures, all decoders of a
 * kind do alike in an iteration. */
static int share_within(workbench *self, int64_t iterations) {
    const fault limited = limited_iterations(iterations);
    int won = -1;
    examiner_take(&self->hunt->tester, &limited, false);
    for (int lost = RANKS; lost - won > 1;) {
        int share = (won + lost) / 2;
        set_share(self, share, 0, CLEAN_MAGNITUDE);
        *(fault_takes_word(&self->maker, self->hunt->tester.player, &self->in) ? &won : &lost) =
            share;
    }
    search_set_base(self->hunt, NULL);
    return won;
}

static bool needs_two_iterations(workbench *self) {
    int one = share_within(self, 1);
    int two = share_within(self, 2);
    set_share(self, (one + 3 * two) / 4, 0, CLEAN_MAGNITUDE);
    return one >= 0 && two - one >= RANKS / 25 && model_takes(self);
}

static bool needs_all_of_one_iteration(workbench *self) {
    int one = share_within(self, 1);
    set_share(self, one * 9 / 10, 0, CLEAN_MAGNITUDE);
    return one >= RANKS / 10 && model_takes(self);
}

static const exhibit *setting_for(const workbench *self, size_t draw) {
    return self->settings[draw % self->setting_count];
}

/* Whether words of that shape, with the failures' settings, meet that fate, but for so many. */
static bool words_are_but(workbench *self, word_shape shape, word_fate fate, int most_astray) {
    int alike = 0;
    int astray = 0;
    for (size_t i = 0; i < MOST_DRAWS && alike < WORDS_WANTED && astray <= most_astray &&
                       search_goes_on(self->hunt);
         i++) {
        if (draw_word(self, setting_for(self, i)) && shape(self)) {
            word_fate met = send_to(self->hunt->whole, &self->maker, &self->in);
            alike += met == fate;
            astray += met != fate && met != WORD_UNTELLING;
        }
    }
    return alike >= LEAST_WORDS && astray <= most_astray;
}

static bool words_are(workbench *self, word_shape shape, word_fate fate) {
    return words_are_but(self, shape, fate, MOST_ASTRAY);
}

static json_t *find_signs_only(workbench *self) {
    if (!words_are(self, misleads_by_magnitudes, WORD_TAKEN) ||
        !words_are(self, needs_magnitudes, WORD_REFUSED)) {
        return NULL;
    }
    return probed_finding(
        "signs-only",
        json_string("It reads only the signs of the soft values: a few strong wrong values do it "
                    "no harm, and many faint wrong ones defeat it."),
        "Give the decoder the magnitudes too.");
}

static json_t *find_unheard_part(workbench *self, const code_part *part) {
    if (!words_are(self, misleads_by_part, WORD_TAKEN) ||
        !words_are(self, needs_part, WORD_REFUSED)) {
        return NULL;
    }
    return probed_finding("part-unheard",
                          json_printf("It makes no use of %s: it loses words that need them, and "
                                      "decodes words in which they are all wrong%s%s.",
                                      part->name, part->extent ? " " : "",
                                      part->extent ? part->extent : ""),
                          "Let every received value reach the decoder.");
}

/* No sound decoder loses a word whose signs are all right, so half of them are enough. */
static json_t *find_harmful_part(workbench *self, const code_part *part) {
    if (part->extent || !words_are_but(self, leans_on_part, WORD_REFUSED, WORDS_WANTED) ||
        !words_are(self, can_do_without_part, WORD_TAKEN) ||
        !words_are(self, leans_on_the_rest, WORD_TAKEN)) {
        return NULL;
    }
    return probed_finding("part-misused",
                          json_printf("It misplaces %s, or misuses them or what it works out from "
                                      "them: it decodes words that lack "
                                      "them, and loses words in which they are right.",
                                      part->name),
                          "Follow those values from rate recovery to each place that reads them.");
}

static json_t *find_wrong_part(workbench *self) {
    code_part parts[MOST_PARTS];
    size_t count = draw_word(self, self->settings[0]) ? self->part_count : 0;
    json_t *finding = NULL;
    for (size_t i = 0; i < count; i++) {
        parts[i] = self->parts[i];
        parts[i].extent =
            parts[i].extent ? arena_printf(&self->hunt->pool, "%s", parts[i].extent) : NULL;
    }
    for (self->part = 0; !finding && self->part < count; self->part++) {
        finding = find_unheard_part(self, &parts[self->part]);
    }
    for (self->weight = HIGH; self->weight >= LOW; self->weight /= HIGH / LOW) {
        for (self->part = 0; !finding && self->part < count; self->part++) {
            finding = find_harmful_part(self, &parts[self->part]);
        }
    }
    return finding;
}

static json_t *find_idle_iterations(workbench *self) {
    const fault limited = limited_iterations(1);
    if (!fault_reaches(&limited, self->maker.receiver) ||
        !words_are(self, needs_two_iterations, WORD_REFUSED) ||
        !words_are(self, needs_all_of_one_iteration, WORD_TAKEN)) {
        return NULL;
    }
    return probed_finding(
        "one-iteration",
        json_string("It gains nothing from iterating: it decodes the words that take one "
                    "iteration, and loses those that take two. It stops after the first, or what "
                    "that passes on to the next is lost or misplaced."),
        "Iterate until the CRC holds, and see that each extrinsic value goes back to its own bit.");
}

/* Each does more harm to a word as its level rises to RANKS. */
typedef enum { ERASED_ANYWHERE, ERASED_AT_START, ERASED_AT_END, LOUDER, HARM_COUNT } harm;

static void do_harm(workbench *self, harm kind, int level) {
    const size_t count = self->values.count;
    for (size_t i = 0; i < count; i++) {
        size_t rank = kind == ERASED_ANYWHERE   ? hash_mix(self->salt + i) % RANKS
                      : kind == ERASED_AT_START ? i * RANKS / count
                                                : (count - 1 - i) * RANKS / count;
        set_value(self, i,
                  kind == LOUDER ? 1 + (int)min_of(level, RANKS) * (SOFT_SURE - 1) / RANKS
                                 : ((int)rank >= level) * CLEAN_MAGNITUDE);
    }
}

static bool suspect_takes(workbench *self, harm kind, int level) {
    do_harm(self, kind, level);
    return fault_takes_word(&self->maker, self->hunt->tester.player, &self->in);
}

/* Tries the implementation on both sides of the level at which the suspect begins to lose the word,
 * if the reference is far from that. */
static probe_result probe_edge(workbench *self, harm kind) {
    int won = kind == LOUDER ? RANKS / 16 : 0;
    int lost = RANKS;
    if (!suspect_takes(self, kind, won) || suspect_takes(self, kind, lost)) {
        return UNTOLD;
    }
    while (lost - won > 1) {
        int level = (won + lost) / 2;
        *(suspect_takes(self, kind, level) ? &won : &lost) = level;
    }
    const int margin = kind == LOUDER ? RANKS / 64 : RANKS / 25;
    do_harm(self, kind, lost + 2 * margin);
    if (!model_takes(self) || suspect_takes(self, kind, lost + margin)) {
        return UNTOLD;
    }
    word_fate beyond = send_to(self->hunt->whole, &self->maker, &self->in);
    if (!suspect_takes(self, kind, (int)max_of(won - margin, 0))) {
        return UNTOLD;
    }
    word_fate within = send_to(self->hunt->whole, &self->maker, &self->in);
    return beyond == WORD_TAKEN || within == WORD_REFUSED   ? REFUTED
           : beyond == WORD_REFUSED && within == WORD_TAKEN ? CONFIRMED
                                                            : UNTOLD;
}

/* A decoder that has no CRC to stop at runs on, and may lose what it had won. */
static void prefer_settings_with_crc(workbench *self) {
    size_t kept = 0;
    for (size_t i = 0; i < self->setting_count && i < 2 * (size_t)MOST_DRAWS; i++) {
        arena_reset(&self->maker.pool);
        if (make_clean_word(&self->maker, &self->settings[i]->item.in, CLEAN_MAGNITUDE,
                            &self->in) &&
            self->maker.crc_bits) {
            self->settings[kept++] = self->settings[i];
        }
    }
    self->setting_count = kept ? kept : self->setting_count;
}

static workbench open_workbench(search *hunt) {
    const evidence *facts = hunt->facts;
    workbench self = {hunt, word_maker_for(facts->op),
                      (const exhibit **)arena_alloc(&hunt->pool, facts->count * sizeof(void *)),
                      .setting_count = 0};
    for (size_t i = 0; i < facts->count; i++) {
        if (facts->by_cost[i]->group == GROUP_WRONG && !case_is_refusal(&facts->by_cost[i]->item)) {
            self.settings[self.setting_count++] = facts->by_cost[i];
        }
    }
    prefer_settings_with_crc(&self);
    return self;
}

bool edges_agree(search *hunt, const suspicion *one) {
    workbench self = open_workbench(hunt);
    int results[REFUTED + 1] = {0};
    bool can_tell = self.setting_count && !one->fault.steps.remembers &&
                    !limits_iterations(&one->fault) && can_ask(hunt->whole, hunt->facts->op);
    examiner_take(&hunt->tester, &one->fault, false);
    for (size_t i = 0; can_tell && i < MOST_DRAWS && results[CONFIRMED] < 2 * WORDS_WANTED &&
                       results[REFUTED] <= MOST_ASTRAY && search_goes_on(hunt);
         i++) {
        if (draw_word(&self, setting_for(&self, i / HARM_COUNT))) {
            results[probe_edge(&self, i % HARM_COUNT)]++;
        }
    }
    arena_free(&self.maker.pool);
    return results[CONFIRMED] >= WORDS_WANTED && results[REFUTED] <= MOST_ASTRAY;
}

static json_t *seek_inability(search *hunt, bool by_parts) {
    workbench self = open_workbench(hunt);
    json_t *finding = NULL;
    if (self.setting_count) {
        finding = find_signs_only(&self);
        finding = finding || !by_parts ? finding : find_wrong_part(&self);
        finding = finding ? finding : find_idle_iterations(&self);
    }
    arena_free(&self.maker.pool);
    return finding;
}

json_t *find_inability(search *hunt) {
    return seek_inability(hunt, true);
}

json_t *find_general_inability(search *hunt) {
    return seek_inability(hunt, false);
}
