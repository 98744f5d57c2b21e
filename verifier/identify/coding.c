/* Data and a coded block: runs each sender over its settings, and holds the block against what it
 * and each of its steps give. */
#include "verifier/identify/inquiry.h"

#include "base/linear.h"
#include "formats/typed.h"
#include "model/gold/sequence.h"
#include "operations/families/lte_scrambling.h"
#include "operations/trace.h"

#include <math.h>

enum {
    BUFFER_PROBES = 128, /* over twice as many as the places where an rv can start */
    SEED_BITS = 31,
    NEAR_SHARE = 16,     /* a match may differ in one bit of this many */
    LEAST_EVIDENCE = 24, /* in bits, before the tries are counted */
    RUN_WORK = 2000,     /* beside its bits */
};
/* For each sender and each of the passes: about a second. */
#define WORK_LIMIT INT64_C(3000000000)

/* How a result relates to the block that was seen. */
typedef struct {
    double evidence; /* in bits; 0 for none */
    size_t differences;
    int64_t first_difference;
    int64_t seed; /* of a Gold sequence over it, or -1 */
    bool inverted;
    const operation *step; /* NULL for the sender's own output */
    const char *arrangement;
    settings_walk walk;
    unsigned also_fit; /* the inputs that have other values which fit as well */
} finding;

typedef struct {
    inquiry *whole;
    bit_string data, block;
    double block_ones; /* as a share */
    double given_bits; /* of the block, those that only say what the data is */
    const char *remark;
    linear_map seeds; /* from the start of a sequence, less that of seed 0 */
    uint64_t start_of_seed_0;
    settings_walk walk;
    finding best;    /* of this sender */
    finding nearest; /* of those that are no match */
    int64_t work;
    arena pool;
} coding_search;

static uint64_t word_at(bit_string bits, size_t index) {
    uint8_t bytes[8] = {0};
    size_t left = bits.count - 64 * index;
    bits_copy(bytes, 0, bits.bytes, 64 * index, left < 64 ? left : 64);
    return load_big_endian(bytes);
}

static size_t count_differences(bit_string one, const bit_string *other) {
    size_t count = 0;
    size_t whole = one.count / 64;
    for (size_t i = 0; i < whole; i++) {
        count += (size_t)__builtin_popcountll(load_big_endian(one.bytes + 8 * i) ^
                                              (other ? load_big_endian(other->bytes + 8 * i) : 0));
    }
    return count +
           (size_t)__builtin_popcountll(word_at(one, whole) ^ (other ? word_at(*other, whole) : 0));
}

/* Chernoff's bound on so few differences between unrelated strings with these shares of ones. */
static double evidence_of(size_t count, size_t differences, double ones, double other_ones) {
    double usual = ones * (1 - other_ones) + other_ones * (1 - ones);
    double share = (double)differences / (double)count;
    usual = fmin(usual, 0.5);
    return share >= usual ? 0
                          : (double)count * ((differences ? share * log2(share / usual) : 0) +
                                             (1 - share) * log2((1 - share) / (1 - usual)));
}

static bit_string sequence_of(coding_search *self, int64_t seed, size_t length) {
    error_info unused;
    bit_string sequence = {0};
    gold_sequence(&(workspace){.pool = &self->pool, .error = &unused}, seed, (int64_t)length,
                  &sequence);
    return sequence;
}

/* The sequence is affine in its seed, so 64 bits of it give the seed, and 33 bits of proof. */
static bool find_seed(coding_search *self, bit_string result, finding *found) {
    uint64_t seed = 0;
    if (result.count < 64 ||
        !linear_apply(&self->seeds,
                      word_at(result, 0) ^ word_at(self->block, 0) ^ self->start_of_seed_0,
                      &seed)) {
        return false;
    }
    bit_string sequence = sequence_of(self, (int64_t)seed, result.count);
    uint8_t *bytes = bits_duplicate(&self->pool, result, 0);
    for (size_t i = 0; i < bytes_for(result.count); i++) {
        bytes[i] ^= sequence.bytes[i];
    }
    bit_string scrambled = bits_view(bytes, result.count);
    found->seed = (int64_t)seed;
    found->differences = count_differences(scrambled, &self->block);
    found->first_difference = bits_first_difference(scrambled, self->block);
    found->evidence = evidence_of(result.count, found->differences, 0.5, 0.5) - SEED_BITS;
    return true;
}

static finding compare(coding_search *self, bit_string result) {
    finding found = {.seed = -1, .arrangement = ""};
    if (result.count != self->block.count) {
        return found;
    }
    result = bits_view(result.bytes, result.count);
    self->whole->coded_tries += 3; /* as it is, inverted, and scrambled */
    if (!find_seed(self, result, &found)) {
        double ones = (double)count_differences(result, NULL) / result.count;
        size_t differences = count_differences(result, &self->block);
        found.inverted = differences == result.count;
        found.differences = found.inverted ? 0 : differences;
        found.first_difference =
            found.differences ? bits_first_difference(result, self->block) : -1;
        found.evidence = evidence_of(result.count, found.differences,
                                     found.inverted ? 1 - ones : ones, self->block_ones);
    }
    found.evidence = fmax(0, found.evidence - self->given_bits);
    return found;
}

static bool is_match(const coding_search *self, const finding *found) {
    return found->walk.op && found->evidence >= LEAST_EVIDENCE &&
           found->differences * NEAR_SHARE <= self->block.count;
}

static void consider(coding_search *self, finding found, const operation *step,
                     const char *arrangement) {
    finding *best = &self->best;
    found.walk = self->walk;
    found.step = step;
    found.arrangement = arrangement;
    found.evidence -=
        self->walk.identity < 0 ? 0 : self->walk.op->inputs.items[self->walk.identity].word_bits;
    if (found.evidence > best->evidence ||
        (found.evidence == best->evidence && best->step && !step)) {
        *best = found;
    } else if (found.evidence > 0 && found.evidence == best->evidence && step == best->step) {
        for (size_t i = 1; i < self->walk.op->inputs.count; i++) {
            best->also_fit |=
                (unsigned)(self->walk.in.values[i].number != best->walk.in.values[i].number) << i;
        }
    }
}

/* A coder with three streams may have been read out in several ways. */
static void consider_outputs(coding_search *self, const operation *op, const record *out,
                             const operation *step) {
    bit_string streams[MAX_OUTPUTS];
    size_t count = 0;
    size_t total = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (op->outputs.items[i].type == FIELD_BITS && op->outputs.items[i].role == ROLE_CODED &&
            record_has(out, i)) {
            total += (streams[count++] = out->values[i].bits).count;
        }
    }
    for (size_t i = 0; i < count; i++) {
        static const char *const alone[] = {"its first stream alone", "its second stream alone",
                                            "its third stream alone"};
        consider(self, compare(self, streams[i]), step,
                 count > 1 && i < COUNT_OF(alone) ? alone[i] : "");
    }
    if (count < 2 || total != self->block.count || total != count * streams[0].count) {
        return;
    }
    uint8_t *joined = bits_alloc(&self->pool, total);
    uint8_t *in_turn = bits_alloc(&self->pool, total);
    for (size_t i = 0; i < total; i++) {
        in_turn[i / 8] |= (uint8_t)(bit_at(streams[i % count].bytes, i / count) << (7 - i % 8));
    }
    for (size_t i = 0; i < count; i++) {
        bits_copy(joined, i * streams[0].count, streams[i].bytes, 0, streams[i].count);
    }
    consider(self, compare(self, bits_view(joined, total)), step, "its streams one after another");
    consider(self, compare(self, bits_view(in_turn, total)), step, "a bit of each stream in turn");
}

static bool run(coding_search *self, record *out, const traced_step **steps) {
    error_info unused;
    model_call call = model_call_for(self->walk.op, &self->walk.in, out, &self->pool, &unused);
    bool answered = steps ? model_trace(&call, steps) : model_run(&call);
    self->work += answered ? RUN_WORK + self->block.count + self->data.count : RUN_WORK / 10;
    return answered;
}

/* Linear over GF(2), and short enough to solve with. */
static uint64_t folded(bit_string bits) {
    uint64_t sum = 0;
    for (size_t i = 0; 64 * i < bits.count; i++) {
        sum = (sum << 7 | sum >> 57) ^ word_at(bits, i);
    }
    return sum;
}

/* The block is affine in the identity. Where none fits, it stays 0. */
static void solve_identity(coding_search *self) {
    int64_t *identity = &self->walk.in.values[self->walk.identity].number;
    linear_map effects = {0};
    record out;
    *identity = 0;
    if (!run(self, &out, NULL) || out.values[0].bits.count != self->block.count) {
        return;
    }
    uint64_t start = folded(out.values[0].bits);
    for (unsigned bit = 0; bit < self->walk.op->inputs.items[self->walk.identity].word_bits;
         bit++) {
        *identity = INT64_C(1) << bit;
        if (run(self, &out, NULL)) {
            linear_learn(&effects, folded(out.values[0].bits) ^ start, (uint64_t)*identity);
        }
    }
    uint64_t solved = 0;
    *identity = linear_apply(&effects, start ^ folded(self->block), &solved) ? (int64_t)solved : 0;
}

static bool try_setting(coding_search *self, bool with_steps) {
    record out;
    const traced_step *step = NULL;
    arena_reset(&self->pool);
    if (self->walk.identity >= 0) {
        solve_identity(self);
    }
    if (!run(self, &out, with_steps ? &step : NULL)) {
        return false;
    }
    self->whole->tries++;
    consider_outputs(self, self->walk.op, &out, NULL);
    for (; step; step = step->next) {
        if (step->op->kind == KIND_CODER) {
            consider_outputs(self, step->op, &step->out, step->op);
        }
    }
    return true;
}

static bool buffer_fits(coding_search *self, int64_t size) {
    record out;
    arena_reset(&self->pool);
    self->walk.in.values[self->walk.buffer].number = size;
    return run(self, &out, NULL);
}

/* Sets the whole buffer: the largest size that the other settings allow. Those that fit span a
 * factor of 3 or more, so halving meets one. */
static bool widen_buffer(coding_search *self) {
    const field *described = &self->walk.op->inputs.items[self->walk.buffer];
    int64_t *size = &self->walk.in.values[self->walk.buffer].number;
    int64_t last = *size;
    int64_t low = described->max;
    if (!buffer_fits(self, last + 1) && buffer_fits(self, last)) {
        return true;
    }
    while (low >= described->min && !buffer_fits(self, low)) {
        low /= 2;
    }
    for (int64_t high = min_of(2 * low + 2, described->max + 1);
         low >= described->min && high - low > 1;) {
        int64_t middle = (low + high) / 2;
        *(buffer_fits(self, middle) ? &low : &high) = middle;
    }
    *size = low < described->min ? last : low;
    return low >= described->min;
}

/* From the size that is set, down to the least that fits. */
static void narrow_buffer(coding_search *self, int64_t stride) {
    int64_t *size = &self->walk.in.values[self->walk.buffer].number;
    int64_t whole = *size;
    while (self->work < WORK_LIMIT && try_setting(self, false)) {
        *size -= stride;
    }
    *size = whole;
}

/* A limited buffer moves the start in coarse steps. So a few sizes find the setting, and then every
 * size is tried for that one. Codes far larger than the data are passed over. */
static void try_limited_buffers(coding_search *self) {
    enum { WIDEST_CODE = 9, CRC_ROOM = 32 };
    self->work = 0;
    do {
        const int64_t *size = &self->walk.in.values[self->walk.buffer].number;
        if (widen_buffer(self) && *size <= WIDEST_CODE * (int64_t)(self->data.count + CRC_ROOM)) {
            narrow_buffer(self, ceil_div(*size, BUFFER_PROBES));
        }
    } while (self->work < WORK_LIMIT && settings_next(&self->walk));
    if (self->best.evidence >= 2 * LEAST_EVIDENCE && !self->best.step) {
        self->work = 0;
        self->walk = self->best.walk;
        widen_buffer(self);
        narrow_buffer(self, 1);
    }
}

static void describe(const coding_search *self, const finding *found, text *out) {
    const operation *op = found->walk.op;
    text_add(out, found->walk.identity >= 0 && found->walk.in.values[found->walk.identity].number
                      ? " (solved for)."
                      : ".");
    if (found->step) {
        text_printf(out, " The block is what its step %s gives, without the steps after that.",
                    found->step->name);
    }
    if (*found->arrangement) {
        text_printf(out, " It holds %s.", found->arrangement);
    }
    if (found->seed >= 0) {
        text_printf(out, " It was then scrambled, with c_init=0x%x.", (unsigned)found->seed);
    }
    text_printf(out, "%s%s", found->inverted ? " Every bit is inverted." : "", self->remark);
    if (found->differences) {
        text_printf(out, " But %zu of the %u bits differ%s, from bit %d on.", found->differences,
                    self->block.count, found->differences == 1 ? "s" : "",
                    (int)found->first_difference);
    }
    const char *opening = " Other values fit as well for ";
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (found->also_fit >> i & 1) {
            text_printf(out, "%s%s%s", opening, op->inputs.items[i].name,
                        found->also_fit >> i == 1 ? "." : "");
            opening = ", ";
        }
    }
}

static void add_match(coding_search *self, const finding *found) {
    text remark = {0};
    describe(self, found, &remark);
    match *added = inquiry_add(self->whole, found->walk.op, &found->walk.in, remark.data);
    text_free(&remark);
    added->coded_bits = found->evidence;
    added->breadth += (int)found->walk.op->inputs.count + (found->step ? MAX_FIELDS : 0);
    json_object_set_new(added->entry, "step",
                        json_string((found->step ? found->step : found->walk.op)->name));
    json_object_set_new(added->entry, "differences", json_integer((json_int_t)found->differences));
    if (found->seed >= 0) {
        json_object_set_new(added->entry, "c_init", json_integer(found->seed));
    }
    if (self->given_bits > 0) {
        record data = {1, {{.bits = self->data}}};
        json_object_set_new(added->entry, "decoded",
                            record_to_json(found->walk.op, found->walk.op->inputs, &data, &data));
    }
}

static bool takes_data_alone(const operation *op) {
    for (size_t i = 1; i < op->inputs.count; i++) {
        if (!field_is_number(&op->inputs.items[i])) {
            return false;
        }
    }
    return op->kind == KIND_CODER && op->inputs.items[0].type == FIELD_BITS &&
           op->outputs.items[0].type == FIELD_BITS;
}

static void search_sender(coding_search *self, const operation *op, bool limited_buffers) {
    self->walk = settings_begin(self->whole, op, self->block.count);
    self->walk.in.values[0].bits = self->data;
    self->best = (finding){0};
    self->work = 0;
    if (limited_buffers && self->walk.buffer >= 0) {
        try_limited_buffers(self);
    }
    for (bool more = !limited_buffers; more && self->work < WORK_LIMIT;
         more = settings_next(&self->walk)) {
        if (self->walk.buffer < 0 || widen_buffer(self)) {
            try_setting(self, true);
        }
    }
    if (self->work >= WORK_LIMIT && !is_match(self, &self->best)) {
        json_add_once(self->whole->notes,
                      json_sprintf("Not every %s of %s was tried; give those that you know.",
                                   limited_buffers ? "buffer size" : "setting", op->name));
    }
}

/* Only the senders that come closest are named. A systematic code agrees in its data under many
 * settings. */
static bool search_senders(coding_search *self, bool limited_buffers, finding *findings,
                           size_t *count) {
    bool exact = false;
    for (size_t i = 0; i < operation_count(); i++) {
        if (takes_data_alone(operation_at(i))) {
            search_sender(self, operation_at(i), limited_buffers);
            bool fits = is_match(self, &self->best);
            findings[*count] = self->best;
            *count += fits;
            exact |= fits && !self->best.differences;
            self->nearest =
                !fits && self->best.evidence > self->nearest.evidence ? self->best : self->nearest;
        }
    }
    return exact;
}

/* Data and block of one length may differ by a sequence whose seed no scrambler's defaults give. */
static bool try_scrambling_alone(coding_search *self) {
    finding found = compare(self, self->data);
    if (found.seed < 0 || found.differences || found.evidence < LEAST_EVIDENCE) {
        return false;
    }
    record in = {3, {{.number = found.seed}, {.number = self->block.count}}};
    match *added = inquiry_add(self->whole, &OP_GOLD_SEQUENCE, &in,
                               ". The block is the data XOR that sequence.");
    added->coded_bits = found.evidence;
    json_object_set_new(added->entry, "step", json_string(OP_GOLD_SEQUENCE.name));
    return true;
}

static bool search(coding_search *self) {
    finding *findings =
        arena_alloc(&self->whole->pool, (2 * operation_count() + 1) * sizeof *findings);
    size_t count = 0;
    self->block_ones = (double)count_differences(self->block, NULL) / self->block.count;
    bool scrambled = try_scrambling_alone(self);
    bool exact = search_senders(self, false, findings, &count) || scrambled;
    exact = exact || (self->given_bits == 0 && !*self->remark &&
                      search_senders(self, true, findings, &count));
    size_t fewest = scrambled ? 0 : SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        fewest = findings[i].differences < fewest ? findings[i].differences : fewest;
    }
    for (size_t i = 0; i < count; i++) {
        /* Where a scrambler's own settings do not give the seed, a second sequence would. */
        if (findings[i].differences == fewest && !(scrambled && findings[i].seed >= 0)) {
            add_match(self, &findings[i]);
        }
    }
    return exact;
}

static void note_nearest(const coding_search *self) {
    const finding *found = &self->nearest;
    record settings = found->walk.in;
    settings.present &= ~1U;
    text note = {0};
    text_printf(&note, "The nearest is %s", found->walk.op->name);
    typed_write_inputs(&note, found->walk.op, &settings);
    describe(self, found, &note);
    json_add_once(self->whole->notes, json_string(note.data));
    text_free(&note);
}

bool identify_coding(inquiry *whole, bit_string data, bool data_was_decoded) {
    coding_search self = {.whole = whole,
                          .data = data,
                          .block = whole->seen->codeword,
                          .given_bits = data_was_decoded ? data.count : 0,
                          .remark = ""};
    self.start_of_seed_0 = word_at(sequence_of(&self, 0, 64), 0);
    for (unsigned bit = 0; bit < SEED_BITS; bit++) {
        linear_learn(&self.seeds,
                     word_at(sequence_of(&self, INT64_C(1) << bit, 64), 0) ^ self.start_of_seed_0,
                     UINT64_C(1) << bit);
    }
    size_t before = whole->count;
    bool exact = self.block.count && search(&self);
    coding_search as_given = self;
    if (whole->count == before && !data_was_decoded && self.block.count && data.count % 8 == 0 &&
        self.block.count % 8 == 0) {
        self.data = bits_reflect_bytes(&whole->pool, data);
        self.block = bits_reflect_bytes(&whole->pool, self.block);
        self.remark = " Each byte of the data and of the block is least significant bit first.";
        exact = search(&self);
    }
    if (whole->count == before && !data_was_decoded &&
        as_given.nearest.evidence > LEAST_EVIDENCE + log2(whole->coded_tries + 1)) {
        note_nearest(&as_given);
    }
    arena_free(&self.pool);
    return exact;
}
