/* Finds the one number, in or out of a step, that has to be another to give each wrong answer. */
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/causes/wording.h"

#include <inttypes.h>
#include <math.h>

enum {
    NEAR = 100,       /* values on either side that are tried on any answer */
    MOST_WIDE = 4000, /* and from 0 up, on one that tells enough */
    SHOWN = 3,
    TELLING_BITS = 16,
};

typedef struct {
    search *hunt;
    field_site at;
    replacements table;
    const exhibit *wrong;
    site_list sites;
} solver;

static bool gives_answer(solver *self, int64_t from, int64_t to) {
    const field *described = field_at(self->at);
    bool in_range = self->at.side == SIDE_OUTPUT || described->type != FIELD_INTEGER ||
                    described->choices || (to >= described->min && to <= described->max);
    if (to == from || to < 0 || !in_range || !search_goes_on(self->hunt)) {
        return false;
    }
    replacements longer = self->table;
    longer.from[longer.count] = from;
    longer.to[longer.count++] = to;
    fault tried = replaced_numbers(self->at, &longer);
    examiner_take(&self->hunt->tester, &tried, true);
    bool same = predict(&self->hunt->tester, self->wrong) == FORESEES_SAME;
    self->table = same ? longer : self->table;
    return same;
}

/* Such as a whole buffer's length for a limited one. */
static bool try_numbers_in(solver *self, int64_t from, field_list fields, const record *values) {
    for (size_t i = 0; i < fields.count; i++) {
        if (record_has(values, i) &&
            gives_answer(self, from, value_size(&fields.items[i], &values->values[i]))) {
            return true;
        }
    }
    return false;
}

static bool solve_value(solver *self, int64_t from) {
    for (int64_t distance = 1; distance <= NEAR; distance++) {
        if (gives_answer(self, from, from + distance) ||
            gives_answer(self, from, from - distance)) {
            return true;
        }
    }
    for (size_t i = 0; i < self->sites.count; i++) {
        const traced_step *site = self->sites.items[i];
        if (try_numbers_in(self, from, site->op->inputs, &site->in) ||
            try_numbers_in(self, from, site->op->outputs, &site->out)) {
            return true;
        }
    }
    bool is_size = self->at.side == SIDE_OUTPUT && self->wrong->weight >= TELLING_BITS;
    for (int64_t to = 0; is_size && to < min_of(MOST_WIDE, 4 * from + NEAR); to++) {
        if (gives_answer(self, from, to)) {
            return true;
        }
    }
    return false;
}

static bool is_known(const replacements *table, int64_t from) {
    bool known = false;
    for (size_t i = 0; i < table->count; i++) {
        known |= table->from[i] == from;
    }
    return known;
}

/* Adds the one replacement that the exhibit needs. */
static bool solve_exhibit(solver *self, const exhibit *wrong) {
    self->wrong = wrong;
    self->sites = sites_of(&wrong->item, &self->hunt->pool);
    if (!self->sites.count) {
        return false;
    }
    const traced_step *whole = self->sites.items[self->sites.count - 1];
    int64_t tried = -1;
    for (const traced_step *step = self->at.op == whole->op ? whole : self->sites.first; step;
         step = step->next) {
        const record *values = self->at.side == SIDE_INPUT ? &step->in : &step->out;
        if (step->op != self->at.op || !record_has(values, self->at.index)) {
            continue;
        }
        int64_t from = values->values[self->at.index].number;
        if (from != tried && !is_known(&self->table, from) && solve_value(self, from)) {
            return true;
        }
        tried = from;
    }
    return false;
}

static const exhibit *next_unexplained(solver *self) {
    const evidence *facts = self->hunt->facts;
    fault tried = replaced_numbers(self->at, &self->table);
    examiner_take(&self->hunt->tester, &tried, true);
    for (size_t i = 0; i < facts->count && search_goes_on(self->hunt); i++) {
        if (facts->by_cost[i]->group == GROUP_WRONG &&
            predict(&self->hunt->tester, facts->by_cost[i]) != FORESEES_SAME) {
            return facts->by_cost[i];
        }
    }
    return NULL;
}

static const char *table_phrase(solver *self, size_t count) {
    const char *phrase = "";
    for (size_t i = 0; i < count; i++) {
        phrase = arena_printf(&self->hunt->pool, "%s%s%" PRId64 " for %" PRId64, phrase,
                              i == 0          ? ""
                              : i + 1 < count ? ", "
                                              : ", and ",
                              self->table.to[i], self->table.from[i]);
    }
    return phrase;
}

static void offer_table(solver *self) {
    search *hunt = self->hunt;
    const replacements *kept = arena_copy(&hunt->whole->pool, &self->table, sizeof self->table);
    const char *how =
        arena_printf(&hunt->pool, "with another value: %s", table_phrase(self, self->table.count));
    json_t *finding = json_pack("{ss so}", "account", "replaced", "text",
                                field_sentence(hunt->facts->op, self->at, how));
    search_offer(hunt, (suspicion){replaced_numbers(self->at, kept), SOURCE_ACCOUNT, finding,
                                   .tries = (double)kept->count * log2(2 * NEAR)});
}

static json_t *observation(solver *self, size_t solved) {
    const operation *site = self->at.op;
    bool is_step = site != self->hunt->facts->op;
    json_t *finding = json_pack(
        "{ss so so}", "account", "other-number", "text",
        json_printf("It answers as if %s %s a wrong %s, such as %s.", is_step ? site->name : "it",
                    self->at.side == SIDE_INPUT ? "took" : "gave", field_at(self->at)->name,
                    table_phrase(self, self->table.count < SHOWN ? self->table.count : SHOWN)),
        "scope", json_printf("the %zu wrong answers that it was worked out for", solved));
    if (is_step) {
        json_object_set_new(finding, "step", json_string(site->name));
    }
    return finding;
}

/* Where the right value does not decide the wrong one, each case stands for itself. */
static size_t solve_apart(solver *self, const exhibit *first_left) {
    const evidence *facts = self->hunt->facts;
    const replacements examples = self->table;
    size_t solved = 0;
    for (size_t i = 0; i < facts->count && solved < MOST_REPLACEMENTS; i++) {
        const exhibit *one = facts->by_cost[i];
        if (one->group == GROUP_WRONG && one->cost >= first_left->cost &&
            one->weight >= TELLING_BITS) {
            self->table.count = 0;
            if (!solve_exhibit(self, one)) {
                return 0;
            }
            solved++;
        }
    }
    self->table = examples;
    return solved;
}

static json_t *solve_field(search *hunt, field_site at) {
    solver self = {hunt, at, .table.count = 0};
    const exhibit *left = hunt->target;
    while (left && self.table.count < MOST_REPLACEMENTS && solve_exhibit(&self, left)) {
        left = next_unexplained(&self);
    }
    if (!self.table.count || !search_goes_on(hunt)) {
        return NULL;
    }
    /* Some other value of a wide input gives almost any answer's shape, and is no cause. */
    const field *described = field_at(at);
    bool is_wide_input = at.side == SIDE_INPUT && described->max - described->min > NEAR;
    if (!left && !is_wide_input) {
        offer_table(&self);
    }
    left = left ? left : hunt->target;
    size_t solved = hunt->found.count || hunt->base ? 0 : solve_apart(&self, left);
    json_t *finding =
        solved >= (is_wide_input ? MOST_REPLACEMENTS : 2) ? observation(&self, solved) : NULL;
    if (finding && is_wide_input) {
        json_object_set_new(finding, "match", json_string("possible"));
    }
    return finding;
}

/* A step's outputs come before the inputs of those that follow it, which would say the same. */
json_t *solve_replacements(search *self) {
    site_list sites = sites_of(&self->target->item, &self->pool);
    json_t *observed = NULL;
    for (size_t i = 0; i < 2 * sites.count && !self->found.count && !observed; i++) {
        field_side side = i < sites.count ? SIDE_OUTPUT : SIDE_INPUT;
        const operation *site = sites.items[side == SIDE_OUTPUT ? i : i - sites.count]->op;
        field_list fields = fields_on(site, side);
        for (size_t k = 0; k < fields.count && !self->found.count && !observed; k++) {
            bool is_answer_itself = side == SIDE_OUTPUT && site == self->facts->op;
            if (fields.items[k].type == FIELD_INTEGER && !is_answer_itself) {
                observed = solve_field(self, (field_site){site, side, k});
            }
        }
    }
    return observed;
}
