#include "verifier/diagnosis/observations/quantities.h"

#include "operations/trace.h"

enum { MOST_COLUMNS = 400 };

typedef enum { OF_SIZE, OF_ITEMS, OF_FILLERS, OF_CALLS } measure;

typedef struct {
    const operation *op;
    const field *described; /* NULL for OF_CALLS */
    measure what;
    bool is_input;
    int64_t *values;
} column;

typedef struct {
    const evidence *facts;
    arena *pool;
    column columns[MOST_COLUMNS];
    size_t count, next;
    size_t row;
} table;

/* Cases mostly ask for the columns in the order in which they were made. */
static int64_t *cell(table *self, column wanted) {
    for (size_t i = 0; i < self->count; i++) {
        column *one = &self->columns[(self->next + i) % self->count];
        if (one->op == wanted.op && one->described == wanted.described &&
            one->what == wanted.what) {
            self->next = (size_t)(one - self->columns) + 1;
            return &one->values[self->row];
        }
    }
    if (self->count == MOST_COLUMNS) {
        return NULL;
    }
    wanted.values = arena_alloc(self->pool, self->facts->count * sizeof(int64_t));
    for (size_t i = 0; i < self->facts->count; i++) {
        wanted.values[i] = wanted.what == OF_CALLS ? 0 : ABSENT;
    }
    self->columns[self->count++] = wanted;
    return &wanted.values[self->row];
}

static void note(table *self, column wanted, int64_t number) {
    int64_t *place = cell(self, wanted);
    if (place) {
        *place = wanted.what == OF_CALLS ? *place + 1 : max_of(*place, number);
    }
}

static void note_fields(table *self, const operation *op, bool are_inputs, const record *values) {
    field_list fields = are_inputs ? op->inputs : op->outputs;
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        if (!record_has(values, i)) {
            continue;
        }
        const value *item = &values->values[i];
        note(self, (column){op, described, OF_SIZE, are_inputs, NULL},
             described->type == FIELD_INTEGERS && item->integers.count
                 ? item->integers.items[0]
                 : value_size(described, item));
        if (FIELD_TYPES[described->type].symbol && element_count(described->type, item)) {
            any_string first = element_at(described->type, item, 0).string;
            note(self, (column){op, described, OF_FILLERS, are_inputs, NULL},
                 first.filler_ranges ? string_fillers(first)->count : 0);
        }
        if (type_is_list(described->type)) {
            note(self, (column){op, described, OF_ITEMS, are_inputs, NULL},
                 (int64_t)item->list.count);
        }
    }
}

static void note_steps(table *self, const test_case *item, arena *scratch) {
    record out;
    error_info unused;
    const traced_step *step = NULL;
    model_call call = model_call_for(item->op, &item->in, &out, scratch, &unused);
    model_trace(&call, &step);
    for (; step; step = step->next) {
        note_fields(self, step->op, true, &step->in);
        note_fields(self, step->op, false, &step->out);
        note(self, (column){.op = step->op, .what = OF_CALLS}, 0);
    }
    arena_reset(scratch);
}

static const char *name_of(const table *self, const column *one) {
    if (one->what == OF_CALLS) {
        return arena_printf(self->pool, "the number of calls of %s", one->op->name);
    }
    const char *what = one->what == OF_FILLERS                  ? "the number of fillers in "
                       : one->what == OF_ITEMS                  ? "the number of "
                       : one->described->type == FIELD_INTEGERS ? "the first of "
                       : field_is_number(one->described)        ? ""
                                                                : "the length of ";
    bool is_own = one->op == self->facts->op;
    bool is_due = is_own && !one->is_input && one->what == OF_SIZE;
    return arena_printf(self->pool, "%s%s%s%s%s", what, is_due ? "the right " : "",
                        one->described->name, is_own ? "" : " in ", is_own ? "" : one->op->name);
}

static bool tells_more(const quantity_list *list, const int64_t *values, size_t count) {
    bool varies = count > 1 && memcmp(values, values + 1, (count - 1) * sizeof *values) != 0;
    for (size_t i = 0; varies && i < list->count; i++) {
        varies = memcmp(list->items[i].values, values, count * sizeof *values) != 0;
    }
    return varies;
}

static void add_flag(const evidence *facts, const char *flag, quantity_list *list, arena *pool) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].is_flag && strcmp(list->items[i].name, flag) == 0) {
            return;
        }
    }
    int64_t *values = arena_alloc(pool, facts->count * sizeof *values);
    for (size_t row = 0; row < facts->count; row++) {
        values[row] = case_has_flag(&facts->by_cost[row]->item, flag);
    }
    if (list->count < MOST_QUANTITIES) {
        list->items[list->count++] = (quantity){flag, true, false, true, values};
    }
}

/* They say what the channel did to a word, which no number does. */
static void add_flags(const evidence *facts, quantity_list *list, arena *pool) {
    for (size_t row = 0; row < facts->count; row++) {
        for (const char *const *flag = facts->by_cost[row]->item.flags; *flag; flag++) {
            add_flag(facts, *flag, list, pool);
        }
    }
}

quantity_list *quantities_of(const evidence *facts, budget *time, arena *pool) {
    table *self = arena_zeroed(pool, sizeof *self);
    arena scratch = {0};
    self->facts = facts;
    self->pool = pool;
    for (self->row = 0; self->row < facts->count; self->row++) {
        note_fields(self, facts->op, true, &facts->by_cost[self->row]->item.in);
        note_fields(self, facts->op, false, &facts->by_cost[self->row]->item.out);
    }
    size_t own_count = self->count;
    for (self->row = 0; facts->op->steps.count && self->row < facts->count; self->row++) {
        if (!budget_lasts(time)) {
            self->count = own_count;
            break;
        }
        note_steps(self, &facts->by_cost[self->row]->item, &scratch);
    }
    arena_free(&scratch);

    quantity_list *list = arena_zeroed(pool, sizeof *list);
    for (const column *one = self->columns; one < self->columns + self->count; one++) {
        bool is_own = one->op == facts->op;
        if (list->count < MOST_QUANTITIES && tells_more(list, one->values, facts->count)) {
            bool counts_bits =
                one->what == OF_SIZE && FIELD_TYPES[one->described->type].element == FIELD_BITS;
            list->items[list->count++] = (quantity){name_of(self, one), is_own && one->is_input,
                                                    counts_bits, false, one->values};
        }
    }
    if (facts->op->kind == KIND_DECODER) {
        add_flags(facts, list, pool);
    }
    return list;
}
