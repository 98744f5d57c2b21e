/* Finds the one wrong formula of a step (faults/solvable/worksheets/worksheet.h).
 *
 * The target is first played to see the figures that each line is worked out from. A rewrite is
 * then played only if it gives values from those that no earlier one gave. */
#include "base/random.h"
#include "faults/solvable/formulas/rewrites.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/nearness.h"

#include <math.h>

enum {
    MOST_SAMPLES = 96,
    OUTCOME_SLOTS = 1 << 13,
    MOST_FITS = 3,
    GUARDS = 3,
    OFTEN = 3000,
    USE_BITS = 3,
    MOST_RIVALS = 16,
    MOST_NOTED_OF_A_LINE = 12,
    TELLING_WEIGHT = 16
};

/* A large budget gives more, so that a slow build finds the same. */
#define SECONDS_FOR_A_RIVAL 0.15
#define MOST_SECONDS_FOR_A_RIVAL 0.6

/* In bits: about how many rewrites of that rank give different answers to one case. */
static const double TRIES_BY_RANK[SLIP_RANK_COUNT] = {7, 7, 10, 16};

/* Evenly spread, and the last. */
typedef struct {
    figures *items;
    size_t count, seen, stride;
} samples;

typedef struct {
    const sheet *own;
    arena *pool;
    samples of[MOST_LINES];
} survey;

typedef struct {
    uint64_t digest;
    bool gives_target;
} known_outcome;

/* What a round does with each rewrite. IN_ONE_USE: code that works a quantity out anew where it
 * needs it may have the slip there alone. */
typedef enum { AS_IT_IS, ON_OCCASIONS, WITH_ANOTHER, IN_ONE_USE } rewrite_use;

typedef struct {
    search *hunt;
    const survey *at;
    size_t line;
    slip_rank rank;
    rewrite_use use;
    const formula *start;          /* the line's own, or the base's wrong one */
    const formula *occasion;       /* may be NULL */
    size_t rewritten;              /* the line, or for IN_ONE_USE one that it uses */
    const exhibit *guards[GUARDS]; /* passes that are far cheaper than the target, or NULL */
    const char *gloss;
    uint64_t right_digest;
    known_outcome *outcomes;
    size_t visits, noted;
    bool line_done;
} solver;

static void take_sample(void *context, size_t line, const figures *now) {
    survey *self = context;
    samples *kept = &self->of[line];
    if (!kept->items) {
        *kept = (samples){arena_alloc(self->pool, (MOST_SAMPLES + 1) * sizeof *now), .stride = 1};
    }
    size_t place = (kept->seen++ + kept->stride - 1) / kept->stride;
    /* By thirds, as every second value would be an even one. */
    if (place == MOST_SAMPLES) {
        for (place = 0; place < MOST_SAMPLES / 3; place++) {
            kept->items[place] = kept->items[3 * place];
        }
        kept->stride *= 3;
    }
    kept->items[place] = *now;
    kept->count = place + 1;
}

/* A table may lie in a copy of its step, which ends with the play. */
static void keep_tables(survey *self) {
    const size_table *copy = NULL;
    for (samples *kept = self->of; kept < self->of + MOST_LINES; kept++) {
        for (size_t i = 0; i < kept->count && kept->items[i].table; i++) {
            copy = copy ? copy : arena_copy(self->pool, kept->items[i].table, sizeof *copy);
            kept->items[i].table = copy;
        }
    }
}

static void survey_sheet(search *hunt, survey *self) {
    const sheet_watcher watcher = {take_sample, self};
    const fault watched = sheet_watched(self->own, &watcher);
    examiner_take(&hunt->tester, &watched, false);
    examiner_play(&hunt->tester, &hunt->target->item);
    keep_tables(self);
    examiner_drop(&hunt->tester);
}

static uint64_t digest_of(const solver *self, const formula *by) {
    const samples *kept = &self->at->of[self->line];
    uint64_t digest = hash_mix((uintptr_t)kept->items);
    for (size_t i = 0; i < kept->count; i++) {
        double worked = line_value(self->at->own, self->line, by, &kept->items[i]) + 0.0;
        uint64_t bits;
        memcpy(&bits, &worked, sizeof bits);
        digest = hash_mix(digest + hash_mix(bits));
    }
    return digest;
}

static uint64_t lines_used(const formula *one) {
    uint64_t used = 0;
    for (size_t i = 0; i < one->count; i++) {
        used |= (uint64_t)(one->terms[i].kind == TERM_QUANTITY) << one->terms[i].quantity;
    }
    return used;
}

static json_t *formula_finding(const solver *self, const formula *wrong) {
    const sheet *own = self->at->own;
    const sheet_line *lines = own->source->lines;
    const sheet_line *line = &lines[self->line];
    arena pool = {0};
    const char *used = formula_text(wrong, own->names, &pool);
    const char *right = formula_text(own->formulas[self->line], own->names, &pool);
    text said = {0};
    text_printf(&said, "In %s, it answers as if %s", own->source->title, line->name);
    if (line->meaning) {
        text_printf(&said, " (%s)", line->meaning);
    }
    text_printf(&said, " were `%s`, not `%s`%s%s.", used, right, self->gloss ? ": " : "",
                self->gloss ? self->gloss : "");
    uint64_t named = lines_used(wrong) | lines_used(own->formulas[self->line]);
    bool any = false;
    for (size_t i = 0; i < own->count; i++) {
        if (named >> i & 1 && lines[i].meaning) {
            text_printf(&said, "%s %s is %s", any ? ";" : " Here", lines[i].name, lines[i].meaning);
            any = true;
        }
    }
    text_add(&said, any ? "." : "");
    json_t *finding = json_pack("{so ss so s{ss ss ss}}", "solved",
                                json_printf("%s/%s", own->source->name, line->name), "text",
                                said.data, "mend", json_printf("Make %s `%s`.", line->name, right),
                                "formula", "of", line->name, "standard", right, "used", used);
    text_free(&said);
    arena_free(&pool);
    return finding;
}

static void choose_guards(solver *self) {
    static const size_t TIMES_CHEAPER[GUARDS] = {100, 16, 3};
    const search *hunt = self->hunt;
    for (size_t i = 0; !hunt->judge && i < hunt->facts->count; i++) {
        const exhibit *one = hunt->facts->by_cost[i];
        size_t k = 0;
        while (k < GUARDS && one->cost * TIMES_CHEAPER[k] > hunt->target->cost) {
            k++;
        }
        if (k < GUARDS && one->group == GROUP_PASSED) {
            self->guards[k] = one;
        }
    }
}

/* A likely slip is played even so, as it may hold under some condition. */
static bool passes_guards(solver *self, const fault *tried) {
    bool passes = true;
    if (self->use != AS_IT_IS || self->rank == SLIP_NARROW || self->rank == SLIP_FAR_FETCHED) {
        examiner_take(&self->hunt->tester, tried, false);
        for (size_t i = 0; passes && i < GUARDS; i++) {
            passes = !self->guards[i] ||
                     predict(&self->hunt->tester, self->guards[i]) != FORESEES_OTHER_ANSWER;
        }
    }
    return passes;
}

static bool gives_target(solver *self, const formula *wrong) {
    const samples *kept = &self->at->of[self->line];
    uint64_t digest = digest_of(self, wrong);
    known_outcome *slot = &self->outcomes[digest % OUTCOME_SLOTS];
    /* A sample may lack the few places at which a bound is off by one. */
    bool digest_tells = kept->stride == 1 || self->rank != SLIP_USUAL ||
                        self->use == WITH_ANOTHER || (self->occasion && kept->seen > OFTEN);
    if (digest_tells && (digest == self->right_digest || digest == slot->digest)) {
        return digest != self->right_digest && slot->gives_target;
    }
    fault tried = sheet_rewritten(self->at->own, wrong, self->line);
    self->visits = 0;
    if (!passes_guards(self, &tried)) {
        return false;
    }
    prediction foreseen = search_screen(self->hunt, &tried, SOURCE_SOLVED);
    double gained = foreseen == FORESEES_OTHER_ANSWER ? bits_gained(self->hunt) : 0;
    if (gained > 0) {
        tried.details = arena_copy(&self->hunt->whole->pool, wrong, sizeof *wrong);
        keep_near(self->hunt,
                  (suspicion){tried, SOURCE_SOLVED, formula_finding(self, wrong),
                              .tries = TRIES_BY_RANK[self->rank]},
                  gained);
    }
    *slot = (known_outcome){digest, foreseen == FORESEES_SAME};
    return slot->gives_target;
}

/* Many rewrites give one small number, so only those that go on to give other answers are kept. */
static bool is_worth_noting(solver *self, const suspicion *one) {
    search *hunt = self->hunt;
    if (hunt->base || self->use == WITH_ANOTHER || self->noted >= MOST_NOTED_OF_A_LINE) {
        return false;
    }
    bool is_worth = hunt->target->weight >= TELLING_WEIGHT;
    if (!is_worth) {
        fit measured = search_measure(hunt, one, FIT_SOUND);
        is_worth = !measured.stopped && measured.bits > hunt->target->weight;
    }
    self->noted += is_worth;
    return is_worth;
}

/* A wrong one soon stops, so the right one may take the time of the later stages. */
static bool fits_all(solver *self, suspicion *one) {
    budget *time = &self->hunt->whole->time;
    double end = time->ends_at;
    time->ends_at = self->hunt->found.count ? end : fmax(end, self->hunt->ends_at);
    one->measured = search_measure(self->hunt, one, FIT_EXACT);
    time->ends_at = end;
    self->visits = 0;
    return !one->measured.stopped && fit_covers(&one->measured, self->hunt->group);
}

/* As on an earlier target. */
static bool was_noted(const search *hunt, const json_t *finding) {
    bool known = false;
    for (size_t i = 0; !known && !hunt->base && i < hunt->noted.count; i++) {
        const json_t *other = json_array_get(hunt->noted.items[i]->findings, 0);
        known = json_equal(json_object_get(other, "formula"), json_object_get(finding, "formula"));
    }
    return known;
}

static void offer(solver *self, const formula *wrong) {
    search *hunt = self->hunt;
    suspicion one = {sheet_rewritten(self->at->own, wrong, self->line), SOURCE_SOLVED,
                     .tries = TRIES_BY_RANK[self->rank] * (self->use == WITH_ANOTHER ? 2 : 1) +
                              (self->use == AS_IT_IS ? 0 : USE_BITS)};
    bool may_be_whole = hunt->judge || fits_all(self, &one);
    if (!may_be_whole && !is_worth_noting(self, &one)) {
        return;
    }
    one.findings = formula_finding(self, wrong);
    if (!may_be_whole && was_noted(hunt, one.findings)) {
        json_decref(one.findings);
        return;
    }
    one.fault.details = arena_copy(&hunt->whole->pool, wrong, sizeof *wrong);
    self->line_done = (hunt->judge ? search_offer : search_offer_measured)(hunt, one);
}

/* Where the answers hardly depend on a quantity, formulas fit that give it quite other values. */
static bool try_rival(void *context, const formula *wrong) {
    solver *self = context;
    search *hunt = self->hunt;
    suspicion *last = hunt->found.items[hunt->found.count - 1];
    const size_t checked = last->measured.checked;
    const uint64_t digest = digest_of(self, wrong);
    size_t count = 1;
    for (; last->rival && digest != digest_of(self, last->fault.details); last = last->rival) {
        count++;
    }
    suspicion rival = {sheet_rewritten(self->at->own, wrong, self->line), SOURCE_SOLVED,
                       .tries = 0};
    if (digest == digest_of(self, last->fault.details) || !gives_target(self, wrong) ||
        !fits_all(self, &rival) || rival.measured.checked < checked) {
        return search_goes_on(hunt);
    }
    rival.findings = formula_finding(self, wrong);
    rival.fault.details = arena_copy(&hunt->pool, wrong, sizeof *wrong);
    last->rival = search_keep(hunt, rival);
    return count < MOST_RIVALS;
}

static void seek_rival(solver *self) {
    budget *time = &self->hunt->whole->time;
    const budget outer = *time;
    const double now = budget_clock(time);
    const double seconds = fmin(MOST_SECONDS_FOR_A_RIVAL, (outer.ends_at - now) / 100);
    time->ends_at = fmin(outer.ends_at, now + fmax(SECONDS_FOR_A_RIVAL, seconds));
    bool goes_on = true;
    const bool is_usual = self->rank == SLIP_USUAL && self->use == AS_IT_IS;
    const slip_rank last = is_usual ? SLIP_PLAUSIBLE : SLIP_FAR_FETCHED;
    for (slip_rank rank = self->rank; goes_on && rank <= last; rank++) {
        goes_on = visit_rewrites(self->start, self->line, rank, try_rival, self);
    }
    time->ends_at = outer.ends_at;
    time->ran_out = outer.ran_out;
}

static bool try_rewrite(void *context, const formula *wrong) {
    enum { VISITS_BETWEEN_CLOCKS = 64 };
    solver *self = context;
    formula limited;
    if (self->occasion || self->use == IN_ONE_USE) {
        if (self->occasion ? !formula_on_occasion(self->occasion, wrong, self->start, &limited)
                           : !formula_with_part(self->start, self->rewritten, wrong, &limited)) {
            return true;
        }
        wrong = &limited;
    }
    if (gives_target(self, wrong)) {
        offer(self, wrong);
    }
    return !self->line_done &&
           (self->visits++ % VISITS_BETWEEN_CLOCKS || search_goes_on(self->hunt));
}

static bool try_with_another(void *context, const formula *wrong) {
    solver *self = context;
    return visit_rewrites(wrong, self->line, self->rank, try_rewrite, self);
}

/* A buffer or a counter that is too small ends where the answer first goes wrong, or a few bits
 * before, as those may be right by chance. */
static void try_own_bounds(solver *self) {
    enum { LEAST_BOUND = 64, RIGHT_BY_CHANCE = 12 };
    const exhibit *target = self->hunt->target;
    if (self->hunt->judge || !target->got || target->item.op->outputs.items[0].type != FIELD_BITS ||
        !record_has(target->got, 0) || !record_has(&target->item.out, 0)) {
        return;
    }
    int64_t first =
        bits_first_difference(target->item.out.values[0].bits, target->got->values[0].bits);
    bool goes_on = true;
    for (int64_t bound = first; goes_on && bound >= max_of(LEAST_BOUND, first - RIGHT_BY_CHANCE);
         bound--) {
        goes_on =
            (bound % 8 && bound % 100) || visit_bounded(self->start, bound, try_rewrite, self);
    }
}

static void try_slips(solver *self) {
    const sheet *own = self->at->own;
    rewrite_visitor visit = self->use == WITH_ANOTHER ? try_with_another : try_rewrite;
    const sheet_slip *slip = self->rank == SLIP_USUAL ? own->source->slips : NULL;
    for (bool goes_on = true; goes_on && slip && slip->formula; slip++) {
        formula wrong;
        self->gloss = self->use == AS_IT_IS ? slip->gloss : NULL;
        goes_on = slip->line != self->rewritten ||
                  !formula_parse(slip->formula, own->names, &wrong) || visit(self, &wrong);
    }
    self->gloss = NULL;
    if (!self->line_done) {
        visit_rewrites(self->use == IN_ONE_USE ? own->formulas[self->rewritten] : self->start,
                       self->rewritten, self->rank, visit, self);
    }
    if (!self->line_done && self->rank == SLIP_NARROW && self->use != IN_ONE_USE) {
        try_own_bounds(self);
    }
}

static void try_occasions(solver *self) {
    const sheet *own = self->at->own;
    const char *earlier[MOST_LINES + 1] = {0};
    memcpy((void *)earlier, (const void *)own->names, self->line * sizeof *earlier);
    for (const char *const *spelt = own->source->occasions;
         spelt && *spelt && !self->line_done && search_goes_on(self->hunt); spelt++) {
        formula test;
        if (formula_parse(*spelt, earlier, &test)) {
            self->occasion = &test;
            try_slips(self);
            self->occasion = NULL;
        }
    }
}

static void try_parts(solver *self) {
    uint64_t used = lines_used(self->start);
    for (self->rewritten = 0; self->rewritten < self->line; self->rewritten++) {
        if (used >> self->rewritten & 1 && self->at->own->formulas[self->rewritten] &&
            !self->line_done && search_goes_on(self->hunt)) {
            try_slips(self);
        }
    }
}

/* One fit of a line is enough: any other says the same in other words. A line that the base has
 * wrong may be wrong in a second place. */
static void try_line(solver *self) {
    const sheet *own = self->at->own;
    const suspicion *base = self->hunt->base;
    self->start = base && fault_rewrites_line(&base->fault, own, self->line)
                      ? base->fault.details
                      : own->formulas[self->line];
    self->right_digest = digest_of(self, self->start);
    self->line_done = false;
    self->noted = 0;
    self->rewritten = self->line;
    (self->use == ON_OCCASIONS ? try_occasions
     : self->use == IN_ONE_USE ? try_parts
                               : try_slips)(self);
    if (self->line_done && !self->hunt->judge) {
        seek_rival(self);
    }
}

/* By how often the target has them worked out. */
enum { CHEAP_LINES = 1, LINES_PER_BIT = 2, DEAR_LINES = 4, ALL_LINES = 7 };

typedef struct {
    slip_rank rank;
    unsigned kinds;
    rewrite_use use;
} search_round;

static void try_sheet(solver *self, unsigned kinds) {
    search *hunt = self->hunt;
    const sheet *own = self->at->own;
    size_t most_seen = 0;
    for (size_t i = 0; i < own->count; i++) {
        most_seen = self->at->of[i].seen > most_seen ? self->at->of[i].seen : most_seen;
    }
    for (self->line = 0; self->line < own->count && hunt->found.count < MOST_FITS; self->line++) {
        bool per_bit = own->source->first_per_bit && self->line >= own->source->first_per_bit;
        unsigned kind = !per_bit ? CHEAP_LINES : most_seen > OFTEN ? DEAR_LINES : LINES_PER_BIT;
        if (self->at->of[self->line].count && kinds & kind &&

            search_goes_on(hunt)) {
            try_line(self);
        }
    }
}

/* The likelier slips come first, and the first round in which any fits is the last. */
static void solve(search *hunt, const search_round *rounds, size_t round_count) {
    size_t count = 0;
    const sheet *sheets = all_sheets(&count);
    arena pool = {0};
    survey *surveys = arena_zeroed(&pool, count * sizeof *surveys);
    solver self = {hunt, .outcomes = arena_zeroed(&pool, OUTCOME_SLOTS * sizeof(known_outcome))};
    for (size_t i = 0; i < count && search_goes_on(hunt); i++) {
        surveys[i] = (survey){&sheets[i], .pool = &pool};
        survey_sheet(hunt, &surveys[i]);
    }
    choose_guards(&self);
    for (size_t round = 0; round < round_count && !hunt->found.count; round++) {
        self.rank = rounds[round].rank;
        self.use = rounds[round].use;
        for (self.at = surveys; self.at < surveys + count && self.at->own; self.at++) {
            try_sheet(&self, rounds[round].kinds);
        }
    }
    arena_free(&pool);
}

/* Where only large cases fail, a narrow integer is likeliest, and each play is dear. */
static bool fails_only_when_large(const search *hunt) {
    enum { TIMES_THE_MEDIAN = 2, LEAST_BYTES = INT16_MAX / 8 };
    const evidence *facts = hunt->facts;
    return !hunt->judge && hunt->target->cost > LEAST_BYTES &&
           hunt->target->cost > TIMES_THE_MEDIAN * facts->by_cost[facts->count / 2]->cost;
}

void solve_likely_formulas(search *hunt) {
    static const search_round ROUNDS[] = {{SLIP_NARROW, ALL_LINES, AS_IT_IS},
                                          {SLIP_USUAL, CHEAP_LINES | LINES_PER_BIT, AS_IT_IS},
                                          {SLIP_NARROW, CHEAP_LINES | LINES_PER_BIT, AS_IT_IS},
                                          {SLIP_PLAUSIBLE, CHEAP_LINES, AS_IT_IS},
                                          {SLIP_USUAL, DEAR_LINES, AS_IT_IS},
                                          {SLIP_NARROW, DEAR_LINES, AS_IT_IS},
                                          {SLIP_PLAUSIBLE, LINES_PER_BIT, AS_IT_IS}};
    size_t first = fails_only_when_large(hunt) ? 0 : 1;
    solve(hunt, ROUNDS + first, COUNT_OF(ROUNDS) - first);
}

void solve_unlikely_formulas(search *hunt) {
    static const search_round ROUNDS[] = {{SLIP_USUAL, CHEAP_LINES | LINES_PER_BIT, ON_OCCASIONS},
                                          {SLIP_USUAL, CHEAP_LINES | LINES_PER_BIT, IN_ONE_USE},
                                          {SLIP_PLAUSIBLE, CHEAP_LINES, IN_ONE_USE},
                                          {SLIP_FAR_FETCHED, CHEAP_LINES, AS_IT_IS},
                                          {SLIP_PLAUSIBLE, CHEAP_LINES, ON_OCCASIONS},
                                          {SLIP_USUAL, CHEAP_LINES, WITH_ANOTHER},
                                          {SLIP_PLAUSIBLE, DEAR_LINES, AS_IT_IS},
                                          {SLIP_NARROW, ALL_LINES, ON_OCCASIONS},
                                          {SLIP_FAR_FETCHED, LINES_PER_BIT, AS_IT_IS},
                                          {SLIP_PLAUSIBLE, LINES_PER_BIT, ON_OCCASIONS},
                                          {SLIP_PLAUSIBLE, LINES_PER_BIT, IN_ONE_USE},
                                          {SLIP_USUAL, DEAR_LINES, ON_OCCASIONS},
                                          {SLIP_USUAL, LINES_PER_BIT, WITH_ANOTHER},
                                          {SLIP_FAR_FETCHED, DEAR_LINES, AS_IT_IS}};
    solve(hunt, ROUNDS, COUNT_OF(ROUNDS));
}
