#include "verifier/identify/inquiry.h"

#include "formats/typed.h"

#include <math.h>
#include <stdlib.h>

/* A codeword that a CRC explains this well is not decoded. */
#define SETTLING_CHANCE 1e-4
#define LEAST_CHANCE 1e-300

const value *inquiry_hint(const inquiry *self, const field *described) {
    const sighting *sighted = self->sighted;
    int index =
        field_search((field_list){sighted->hint_fields, sighted->hint_count}, described->name);
    return index < 0 || !field_is_number(described) ? NULL : &sighted->hints.values[index];
}

match *inquiry_add(inquiry *self, const operation *op, const record *in, const char *remark) {
    record others = *in;
    others.present &= field_is_number(&op->inputs.items[0]) ? ~0U : ~1U;
    text sentence = {0};
    text_printf(&sentence, "%s%s", op->summary, others.present ? ", with" : "");
    typed_write_inputs(&sentence, op, &others);
    text_printf(&sentence, "%s%s", remark, self->seen->remark);
    const field *data = &op->inputs.items[0];
    int breadth = data->min == data->max ? 0 : others.present ? 2 : 1;
    for (size_t i = 0; i < self->sighted->hint_count; i++) {
        const char *name = self->sighted->hint_fields[i].name;
        if (field_search(op->inputs, name) < 0) {
            text_printf(&sentence, " It takes no %s.", name);
            breadth += 3 * MAX_OPERATIONS;
        }
    }
    json_t *entry = json_pack("{ss ss ss ss so}", "operation", op->name, "basis",
                              basis_name(op->basis), "clause", op->clause, "text", sentence.data,
                              "in", record_to_json(op, op->inputs, &others, in));
    text_free(&sentence);
    self->matches = memory_grow(self->matches, self->count, &self->capacity, sizeof(match));
    self->matches[self->count] = (match){.entry = entry, .breadth = breadth, .order = self->count};
    return &self->matches[self->count++];
}

/* The share of all values of that width which the tries up to this tier accept. */
static double share_of(const inquiry *self, tier last, unsigned width) {
    double accepted = 0;
    for (tier which = 0; which <= last; which++) {
        accepted += self->accepted[which][width];
    }
    return fmin(1, ldexp(accepted, -(int)width));
}

/* That a random value has a match with a share as small as this one's, at any width. */
static double chance_of(const inquiry *self, const match *one) {
    if (one->coded_bits > 0) {
        return fmin(1, fmax(LEAST_CHANCE, exp2(log2(self->coded_tries) - one->coded_bits)));
    }
    double own = share_of(self, one->tier, one->width);
    double chance = 0;
    for (unsigned width = 0; width <= WIDEST_PARITY; width++) {
        double as_good = 0;
        for (tier which = 0; which < TIER_COUNT; which++) {
            double share = share_of(self, which, width);
            as_good = share <= own ? share : as_good;
        }
        chance += as_good;
    }
    return fmin(1, chance);
}

static double weigh_matches(inquiry *self) {
    double best = 1;
    for (size_t i = 0; i < self->count; i++) {
        self->matches[i].chance = chance_of(self, &self->matches[i]);
        best = fmin(best, self->matches[i].chance);
    }
    return best;
}

/* An identity that was solved for may be just what the user wants, so it leads the weak matches. */
static double rank_of(const match *one) {
    return one->tier == ANY_IDENTITY ? fmin(one->chance, TELLING_CHANCE) : one->chance;
}

static int best_first(const void *left_one, const void *right_one) {
    const match *left = left_one;
    const match *right = right_one;
    if (rank_of(left) != rank_of(right)) {
        return rank_of(left) < rank_of(right) ? -1 : 1;
    }
    return left->breadth != right->breadth ? left->breadth - right->breadth
           : left->order < right->order    ? -1
                                           : 1;
}

/* A fault, mask or convention adds nothing to a plainer match, nor where any value fits. */
static bool is_idle(const inquiry *self, const match *one) {
    bool is_free = one->tier >= KNOWN_FAULT && one->tier != ANY_IDENTITY;
    for (size_t i = 0; is_free && i < self->count; i++) {
        const match *other = &self->matches[i];
        if (other->width == one->width && other->tier < one->tier &&
            other->chance < TELLING_CHANCE) {
            return true;
        }
    }
    return is_free && one->chance >= 1;
}

json_t *identify_value(const sighting *seen) {
    inquiry self = {.sighted = seen, .notes = json_array()};
    for (size_t i = 0; i < seen->reading_count; i++) {
        self.seen = &seen->readings[i];
        identify_parity(&self);
    }
    for (size_t i = 0; i < seen->reading_count && weigh_matches(&self) > SETTLING_CHANCE; i++) {
        self.seen = &seen->readings[i];
        if (!self.seen->has_data) {
            identify_by_decoding(&self);
        } else if (!self.seen->has_crc) {
            identify_coding(&self, self.seen->data, false);
        }
    }
    weigh_matches(&self);
    if (self.count) {
        qsort(self.matches, self.count, sizeof(match), best_first);
    }
    json_t *matches = json_array();
    for (size_t i = 0; i < self.count; i++) {
        json_object_set_new(self.matches[i].entry, "chance", json_real(self.matches[i].chance));
        if (!is_idle(&self, &self.matches[i])) {
            json_array_append(matches, self.matches[i].entry);
        }
        json_decref(self.matches[i].entry);
    }
    free(self.matches);
    hash_table_free(&self.counted);
    arena_free(&self.pool);
    return json_pack("{ss sI so so}", "schema", "phyproof/identify/1", "tries",
                     (json_int_t)self.tries, "matches", matches, "notes", self.notes);
}
