#include "verifier/reach/batch_codec.h"

#include "operations/series.h"
#include "verifier/reach/implementation.h"

#include <phyproof/plugin.h>

#include <stdio.h>

enum {
    PREFETCH_BYTES = 1024,
    SHORT_ANSWER_BYTES = 24, /* one item of one word, which is copied without a call */
    LEAST_ITEM_BYTES = 2048,
    /* One case, beside what the rest of a batch may take. */
    MOST_CASE_BYTES = CHANNEL_REQUEST_BYTES - (4 << 20),
    MOST_ITEM_BYTES = 80 << 20,
};

_Static_assert((int)MAX_FIELDS <= (int)CHANNEL_MAX_FIELDS, "the channel holds every field");
_Static_assert(2 * BATCH_BYTES + MOST_CASE_BYTES < CHANNEL_REQUEST_BYTES,
               "the channel holds every request");
_Static_assert(2 * (BATCH_CASES * (LEAST_ITEM_BYTES + 1040) + 2 * MAX_OUTPUTS * BATCH_BYTES +
                    MOST_ITEM_BYTES) <
                   CHANNEL_ANSWER_BYTES,
               "the channel holds every answer, with its marks");

static void describe_fields(field_list fields, channel_fields *described) {
    described->count = (uint32_t)fields.count;
    for (size_t i = 0; i < fields.count; i++) {
        channel_field *item = &described->items[i];
        snprintf(item->name, sizeof item->name, "%s", fields.items[i].name);
        const type_descriptor *type = &FIELD_TYPES[fields.items[i].type];
        item->shape = (type->symbol ? type->symbol->bits : CHANNEL_NUMBER) |
                      (type->item_name ? CHANNEL_LIST : 0);
    }
}

static inline uint64_t *encode_element(uint64_t *word, const symbol_kind *symbol, value item) {
    if (!symbol) {
        *word = (uint64_t)item.number;
        return word + 1;
    }
    *word++ = item.string.count;
    bit_string bits = string_storage(symbol, item.string);
    if (bits.count) {
        size_t last = bytes_for(bits.count) - 1;
        word[last / sizeof *word] = 0;
        bytes_copy((uint8_t *)word, bits.bytes, last);
        ((uint8_t *)word)[last] = bits.bytes[last] & last_byte_mask(bits.count);
    }
    return word + channel_words(bits.count);
}

static uint64_t *encode_inputs(uint64_t *word, const test_case *item) {
    for (size_t i = 0; i < item->op->inputs.count; i++) {
        const value *own = &item->in.values[i];
        field_type type = item->op->inputs.items[i].type;
        if (!type_is_list(type)) {
            word = encode_element(word, FIELD_TYPES[type].symbol, *own);
            continue;
        }
        *word++ = own->list.count;
        for (size_t index = 0; index < own->list.count; index++) {
            word = encode_element(word, FIELD_TYPES[type].symbol, element_at(type, own, index));
        }
    }
    return word;
}

/* Rounded, so that it tells nothing of the answer. An output that the case leaves out may be as
 * long as any other; a case that expects none gives no scale, and gets its share of the room. */
static size_t item_limit(const test_case *item, size_t bytes, size_t batch_count) {
    bool expects_all = item->out.present == low_ones((unsigned)item->op->outputs.count);
    size_t limit = 2 * bytes * (expects_all ? 1 : MAX_OUTPUTS);
    if (!item->out.present && limit < MOST_ITEM_BYTES / batch_count) {
        limit = MOST_ITEM_BYTES / batch_count;
    }
    limit = (limit / 1024 + 1) * 1024 + LEAST_ITEM_BYTES;
    return limit < MOST_ITEM_BYTES ? limit : MOST_ITEM_BYTES;
}

static void describe_batch(const operation *op, size_t count, uint32_t first_stamp, bool alike,
                           channel_batch *batch) {
    snprintf(batch->operation, sizeof batch->operation, "%s", op->name);
    batch->first_stamp = first_stamp;
    batch->case_count = (uint32_t)count;
    batch->alike = alike;
    describe_fields(op->inputs, &batch->inputs);
    describe_fields(op->outputs, &batch->outputs);
}

static size_t within_answer_room(size_t bytes) {
    size_t room = CHANNEL_ANSWER_BYTES - sizeof(channel_answers);
    return bytes < room ? bytes : room;
}

size_t batch_encode(const test_case *cases, size_t count, uint32_t first_stamp,
                    channel_batch *batch) {
    describe_batch(cases->op, count, first_stamp, false, batch);
    uint64_t *word = batch->words;
    size_t answer_bytes = 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch((uint8_t *)word + PREFETCH_BYTES, 1); /* another core read them */
        prefetch_case(&cases[i + PREFETCH_CASES < count ? i + PREFETCH_CASES : i]);
        size_t bytes = case_bytes(&cases[i]);
        bool fits = bytes <= MOST_CASE_BYTES ||
                    record_bytes(cases->op->inputs, &cases[i].in) <= MOST_CASE_BYTES;
        uint64_t *end = fits ? encode_inputs(word + 1, &cases[i]) : word + 1;
        size_t limit = item_limit(&cases[i], bytes, count);
        channel_request request = {(uint32_t)(end - word - 1), (uint32_t)limit};
        memcpy(word, &request, sizeof request);
        answer_bytes += sizeof(channel_answer) + 2 * limit;
        word = end;
    }
    return within_answer_room(answer_bytes);
}

/* A row's inputs are spelt as the channel's. */
size_t batch_encode_series(const case_series *series, uint32_t first_stamp, channel_batch *batch) {
    describe_batch(series->first.op, series->count, first_stamp, true, batch);
    size_t limit = item_limit(&series->first, case_bytes(&series->first), series->count);
    const size_t input_words = series->input_words;
    const size_t row_words = series->row_words;
    const channel_request request = {(uint32_t)input_words, (uint32_t)limit};
    uint64_t *word = batch->words;
    const uint64_t *end = series_row(series, series->count);
    for (const uint64_t *row = series->rows; row < end; row += row_words) {
        __builtin_prefetch((uint8_t *)word + PREFETCH_BYTES, 1);
        memcpy(word, &request, sizeof request);
        /* In pairs, which need no call. The row and the channel both go on behind an odd one. */
        for (size_t i = 0; i < input_words; i += 2) {
            memcpy(word + 1 + i, row + i, 2 * sizeof *word);
        }
        word += 1 + input_words;
    }
    *word = 0; /* that was an output's, which the worker must not see */
    return within_answer_room(series->count * (sizeof(channel_answer) + 2 * limit));
}

static uint32_t slot_bits(const series_slot *slot) {
    return slot->is_string ? slot->bits : 64;
}

/* Not 0 where that output's item, in some answer, is not the right one. */
static uint64_t output_differences(const case_series *series, size_t output, const uint8_t *item,
                                   size_t answer_bytes) {
    const series_slot *slot = &series->outputs[output];
    const channel_item head = {.field = (uint16_t)output, .count = slot_bits(slot)};
    const size_t words = channel_words(head.count);
    const uint64_t last_mask = host_to_big_endian(UINT64_MAX << (-head.count & 63));
    const uint64_t *expected = series->rows + slot->word + slot->is_string;
    uint64_t differences = 0;
    for (size_t i = 0; i < series->count;
         i++, item += answer_bytes, expected += series->row_words) {
        differences |= memcmp(item, &head, sizeof head) != 0;
        for (size_t word = 0; word < words; word++) {
            uint64_t given;
            memcpy(&given, item + sizeof head + word * sizeof given, sizeof given);
            differences |= (word + 1 < words ? given : given & last_mask) ^ expected[word];
        }
    }
    return differences;
}

bool batch_matches_series(const case_series *series, const uint8_t *bytes, uint32_t first_stamp) {
    size_t outputs = series->first.op->outputs.count;
    size_t starts[MAX_OUTPUTS + 1] = {sizeof(channel_answer)};
    for (size_t i = 0; i < outputs; i++) {
        starts[i + 1] =
            starts[i] + sizeof(channel_item) + 8 * channel_words(slot_bits(&series->outputs[i]));
    }
    const size_t answer_bytes = starts[outputs];
    for (size_t i = 0; i < series->count; i++) {
        __builtin_prefetch(bytes + i * answer_bytes + PREFETCH_BYTES);
        channel_answer head;
        memcpy(&head, bytes + i * answer_bytes, sizeof head);
        if (head.stamp != first_stamp + (uint32_t)i || head.status != PHYPROOF_DONE ||
            head.item_bytes != answer_bytes - sizeof head) {
            return false;
        }
    }
    uint64_t differences = 0;
    for (size_t i = 0; i < outputs; i++) {
        differences |= output_differences(series, i, bytes + starts[i], answer_bytes);
    }
    return !differences;
}

/* Each run of marks becomes a range of fillers. */
static bit_string with_marks(bit_string bits, const uint8_t *marks, arena *pool) {
    size_t count = 0;
    for (size_t i = 0; i < bits.count; i++) {
        count += bit_at(marks, i) && !(i && bit_at(marks, i - 1));
    }
    bit_range *runs = arena_alloc(pool, count * sizeof *runs);
    count = 0;
    for (uint32_t i = 0; i < bits.count; i++) {
        if (bit_at(marks, i) && i && bit_at(marks, i - 1)) {
            runs[count - 1].count++;
        } else if (bit_at(marks, i)) {
            runs[count++] = (bit_range){i, 1};
        }
    }
    return bits_with_fillers(pool, bits, runs, count);
}

static bool decode_element(const symbol_kind *symbol, const channel_item *item,
                           const uint8_t *payload, arena *pool, value *element) {
    if (!symbol) {
        memcpy(&element->number, payload, item->count == 64 ? sizeof element->number : 0);
        return item->count == 64;
    }
    element->bits = bits_slice(pool, bits_view(payload, 0), item->shift, item->count);
    if (symbol->bits != 1) {
        element->string.count /= symbol->bits;
    } else if (item->marked) {
        element->bits = with_marks(element->bits, payload + 8 * channel_words(item->count), pool);
    }
    return true;
}

static bool decode_item(const operation *op, const channel_item *item, const uint8_t *payload,
                        arena *pool, answer *result) {
    if (item->field == CHANNEL_REASON) {
        char *reason = arena_zeroed(pool, item->count / 8 + 1);
        result->reason = memcpy(reason, payload, item->count / 8);
        return item->count / 8 < CHANNEL_REASON_BYTES;
    }
    if (item->field >= op->outputs.count) {
        return false;
    }
    const field *described = &op->outputs.items[item->field];
    value *own = &result->out.values[item->field];
    result->out.present |= 1U << item->field;
    const symbol_kind *symbol = FIELD_TYPES[described->type].symbol;
    if (type_is_list(described->type)) {
        value element;
        if (own->list.count == MAX_BLOCKS ||
            !decode_element(symbol, item, payload, pool, &element)) {
            return false;
        }
        element_add(pool, described->type, own, element);
        return true;
    }
    if (!decode_element(symbol, item, payload, pool, own)) {
        return false;
    }
    if (described->type == FIELD_BOOLEAN && (uint64_t)own->number > 1) {
        result->outcome = OUTCOME_ERRORED;
        result->reason =
            arena_printf(pool, "malformed answer: %s is neither 0 nor 1; use phyproof_set_boolean",
                         described->name);
    }
    return true;
}

/* The fast path: one answer's items are each output in turn, with no list, shift or marks. */
static inline bool decode_plain_items(const operation *op, const uint8_t *items, size_t size,
                                      record *out) {
    size_t offset = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        channel_item item;
        if (size - offset < sizeof item) {
            return false;
        }
        memcpy(&item, items + offset, sizeof item);
        offset += sizeof item;
        field_type type = op->outputs.items[i].type;
        const symbol_kind *symbol = FIELD_TYPES[type].symbol;
        if (item.field != i || item.shift || item.marked || type_is_list(type) ||
            8 * channel_words(item.count) > size - offset || (!symbol && item.count != 64)) {
            return false;
        }
        value *own = &out->values[i];
        if (symbol) {
            uint32_t count = symbol->bits > 1 ? item.count / symbol->bits : item.count;
            own->string = (any_string){items + offset, count, 0};
        } else {
            memcpy(&own->number, items + offset, sizeof own->number);
        }
        if (type == FIELD_BOOLEAN && (uint64_t)own->number > 1) {
            return false;
        }
        offset += 8 * channel_words(item.count);
    }
    out->present = offset == size ? low_ones((unsigned)op->outputs.count) : 0;
    return offset == size;
}

__attribute__((noinline)) static bool decode_items(const operation *op, const uint8_t *items,
                                                   size_t size, arena *pool, answer *result) {
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (type_is_list(op->outputs.items[i].type)) {
            record_set(&result->out, i, (value){.list = {0}});
        }
    }
    for (size_t offset = 0; offset < size;) {
        channel_item item;
        if (size - offset < sizeof item) {
            return false;
        }
        memcpy(&item, items + offset, sizeof item);
        offset += sizeof item;
        size_t payload_bytes =
            (item.marked ? 16 : 8) * channel_words((uint64_t)item.shift + item.count);
        if (item.shift > 7 || payload_bytes > size - offset ||
            !decode_item(op, &item, items + offset, pool, result)) {
            return false;
        }
        offset += payload_bytes;
    }
    return true;
}

void batch_decode(const operation *op, const uint8_t *bytes, size_t size, uint32_t first_stamp,
                  size_t count, arena *pool, answer *answers) {
    size_t done = 0;
    for (size_t offset = 0; done < count && size - offset >= sizeof(channel_answer); done++) {
        __builtin_prefetch(bytes + offset + PREFETCH_BYTES); /* another core wrote them */
        channel_answer head;
        memcpy(&head, bytes + offset, sizeof head);
        offset += sizeof head;
        if (head.stamp != first_stamp + (uint32_t)done || head.item_bytes > size - offset) {
            break;
        }
        __builtin_prefetch(&answers[done + PREFETCH_CASES < count ? done + PREFETCH_CASES : done],
                           1);
        answer *result = &answers[done];
        answer_without_outputs(result,
                               head.status == PHYPROOF_DONE          ? OUTCOME_PASSED
                               : head.status == PHYPROOF_UNSUPPORTED ? OUTCOME_UNSUPPORTED
                                                                     : OUTCOME_ERRORED,
                               NULL);
        size_t item_bytes = (size_t)head.item_bytes;
        const uint8_t *items =
            item_bytes <= SHORT_ANSWER_BYTES && size - offset >= SHORT_ANSWER_BYTES
                ? memcpy(arena_alloc(pool, SHORT_ANSWER_BYTES), bytes + offset, SHORT_ANSWER_BYTES)
                : arena_copy(pool, bytes + offset, item_bytes);
        if (!decode_plain_items(op, items, item_bytes, &result->out) &&
            !decode_items(op, items, item_bytes, pool, result)) {
            break;
        }
        result->out.present = result->outcome == OUTCOME_PASSED ? result->out.present : 0;
        offset += item_bytes;
    }
    for (; done < count; done++) {
        answer_without_outputs(&answers[done], OUTCOME_ERRORED,
                               "the plugin overwrote the worker's memory; try --strict-memory");
    }
}
