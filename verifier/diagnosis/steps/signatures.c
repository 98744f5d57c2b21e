#include "verifier/diagnosis/steps/signatures.h"

#include "verifier/diagnosis/live.h"

enum { MOST_BITS = 1 << 20, ORIGIN_OFFSET = -FROM_CONSTANT };

static bool holds_bits(field_list fields, const record *values, size_t index) {
    return record_has(values, index) && FIELD_TYPES[fields.items[index].type].element == FIELD_BITS;
}

static size_t bits_in(field_list fields, const record *values) {
    size_t count = 0;
    for (size_t i = 0; i < fields.count; i++) {
        if (holds_bits(fields, values, i)) {
            count += (size_t)value_size(&fields.items[i], &values->values[i]);
        }
    }
    return count;
}

static signature_row row_for(field_list fields, const record *values, arena *pool) {
    size_t count = bits_in(fields, values);
    return (signature_row){arena_zeroed(pool, count * sizeof(uint64_t)), count};
}

static bool sign(signature_row row, field_list fields, const record *values, unsigned payload) {
    if (bits_in(fields, values) != row.count) {
        return false;
    }
    uint64_t *next = row.items;
    for (size_t i = 0; i < fields.count; i++) {
        field_type type = fields.items[i].type;
        size_t count = holds_bits(fields, values, i) ? element_count(type, &values->values[i]) : 0;
        for (size_t k = 0; k < count; k++) {
            bit_string bits = element_at(type, &values->values[i], k).bits;
            for (size_t bit = 0; bit < bits.count; bit++) {
                *next++ |= (uint64_t)bit_at(bits.bytes, bit) << payload;
            }
        }
    }
    return true;
}

void flip_in_row(field_list fields, record *values, size_t place, arena *pool) {
    for (size_t i = 0; i < fields.count; i++) {
        field_type type = fields.items[i].type;
        size_t count = holds_bits(fields, values, i) ? element_count(type, &values->values[i]) : 0;
        value copy = {.string = {0}};
        for (size_t k = 0; k < count; k++) {
            bit_string bits = element_at(type, &values->values[i], k).bits;
            element_add(
                pool, type, &copy,
                (value){.bits = place < bits.count ? bits_flipped(pool, bits, place) : bits});
            place -= bits.count; /* past the flip it wraps, and lies beyond every string */
        }
        values->values[i] = count ? copy : values->values[i];
    }
}

/* Other bit strings may be data too, such as control bits; but they may also be settings. */
static void draw_inputs(signed_chain *self, bool every_string) {
    const test_case *item = &self->model->item;
    random_stream stream = random_for(0, item->op->name);
    for (size_t payload = 0; payload < PAYLOADS; payload++) {
        record *in = &self->inputs[payload];
        *in = item->in;
        for (size_t i = 0; i < item->op->inputs.count; i++) {
            const field *described = &item->op->inputs.items[i];
            if (described->type == FIELD_BITS &&
                (every_string || described->role == ROLE_PAYLOAD)) {
                in->values[i].bits = random_bits(&stream, &self->pool, in->values[i].bits.count);
            }
        }
    }
}

static bool sign_payload(signed_chain *self, unsigned payload, arena *scratch) {
    const operation *op = self->model->item.op;
    const traced_step *call = NULL;
    record out;
    error_info unused;
    model_call whole = model_call_for(op, &self->inputs[payload], &out, scratch, &unused);
    bool alike = model_trace(&whole, &call);
    out.present &= self->model->got->present;
    alike = alike && sign(self->right, op->outputs, &out, payload);
    for (size_t i = 0; alike && i < self->step_count; i++, call = call->next) {
        const signed_step *step = &self->steps[i];
        if (!call || call->op != step->call->op) {
            return false;
        }
        alike = sign(step->in, call->op->inputs, &call->in, payload) &&
                sign(step->out, call->op->outputs, &call->out, payload);
    }
    return alike;
}

static bool sign_payloads(signed_chain *self, const traced_step *first, bool every_string) {
    const test_case *item = &self->model->item;
    size_t bits = 0;
    signed_step *step = self->steps;
    for (const traced_step *call = first; call && bits < MOST_BITS; call = call->next, step++) {
        *step = (signed_step){call, row_for(call->op->inputs, &call->in, &self->pool),
                              row_for(call->op->outputs, &call->out, &self->pool), 0};
        bits += step->in.count + step->out.count;
    }
    self->right = row_for(item->op->outputs, self->model->got, &self->pool);
    draw_inputs(self, every_string);
    arena scratch = {0};
    bool alike = bits < MOST_BITS;
    for (unsigned payload = 0; alike && payload < PAYLOADS; payload++, arena_reset(&scratch)) {
        alike = sign_payload(self, payload, &scratch);
    }
    arena_free(&scratch);
    return alike;
}

int64_t origin_of(const signed_chain *self, uint64_t signature) {
    int64_t found = hash_table_find(&self->origins, signature_key(signature));
    return found < 0 ? FROM_NOWHERE : found - ORIGIN_OFFSET;
}

static size_t add_origins(signed_chain *self, signature_row row, int64_t origin) {
    size_t added = 0;
    for (size_t i = 0; i < row.count; i++) {
        added += hash_table_add(&self->origins, signature_key(row.items[i]),
                                (uint32_t)(origin + ORIGIN_OFFSET));
    }
    return added;
}

bool chain_sign(signed_chain *self, const exhibit *model) {
    *self = (signed_chain){.model = model};
    const traced_step *first = sites_of(&model->item, &self->pool).first;
    for (const traced_step *call = first; call; call = call->next) {
        self->step_count++;
    }
    self->steps = arena_zeroed(&self->pool, self->step_count * sizeof *self->steps);
    if (!first || !(sign_payloads(self, first, true) || sign_payloads(self, first, false))) {
        return false;
    }
    add_origins(self, (signature_row){(uint64_t[]){0, UINT64_MAX}, 2}, FROM_CONSTANT);
    for (size_t i = 0; i < self->step_count; i++) {
        add_origins(self, self->steps[i].in, FROM_OUTSIDE);
        self->steps[i].own_bits = add_origins(self, self->steps[i].out, (int64_t)i);
    }
    return true;
}

void chain_free(signed_chain *self) {
    hash_table_free(&self->origins);
    arena_free(&self->pool);
}

/* Whatever stands in the place of a NULL filler is right. */
static void mend_fillers(const test_case *item, record *got, arena *pool) {
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        bit_string right = item->out.values[i].bits;
        if (item->op->outputs.items[i].type == FIELD_BITS && record_has(got, i) &&
            got->values[i].bits.count == right.count) {
            uint8_t *bytes = bits_duplicate(pool, got->values[i].bits, 0);
            for (const bit_range *range = bits_fillers(right); right.filler_ranges--; range++) {
                bits_copy(bytes, range->start, right.bytes, range->start, range->count);
            }
            got->values[i].bits = bits_view(bytes, right.count);
        }
    }
}

bool sign_answers(signed_chain *self, inquiry *whole, signature_row *got) {
    const operation *op = self->model->item.op;
    arena scratch = {0};
    bool alike = true;
    *got = row_for(op->outputs, self->model->got, &self->pool);
    for (unsigned payload = 0; alike && payload < PAYLOADS; payload++, arena_reset(&scratch)) {
        test_case item;
        answer result;
        alike = ask(whole, op, &self->inputs[payload], &scratch, &item, &result);
        if (alike) {
            result.out.present &= item.out.present;
            mend_fillers(&item, &result.out, &scratch);
            alike = sign(*got, op->outputs, &result.out, payload);
        }
    }
    arena_free(&scratch);
    return alike;
}
