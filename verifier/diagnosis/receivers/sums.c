/* A word whose values are all alike shows a rate recovery's arithmetic, wherever it puts them. */
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/buffers.h"
#include "verifier/diagnosis/receivers/receivers.h"

#include <stdlib.h>

enum { MARK = 40, VALUES_SENT = 240 /* whole symbols of any Qm */, BENCHES_TRIED = 3 };

typedef struct {
    search *hunt;
    const test_case *model;
    size_t count, places;
    size_t reached[SUM_VALUES]; /* places that get one value each */
    size_t unreached;           /* one that gets none, or `places` */
    arena pool;
} bench;

static const int8_t *ask_alike(bench *self, int soft, soft_string previous) {
    int8_t *values = memset(arena_alloc(&self->pool, self->count), soft, self->count);
    record in = with_values(self->model, soft_view(values, self->count), previous);
    return ask_buffer(self->hunt, &in, self->places, &self->pool);
}

static bool choose_places(bench *self) {
    const int8_t *high = ask_alike(self, MARK, soft_view(NULL, 0));
    const int8_t *low = ask_alike(self, 1 - MARK, soft_view(NULL, 0));
    size_t votes[UINT8_MAX + 1] = {0};
    uint8_t usual = 0;
    size_t found = 0;
    for (size_t place = 0; high && low && place < self->places; place++) {
        votes[(uint8_t)high[place]] += high[place] != low[place];
        usual = votes[(uint8_t)high[place]] > votes[usual] ? (uint8_t)high[place] : usual;
    }
    self->unreached = self->places;
    for (size_t place = 0; high && low && place < self->places; place++) {
        if (place_is_filler(self->model, place)) {
            continue;
        }
        if (high[place] != low[place] && (uint8_t)high[place] == usual && found < SUM_VALUES) {
            self->reached[found++] = place;
        } else if (!high[place] && !low[place] && self->unreached == self->places) {
            self->unreached = place;
        }
    }
    return found == SUM_VALUES && self->unreached < self->places;
}

static bool measure_sums(bench *self, sum_table *table) {
    table->has_previous = field_with_role(self->model->op->inputs, ROLE_PREVIOUS) >= 0;
    for (int column = 0; column < SUM_VALUES; column++) {
        arena_reset(&self->pool);
        int8_t *previous = arena_zeroed(&self->pool, self->places);
        for (int row = 0; row < SUM_VALUES; row++) {
            previous[self->reached[row]] = (int8_t)(row - LARGEST_SUM);
        }
        previous[self->unreached] = (int8_t)(column - LARGEST_SUM);
        const int8_t *buffer =
            ask_alike(self, column - LARGEST_SUM, soft_view(previous, self->places));
        if (!buffer) {
            return false;
        }
        for (int row = 0; row < SUM_VALUES; row++) {
            table->sums[row][column] = buffer[self->reached[row]];
        }
        table->kept[column] = buffer[self->unreached];
    }
    return true;
}

static bool measure_law(search *hunt, sum_law *law) {
    const evidence *facts = hunt->facts;
    bench self = {hunt, .model = NULL};
    sum_table *table = arena_zeroed(&hunt->pool, sizeof *table);
    bool fits = false;
    /* The settings of the failures first, then any. */
    for (size_t i = 0, tried = 0;
         i < 2 * facts->count && !fits && tried < BENCHES_TRIED && search_goes_on(hunt); i++) {
        const exhibit *one = facts->by_cost[i < facts->count ? i : i - facts->count];
        place_map map;
        if (one->group != (i < facts->count ? GROUP_WRONG : GROUP_PASSED)) {
            continue;
        }
        self.model = &one->item;
        arena_reset(&self.pool);
        test_case shorter = *self.model;
        shorter.in =
            with_values(self.model, soft_view(arena_zeroed(&self.pool, VALUES_SENT), VALUES_SENT),
                        soft_view(NULL, 0));
        if ((sender_places(&shorter, NULL, &self.pool, &map) ||
             sender_places(self.model, NULL, &self.pool, &map)) &&
            !has_repeats(&map, &self.pool)) {
            self.count = map.count;
            self.places = map.places;
            if (choose_places(&self)) {
                tried++;
                fits = measure_sums(&self, table) && sum_law_fit(table, law);
            }
        }
    }
    arena_free(&self.pool);
    return fits;
}

/* False if it would fail a case that passes, as a law does that holds for some settings only. Sets
 * the cheapest failure that it leaves unexplained, or NULL. */
static bool play_law(search *hunt, const sum_law *law, const exhibit **unexplained) {
    const evidence *facts = hunt->facts;
    arena pool = {0};
    bool holds = true;
    *unexplained = NULL;
    for (size_t i = 0; holds && i < facts->count; i++, arena_reset(&pool)) {
        const exhibit *one = facts->by_cost[i];
        place_map map;
        if (one->group == GROUP_PASSED || (one->group == GROUP_WRONG && !*unexplained)) {
            bool alike = sender_places(&one->item, NULL, &pool, &map) &&
                         recovers_alike(facts, one, &map, law, &pool);
            holds = search_goes_on(hunt) && (alike || one->group == GROUP_WRONG);
            *unexplained = alike ? *unexplained : one;
        }
    }
    arena_free(&pool);
    return holds;
}

bool survey_recovery(search *hunt, json_t *clues) {
    const operation *op = hunt->facts->op;
    const exhibit *unexplained = NULL;
    sum_law law;
    if (op->kind != KIND_RECOVERY || !can_ask(hunt->whole, op) || !measure_law(hunt, &law)) {
        return false;
    }
    json_t *findings = sum_law_findings(&law);
    if (!json_array_size(findings) || !play_law(hunt, &law, &unexplained)) {
        json_decref(findings);
        return false;
    }
    suspicion *arithmetic =
        search_keep(hunt, (suspicion){.source = SOURCE_SOLVED, .findings = findings});
    if (unexplained) {
        double end = budget_narrow(&hunt->whole->time, 0.6);
        hunt->target = unexplained;
        hunt->base = arithmetic;
        try_senders_by_law(hunt, &law);
        hunt->base = NULL;
        hunt->whole->time.ends_at = end;
    }
    for (size_t i = 0; !hunt->found.count && i < json_array_size(findings); i++) {
        json_t *finding = json_array_get(findings, i);
        if (unexplained) {
            json_object_set_new(finding, "scope",
                                json_string("the values that were sent to test it"));
        } else {
            with_sample_scope(hunt->facts, finding);
        }
        json_array_append(clues, finding);
    }
    if (unexplained && !hunt->found.count) {
        json_array_append_new(clues, find_misplacing(hunt, &law));
    }
    return true;
}
