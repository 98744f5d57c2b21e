#include "verifier/diagnosis/evidence.h"

#include <stdlib.h>

enum {
    MOST_EXHIBITS = MOST_WRONG_MARKS,
    MOST_BYTES = 24 << 20,
    /* Of more answers than that: the units that are looked into, and how far. */
    SAMPLED_UNITS = 12,
    MOST_SCANNED = 20000,
    MOST_OF_A_GROUP = 160,
};

static const outcome OUTCOMES[GROUP_COUNT] = {[GROUP_WRONG] = OUTCOME_FAILED,
                                              [GROUP_CRASHED] = OUTCOME_CRASHED,
                                              [GROUP_REFUSED] = OUTCOME_ERRORED,
                                              [GROUP_HUNG] = OUTCOME_TIMED_OUT,
                                              [GROUP_PASSED] = OUTCOME_PASSED};

outcome_group group_of(outcome which) {
    outcome_group group = 0;
    while (group < GROUP_COUNT && OUTCOMES[group] != which) {
        group++;
    }
    return group;
}

bool is_answer(outcome which) {
    return group_of(which) < GROUP_COUNT;
}

int64_t answers_in(const totals *counts) {
    int64_t answers = 0;
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        answers += counts->of[OUTCOMES[group]];
    }
    return answers;
}

size_t spread_pick(spread *self, const exhibit *next) {
    size_t stride = self->facts->in_group[next->group] / (2 * self->wanted) + 1;
    size_t place = self->met[next->group]++;
    return place < stride * self->wanted && place % stride == 0 ? stride : 0;
}

/* Many faults give a bare verdict, or nothing but zeros. */
static double weigh(const exhibit *one, const evidence *facts, arena *pool) {
    const operation *op = one->item.op;
    record right = one->item.out;
    right.present &= outputs_given(facts);
    if (answer_digest(&one->item, &right, pool) == one->digest) {
        return 0;
    }
    /* A stored case may leave out any output but one. */
    difference found = {.kind = DIFFERS_IN_NUMBER,
                        .field = (size_t)__builtin_ctz(one->item.out.present)};
    if (one->got) {
        first_difference(&one->item, one->got, &found);
    }
    const field *wrong = &op->outputs.items[found.field];
    if (wrong->role == ROLE_VERDICT) {
        return 1.5;
    }
    const symbol_kind *symbol = FIELD_TYPES[wrong->type].symbol;
    if (!symbol || found.kind == DIFFERS_IN_COUNT) {
        int64_t due = type_is_list(wrong->type) ? 0 : one->item.out.values[found.field].number;
        return (double)min_of(3 + ceil_log2(due), 12);
    }
    if (one->got && bits_all_zero(string_storage(symbol, found.got.string))) {
        return 2;
    }
    return (double)min_of(value_size(wrong, &one->item.out.values[found.field]), 20);
}

static const kept_failure *find_kept(const tally *sum, uint64_t order) {
    for (const failure_shelf *shelf = sum->shelves; shelf < sum->shelves + SHELF_COUNT; shelf++) {
        for (size_t i = 0; i < shelf->count; i++) {
            if (shelf->items[i]->order == order) {
                return shelf->items[i];
            }
        }
    }
    return NULL;
}

typedef struct {
    evidence *facts;
    size_t capacity;
    bool sampling;
    size_t unit;
    size_t taken[GROUP_COUNT]; /* from this unit */
} gathering;

static void add(gathering *self, exhibit made) {
    evidence *facts = self->facts;
    made.cost = case_bytes(&made.item);
    made.weight = made.group == GROUP_WRONG ? weigh(&made, facts, &facts->pool) : 1;
    facts->by_order = memory_grow(facts->by_order, facts->count, &self->capacity, sizeof(void *));
    facts->by_order[facts->count++] = arena_copy(&facts->pool, &made, sizeof made);
    facts->in_group[made.group]++;
}

static void add_kept_failures(gathering *self) {
    const tally *sum = self->facts->sum;
    for (const failure_shelf *shelf = sum->shelves; shelf < sum->shelves + SHELF_COUNT; shelf++) {
        for (size_t i = 0; i < shelf->count; i++) {
            const kept_failure *kept = shelf->items[i];
            exhibit made = {kept->item, kept->order, group_of(kept->result.outcome), .got = NULL};
            if (made.group == GROUP_WRONG) {
                made.got = &kept->result.out;
                made.digest = answer_digest(&made.item, made.got, &self->facts->pool);
            }
            if (made.group < GROUP_COUNT && find_kept(sum, kept->order) == kept) {
                add(self, made);
            }
        }
    }
}

static bool add_replayed(void *context, const replayed_case *replayed) {
    gathering *self = context;
    evidence *facts = self->facts;
    exhibit made = {.order = order_of(self->unit, replayed->place),
                    .group = group_of(replayed->outcome)};
    const wrong_mark *mark = tally_find_mark(facts->sum, made.order);
    bool wanted = made.group < GROUP_COUNT && (mark || made.group != GROUP_WRONG) &&
                  (made.group == GROUP_PASSED || !find_kept(facts->sum, made.order)) &&
                  facts->pool.used + case_bytes(replayed->item) < MOST_BYTES;
    if (wanted && (!self->sampling || self->taken[made.group]++ < MOST_OF_A_GROUP)) {
        made.digest = mark ? mark->digest : 0;
        case_clone(&facts->pool, replayed->item, &made.item);
        add(self, made);
    }
    return !self->sampling || (replayed->place < MOST_SCANNED && facts->pool.used < MOST_BYTES);
}

static bool has_failures(const unit_record *unit) {
    return totals_failures(&unit->counts) > 0;
}

/* A sample has units with failures and units without, each evenly spread. */
static bool add_units(gathering *self, error_info *error) {
    const run *result = self->facts->result;
    const case_source *source = result->plan.source;
    size_t alike[2] = {0};
    size_t met[2] = {0};
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        alike[has_failures(&result->units[unit])] +=
            source->units[unit].op == self->facts->op && answers_in(&result->units[unit].counts);
    }
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        if (source->units[unit].op != self->facts->op || !answers_in(&result->units[unit].counts)) {
            continue;
        }
        bool failing = has_failures(&result->units[unit]);
        size_t stride = alike[failing] / SAMPLED_UNITS + 1;
        bool chosen = met[failing]++ % stride == 0 || !self->sampling;
        self->unit = unit;
        memset(self->taken, 0, sizeof self->taken);
        if (chosen && !run_replay_unit(result, unit, add_replayed, self, error)) {
            return false;
        }
    }
    return true;
}

static int by_order(const void *one, const void *other) {
    uint64_t left = (*(const exhibit *const *)one)->order;
    uint64_t right = (*(const exhibit *const *)other)->order;
    return (left > right) - (left < right);
}

static int by_cost(const void *one, const void *other) {
    const exhibit *left = *(const exhibit *const *)one;
    const exhibit *right = *(const exhibit *const *)other;
    if (left->cost != right->cost) {
        return left->cost < right->cost ? -1 : 1;
    }
    int64_t sizes = case_size(&left->item) - case_size(&right->item);
    return sizes ? (sizes > 0) - (sizes < 0) : by_order(one, other);
}

bool evidence_gather(evidence *facts, const run *result, const operation *op, error_info *error) {
    *facts = (evidence){result, op, &result->tallies[operation_index(op)], .count = 0};
    int64_t answers = answers_in(&facts->sum->counts);
    gathering self = {facts, .sampling = answers > MOST_EXHIBITS};
    add_kept_failures(&self);
    if (!add_units(&self, error)) {
        return false;
    }
    facts->complete = (int64_t)facts->count == answers;
    if (facts->count) {
        size_t bytes = facts->count * sizeof(void *);
        qsort((void *)facts->by_order, facts->count, sizeof(void *), by_order);
        facts->by_cost = (const exhibit **)arena_copy(&facts->pool, (void *)facts->by_order, bytes);
        qsort((void *)facts->by_cost, facts->count, sizeof(void *), by_cost);
    }
    return true;
}

const exhibit *exhibit_of(const evidence *facts, const test_case *item, const answer *result,
                          arena *pool) {
    exhibit made = {.order = UINT64_MAX, group_of(result->outcome), case_bytes(item), .weight = 1};
    case_clone(pool, item, &made.item);
    if (made.group == GROUP_WRONG) {
        answer *kept = arena_alloc(pool, sizeof *kept);
        answer_clone(pool, item->op, result, kept);
        made.got = &kept->out;
        made.digest = answer_digest(&made.item, made.got, pool);
        made.weight = weigh(&made, facts, pool);
    }
    return arena_copy(pool, &made, sizeof made);
}

const evidence *evidence_with(const evidence *facts, const exhibit *const *more, size_t count,
                              arena *pool) {
    evidence *wider = arena_copy(pool, facts, sizeof *facts);
    const size_t bytes = (facts->count + count) * sizeof(void *);
    wider->pool = (arena){0};
    wider->by_order = (const exhibit **)arena_alloc(pool, bytes);
    memcpy((void *)wider->by_order, (void *)facts->by_order, facts->count * sizeof(void *));
    for (size_t i = 0; i < count; i++) {
        wider->by_order[wider->count++] = more[i];
        wider->in_group[more[i]->group]++;
    }
    wider->by_cost = (const exhibit **)arena_copy(pool, (void *)wider->by_order, bytes);
    qsort((void *)wider->by_cost, wider->count, sizeof(void *), by_cost);
    return wider;
}

void evidence_free(evidence *facts) {
    free((void *)facts->by_order);
    arena_free(&facts->pool);
}

bool evidence_replay(const evidence *facts, replay_visitor visit, void *context,
                     error_info *error) {
    if (!facts->complete) {
        return run_replay(facts->result, facts->op, visit, context, error);
    }
    arena pool = {0};
    for (size_t i = 0; i < facts->count; i++, arena_reset(&pool)) {
        const exhibit *one = facts->by_order[i];
        replayed_case next = {.item = &one->item,
                              .outcome = OUTCOMES[one->group],
                              .place = (uint32_t)one->order,
                              .pool = &pool};
        if (!visit(context, &next)) {
            break;
        }
    }
    arena_free(&pool);
    return true;
}
