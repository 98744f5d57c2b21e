#include "verifier/diagnosis/edges.h"

#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/simpler.h"

enum {
    MOST_PROBES = 160,
    MOST_PARENTS = 2,
    MOST_PASSED_OVER = 64, /* sizes that make no case, in a row */
    MOST_BYTES = 4 << 20,
};

#define SHARE_OF_BUDGET 0.25

typedef struct {
    search *hunt;
    arena *pool;
    const exhibit **probes;
    size_t count, bytes;
    bool gave_up;
} prober;

static int64_t extent_of(const test_case *item, size_t index) {
    return value_extent(item->op->inputs.items[index].type, &item->in.values[index]);
}

/* Strings of one length, such as a coder's three streams, stay so. */
static record shortened(const test_case *item, size_t index, int64_t extent, arena *pool) {
    record in = item->in;
    const field *own = &item->op->inputs.items[index];
    for (size_t i = 0; i < item->op->inputs.count; i++) {
        const field *other = &item->op->inputs.items[i];
        bool is_twin = !field_is_number(own) && other->type == own->type &&
                       other->role == own->role && record_has(&in, i) &&
                       extent_of(item, i) == extent_of(item, index);
        if (i == index || is_twin) {
            in.values[i] = value_shortened(pool, own->type, &in.values[i], extent, KEEP_START);
        }
    }
    return in;
}

static const exhibit *probe(prober *self, const record *in) {
    exhibit *made = arena_zeroed(self->pool, sizeof *made);
    answer result = {.outcome = OUTCOME_NOT_RUN};
    ask(self->hunt->whole, self->hunt->facts->op, in, self->pool, &made->item, &result);
    self->bytes += case_bytes(&made->item);
    self->gave_up = result.outcome == OUTCOME_TIMED_OUT || self->bytes > MOST_BYTES ||
                    self->count + 1 == MOST_PROBES;
    made->group = group_of(result.outcome);
    if (made->group != self->hunt->group && made->group != GROUP_PASSED &&
        made->group != GROUP_WRONG) {
        return NULL;
    }
    return self->probes[self->count++] = made;
}

/* With the first extent from `from` on, and short of `end`, that makes a case. */
static const exhibit *probe_near(prober *self, const test_case *parent, size_t index, int64_t from,
                                 int64_t end) {
    const int64_t step = end > from ? 1 : -1;
    for (int i = 0;
         i < MOST_PASSED_OVER && from != end && !self->gave_up && search_goes_on(self->hunt);
         i++, from += step) {
        const arena before = *self->pool;
        record in = shortened(parent, index, from, self->pool);
        test_case item;
        if (make_firm_case(parent->op, &in, self->pool, &item)) {
            return probe(self, &in);
        }
        arena_rewind(self->pool, &before);
    }
    return NULL;
}

/* Halves the input until an answer comes, and then halves the gap. */
static void bisect(prober *self, const test_case *parent, size_t index) {
    int64_t stops = extent_of(parent, index), answers = -1;
    for (int halvings = 0; stops - answers > 1 && (answers >= 0 || halvings++ < 4);) {
        int64_t middle = answers + (stops - answers) / 2;
        const exhibit *next = probe_near(self, parent, index, middle, stops);
        next = next ? next : probe_near(self, parent, index, middle, answers);
        if (!next) {
            return;
        }
        *(next->group == self->hunt->group ? &stops : &answers) = extent_of(&next->item, index);
    }
}

static bool is_refuted(prober *self, const suspicion *one) {
    search *hunt = self->hunt;
    bool refuted = false;
    examiner_take(&hunt->tester, &one->fault, false);
    for (size_t i = 0; !refuted && i < self->count; i++) {
        const exhibit *asked = self->probes[i];
        refuted = predict(&hunt->tester, asked) ==
                  (asked->group == hunt->group ? FORESEES_PASS : FORESEES_NO_ANSWER);
    }
    return refuted;
}

/* A threshold's fault stands for its whole range. */
static void drop_refuted(prober *self) {
    suspicion_list *found = &self->hunt->found;
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        suspicion *one = found->items[i];
        if (one->fault.threshold || one->fault.steps.remembers || one->base ||
            !is_refuted(self, one)) {
            found->items[kept++] = one;
        }
    }
    found->count = kept;
}

void probe_edges(search *hunt, observer *watcher) {
    const evidence *facts = hunt->facts;
    watcher->with_probes = NULL;
    if ((hunt->group != GROUP_CRASHED && hunt->group != GROUP_REFUSED) ||
        !facts->in_group[GROUP_PASSED] || hunt->whole->keeps_shallow ||
        facts->op->kind == KIND_DECODER || !can_ask(hunt->whole, facts->op)) {
        return;
    }
    const exhibit **all = (const exhibit **)arena_alloc(
        &watcher->pool, (facts->count + MOST_PROBES) * sizeof(void *));
    memcpy((void *)all, (const void *)facts->by_cost, facts->count * sizeof(void *));
    prober self = {hunt, &watcher->pool, all + facts->count, .count = 0};
    const bool had_run_out = hunt->whole->time.ran_out;
    const double end = budget_narrow(&hunt->whole->time, SHARE_OF_BUDGET);
    for (size_t i = 0, parents = 0; i < facts->count && parents < MOST_PARENTS; i++) {
        const test_case *item = &all[i]->item;
        for (size_t k = 0; all[i]->group == hunt->group && k < facts->op->inputs.count; k++) {
            const field *described = &facts->op->inputs.items[k];
            if (record_has(&item->in, k) && !described->choice_count &&
                (described->type == FIELD_INTEGER || described->type == FIELD_BITS)) {
                bisect(&self, item, k);
            }
        }
        parents += all[i]->group == hunt->group;
    }
    hunt->whole->time.ends_at = end;
    hunt->whole->time.ran_out = had_run_out;
    drop_refuted(&self);
    evidence *wider = arena_copy(&watcher->pool, facts, sizeof *facts);
    wider->by_cost = all;
    wider->count += self.count;
    watcher->with_probes = self.count ? wider : NULL;
}
