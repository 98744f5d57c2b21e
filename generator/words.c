#include "generator/words.h"

#include "generator/noise.h"
#include "generator/witness/witness.h"
#include "operations/sending.h"

enum {
    MOST_SATURATED_COPIES = 4,
    LAST_LEVEL = 2 * 14,
    LEVEL_MARGIN = 2 * 3,
    NOISE_ONLY_DEVIATION = 8,
    NOISE_ONLY_CRC = 24,
    /* Shares of the positions, in 65536ths. */
    FIRST_SHARE = 41943,
    SHARE_FACTOR = 46341,
};

typedef struct {
    test_case *item;
    arena *pool;
    random_stream *stream;
    record configuration, due;
    sending link;
    witness_scale scale;
    int8_t *signs, *values;
} word;

const char *word_flag(word_kind kind) {
    static const char *const FLAGS[WORD_KIND_COUNT] = {[WORD_CLEAN] = WHY_CLEAN,
                                                       [WORD_SATURATED] = WHY_SATURATED,
                                                       [WORD_SATURATED_LOW] = WHY_SATURATED,
                                                       [WORD_ERASED] = WHY_ERASED,
                                                       [WORD_WEAK] = WHY_WEAK,
                                                       [WORD_NOISY] = WHY_NOISY,
                                                       [WORD_WRONG_CRC] = WHY_WRONG_CRC,
                                                       [WORD_WRONG_RNTI] = WHY_WRONG_RNTI,
                                                       [WORD_NOISE_ONLY] = WHY_NOISE_ONLY,
                                                       [WORD_SILENT] = FLAG_ALL_ZERO,
                                                       [WORD_ZERO_PAYLOAD] = FLAG_ALL_ZERO};
    return FLAGS[kind];
}

static void deliver(word *self) {
    sending_deliver(&self->link, self->values, &self->item->in);
}

static bool witnessed(word *self, int amplitude) {
    deliver(self);
    return witness_decodes(self->pool, self->item->op, self->item->in.values, self->due.values,
                           amplitude);
}

static void send_at(word *self, int zero, int one) {
    for (size_t i = 0; i < self->link.size; i++) {
        self->values[i] = (int8_t)(self->signs[i] > 0 ? zero : one);
    }
}

static void send_clean(word *self) {
    send_at(self, self->scale.amplitude, -self->scale.amplitude);
    for (size_t i = 0; self->scale.amplitudes && i < self->link.size; i++) {
        self->values[i] = (int8_t)(self->signs[i] * self->scale.amplitudes[i]);
    }
}

/* Of the first transmission; 0 where there is no choice. */
static int64_t first_rv(const word *self) {
    const field_list inputs = self->item->op->inputs;
    int index = field_with_role(inputs, ROLE_REDUNDANCY);
    return index < 0
               ? 0
               : element_at(inputs.items[index].type, &self->item->in.values[index], 0).number;
}

static bool is_allowed(const word *self, word_kind kind) {
    const witness_scale *scale = &self->scale;
    const bool has_start = !(scale->barred & WORDS_NEED_RV_0) || first_rv(self) == 0;
    const bool may_refuse =
        operation_has_verdict(self->item->op) && self->link.crc_bits >= LEAST_TELLING_CRC;
    switch (kind) {
    case WORD_SATURATED:
    case WORD_SATURATED_LOW:
        return has_start && !(scale->barred & WORDS_SATURATED) &&
               scale->copies <= MOST_SATURATED_COPIES;
    case WORD_ERASED:
    case WORD_WEAK:
        return !(scale->barred & WORDS_ERASED_OR_WEAK);
    case WORD_NOISY:
        return has_start && !(scale->barred & WORDS_NOISY);
    case WORD_WRONG_RNTI:
        return may_refuse && field_with_role(self->item->op->inputs, ROLE_RNTI) >= 0;
    case WORD_NOISE_ONLY:
        return may_refuse && !scale->amplitudes && self->link.crc_bits == NOISE_ONLY_CRC &&
               first_rv(self) == 0;
    case WORD_WRONG_CRC:
    case WORD_SILENT:
    case WORD_ZERO_PAYLOAD:
        return may_refuse;
    case WORD_CLEAN:
    case WORD_KIND_COUNT:
        break;
    }
    return true;
}

/* The first `count` positions by rank get their sign times `size`. */
static bool witnessed_with_losses(word *self, const uint32_t *ranked, size_t count, int size) {
    send_clean(self);
    for (size_t k = 0; k < count; k++) {
        self->values[ranked[k]] = (int8_t)(self->signs[ranked[k]] * size);
    }
    return witnessed(self, self->scale.amplitude);
}

static bool lose_a_share(word *self, int size) {
    const size_t total = self->link.size;
    uint32_t *ranked = arena_zeroed(self->pool, total * sizeof *ranked);
    for (size_t i = 0; i < total; i++) {
        size_t other = (size_t)random_between(self->stream, 0, (int64_t)i);
        ranked[i] = ranked[other];
        ranked[other] = (uint32_t)i;
    }
    for (uint64_t share = FIRST_SHARE; total * share >> 17; share = share * SHARE_FACTOR >> 16) {
        const size_t count = (size_t)(total * share >> 16);
        if (witnessed_with_losses(self, ranked, count, size)) {
            return witnessed_with_losses(self, ranked, count / 2, size);
        }
    }
    return false;
}

static bool witnessed_at(word *self, const int16_t *noise, int level) {
    return witnessed(self, noise_add(self->signs, noise, self->link.size, level,
                                     self->scale.amplitude, self->values));
}

static size_t block_bits(const word *self) {
    return self->scale.block_bits ? (size_t)self->scale.block_bits
                                  : self->link.data_bits + self->link.crc_bits;
}

static bool add_noise(word *self) {
    const int16_t *noise = noise_draw(self->stream, self->pool, self->link.size);
    for (int level = noise_first_level(block_bits(self), self->link.size); level <= LAST_LEVEL;
         level++) {
        if (witnessed_at(self, noise, level)) {
            return witnessed_at(self, noise, level + LEVEL_MARGIN);
        }
    }
    return false;
}

/* Turns the clean word into one of its kind. */
static bool pass_channel(word *self, word_kind kind) {
    const int amplitude = self->scale.amplitude;
    switch (kind) {
    case WORD_SATURATED:
    case WORD_SATURATED_LOW:
        send_at(self, SOFT_SURE, kind == WORD_SATURATED ? -SOFT_SURE : INT8_MIN);
        return witnessed(self, amplitude);
    case WORD_ERASED:
        return lose_a_share(self, 0);
    case WORD_WEAK:
        return lose_a_share(self, -(int)max_of(1, amplitude / 8));
    case WORD_NOISY:
        return add_noise(self);
    case WORD_WRONG_CRC:
    case WORD_WRONG_RNTI:
        if (!sending_astray(&self->link, kind == WORD_WRONG_RNTI, self->signs)) {
            return false;
        }
        send_clean(self);
        break;
    case WORD_NOISE_ONLY:
        noise_alone(noise_draw(self->stream, self->pool, self->link.size), self->link.size,
                    NOISE_ONLY_DEVIATION, self->values);
        break;
    case WORD_SILENT:
        send_at(self, 0, 0);
        break;
    case WORD_CLEAN:
    case WORD_ZERO_PAYLOAD:
    case WORD_KIND_COUNT:
        break;
    }
    return true;
}

static bool needs_combining(const word *self) {
    const operation *op = self->item->op;
    soft_string strings[MAX_SENT_STRINGS];
    const size_t count = received_strings(op, &self->item->in, strings);
    bool needed = count > 1 && type_is_list(op->inputs.items[0].type);
    for (size_t t = 0; needed && t < count; t++) {
        size_t heard = 0;
        for (size_t i = 0; i < strings[t].count; i++) {
            heard += strings[t].values[i] != 0;
        }
        needed = heard < block_bits(self);
    }
    return needed;
}

static void put_flag_first(arena *pool, test_case *item, const char *flag) {
    size_t count = 0;
    while (item->flags[count]) {
        count++;
    }
    const char **flags = arena_alloc(pool, (count + 2) * sizeof *flags);
    flags[0] = flag;
    memcpy(flags + 1, item->flags, (count + 1) * sizeof *flags);
    item->flags = flags;
}

/* Gives whether the sender's case is scheduled. */
static bool take_flags_of_sender(word *self) {
    const test_case sent = {.op = self->item->op->sender,
                            .flags = NO_FLAGS,
                            .in = self->link.sender_in,
                            .out = self->link.sender_out};
    const case_plan *plan = plan_find(sent.op, sent.op->edition);
    for (size_t i = MAX_MARKS; plan && i-- > 0;) {
        if (plan->marks[i].flag && plan->marks[i].holds(&sent)) {
            put_flag_first(self->pool, self->item, plan->marks[i].flag);
        }
    }
    return plan && plan->scheduled && plan->scheduled(&sent);
}

/* The reference must refuse what is to be refused, and only zeros may be advisory as such. */
static making finish(word *self, word_kind kind, bool *scheduled) {
    test_case *item = self->item;
    const bool refusal = kind >= WORD_WRONG_CRC && kind <= WORD_SILENT;
    const bool zeros = kind >= WORD_SILENT;
    error_info unused;
    deliver(self);
    if (!case_complete(item, self->pool, &unused) || (refusal && !case_is_refusal(item)) ||
        case_has_flag(item, FLAG_ALL_ZERO) != zeros) {
        return NO_SUCH_PAYLOAD;
    }
    *scheduled = take_flags_of_sender(self);
    if (!refusal && needs_combining(self)) {
        put_flag_first(self->pool, item, FLAG_COMBINED);
    }
    if (!zeros) {
        put_flag_first(self->pool, item, word_flag(kind));
    }
    return MADE;
}

making word_make(word_kind kind, random_stream *stream, arena *pool, test_case *item,
                 bool *scheduled, error_info *error) {
    word self = {.item = item, .pool = pool, .stream = stream, .configuration = item->in};
    self.link = sending_for(item->op, &self.configuration, &self.due, stream, pool, error);
    self.link.zero_payload = kind == WORD_ZERO_PAYLOAD;
    if (!sending_run(&self.link)) {
        return OUTSIDE_DOMAIN;
    }
    self.signs = arena_alloc(pool, self.link.size);
    self.values = arena_zeroed(pool, self.link.size);
    sending_signs(&self.link, self.signs);
    deliver(&self);
    if (!witness_measure(pool, item->op, item->in.values, &self.scale)) {
        return case_complete(item, pool, error) ? NO_SUCH_PAYLOAD : OUTSIDE_DOMAIN;
    }
    if (!self.scale.amplitude || !is_allowed(&self, kind)) {
        return NO_SUCH_PAYLOAD;
    }
    send_clean(&self);
    return witnessed(&self, self.scale.amplitude) && pass_channel(&self, kind)
               ? finish(&self, kind, scheduled)
               : NO_SUCH_PAYLOAD;
}
