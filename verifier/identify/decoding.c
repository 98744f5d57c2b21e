/* A coded block alone: a decoder proposes the data, and identify_coding says what makes the block
 * of it. So a decoder's verdict is never the proof. */
#include "verifier/identify/inquiry.h"

#include "model/nr/segmentation.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"
#include "operations/families/nr_receivers.h"

enum { LEAST_BLOCK = 48, AMPLITUDE = 24, LEAST_SPARE_BITS = 24, NEAR_SHARE = 32, CRC_BITS = 24 };

/* Work is counted in decoded bits. A million take some tens of milliseconds. */
enum { RUN_WORK = 200, MILLION = 1000000, LONGEST_DCI = 140 };

static bool in_bytes(int64_t size) {
    return size % 8 == 0;
}

static bool fits_dci(int64_t size) {
    return size <= LONGEST_DCI;
}

/* TS 38.214 5.1.3.2 keeps six bits of a large size, and then rounds it up to whole blocks. */
static bool may_be_scheduled(int64_t A) {
    enum { LARGEST_TABLED = 3824, SHORT_BLOCK = 3816 };
    int64_t unit = 1;
    while (64 * unit <= A - 24) {
        unit *= 2;
    }
    return in_bytes(A) && (A <= LARGEST_TABLED || A % unit < 8 * ceil_div(A + 24, SHORT_BLOCK));
}

static void set_input(settings_walk *walk, const inquiry *whole, const char *name, int64_t number) {
    int index = field_search(walk->op->inputs, name);
    if (!inquiry_hint(whole, &walk->op->inputs.items[index])) {
        walk->in.values[index].number = number;
    }
}

static void fit_turbo_block(settings_walk *walk, const inquiry *whole, int64_t K) {
    set_input(walk, whole, "N_cb", turbo_K_w(K));
}

/* With the lifting size that segmentation would choose. */
static void fit_ldpc_block(settings_walk *walk, const inquiry *whole, int64_t K_prime) {
    int64_t bg = walk->in.values[field_with_role(walk->op->inputs, ROLE_BASE_GRAPH)].number;
    nr_sizes sizes = nr_compute_sizes(NULL, &NR_SEGMENTATION, K_prime, bg);
    set_input(walk, whole, "Zc", sizes.C == 1 ? sizes.Zc : 0);
    set_input(walk, whole, "N_cb",
              (bg == 1 ? 66 : 50) * walk->in.values[field_search(walk->op->inputs, "Zc")].number);
}

/* The payload's size goes through the sizes below the block's. Any other input stays at its hint or
 * its lowest value, unless it has few values. */
static const struct plan {
    const operation *decoder;
    int64_t millions;               /* of work, at most */
    bool (*is_tried)(int64_t size); /* NULL for all */
    bool largest_only;              /* a bare code's fillers pass for data */
    const char *fixed[3];           /* inputs that stay although they have few values */
    void (*fit)(settings_walk *walk, const inquiry *whole,
                int64_t size); /* sets what follows from the size */
} PLANS[] = {
    {.decoder = &OP_LTE_BCH_DECODE, .millions = 1},
    {.decoder = &OP_LTE_NPBCH_DECODE, .millions = 1},
    {.decoder = &OP_NR_BCH_DECODE, .millions = 1},
    {.decoder = &OP_LTE_TURBO_DECODE, .millions = 1},
    {.decoder = &OP_LTE_CONV_DECODE, .millions = 4},
    {&OP_NR_LDPC_DECODE, 2, .largest_only = true},
    {&OP_LTE_CODEBLOCK_DECODE, 6, in_bytes, .fixed = {"L", "single"}, fit_turbo_block},
    {&OP_NR_DCI_DECODE, 2, .is_tried = fits_dci},
    {&OP_LTE_DCI_DECODE, 2, .is_tried = fits_dci},
    {.decoder = &OP_NR_UCI_DECODE, .millions = 6},
    {&OP_NR_CODEBLOCK_DECODE, 60, in_bytes, .fixed = {"Zc", "L", "single"}, fit_ldpc_block},
    {&OP_NR_SCH_DECODE, 30, may_be_scheduled, .fixed = {"N_L"}},
    {&OP_LTE_DLSCH_DECODE, 8, in_bytes, .fixed = {"N_L", "Qm"}},
};

typedef struct {
    inquiry *whole;
    settings_walk walk;
    bit_string block;
    int64_t work_left; /* of the plan under way */
    bool answered;     /* the last setting lay in the domain */
    arena pool;
} decoding_search;

/* A decoder with three streams gets the block in thirds, or dealt out in turn. */
static size_t deliver(decoding_search *self, bool in_turn) {
    const operation *op = self->walk.op;
    size_t streams = 0;
    while (streams < op->inputs.count && op->inputs.items[streams].type == FIELD_SOFT) {
        streams++;
    }
    size_t length = streams ? self->block.count / streams : 0;
    for (size_t stream = 0; stream < streams; stream++) {
        int8_t *values = arena_alloc(&self->whole->pool, length);
        for (size_t i = 0; i < length; i++) {
            values[i] =
                bit_at(self->block.bytes, in_turn ? i * streams + stream : stream * length + i)
                    ? -AMPLITUDE
                    : AMPLITUDE;
        }
        self->walk.in.values[stream].soft = soft_view(values, length);
    }
    return length * streams == self->block.count ? streams : 0;
}

/* A decoder without a CRC answers anything, so its sender must give most of the block back. */
static bool comes_back(decoding_search *self, bit_string data) {
    const operation *decoder = self->walk.op;
    const operation *sender = decoder->sender;
    settings_walk sent = settings_begin(self->whole, sender, self->block.count);
    for (size_t i = 1; i < sender->inputs.count; i++) {
        int same = field_search(decoder->inputs, sender->inputs.items[i].name);
        sent.in.values[i] = same < 0 ? sent.in.values[i] : self->walk.in.values[same];
    }
    sent.in.values[0].bits = data;
    record out;
    error_info unused;
    model_call call = model_call_for(sender, &sent.in, &out, &self->pool, &unused);
    if (!model_run(&call)) {
        return false;
    }
    size_t differences = 0;
    for (size_t stream = 0; stream < sender->outputs.count; stream++) {
        soft_string soft = self->walk.in.values[stream].soft;
        for (size_t i = 0; i < soft.count && i < out.values[stream].bits.count; i++) {
            differences += bit_at(out.values[stream].bits.bytes, i) != (soft.values[i] < 0);
        }
    }
    return differences * NEAR_SHARE <= self->block.count - data.count;
}

static bool decode(decoding_search *self) {
    const operation *op = self->walk.op;
    record out;
    error_info unused;
    arena_reset(&self->pool);
    model_call call = model_call_for(op, &self->walk.in, &out, &self->pool, &unused);
    self->answered = model_run(&call);
    if (!self->answered) {
        self->work_left--;
        return false;
    }
    self->whole->tries++;
    self->whole->coded_tries++;
    self->work_left -=
        RUN_WORK + self->block.count / 8 +
        value_size(&op->inputs.items[op->size_field], &self->walk.in.values[op->size_field]);
    int index = field_with_role(op->outputs, ROLE_PAYLOAD);
    if (!record_has(&out, (size_t)index)) {
        return false;
    }
    bit_string data = bits_view(out.values[index].bits.bytes, out.values[index].bits.count);
    /* The broadcast channels have a CRC, and settings that only their decoder's outputs tell. */
    bool is_checked = op->outputs.count > 2 ||
                      (operation_has_verdict(op) && op->outputs.items[0].type != FIELD_BOOLEAN);
    if (bits_all_zero(data) || data.count + LEAST_SPARE_BITS > self->block.count ||
        !(is_checked || comes_back(self, data))) {
        return false;
    }
    /* It may be a code block whose CRC a longer chain would explain. */
    data = bits_clone(&self->whole->pool, data);
    size_t before = self->whole->count;
    for (crc_id code = CRC_24A; code <= CRC_16 && self->whole->count == before; code++) {
        if (data.count > CRC_BITS && !crc_compute(&CRC_CODES[code], data)) {
            identify_coding(self->whole, bits_view(data.bytes, data.count - CRC_CODES[code].width),
                            true);
        }
    }
    if (self->whole->count == before) {
        identify_coding(self->whole, data, true);
    }
    return self->whole->count > before;
}

static bool decode_each_identity(decoding_search *self) {
    static const int64_t common[] = {0xffff, 0xfffe};
    for (size_t i = 0; i < (self->walk.identity < 0 ? 1 : COUNT_OF(common)); i++) {
        if (self->walk.identity >= 0) {
            self->walk.in.values[self->walk.identity].number = common[i];
        }
        if (decode(self)) {
            return true;
        }
    }
    return false;
}

static bool decode_each_size(decoding_search *self, const struct plan *plan) {
    const operation *op = plan->decoder;
    int index = field_with_role(op->inputs, ROLE_SIZE);
    if (index < 0) {
        return decode_each_identity(self);
    }
    const field *described = &op->inputs.items[index];
    const value *hint = inquiry_hint(self->whole, described);
    int64_t most =
        min_of(hint ? hint->number : described->max, (int64_t)self->block.count - LEAST_SPARE_BITS);
    int64_t least = max_of(hint ? hint->number : 0, described->min);
    self->answered = false;
    for (int64_t size = most;
         size >= least && self->work_left > 0 && !(plan->largest_only && self->answered); size--) {
        if (!hint && plan->is_tried && !plan->is_tried(size)) {
            continue;
        }
        self->walk.in.values[index].number = size;
        if (plan->fit) {
            plan->fit(&self->walk, self->whole, size);
        }
        if (decode_each_identity(self)) {
            return true;
        }
    }
    return false;
}

/* One redundancy version at a time, for all plans, as nearly every block is of the first. */
static bool follow_plan(decoding_search *self, const struct plan *plan, int64_t rv) {
    const operation *op = plan->decoder;
    int redundancy = field_with_role(op->inputs, ROLE_REDUNDANCY);
    self->walk = settings_begin(self->whole, op, self->block.count);
    for (size_t i = 0; i < op->inputs.count; i++) {
        field_role role = op->inputs.items[i].role;
        bool stays = role == ROLE_REDUNDANCY || role == ROLE_SIZE || role == ROLE_FILLER_COUNT ||
                     role == ROLE_MASK_SWITCH;
        for (size_t k = 0; k < COUNT_OF(plan->fixed) && plan->fixed[k]; k++) {
            stays |= strcmp(plan->fixed[k], op->inputs.items[i].name) == 0;
        }
        self->walk.varied &= ~((unsigned)stays << i);
    }
    if (redundancy >= 0 && !inquiry_hint(self->whole, &op->inputs.items[redundancy])) {
        self->walk.in.values[redundancy].number = rv;
    } else if (rv) {
        return false;
    }
    for (size_t way = 0, streams = 2; way < 2 && streams > 1; way++) {
        streams = deliver(self, way == 1);
        for (bool more = streams > 0; more && self->work_left > 0;
             more = settings_next(&self->walk)) {
            if (decode_each_size(self, plan)) {
                return true;
            }
        }
    }
    return false;
}

void identify_by_decoding(inquiry *whole) {
    decoding_search self = {.whole = whole, .block = whole->seen->codeword};
    int64_t left[COUNT_OF(PLANS)] = {0};
    bool found = self.block.count < LEAST_BLOCK;
    for (int64_t rv = 0; !found && rv < 4; rv++) {
        for (size_t i = 0; !found && i < COUNT_OF(PLANS); i++) {
            self.work_left = rv ? left[i] : PLANS[i].millions * MILLION;
            found = follow_plan(&self, &PLANS[i], rv);
            left[i] = self.work_left;
        }
    }
    for (size_t i = 0; !found && i < COUNT_OF(PLANS); i++) {
        if (left[i] <= 0) {
            field_list inputs = PLANS[i].decoder->inputs;
            int size = field_with_role(inputs, ROLE_SIZE);
            json_add_once(whole->notes,
                          json_sprintf("Not every setting of %s was tried; give the data, or %s.",
                                       PLANS[i].decoder->name,
                                       size < 0 ? "a setting" : inputs.items[size].name));
        }
    }
    arena_free(&self.pool);
}
