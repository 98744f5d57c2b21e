/* Runs a receiver with a witness in the place of each decoder. */
#include "generator/witness/trial.h"

#include "operations/call.h"

#include <stdlib.h>

static const code_witness *const WITNESSES[] = {&TURBO_WITNESS, &TAIL_BITING_WITNESS,
                                                &BLOCK_WITNESS, &ULSCH_WITNESS,
                                                &LDPC_WITNESS,  &POLAR_WITNESS};

typedef struct {
    int amplitude; /* 0 to count copies */
    int largest;   /* of the magnitudes that were heard */
    int least;     /* of those above 0, since the last verdict */
    int64_t block_bits;
    unsigned barred;
    word_parts parts;
    bool judged, failed;
} trial;

enum { NOTHING_HEARD = 256 };

void trial_hear(workspace *work, soft_string values) {
    trial *self = work->context;
    if (self->amplitude && !self->parts.count) {
        return;
    }
    for (size_t i = 0; i < values.count; i++) {
        int magnitude = abs(values.values[i]);
        self->largest = magnitude > self->largest ? magnitude : self->largest;
        self->least = magnitude && magnitude < self->least ? magnitude : self->least;
    }
}

void trial_note_block(workspace *work, int64_t bits, unsigned limits) {
    trial *self = work->context;
    self->block_bits += bits;
    self->barred |= limits;
}

void trial_note_parts(workspace *work, word_parts parts) {
    trial *self = work->context;
    self->parts = parts;
    self->barred |= WORDS_ERASED_OR_WEAK | WORDS_NOISY | WORDS_SATURATED;
}

/* A word of several parts is clean, so a block hears its own amplitude or a multiple, which only
 * makes its witness stricter. */
int trial_amplitude(const workspace *work) {
    const trial *self = work->context;
    return self->failed ? 0 : self->amplitude && self->parts.count ? self->least : self->amplitude;
}

void trial_judge(workspace *work, bool decoded) {
    trial *self = work->context;
    self->judged = true;
    self->failed |= !decoded;
    self->least = NOTHING_HEARD;
}

static bool trial_run(arena *pool, const operation *op, const value *inputs, trial *self,
                      record *out) {
    record in = {.present = low_ones((unsigned)op->inputs.count)};
    memcpy(in.values, inputs, op->inputs.count * sizeof *inputs);
    error_info unused;
    model_call call = model_call_for(op, &in, out, pool, &unused);
    stand_in witnesses[COUNT_OF(WITNESSES)];
    for (size_t i = 0; i < COUNT_OF(WITNESSES); i++) {
        witnesses[i] =
            (stand_in){WITNESSES[i]->standard, WITNESSES[i]->copy(pool), call.work.stand_ins};
        call.work.stand_ins = &witnesses[i];
    }
    self->least = NOTHING_HEARD;
    call.work.context = self;
    return model_run(&call);
}

static unsigned owner_of(word_parts parts, size_t position) {
    return parts.count ? parts.owners[position / parts.cell_values] : 0;
}

/* Sends a 1 for each value of that part, so that each sum is a count of copies. */
static bool count_copies(arena *pool, const operation *op, const value *in, word_parts parts,
                         unsigned part, trial *counted) {
    value ones[MAX_FIELDS];
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field_type type = op->inputs.items[i].type;
        bool is_soft = FIELD_TYPES[type].element == FIELD_SOFT;
        ones[i] = is_soft ? (value){.list = {0}} : in[i];
        for (size_t item = 0; is_soft && item < element_count(type, &in[i]); item++) {
            size_t count = element_at(type, &in[i], item).soft.count;
            int8_t *values = memset(arena_alloc(pool, count), 1, count);
            for (size_t k = 0; parts.count && k < count; k++) {
                values[k] = (int8_t)(owner_of(parts, k) == part);
            }
            element_add(pool, type, &ones[i], (value){.soft = soft_view(values, count)});
        }
    }
    record out;
    *counted = (trial){0};
    return trial_run(pool, op, ones, counted, &out);
}

static int amplitude_for(int copies) {
    return copies ? (int)min_of(WITNESS_MOST_AMPLITUDE, WITNESS_MOST_COPIES / copies) : 0;
}

bool witness_measure(arena *pool, const operation *op, const value *in, witness_scale *scale) {
    const arena before = *pool;
    trial whole;
    if (!count_copies(pool, op, in, (word_parts){0}, 0, &whole)) {
        return false;
    }
    *scale = (witness_scale){.block_bits = whole.block_bits,
                             .barred = whole.barred,
                             .copies = whole.largest,
                             .amplitude = amplitude_for(whole.largest)};
    if (!whole.parts.count) {
        arena_rewind(pool, &before);
        return true;
    }
    const size_t count = in[field_with_role(op->inputs, ROLE_CODED)].soft.count;
    int8_t *amplitudes = arena_alloc(pool, count);
    for (unsigned part = 0; part < whole.parts.count; part++) {
        const arena before_part = *pool;
        trial own;
        if (!count_copies(pool, op, in, whole.parts, part, &own)) {
            return false;
        }
        arena_rewind(pool, &before_part);
        for (size_t k = 0; k < count; k++) {
            if (owner_of(whole.parts, k) == part) {
                amplitudes[k] = (int8_t)amplitude_for(own.largest);
            }
        }
    }
    scale->amplitudes = amplitudes;
    return true;
}

bool witness_decodes(arena *pool, const operation *op, const value *in, const value *sent,
                     int amplitude) {
    const arena before = *pool;
    trial self = {.amplitude = amplitude};
    record out;
    bool decodes = trial_run(pool, op, in, &self, &out) && self.judged && !self.failed;
    for (size_t i = 0; decodes && i < op->outputs.count; i++) {
        decodes =
            !record_has(&out, i) || values_agree(&op->outputs.items[i], &out.values[i], &sent[i]);
    }
    arena_rewind(pool, &before);
    return decodes;
}
