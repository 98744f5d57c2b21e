/* One CRC: each procedure that makes a single word, with its identities, the known faults, and any
 * preset, inversion, bit order and mask together. */
#include "verifier/identify/inquiry.h"

#include "base/linear.h"
#include "base/random.h"
#include "faults/catalogue.h"
#include "operations/families/crc.h"
#include "operations/probe.h"

#include <math.h>

typedef struct {
    inquiry *whole;
    const operation *op;
    record in;
    int open_identity; /* the input that the user did not give, or -1 */
    unsigned width;
    uint32_t parity;
    hash_table varied; /* the CRCs whose conventions have been tried */
} parity_search;

static bool parity_given(const parity_search *self, const record *out, uint32_t *parity) {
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
static bool parity_played(parity_search *self, fault_player *player, uint32_t *parity) {
    arena *pool = &self->whole->pool;
    const arena before = *pool;
    record out;
    error_info unused;
    model_call call = model_call_for(self->op, &self->in, &out, pool, &unused);
    bool given = (player ? fault_play(player, &call) == PLAY_ANSWERED : model_run(&call)) &&
                 parity_given(self, &out, parity);
    arena_rewind(pool, &before);
    return given;
}

/* Of a crc that was given as a number: its whole bytes, without the zeros in front. */
static unsigned given_width(const parity_search *self) {
    unsigned width = self->whole->seen->has_crc ? 8 : WIDEST_PARITY;
    while (self->parity > low_ones(width)) {
        width += 8;
    }
    return width;
}

/* The bits that a match of this value proves: no more than were given. Data of zeros gives zero
 * under any polynomial; and a fault may drop whole bytes, which a padded value lacks too. */
static unsigned proven_width(const parity_search *self, tier which, uint32_t parity) {
    unsigned width = self->width;
    if ((!parity && which == KNOWN_FAULT) ||
        (!self->parity && bits_all_zero(self->in.values[0].bits))) {
        return 0;
    }
    for (; which == KNOWN_FAULT && width > 8 && !(parity & 0xff); parity >>= 8) {
        width -= 8;
    }
    while (which == KNOWN_FAULT && width > 8 && !(parity >> (width - 1) / 8 * 8)) {
        width = (width - 1) / 8 * 8;
    }
    return width < given_width(self) ? width : given_width(self);
}

/* Counts a try that accepts `parity` with any `free_bits` of it changed. */
static void count_try(parity_search *self, tier which, uint32_t parity, unsigned free_bits) {
    inquiry *whole = self->whole;
    unsigned width = proven_width(self, which, parity);
    uint64_t reading = (uint64_t)(whole->seen - whole->sighted->readings);
    uint64_t key = (((reading * TIER_COUNT + which) * 64 + width) * 64 + free_bits) << 32 | parity;
    bool could_match = free_bits || parity <= low_ones(given_width(self));
    whole->tries++;
    if (could_match && hash_table_add(&whole->counted, hash_mix(key), 0)) {
        whole->accepted[which][width] += ldexp(1, (int)free_bits);
    }
}

static match *add_match(parity_search *self, tier which, uint32_t parity, const char *remark) {
    match *added = inquiry_add(self->whole, self->op, &self->in, remark);
    added->tier = which;
    added->width = proven_width(self, which, parity);
    return added;
}

static bool try_as_set(parity_search *self, tier which, const char *remark) {
    uint32_t parity = 0;
    if (!parity_played(self, NULL, &parity)) {
        return false;
    }
    count_try(self, which, parity, 0);
    return parity == self->parity && add_match(self, which, parity, remark);
}

static void add_fault(parity_search *self, const fault *played) {
    match *added =
        add_match(self, KNOWN_FAULT, self->parity,
                  arena_printf(&self->whole->pool, ", but with a known fault: %s", played->text));
    json_object_set_new(added->entry, "fault", json_string(played->id));
    json_object_set_new(added->entry, "mend", json_string(played->mend));
    for (size_t i = 0; i < operation_count(); i++) {
        added->breadth += set_has(&played->scope, operation_at(i)) ? 3 : 0;
    }
}

static void try_faults(parity_search *self) {
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    uint32_t right = 0;
    const char *last_id = "";
    bool answered = parity_played(self, NULL, &right);
    for (size_t i = 0; answered && i < count; i++) {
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
            count_try(self, KNOWN_FAULT, parity, 0);
            last_id = played->id;
            if (parity == self->parity && right != self->parity) {
                add_fault(self, played);
            }
        }
        fault_player_free(player);
    }
}

/* The ways in which catalogues of CRCs and implementations differ. */
enum { PRESET = 1, INVERTED = 2, REVERSED = 4, BYTES_SWAPPED = 8, CONVENTIONS = 16 };
typedef enum { IN_ORDER, LOW_BIT_FIRST, LAST_BIT_FIRST, WORDS_SWAPPED, DATA_ORDERS } data_order;

static bit_string reordered(arena *pool, bit_string data, data_order order) {
    if (order != LAST_BIT_FIRST) {
        return order == IN_ORDER        ? data
               : order == LOW_BIT_FIRST ? bits_reflect_bytes(pool, data)
                                        : bits_swap_words(pool, data, 4);
    }
    uint8_t *bytes = bits_alloc(pool, data.count);
    for (size_t i = 0; i < data.count; i++) {
        bytes[i / 8] |= (uint8_t)(bit_at(data.bytes, data.count - 1 - i) << (7 - i % 8));
    }
    return bits_view(bytes, data.count);
}

static void add_convention(parity_search *self, tier which, const parity_rule *rule,
                           data_order order, unsigned convention, uint32_t parity, uint32_t mask) {
    static const char *const orders[] = {
        NULL, "each byte of the data goes in least significant bit first",
        "the data goes in from its last bit to its first",
        "the data's bytes are swapped within words of 32 bits"};
    arena *pool = &self->whole->pool;
    const char *const parts[] = {
        orders[order],
        !(convention & PRESET) ? NULL
        : rule->code->preset   ? "the register starts at zero"
                               : "the register starts at all ones",
        !(convention & INVERTED) ? NULL
        : rule->code->final_xor  ? "the parity is not inverted"
                                 : "the parity is inverted",
        !(convention & REVERSED) ? NULL
        : rule->reversed         ? "the parity's bits are not reversed"
                                 : "the parity's bits are reversed",
        convention & BYTES_SWAPPED ? "the parity's bytes are swapped" : NULL,
        mask ? arena_printf(pool, "it stands under mask 0x%x", mask) : NULL};
    const char *remark = "";
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        remark = parts[i]
                     ? arena_printf(pool, "%s%s%s", remark, *remark ? "; " : ", but ", parts[i])
                     : remark;
    }
    json_t *entry = add_match(self, which, parity, arena_printf(pool, "%s.", remark))->entry;
    if (mask) {
        json_object_set_new(entry, "mask", json_sprintf("0x%x", mask));
    }
}

/* The mask is what is left over, and the fewer bits it has, the more the match says. */
static void try_masks(parity_search *self, const parity_rule *rule, data_order order,
                      unsigned convention, uint32_t parity) {
    static const struct {
        unsigned bits;
        tier plain, varied;
    } classes[] = {{0, TIER_COUNT, OTHER_CONVENTION},
                   {4, SMALL_MASK, CONVENTION_AND_MASK},
                   {8, BYTE_MASK, CONVENTION_AND_MASK},
                   {16, WIDE_MASK, CONVENTION_AND_WIDE_MASK}};
    enum { LEAST_CHECKED = 8 };
    bool is_plain = !order && !convention;
    bool swapped = convention & BYTES_SWAPPED;
    uint32_t mask = parity ^ (swapped ? word_swap_bytes(self->parity, self->width) : self->parity);
    bool found = self->parity > low_ones(self->width) || (is_plain && !mask);
    for (size_t i = is_plain; i < COUNT_OF(classes); i++) {
        tier which = is_plain ? classes[i].plain : classes[i].varied;
        /* A procedure that has a mask of its own gets no second one. */
        if (classes[i].bits &&
            (classes[i].bits + LEAST_CHECKED > self->width || self->op->inputs.count > 1)) {
            return;
        }
        count_try(self, which, swapped ? word_swap_bytes(parity, self->width) : parity,
                  classes[i].bits);
        if (!found && mask <= low_ones(classes[i].bits)) {
            add_convention(self, which, rule, order, convention, parity, mask);
            found = true;
        }
    }
}

static void try_conventions(parity_search *self) {
    arena *pool = &self->whole->pool;
    probe model;
    if (!probe_run(&model, self->op, &self->in, pool) || model.use_count != 1) {
        return;
    }
    const parity_rule *rule = &model.uses[0].rule;
    const crc_code *code = rule->code;
    bit_string covered = model.uses[0].covered;
    uint64_t kind = hash_mix(hash_mix((uint64_t)code->polynomial << 32 | covered.count) +
                             ((uint64_t)rule->mask << 32 | rule->preset));
    if (!hash_table_add(&self->varied, kind, 0)) {
        return;
    }
    uint32_t ones = low_ones(self->width);
    for (data_order order = IN_ORDER; order < DATA_ORDERS; order++) {
        bool needs_bytes = order == LOW_BIT_FIRST || order == WORDS_SWAPPED;
        if ((needs_bytes && covered.count % 8) ||
            (order == WORDS_SWAPPED && *self->whole->seen->remark)) {
            continue;
        }
        bit_string data = reordered(pool, covered, order);
        uint32_t remainders[2];
        for (unsigned preset = 0; preset < 2; preset++) {
            remainders[preset] =
                crc_engine_run(code->engine, code->preset ^ rule->preset ^ (preset ? ones : 0),
                               data.bytes, data.count);
        }
        for (unsigned convention = 0;
             convention < (self->width % 8 || self->width == 8 ? BYTES_SWAPPED : CONVENTIONS);
             convention++) {
            uint32_t parity = remainders[convention & PRESET] ^ code->final_xor ^
                              (convention & INVERTED ? ones : 0);
            parity = rule->reversed != (bool)(convention & REVERSED)
                         ? word_reverse(parity, self->width)
                         : parity;
            try_masks(self, rule, order, convention, parity ^ rule->mask);
        }
    }
}

/* The parity is affine in the identity. */
static void solve_identity(parity_search *self, bool is_needed) {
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
    if (given) {
        count_try(self, ANY_IDENTITY, start, identity_bits);
    }
    if (given && is_needed && linear_apply(&effects, start ^ self->parity, &solved)) {
        *identity = (int64_t)solved;
        add_match(self, ANY_IDENTITY, start, " (solved for).");
    }
}

static void try_identities(parity_search *self) {
    static const struct {
        int64_t rnti;
        const char *remark;
    } common[] = {{0xffff, " (the SI-RNTI)."}, {0xfffe, " (the P-RNTI)."}, {0, " (no mask)."}};
    bool found = false;
    bool is_rnti = self->op->inputs.items[self->open_identity].role == ROLE_RNTI;
    for (size_t i = 0; is_rnti && i < COUNT_OF(common); i++) {
        self->in.values[self->open_identity].number = common[i].rnti;
        found |= try_as_set(self, COMMON_IDENTITY, common[i].remark);
    }
    solve_identity(self, !found);
}

/* Splits what was seen into data and parity, as this operation would have made it. */
static bool take_apart(parity_search *self) {
    const sighted_value *seen = self->whole->seen;
    const field *data = &self->op->inputs.items[0];
    probe model;
    size_t size = data->min == data->max ? (size_t)data->min : 24;
    self->in.values[0].bits = bits_view(bits_alloc(&self->whole->pool, size), size);
    if (!probe_run(&model, self->op, &self->in, &self->whole->pool) || !model.use_count) {
        return false;
    }
    self->width = model.uses[0].rule.code->width;
    if (seen->has_crc) {
        self->in.values[0].bits = seen->data;
        self->parity = (uint32_t)seen->crc;
        /* A result that is left-aligned is too wide, and only a fault gives that. */
        return seen->crc <= UINT32_MAX;
    }
    if (seen->codeword.count < self->width) {
        return false;
    }
    split_codeword word = parity_split(seen->codeword, self->width);
    self->in.values[0].bits = word.data;
    self->parity = word.parity;
    return !seen->has_data || bits_agree(seen->data, word.data);
}

static void try_setting(parity_search *self) {
    if (!take_apart(self)) {
        return;
    }
    if (self->open_identity >= 0) {
        try_identities(self);
        return;
    }
    try_as_set(self, AS_SPECIFIED, ".");
    try_faults(self);
    try_conventions(self);
}

/* Goes through every setting of the inputs from `index` on. */
static void try_settings(parity_search *self, size_t index) {
    if (index == self->op->inputs.count) {
        try_setting(self);
        return;
    }
    const field *described = &self->op->inputs.items[index];
    const value *hint = inquiry_hint(self->whole, described);
    int64_t *number = &self->in.values[index].number;
    if (hint) {
        *number = hint->number;
    } else if (described->type == FIELD_WORD) {
        *number = 0;
        self->open_identity = (int)index;
        if (described->width_field) {
            return; /* a proposal with a free identity would match anything, many times over */
        }
    } else if (described->role == ROLE_ID_WIDTH) {
        *number = 16;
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
    bool has_parity_form = op->kind == KIND_ATTACHMENT && op->variant < CRC_CODE_COUNT &&
                           op == &OP_CRC[op->variant].attach;
    return op->kind == KIND_PARITY
               ? seen->has_crc
               : op->kind == KIND_ATTACHMENT && !(has_parity_form && seen->has_crc);
}

void identify_parity(inquiry *whole) {
    parity_search self = {.whole = whole};
    for (size_t i = 0; i < operation_count(); i++) {
        self.op = operation_at(i);
        self.in.present = low_ones((unsigned)self.op->inputs.count);
        self.open_identity = -1;
        if (is_candidate(whole->seen, self.op)) {
            try_settings(&self, 1);
        }
    }
    hash_table_free(&self.varied);
}
