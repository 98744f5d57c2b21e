#include "operations/sending.h"

#include "model/crc/parity.h"

enum { LEAST_PATTERN_ONES = 8, PATTERN_TRIES = 64 };

static bool is_received(const field *described) {
    return described->role == ROLE_CODED && FIELD_TYPES[described->type].element == FIELD_SOFT;
}

size_t received_strings(const operation *receiver, const record *in,
                        soft_string strings[MAX_SENT_STRINGS]) {
    size_t count = 0;
    for (size_t i = 0; i < receiver->inputs.count; i++) {
        const field *described = &receiver->inputs.items[i];
        size_t own = is_received(described) ? element_count(described->type, &in->values[i]) : 0;
        for (size_t k = 0; k < own && count < MAX_SENT_STRINGS; k++) {
            strings[count++] = element_at(described->type, &in->values[i], k).soft;
        }
    }
    return count;
}

bit_string sending_draw(sending *link, int64_t bit_count) {
    const size_t count = (size_t)max_of(bit_count, 0);
    arena *pool = link->call.work.pool;
    link->data_bits += count;
    return link->zero_payload ? bits_view(bits_alloc(pool, count), count)
                              : random_bits(link->stream, pool, count);
}

static uint32_t compute_parity(workspace *work, const parity_rule *rule, bit_string covered) {
    sending *link = work->context;
    const unsigned width = rule->code->width;
    uint32_t parity = parity_compute(work, rule, covered);
    if (!link->spoilt) {
        link->crc_bits = width;
        link->spoilt = width >= LEAST_TELLING_CRC;
        parity ^= link->spoilt ? link->spoil & low_ones(width) : 0;
    }
    return parity;
}

static bool sender_input(const sending *link, const field *wanted, size_t transmission,
                         value *item) {
    const model_call *call = &link->call;
    int index = field_find(call->op->inputs, wanted->name);
    if (index >= 0) {
        *item = call->in->values[index];
        return true;
    }
    index = field_find(call->op->outputs, wanted->name);
    if (index >= 0 && record_has(call->out, (size_t)index)) {
        *item = call->out->values[index];
        return true;
    }
    const bool is_size = wanted->role == ROLE_CODED_SIZE;
    index = field_with_role(call->op->inputs, is_size ? ROLE_CODED : ROLE_REDUNDANCY);
    if (index < 0 || (!is_size && wanted->role != ROLE_REDUNDANCY)) {
        return FAIL(call->work.error, "%s does not tell its sender the %s", call->op->name,
                    wanted->name);
    }
    const field_type type = call->op->inputs.items[index].type;
    if (transmission >= element_count(type, &call->in->values[index])) {
        return FAIL(call->work.error, "there must be an rv for each transmission");
    }
    value one = element_at(type, &call->in->values[index], transmission);
    item->number = is_size ? one.soft.count : one.number;
    return true;
}

static bit_string mask_given(const model_call *sent, const char *name, size_t count) {
    int index = field_find(sent->op->outputs, name);
    bool given = index >= 0 && record_has(sent->out, (size_t)index) &&
                 sent->out->values[index].bits.count == count;
    return given && !bits_all_zero(sent->out->values[index].bits) ? sent->out->values[index].bits
                                                                  : bits_view(NULL, 0);
}

/* An x has a random sign, and a y that of the bit before it. */
static sent_string fill_placeholders(sending *link, const model_call *sent, bit_string bits) {
    const bit_string x = mask_given(sent, "x_mask", bits.count);
    const bit_string y = mask_given(sent, "y_mask", bits.count);
    if (!x.count && !y.count) {
        return (sent_string){bits, y};
    }
    uint8_t *filled = bits_duplicate(sent->work.pool, bits, 0);
    for (size_t i = 0; i < bits.count; i++) {
        if (x.count && bit_at(x.bytes, i)) {
            bits_put_word(filled, i, 1, random_next(link->stream) & 1);
        } else if (y.count && i && bit_at(y.bytes, i)) {
            bits_put_word(filled, i, 1, bit_at(filled, i - 1));
        }
    }
    return (sent_string){bits_view(filled, bits.count), y};
}

static void take_outputs(sending *link, const model_call *sent) {
    for (size_t i = 0; i < sent->op->outputs.count; i++) {
        const field *described = &sent->op->outputs.items[i];
        int same = field_find(link->call.op->outputs, described->name);
        if (!record_has(sent->out, i)) {
            continue;
        }
        if (described->role == ROLE_CODED && link->string_count < MAX_SENT_STRINGS) {
            link->strings[link->string_count++] =
                fill_placeholders(link, sent, sent->out->values[i].bits);
            link->size += sent->out->values[i].bits.count;
        } else if (same >= 0 && !record_has(link->call.out, (size_t)same)) {
            record_set(link->call.out, (size_t)same, sent->out->values[i]);
        }
    }
}

static bool encode_one(sending *link, const named_value *given, size_t count, size_t transmission) {
    const operation *sender = link->call.op->sender;
    record in;
    record out;
    in.present = 0;
    for (size_t i = 0; i < count; i++) {
        record_set(&in, (size_t)field_find(sender->inputs, given[i].name), given[i].item);
    }
    for (size_t i = 0; i < sender->inputs.count; i++) {
        if (!record_has(&in, i) &&
            !sender_input(link, &sender->inputs.items[i], transmission, &in.values[i])) {
            return false;
        }
    }
    in.present = low_ones((unsigned)sender->inputs.count);
    model_call sent = {.work = link->call.work, .op = sender, .in = &in, .out = &out};
    if (!(link->other_sender ? link->other_sender->answer(link->other_sender, &sent)
                             : model_run(&sent))) {
        return false;
    }
    if (!transmission) {
        link->sender_in = in;
        link->sender_out = out;
    }
    take_outputs(link, &sent);
    return true;
}

bool sending_encode(sending *link, const named_value *given, size_t count) {
    const size_t coded = (size_t)field_with_role(link->call.op->inputs, ROLE_CODED);
    const size_t transmissions =
        element_count(link->call.op->inputs.items[coded].type, &link->call.in->values[coded]);
    if (transmissions < 1 || transmissions > MAX_SENT_STRINGS) {
        return FAIL(link->call.work.error, "there must be 1 to %d transmissions", MAX_SENT_STRINGS);
    }
    const bool spoilt = link->spoilt;
    for (size_t t = 0; t < transmissions; t++) {
        link->spoilt = spoilt;
        if (!encode_one(link, given, count, t)) {
            return false;
        }
    }
    return true;
}

bool send_payload(sending *link) {
    model_call *call = &link->call;
    int64_t size = call->in->values[field_with_role(call->op->inputs, ROLE_SIZE)].number;
    record_set(call->out, (size_t)field_with_role(call->op->outputs, ROLE_PAYLOAD),
               (value){.bits = sending_draw(link, size)});
    return sending_encode(link, NULL, 0);
}

bool sending_run(sending *link) {
    static const parity_step WATCHED = {compute_parity, parity_accepts};
    static const stand_in WATCH = {&PARITY, &WATCHED, NULL};
    model_call *call = &link->call;
    for (size_t i = 0; i < call->op->inputs.count; i++) {
        const field *described = &call->op->inputs.items[i];
        if (!is_received(described) && !field_check_range(described, &call->in->values[i],
                                                          described->word_bits, call->work.error)) {
            return false;
        }
    }
    link->string_count = link->size = link->data_bits = link->crc_bits = 0;
    link->spoilt = false;
    link->start = *link->stream;
    call->work.stand_ins = &WATCH;
    call->work.context = link;
    call->out->present = 0;
    if (operation_has_verdict(call->op)) {
        record_set(call->out, 0, (value){.number = true});
    }
    return call->op->link.send(link);
}

void sending_signs(const sending *link, int8_t *signs) {
    for (const sent_string *sent = link->strings; sent < link->strings + link->string_count;
         sent++) {
        size_t i = 0;
        for (; i + 8 <= sent->bits.count; i += 8) {
            /* The product has the byte's top bit atop its lowest byte, and so on. */
            uint64_t ones = sent->bits.bytes[i / 8] * UINT64_C(0x8040201008040201) >> 7 &
                            UINT64_C(0x0101010101010101);
            store_big_endian((uint8_t *)signs + i,
                             __builtin_bswap64(ones * 0xfe | UINT64_C(0x0101010101010101)));
        }
        for (; i < sent->bits.count; i++) {
            signs[i] = bit_at(sent->bits.bytes, i) ? -1 : 1;
        }
        signs += sent->bits.count;
    }
}

/* Every other one fills just one byte, for those who compare only a part of the CRC. */
static uint32_t draw_pattern(random_stream *stream, unsigned width) {
    return random_next(stream) % 2 ? UINT32_C(0xff) << 8 * random_between(stream, 0, width / 8 - 1)
                                   : (uint32_t)random_next(stream) & low_ones(width);
}

/* A list decoder rightly repairs a near miss, so there a quarter of the word must change. */
bool sending_astray(const sending *link, bool by_rnti, int8_t *signs) {
    const model_call *call = &link->call;
    const int rnti = field_with_role(call->op->inputs, ROLE_RNTI);
    int8_t *intact = arena_alloc(call->work.pool, link->size);
    sending_signs(link, intact);
    for (int tries = 0; tries < PATTERN_TRIES; tries++) {
        record configuration = *call->in;
        record unused;
        random_stream again = link->start;
        sending other = sending_for(call->op, &configuration, &unused, &again, call->work.pool,
                                    call->work.error);
        uint32_t pattern = draw_pattern(
            link->stream, by_rnti ? call->op->inputs.items[rnti].word_bits : link->crc_bits);
        if (by_rnti) {
            configuration.values[rnti].number ^= pattern;
        } else {
            other.spoil = pattern;
        }
        if (__builtin_popcount(pattern) < LEAST_PATTERN_ONES || !sending_run(&other)) {
            continue;
        }
        sending_signs(&other, signs);
        size_t distance = 0;
        for (size_t i = 0; i < link->size; i++) {
            distance += signs[i] != intact[i];
        }
        if (!call->op->link.by_list || 4 * distance >= link->size) {
            return true;
        }
    }
    return false;
}

static soft_string deliver_string(const sent_string *sent, int8_t *values) {
    for (size_t r = 0; r < sent->bits.filler_ranges; r++) {
        bit_range known = bits_fillers(sent->bits)[r];
        memset(values + known.start, SOFT_SURE, known.count);
    }
    for (size_t i = 1; i < sent->y_mask.count; i++) {
        if (bit_at(sent->y_mask.bytes, i)) {
            values[i] = values[i - 1];
        }
    }
    return soft_view(values, sent->bits.count);
}

void sending_deliver(const sending *link, int8_t *values, record *in) {
    const field_list inputs = link->call.op->inputs;
    soft_string *strings = arena_zeroed(link->call.work.pool, MAX_SENT_STRINGS * sizeof *strings);
    for (size_t s = 0; s < link->string_count; values += strings[s++].count) {
        strings[s] = deliver_string(&link->strings[s], values);
    }
    for (size_t i = 0; i < inputs.count; i++) {
        if (!is_received(&inputs.items[i])) {
            in->values[i] = link->call.in->values[i];
        } else if (type_is_list(inputs.items[i].type)) {
            in->values[i].softs = (soft_list){strings, link->string_count};
        } else {
            in->values[i].soft = *strings++;
        }
    }
    in->present = low_ones((unsigned)inputs.count);
}
