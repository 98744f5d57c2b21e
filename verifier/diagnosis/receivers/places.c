/* Sends a rate recovery a few values at a time, each of another size, to see where each one goes.
 */
#include "faults/solvable/starts.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/buffers.h"
#include "verifier/diagnosis/receivers/receivers.h"

enum { CASES_MAPPED = 6, CASES_TRIED = 16, LEAST_ALIKE = 2, MOST_VALUES = 8192 };

/* In the order in which they are believed, as the first can look like the others in a short word.
 */
typedef enum { OTHER_POSITIONS, OTHER_START, DROPPED, OTHER_ORDER, MISPLACING_COUNT } misplacing;

typedef struct {
    search *hunt;
    const sum_law *law;
    int8_t marks[SUM_VALUES]; /* values whose results differ from each other, and from that of 0 */
    size_t mark_count;
    uint8_t mark_giving[UINT8_MAX + 1]; /* by result, counted from 1 */
    const test_case *item;
    place_map right, used;
    arena pool;
} mapper;

static uint8_t result_of(const mapper *self, int soft) {
    return (uint8_t)sum_law_add(self->law, 0, soft);
}

static void choose_marks(mapper *self) {
    for (int soft = -LARGEST_SUM; soft <= LARGEST_SUM; soft++) {
        uint8_t result = result_of(self, soft);
        if (result != result_of(self, 0) && !self->mark_giving[result]) {
            self->marks[self->mark_count++] = (int8_t)soft;
            self->mark_giving[result] = (uint8_t)self->mark_count;
        }
    }
}

/* Two marks in one place would hide each other. */
static size_t run_without_repeats(const place_map *right, size_t first, size_t most) {
    size_t count = 0;
    for (; count < most && first + count < right->count; count++) {
        for (size_t i = 0; i < count; i++) {
            if (right->of[first + i] == right->of[first + count]) {
                return (count + 1) / 2;
            }
        }
    }
    return count;
}

static bool measure_places(mapper *self, const test_case *item) {
    const size_t count = soft_with_role(item, ROLE_CODED).count;
    if (count > MOST_VALUES || !sender_places(item, NULL, &self->pool, &self->right)) {
        return false;
    }
    int8_t *values = arena_zeroed(&self->pool, count);
    const record in = with_values(item, soft_view(values, count), soft_view(NULL, 0));
    const int8_t *empty = ask_buffer(self->hunt, &in, self->right.places, &self->pool);
    arena asked = {0};
    self->item = item;
    self->used = self->right;
    self->used.of = arena_zeroed(&self->pool, count * sizeof *self->used.of);
    const int8_t *buffer = empty;
    for (size_t first = 0; buffer && first < count; arena_reset(&asked)) {
        size_t sent = run_without_repeats(&self->right, first, self->mark_count);
        memcpy(values + first, self->marks, sent);
        buffer = ask_buffer(self->hunt, &in, self->right.places, &asked);
        for (size_t place = 0; buffer && place < self->used.places; place++) {
            size_t mark = self->mark_giving[(uint8_t)buffer[place]];
            if (buffer[place] != empty[place] && mark && mark <= sent) {
                self->used.of[first + mark - 1] = (uint32_t)place + 1;
            }
        }
        memset(values + first, 0, sent);
        first += sent;
    }
    arena_free(&asked);
    return buffer != NULL;
}

static bool same_places(const place_map *one, const place_map *other) {
    return !memcmp(one->of, other->of, one->count * sizeof *one->of);
}

static const char *name_of(mapper *self, uint32_t place) {
    return places_name(self->item, place - 1, place - 1, &self->pool);
}

/* Whether a start that late puts the first value where the implementation does. */
static bool starts_alike(mapper *self, const record *first_alone, arena *pool) {
    record out;
    error_info unused;
    size_t place = self->used.of[0] - 1;
    model_call call = model_call_for(self->item->op, first_alone, &out, pool, &unused);
    if (fault_play(self->hunt->tester.player, &call) != PLAY_ANSWERED) {
        return false;
    }
    const value *output = out.values;
    while (place >= output->soft.count) {
        place -= output++->soft.count;
    }
    return output->soft.values[place] == 1;
}

static const char *other_start(mapper *self) {
    int8_t *values = arena_zeroed(&self->pool, self->used.count);
    values[0] = 1;
    record in = with_values(self->item, soft_view(values, self->used.count), soft_view(NULL, 0));
    buffer_entry entry = {0};
    buffer_entry *seen = &entry;
    arena pool = {0};
    bool found = false;
    for (int64_t late = 1; self->used.of[0] && self->used.of[0] != self->right.of[0] && !found &&
                           (late == 1 || late < entry.size) && search_goes_on(self->hunt);
         late++, arena_reset(&pool)) {
        fault played = late_start(late, &seen);
        place_map map;
        examiner_take(&self->hunt->tester, &played, true);
        found = starts_alike(self, &in, &pool) &&
                sender_places(self->item, self->hunt->tester.player, &pool, &map) &&
                same_places(&map, &self->used);
    }
    arena_free(&pool);
    return found ? arena_printf(&self->pool, "the first value goes to %s, not %s",
                                name_of(self, self->used.of[0]), name_of(self, self->right.of[0]))
                 : NULL;
}

static const char *dropped(mapper *self) {
    size_t first = 0;
    size_t lost = 0;
    for (size_t i = 0; i < self->used.count; i++) {
        if (self->used.of[i] != self->right.of[i] && self->used.of[i]) {
            return NULL;
        }
        first = lost ? first : i;
        lost += self->used.of[i] != self->right.of[i];
    }
    return first + lost == self->used.count
               ? arena_printf(&self->pool, "it drops the last %zu of %zu", lost, self->used.count)
               : arena_printf(&self->pool, "it drops %zu of %zu, and first value %zu", lost,
                              self->used.count, first);
}

static const char *other_order(mapper *self) {
    if (memcmp(place_counts(&self->right, &self->pool), place_counts(&self->used, &self->pool),
               (self->used.places + 1) * sizeof(uint32_t)) != 0) {
        return NULL;
    }
    size_t i = 0;
    while (self->used.of[i] == self->right.of[i]) {
        i++;
    }
    return self->used.of[i] && self->right.of[i]
               ? arena_printf(&self->pool, "value %zu goes to %s, not %s", i,
                              name_of(self, self->used.of[i]), name_of(self, self->right.of[i]))
               : NULL;
}

/* The places that only one of the maps reaches. */
static const char *reached_alone(mapper *self, const place_map *one, const place_map *other) {
    const uint32_t *own = place_counts(one, &self->pool);
    const uint32_t *others = place_counts(other, &self->pool);
    size_t first = 0;
    size_t last = 0;
    size_t count = 0;
    size_t fillers = 0;
    for (size_t place = 0; place < one->places; place++) {
        if (own[place + 1] && !others[place + 1]) {
            first = count++ ? first : place;
            last = place;
            fillers += place_is_filler(self->item, place);
        }
    }
    if (!count) {
        return NULL;
    }
    const char *range = places_name(self->item, first, last, &self->pool);
    if (last - first >= count) {
        range = arena_printf(&self->pool, "%zu positions from %s", count, range);
    }
    return fillers < count ? range : arena_printf(&self->pool, "the fillers at %s", range);
}

/* With a word so long that it goes round the buffer twice. */
static const char *other_positions(mapper *self) {
    const test_case *model = self->item;
    test_case *longer = arena_copy(&self->pool, model, sizeof *model);
    size_t count = self->right.count *
                   (size_t)ceil_div(2 * (int64_t)self->right.places, (int64_t)self->right.count);
    error_info unused;
    longer->in =
        with_values(model, soft_view(arena_zeroed(&self->pool, count), count), soft_view(NULL, 0));
    if (!case_complete(longer, &self->pool, &unused) || !measure_places(self, longer)) {
        return NULL;
    }
    const char *extra = reached_alone(self, &self->used, &self->right);
    const char *missing = reached_alone(self, &self->right, &self->used);
    if (!extra && !missing) {
        return NULL;
    }
    return arena_printf(&self->pool, "it %s%s%s%s%s", extra ? "also fills " : "",
                        extra ? extra : "", extra && missing ? ", and " : "",
                        missing ? "passes over " : "", missing ? missing : "");
}

static json_t *finding_for(misplacing kind, const char *examples, size_t count) {
    static const char *const WORDS[MISPLACING_COUNT][2] = {
        [OTHER_POSITIONS] = {"positions", "Its circular buffer has the wrong positions in it"},
        [OTHER_START] = {"start", "It enters the circular buffer at a wrong k0"},
        [DROPPED] = {"dropped", "It never adds some of the soft values, and the others rightly"},
        [OTHER_ORDER] = {"order", "It fills the right positions, but takes the soft values for "
                                  "them in a wrong order: it deinterleaves wrongly"}};
    return json_pack("{ss so so}", "solved", WORDS[kind][0], "text",
                     json_printf("%s: %s.", WORDS[kind][1], examples), "scope",
                     json_printf("the %zu wrong answers that it was worked out for", count));
}

json_t *find_misplacing(search *hunt, const sum_law *law) {
    const evidence *facts = hunt->facts;
    mapper self = {hunt, law, .mark_count = 0};
    spread sample = {facts, CASES_TRIED, {0}};
    const char *examples[MISPLACING_COUNT] = {0};
    size_t seen[MISPLACING_COUNT] = {0};
    size_t mapped = 0;
    choose_marks(&self);
    if (facts->op->kind != KIND_RECOVERY || !can_ask(hunt->whole, facts->op) || !self.mark_count) {
        return NULL;
    }
    for (size_t i = 0; i < facts->count && mapped < CASES_MAPPED; i++, arena_reset(&self.pool)) {
        const exhibit *one = facts->by_cost[i];
        if (one->group != GROUP_WRONG || !spread_pick(&sample, one) ||
            !measure_places(&self, &one->item) || same_places(&self.used, &self.right) ||
            !recovers_alike(facts, one, &self.used, law, &self.pool) ||
            recovers_alike(facts, one, &self.right, law, &self.pool)) {
            continue;
        }
        const char *shown[MISPLACING_COUNT];
        shown[OTHER_START] = other_start(&self);
        shown[DROPPED] = dropped(&self);
        shown[OTHER_ORDER] = other_order(&self);
        shown[OTHER_POSITIONS] = other_positions(&self);
        mapped += search_goes_on(hunt);
        for (misplacing kind = 0; kind < MISPLACING_COUNT; kind++) {
            if (shown[kind] && search_goes_on(hunt) && seen[kind]++ < LEAST_ALIKE) {
                examples[kind] = arena_printf(
                    &hunt->pool, "%s%sas in %s, %s", examples[kind] ? examples[kind] : "",
                    examples[kind] ? "; " : "", case_id_of(&one->item).text, shown[kind]);
            }
        }
    }
    arena_free(&self.pool);
    for (misplacing kind = 0; kind < MISPLACING_COUNT; kind++) {
        if (seen[kind] >= LEAST_ALIKE && (seen[kind] == mapped || kind == OTHER_POSITIONS)) {
            return finding_for(kind, examples[kind], seen[kind]);
        }
    }
    return NULL;
}
