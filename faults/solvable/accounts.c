#include "faults/solvable/accounts.h"

#include "base/bit_words.h"

/* In every fault of a field, b is its index. */
static size_t own_index(const model_call *call) {
    return (size_t)fault_of(&call->work)->b;
}

static void distort_fields(model_call *call, field_list fields, record *values) {
    const fault *own = fault_of(&call->work);
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        bool chosen = own_index(call) == EVERY_FIELD ? described->type == fields.items[0].type
                                                     : i == own_index(call);
        if (chosen && record_has(values, i)) {
            values->values[i] =
                distort(call->work.pool, own->details, own->a, described->type,
                        operation_word_bits(call->op, described, call->in), values->values[i]);
        }
    }
}

static void replace(model_call *call, field_list fields, record *values) {
    (void)fields;
    const replacements *table = fault_of(&call->work)->details;
    int64_t *number = &values->values[own_index(call)].number;
    for (size_t i = 0; record_has(values, own_index(call)) && i < table->count; i++) {
        if (*number == table->from[i]) {
            *number = table->to[i];
            return;
        }
    }
}

static void fix(model_call *call, field_list fields, record *values) {
    (void)fields;
    values->values[own_index(call)].number = fault_of(&call->work)->a;
}

static void cap(model_call *call, field_list fields, record *values) {
    (void)fields;
    int64_t *number = &values->values[own_index(call)].number;
    if (record_has(values, own_index(call))) {
        *number = min_of(*number, fault_of(&call->work)->a);
    }
}

static void copy(model_call *call, field_list fields, record *values) {
    (void)fields;
    size_t other = (size_t)fault_of(&call->work)->a;
    if (record_has(values, other)) {
        values->values[own_index(call)] = values->values[other];
    }
}

/* a: the input that gives the amount. */
static void combine(model_call *call, field_list fields, record *values) {
    (void)fields;
    const fault *own = fault_of(&call->work);
    const distortion *how = own->details;
    int64_t amount = value_size(&call->op->inputs.items[own->a], &call->in->values[own->a]);
    int64_t *number = &values->values[own_index(call)].number;
    if (record_has(values, own_index(call)) && amount > 0) {
        *number = how->change(*number, amount);
    }
}

static void exchange(model_call *call, field_list fields, record *values) {
    size_t other = (size_t)fault_of(&call->work)->a;
    if (record_has(values, other) && record_has(values, own_index(call))) {
        value kept = values->values[own_index(call)];
        copy(call, fields, values);
        values->values[other] = kept;
    }
}

/* A change, as the step of either side. */
#define ON_EITHER_SIDE(change)                                                                     \
    static void change##_inputs(model_call *call, record *in) {                                    \
        change(call, call->op->inputs, in);                                                        \
    }                                                                                              \
    static void change##_outputs(model_call *call) {                                               \
        change(call, call->op->outputs, call->out);                                                \
    }                                                                                              \
    static fault change##_at(field_site site, int64_t a, const void *details) {                    \
        return (fault){                                                                            \
            .scope = THESE(site.op),                                                               \
            .steps = {.alter_inputs = site.side == SIDE_INPUT ? change##_inputs : NULL,            \
                      .alter_outputs = site.side == SIDE_OUTPUT ? change##_outputs : NULL,         \
                      .any_outputs = true},                                                        \
            .a = a,                                                                                \
            .b = (int64_t)site.index,                                                              \
            .details = details};                                                                   \
    }

ON_EITHER_SIDE(distort_fields)
ON_EITHER_SIDE(replace)
ON_EITHER_SIDE(fix)
ON_EITHER_SIDE(cap)
ON_EITHER_SIDE(copy)
ON_EITHER_SIDE(combine)
ON_EITHER_SIDE(exchange)

fault combined_number(field_site site, const distortion *how, size_t input) {
    return combine_at(site, (int64_t)input, how);
}

fault distorted_field(field_site site, const distortion *how, int64_t amount) {
    return distort_fields_at(site, amount, how);
}

fault replaced_numbers(field_site site, const replacements *table) {
    return replace_at(site, 0, table);
}

fault fixed_number(field_site site, int64_t number) {
    return fix_at(site, number, NULL);
}

fault capped_number(field_site site, int64_t most) {
    return cap_at(site, most, NULL);
}

fault copied_field(field_site site, size_t other) {
    return copy_at(site, (int64_t)other, NULL);
}

fault exchanged_fields(field_site site, size_t other) {
    return exchange_at(site, (int64_t)other, NULL);
}

bool is_filter(const operation *op) {
    return op->inputs.items[0].type == FIELD_BITS && op->outputs.items[0].type == FIELD_BITS;
}

/* The site's right answer to other data. */
static bool filter(model_call *call, bit_string data, bit_string *result) {
    record in = *call->in;
    record out;
    error_info unused;
    in.values[0].bits = data;
    model_call again = model_call_for(call->op, &in, &out, call->work.pool, &unused);
    return model_run(&again) && (*result = out.values[0].bits, true);
}

/* Finds where each bit comes from, by sending the digits of every position's number. */
static bool unfilter(model_call *call, bit_string data, bit_string *result) {
    arena *pool = call->work.pool;
    uint32_t *sources = arena_zeroed(pool, data.count * sizeof *sources);
    for (int digit = 0; digit < ceil_log2(data.count); digit++) {
        uint8_t *digits = bits_alloc(pool, data.count);
        bit_string moved;
        for (size_t i = 0; i < data.count; i++) {
            bit_add(digits, i, i >> digit & 1);
        }
        if (!filter(call, bits_view(digits, data.count), &moved) || moved.count != data.count) {
            return false;
        }
        for (size_t i = 0; i < data.count; i++) {
            sources[i] |= bit_at(moved.bytes, i) << digit;
        }
    }
    uint8_t *bytes = bits_alloc(pool, data.count);
    for (size_t i = 0; i < data.count; i++) {
        bit_add(bytes, sources[i] % data.count, bit_at(data.bytes, i));
    }
    *result = bits_view(bytes, data.count);
    return true;
}

static void mishandle(model_call *call) {
    bit_string data = call->in->values[0].bits;
    bit_string *result = &call->out->values[0].bits;
    step_mishap how = (step_mishap)fault_of(&call->work)->a;
    if (how == STEP_SKIPPED) {
        *result = data;
    } else if (how == STEP_TWICE ? !filter(call, *result, result)
                                 : result->count != data.count || !unfilter(call, data, result)) {
        player_of(&call->work)->result = PLAY_BROKE_DOWN;
    }
}

fault mishandled_step(const operation *site, step_mishap how) {
    return (fault){
        .scope = THESE(site), .steps = {.alter_outputs = mishandle, .any_outputs = true}, .a = how};
}

static bool lies_within(field_list some, field_list all) {
    for (size_t i = 0; i < some.count; i++) {
        int index = field_find(all, some.items[i].name);
        if (!some.items[i].optional && (index < 0 || all.items[index].type != some.items[i].type)) {
            return false;
        }
    }
    return true;
}

bool can_stand_in(const operation *other, const operation *site) {
    return other != site && lies_within(other->inputs, site->inputs) &&
           lies_within(site->outputs, other->outputs);
}

static void answer_as_other(model_call *call) {
    const operation *other = fault_of(&call->work)->details;
    record in = {0};
    record out;
    error_info unused;
    for (size_t i = 0; i < other->inputs.count; i++) {
        record_set(&in, i, *input(call, other->inputs.items[i].name));
    }
    model_call instead = model_call_for(other, &in, &out, call->work.pool, &unused);
    if (!model_run(&instead)) {
        player_of(&call->work)->result = PLAY_BROKE_DOWN;
        return;
    }
    for (size_t i = 0; i < other->outputs.count; i++) {
        int index = field_find(call->op->outputs, other->outputs.items[i].name);
        if (index >= 0 && record_has(&out, i) &&
            call->op->outputs.items[index].type == other->outputs.items[i].type) {
            record_set(call->out, (size_t)index, out.values[i]);
        }
    }
}

fault other_operation(const operation *site, const operation *other) {
    return (fault){.scope = THESE(site),
                   .steps = {.alter_outputs = answer_as_other, .any_outputs = true},
                   .details = other};
}

/* The player keeps the buffer, and in `memory` its size. */
static void mix_with_stale(model_call *call, uint8_t *bytes, size_t size) {
    fault_player *player = player_of(&call->work);
    staleness how = (staleness)fault_of(&call->work)->a;
    if (size > player->memory || !player->kept) {
        player->kept = memory_resize(player->kept, size + 1, 1);
        memset((uint8_t *)player->kept + player->memory, 0, size - player->memory);
        player->memory = (uint32_t)size;
    }
    uint8_t *stale = player->kept;
    for (size_t i = 0; i < size; i++) {
        uint8_t fresh = bytes[i];
        bytes[i] = how == STALE_ORED    ? fresh | stale[i]
                   : how == STALE_XORED ? fresh ^ stale[i]
                   : player->has_memory ? stale[i]
                                        : fresh;
        stale[i] = how == STALE_ALONE ? fresh : bytes[i];
    }
    player->has_memory = true;
}

static void give_stale(model_call *call) {
    value *given = &call->out->values[0];
    if (call->op->outputs.items[0].type == FIELD_BITS) {
        uint8_t *bytes = bits_duplicate(call->work.pool, given->bits, 0);
        mix_with_stale(call, bytes, bytes_for(given->bits.count));
        given->bits = bits_view(bytes, given->bits.count);
    } else {
        mix_with_stale(call, (uint8_t *)&given->number, sizeof given->number);
    }
}

fault stale_output(const operation *op, staleness how) {
    return (fault){.scope = THESE(op),
                   .steps = {.alter_outputs = give_stale, .any_outputs = true, .remembers = true},
                   .a = how};
}
