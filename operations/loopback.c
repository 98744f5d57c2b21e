#include "operations/loopback.h"

void loopback_inputs(const operation *sender, const record *sender_in, const record *sent,
                     const operation *receiver, record *receiver_in) {
    receiver_in->present = 0;
    record_set(receiver_in, 0, sent->values[0]);
    for (size_t i = 1; i < receiver->inputs.count; i++) {
        const field *told = &receiver->inputs.items[i];
        int same = field_find(sender->inputs, told->name);
        int64_t number = sender_in->values[0].bits.count; /* ROLE_SIZE */
        if (told->role == ROLE_GROUP) {
            /* Another identity, even when only its top bits survive. */
            int64_t id = sender_in->values[field_with_role(sender->inputs, ROLE_IDENTITY)].number;
            number = id ^ low_ones(operation_word_bits(sender, told, sender_in));
        }
        record_set(receiver_in, i, same >= 0 ? sender_in->values[same] : (value){.number = number});
    }
}

bool loopback_flip(const operation *receiver, record *in, size_t position, arena *pool) {
    value *word = &in->values[0];
    if (receiver->inputs.items[0].type == FIELD_BITS) {
        if (position >= word->bits.count) {
            return false;
        }
        word->bits = bits_flipped(pool, word->bits, position);
        return true;
    }
    bit_string *items = arena_copy(pool, word->blocks.items, word->blocks.count * sizeof *items);
    for (size_t block = 0; block < word->blocks.count; position -= items[block++].count) {
        if (position < items[block].count) {
            if (bits_is_filler(items[block], position)) {
                return false;
            }
            items[block] = bits_flipped(pool, items[block], position);
            word->blocks.items = items;
            return true;
        }
    }
    return false;
}
