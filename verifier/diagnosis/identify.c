#include "verifier/diagnosis/identify.h"

#include "base/linear.h"
#include "faults/catalogue.h"
#include "formats/typed.h"
#include "operations/families/crc.h"
#include "operations/probe.h"

#include <math.h>
#include <stdlib.h>

/* In the order in which they are tried; each counts the tries of those before it. */
typedef enum { AS_SPECIFIED, COMMON_IDENTITY, KNOWN_FAULT, ANY_IDENTITY, TIER_COUNT } tier;

typedef struct {
    json_t *entry;
    tier tier;
    unsigned width, checked_bits;
    int breadth; /* of equal matches, the narrower procedure or fault says more */
    size_t order;
    double chance;
} match;

typedef struct {
    const sighted_value *seen;
    const operation *op;
    record in;
    int open_identity; /* the input that the user did not give, or -1 */
    unsigned width;
    uint32_t parity;
    int64_t tries[TIER_COUNT][33];
    match *matches;
    size_t count, capacity;
    arena pool;
} inquiry;

static bool parity_given(const inquiry *self, const record *out, uint32_t *parity) {
    if (self->op->kind == KIND_PARITY) {
        *parity = (uint32_t)out->values[0].number;
        return out->values[0].number == *parity;
    }
    bit_string data = self->in.values[0].bits;
    bit_string codeword = out->values[0].bits;
    if (codeword.count != data.count + self->width) {
        return false;
    }
    *parity = parity_split(codeword, self->width).parity;
    return bits_first_difference(data, codeword) < 0;
}

/* With no player, the model itself. */
static bool parity_played(inquiry *self, fault_player *player, uint32_t *parity) {
    const arena before = self->pool;
    record out;
    error_info unused;
    model_call call = model_call_for(self->op, &self->in, &out, &self->pool, &unused);
    bool given = (player ? fault_play(player, &call) == PLAY_ANSWERED : model_run(&call)) &&
                 parity_given(self, &out, parity);
    arena_rewind(&self->pool, &before);
    return given;
}

static void add_match(inquiry *self, tier which, unsigned checked_bits, const fault *played,
                      const char *remark) {
    const operation *op = self->op;
    record others = self->in;
    others.present &= ~1U;
    text sentence = {0};
    text_printf(&sentence, "%s%s", op->summary, others.present ? ", with" : "");
    typed_write_inputs(&sentence, op, &others);
    text_printf(&sentence, "%s%s%s", remark, played ? ", but with a known fault: " : ".",
                played ? played->text : "");
    json_t *entry = json_pack("{ss ss ss ss so ss* ss*}", "operation", op->name, "basis",
                              basis_name(op->basis), "clause", op->clause, "text", sentence.data,
                              "in", record_to_json(op, op->inputs, &others, &self->in), "fault",
                              played ? played->id : NULL, "mend", played ? played->mend : NULL);
    text_free(&sentence);
    const field *data = &op->inputs.items[0];
    int breadth = 0;
    for (size_t i = 0; played && i < OPERATION_COUNT; i++) {
        breadth += set_has(&played->scope, operation_at(i)) ? 3 : 0;
    }
    self->matches = memory_grow(self->matches, self->count, &self->capacity, sizeof(match));
    self->matches[self->count] = (match){entry,
                                         which,
                                         self->width,
                                         checked_bits,
                                         breadth + (data->min == data->max ? 0
                                                    : others.present       ? 2
                                                                           : 1),
                                         self->count,
                                         0};
    self->count++;
}

static bool try_as_set(inquiry *self, tier which, const char *remark) {
    uint32_t parity = 0;
    bool given = parity_played(self, NULL, &parity);
    self->tries[which][self->width] += given;
    if (given && parity == self->parity) {
        add_match(self, which, self->width, NULL, remark);
    }
    return given && parity == self->parity;
}

static void try_faults(inquiry *self) {
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    uint32_t right = 0;
    const char *last_id = "";
    for (size_t i = 0; parity_played(self, NULL, &right) && i < count; i++) {
        const fault *played = &faults[i];
        /* One that is confined to a place adds nothing to its kind, which came just before it. */
        bool is_variant = *last_id && strncmp(played->id, last_id, strlen(last_id)) == 0 &&
                          played->id[strlen(last_id)] == '/';
        if (is_variant || played->steps.remembers || !set_has(&played->scope, self->op)) {
            continue;
        }
        fault_player *player = fault_player_new(played);
        uint32_t parity = 0;
        if (parity_played(self, player, &parity) && parity != right) {
            self->tries[KNOWN_FAULT][self->width]++;
            last_id = played->id;
            if (parity == self->parity) {
                add_match(self, KNOWN_FAULT, self->width, played, "");
            }
        }
        fault_player_free(player);
    }
}

/* The parity is affine in the identity. */
static void solve_identity(inquiry *self) {
    int64_t *identity = &self->in.values[self->open_identity].number;
    unsigned identity_bits = self->op->inputs.items[self->open_identity].word_bits;
    uint32_t start = 0;
    uint32_t moved = 0;
    linear_map effects = {0};
    *identity = 0;
    bool given = parity_played(self, NULL, &start);
    for (unsigned bit = 0; given && bit < identity_bits; bit++) {
        *identity = INT64_C(1) << bit;
        given = parity_played(self, NULL, &moved) &&
                linear_learn(&effects, moved ^ start, (uint64_t)*identity);
    }
    uint64_t solved = 0;
    if (given && linear_apply(&effects, start ^ self->parity, &solved)) {
        *identity = (int64_t)solved;
        add_match(self, ANY_IDENTITY, self->width - identity_bits, NULL, " (solved for)");
    }
}

static void try_identities(inquiry *self) {
    static const struct {
        int64_t rnti;
        const char *remark;
    } common[] = {{0xffff, " (the SI-RNTI)"}, {0xfffe, " (the P-RNTI)"}, {0, " (no mask)"}};
    bool found = false;
    bool is_rnti = self->op->inputs.items[self->open_identity].role == ROLE_RNTI;
    for (size_t i = 0; is_rnti && i < COUNT_OF(common); i++) {
        self->in.values[self->open_identity].number = common[i].rnti;
        found |= try_as_set(self, COMMON_IDENTITY, common[i].remark);
    }
    if (!found) {
        solve_identity(self);
    }
}

/* Splits what was seen into data and parity, as this operation would have made it. */
static bool take_apart(inquiry *self) {
    const sighted_value *seen = self->seen;
    const field *data = &self->op->inputs.items[0];
    probe model;
    size_t size = data->min == data->max ? (size_t)data->min : 24;
    self->in.values[0].bits = bits_view(bits_alloc(&self->pool, size), size);
    if (!probe_run(&model, self->op, &self->in, &self->pool) || !model.use_count) {
        return false;
    }
    self->width = model.uses[0].rule.code->width;
    if (seen->has_crc) {
        self->in.values[0].bits = seen->bits;
        self->parity = (uint32_t)seen->crc;
        /* A result that is left-aligned is too wide, and only a fault gives that. */
        return seen->crc <= UINT32_MAX;
    }
    if (seen->bits.count < self->width) {
        return false;
    }
    split_codeword word = parity_split(seen->bits, self->width);
    self->in.values[0].bits = word.data;
    self->parity = word.parity;
    return true;
}

static void try_setting(inquiry *self) {
    if (!take_apart(self)) {
        return;
    }
    if (self->open_identity >= 0) {
        try_identities(self);
    } else if (!try_as_set(self, AS_SPECIFIED, "")) {
        try_faults(self);
    }
}

/* Goes through every setting of the inputs from `index` on. */
static void try_settings(inquiry *self, size_t index) {
    if (index == self->op->inputs.count) {
        try_setting(self);
        return;
    }
    const field *described = &self->op->inputs.items[index];
    int hint = field_search(self->seen->hint_fields, described->name);
    int64_t *number = &self->in.values[index].number;
    if (hint >= 0 && record_has(&self->seen->hints, (size_t)hint)) {
        *number = self->seen->hints.values[hint].number;
    } else if (described->type == FIELD_WORD) {
        *number = 0;
        self->open_identity = (int)index;
        if (described->width_field) {
            return; /* a proposal with a free identity would match anything, many times over */
        }
    } else if (described->type == FIELD_INTEGER && !described->choices) {
        *number = 16; /* id_bits */
    } else {
        /* A free rnti takes up the antenna's mask. */
        size_t count = self->open_identity >= 0 ? 1
                       : described->choices     ? described->choice_count
                                                : 2;
        for (size_t i = 0; i < count; i++) {
            *number = described->choices ? described->choices[i] : (int64_t)i;
            try_settings(self, index + 1);
        }
        return;
    }
    try_settings(self, index + 1);
}

static bool is_candidate(const sighted_value *seen, const operation *op) {
    /* A CRC that has both forms is named in the one that was seen. */
    bool has_parity_form = op == &OP_CRC[op->variant].attach;
    bool suits = op->kind == KIND_PARITY
                     ? seen->has_crc
                     : op->kind == KIND_ATTACHMENT && !(has_parity_form && seen->has_crc);
    for (size_t i = 0; i < seen->hint_fields.count; i++) {
        suits &= !record_has(&seen->hints, i) ||
                 field_search(op->inputs, seen->hint_fields.items[i].name) >= 0;
    }
    return suits;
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

static double chance_of(const inquiry *self, const match *one) {
    int64_t tries = 0;
    for (tier which = 0; which <= one->tier; which++) {
        tries += self->tries[which][one->width];
    }
    double by_tries = -expm1((double)tries * log1p(-ldexp(1, -(int)one->width)));
    return one->tier == ANY_IDENTITY ? fmin(1, by_tries + ldexp(1, -(int)one->checked_bits))
                                     : by_tries;
}

json_t *identify_value(const sighted_value *seen) {
    inquiry self = {.seen = seen};
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        self.op = operation_at(i);
        self.in.present = low_ones((unsigned)self.op->inputs.count);
        self.open_identity = -1;
        if (is_candidate(seen, self.op)) {
            try_settings(&self, 1);
        }
    }
    for (size_t i = 0; i < self.count; i++) {
        self.matches[i].chance = chance_of(&self, &self.matches[i]);
    }
    if (self.count) {
        qsort(self.matches, self.count, sizeof(match), best_first);
    }
    json_t *matches = json_array();
    for (size_t i = 0; i < self.count; i++) {
        json_object_set_new(self.matches[i].entry, "chance", json_real(self.matches[i].chance));
        json_array_append_new(matches, self.matches[i].entry);
    }
    free(self.matches);
    arena_free(&self.pool);
    return json_pack("{ss so}", "schema", "phyproof/identify/1", "matches", matches);
}
