#include "verifier/reach/batch_codec.h"

#include "verifier/reach/implementation.h"

#include <phyproof/plugin.h>

#include <stdio.h>

enum { PREFETCH_BYTES = 1024, LEAST_ITEM_BYTES = 2048, MOST_ITEM_BYTES = 64 << 20 };

_Static_assert((int)MAX_FIELDS <= (int)CHANNEL_MAX_FIELDS, "the channel holds every field");
_Static_assert(BATCH_CASES *(LEAST_ITEM_BYTES + 1024) + 2 * BATCH_BYTES + MOST_ITEM_BYTES <
                   CHANNEL_ANSWER_BYTES,
               "the channel holds every answer");

static void describe_fields(field_list fields, channel_fields *described) {
    described->count = (uint32_t)fields.count;
    for (size_t i = 0; i < fields.count; i++) {
        channel_field *item = &described->items[i];
        snprintf(item->name, sizeof item->name, "%s", fields.items[i].name);
        item->type = fields.items[i].type == FIELD_BITS     ? CHANNEL_BITS
                     : fields.items[i].type == FIELD_BLOCKS ? CHANNEL_BLOCKS
                                                            : CHANNEL_NUMBER;
    }
}

static uint64_t *encode_bits(uint64_t *word, bit_string bits) {
    *word++ = bits.count;
    if (bits.count) {
        size_t last = bytes_for(bits.count) - 1;
        bytes_copy((uint8_t *)word, bits.bytes, last);
        ((uint8_t *)word)[last] = bits.bytes[last] & last_byte_mask(bits.count);
    }
    return word + channel_words(bits.count);
}

static uint64_t *encode_inputs(uint64_t *word, const test_case *item) {
    for (size_t i = 0; i < item->op->inputs.count; i++) {
        const value *own = &item->in.values[i];
        field_type type = item->op->inputs.items[i].type;
        if (type == FIELD_BITS) {
            word = encode_bits(word, own->bits);
        } else if (type == FIELD_BLOCKS) {
            *word++ = own->blocks.count;
            for (size_t block = 0; block < own->blocks.count; block++) {
                word = encode_bits(word, own->blocks.items[block]);
            }
        } else {
            *word++ = (uint64_t)own->number;
        }
    }
    return word;
}

size_t batch_encode(const test_case *cases, size_t count, uint32_t first_stamp,
                    channel_batch *batch) {
    snprintf(batch->operation, sizeof batch->operation, "%s", cases->op->name);
    batch->first_stamp = first_stamp;
    batch->case_count = (uint32_t)count;
    describe_fields(cases->op->inputs, &batch->inputs);
    describe_fields(cases->op->outputs, &batch->outputs);
    uint64_t *word = batch->words;
    size_t answer_bytes = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t *end = encode_inputs(word + 1, &cases[i]);
        /* Rounded, so that it tells nothing of the answer. */
        size_t limit = (2 * case_bytes(&cases[i]) / 1024 + 1) * 1024 + LEAST_ITEM_BYTES;
        limit = limit < MOST_ITEM_BYTES ? limit : MOST_ITEM_BYTES;
        channel_request request = {(uint32_t)(end - word - 1), (uint32_t)limit};
        memcpy(word, &request, sizeof request);
        answer_bytes += sizeof(channel_answer) + limit;
        word = end;
    }
    size_t room = CHANNEL_ANSWER_BYTES - sizeof(channel_answers);
    return answer_bytes < room ? answer_bytes : room;
}

static bit_string decode_bits(const channel_item *item, const uint8_t *payload, arena *pool) {
    bit_string bits = bits_slice(pool, bits_view(payload, 0), item->shift, item->count);
    if (item->marked_start < item->marked_end && item->marked_end <= item->count) {
        bit_range marked = {item->marked_start, item->marked_end - item->marked_start};
        return bits_with_fillers(pool, bits, &marked, 1);
    }
    return bits;
}

static void append_block(block_list *blocks, bit_string bits, arena *pool) {
    bit_string *items = (bit_string *)blocks->items;
    if ((blocks->count & (blocks->count - 1)) == 0) { /* full at each power of two */
        items = arena_alloc(pool, (2 * blocks->count + 1) * sizeof *items);
        for (size_t i = 0; i < blocks->count; i++) {
            items[i] = blocks->items[i];
        }
    }
    items[blocks->count++] = bits;
    blocks->items = items;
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
    if (described->type == FIELD_BITS) {
        own->bits = decode_bits(item, payload, pool);
    } else if (described->type == FIELD_BLOCKS) {
        append_block(&own->blocks, decode_bits(item, payload, pool), pool);
        return own->blocks.count <= MAX_BLOCKS;
    } else if (item->count == 64) {
        memcpy(&own->number, payload, sizeof own->number);
        if (described->type == FIELD_BOOLEAN && (uint64_t)own->number > 1) {
            result->outcome = OUTCOME_ERRORED;
            result->reason = arena_printf(pool,
                                          "malformed answer: %s is neither 0 nor 1; use "
                                          "phyproof_set_boolean",
                                          described->name);
        }
    }
    return !field_is_number(described) || item->count == 64;
}

static bool decode_items(const operation *op, const uint8_t *items, size_t size, arena *pool,
                         answer *result) {
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (op->outputs.items[i].type == FIELD_BLOCKS) {
            record_set(&result->out, i, (value){.blocks = {NULL, 0}});
        }
    }
    for (size_t offset = 0; offset < size;) {
        channel_item item;
        if (size - offset < sizeof item) {
            return false;
        }
        memcpy(&item, items + offset, sizeof item);
        offset += sizeof item;
        size_t payload_bytes = 8 * channel_words((uint64_t)item.shift + item.count);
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
        answer *result = &answers[done];
        answer_without_outputs(result,
                               head.status == PHYPROOF_DONE          ? OUTCOME_PASSED
                               : head.status == PHYPROOF_UNSUPPORTED ? OUTCOME_UNSUPPORTED
                                                                     : OUTCOME_ERRORED,
                               NULL);
        size_t item_bytes = (size_t)head.item_bytes;
        if (!decode_items(op, arena_copy(pool, bytes + offset, item_bytes), item_bytes, pool,
                          result)) {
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
