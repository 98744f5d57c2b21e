#include "verifier/diagnosis/neighbours.h"

enum { MOST_CHANGES = 3, CLOSE_BY = 8 };

int64_t input_size(const operation *op, const record *in, size_t index) {
    return record_has(in, index) ? value_size(&op->inputs.items[index], &in->values[index]) : 0;
}

neighbourhood neighbourhood_of(const evidence *facts, uint64_t seed) {
    neighbourhood self = {facts, random_for(seed, facts->op->name), .least = {0}};
    bool is_first = true;
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if (one->group != GROUP_WRONG && one->group != GROUP_PASSED) {
            continue;
        }
        for (size_t k = 0; k < facts->op->inputs.count; k++) {
            int64_t size = input_size(facts->op, &one->item.in, k);
            self.least[k] = is_first ? size : min_of(self.least[k], size);
            self.most[k] = is_first ? size : max_of(self.most[k], size);
        }
        is_first = false;
    }
    return self;
}

static size_t draw_below(neighbourhood *self, size_t count) {
    return (size_t)random_between(&self->stream, 0, (int64_t)count - 1);
}

const exhibit *draw_exhibit(neighbourhood *self, outcome_group group) {
    size_t skipped = draw_below(self, 1 + draw_below(self, self->facts->in_group[group]));
    const exhibit **next = self->facts->by_cost;
    while ((*next)->group != group || skipped--) {
        next++;
    }
    return *next;
}

size_t draw_field(neighbourhood *self) {
    return draw_below(self, self->facts->op->inputs.count);
}

/* Soft values are drawn from the old ones, so that they stay as faint or as loud. */
static value new_string(neighbourhood *self, field_type type, const value *old, size_t count,
                        arena *pool) {
    if (type == FIELD_BITS) {
        return (value){.bits = random_bits(&self->stream, pool, count)};
    }
    int8_t *values = arena_zeroed(pool, count);
    for (size_t i = 0; old->soft.count && i < count; i++) {
        values[i] = old->soft.values[random_next(&self->stream) % old->soft.count];
    }
    return (value){.soft = soft_view(values, count)};
}

bool resize_input(neighbourhood *self, record *in, size_t index, int64_t size, arena *pool) {
    const operation *op = self->facts->op;
    const field *described = &op->inputs.items[index];
    if (!record_has(in, index) || type_is_list(described->type) || size < self->least[index] ||
        size > self->most[index] || (described->step && size % described->step)) {
        return false;
    }
    if (field_is_number(described)) {
        in->values[index].number = size;
        return true;
    }
    /* Strings of one length, such as a coder's three streams, must stay so. */
    const int64_t before = input_size(op, in, index);
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *other = &op->inputs.items[i];
        if (record_has(in, i) && other->type == described->type && other->role == described->role &&
            input_size(op, in, i) == before) {
            if (in->values[i].string.filler_ranges) {
                return false;
            }
            in->values[i] = new_string(self, other->type, &in->values[i], (size_t)size, pool);
        }
    }
    return true;
}

int64_t draw_size(neighbourhood *self, const record *in, size_t index) {
    const evidence *facts = self->facts;
    const field *described = &facts->op->inputs.items[index];
    const int64_t own = input_size(facts->op, in, index);
    const int64_t step = max_of(described->step, 1);
    if (described->choice_count) {
        return described->choices[draw_below(self, described->choice_count)];
    }
    switch (draw_below(self, 4)) {
    case 0:
        return own + step * random_between(&self->stream, -CLOSE_BY, CLOSE_BY);
    case 1:
        return random_between(&self->stream, own / 2, 2 * max_of(own, 1)) / step * step;
    case 2:
        return input_size(facts->op, &facts->by_cost[draw_below(self, facts->count)]->item.in,
                          index);
    default:
        /* Eights keep bytes whole, and most symbols. */
        return own + 8 * step * random_between(&self->stream, -3 * CLOSE_BY, 3 * CLOSE_BY);
    }
}

bool vary_inputs(neighbourhood *self, record *in, arena *pool) {
    bool changed = false;
    for (size_t left = 1 + draw_below(self, MOST_CHANGES); left; left--) {
        size_t index = draw_field(self);
        record varied = *in;
        if (resize_input(self, &varied, index, draw_size(self, in, index), pool)) {
            *in = varied;
            changed = true;
        }
    }
    return changed;
}
