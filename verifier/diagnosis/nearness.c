#include "verifier/diagnosis/nearness.h"

enum { MOST_NEAR = 6, LEAST_GAINED = 10, FAR = 1 << 30 };

static int64_t bits_apart(bit_string one, bit_string other) {
    if (one.count != other.count) {
        return FAR;
    }
    int64_t apart = 0;
    for (size_t i = 0; i < bytes_for(one.count); i++) {
        unsigned mask = i + 1 == bytes_for(one.count) ? last_byte_mask(one.count) : UINT8_MAX;
        apart += __builtin_popcount((one.bytes[i] ^ other.bytes[i]) & mask);
    }
    return apart;
}

static int64_t distance(const operation *op, const record *one, const record *got) {
    int64_t apart = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        field_type type = op->outputs.items[i].type;
        if (FIELD_TYPES[type].element != FIELD_BITS || !record_has(got, i)) {
            continue;
        }
        size_t count = element_count(type, &got->values[i]);
        if (!record_has(one, i) || element_count(type, &one->values[i]) != count) {
            return FAR;
        }
        for (size_t k = 0; k < count; k++) {
            apart += bits_apart(element_at(type, &one->values[i], k).bits,
                                element_at(type, &got->values[i], k).bits);
        }
    }
    return apart;
}

double bits_gained(const search *hunt) {
    const exhibit *target = hunt->target;
    if (hunt->base || hunt->judge || !target->got) {
        return 0;
    }
    int64_t before = distance(target->item.op, &target->item.out, target->got);
    int64_t after = distance(target->item.op, &hunt->tester.played.out, target->got);
    /* Among thousands of tries, chance gains a few times the root of the distance. */
    double gained = (double)(before - after);
    bool is_telling =
        before < FAR && gained >= LEAST_GAINED && gained * gained > 9.0 * (double)before;
    bool is_new =
        hunt->near.count < MOST_NEAR || gained > hunt->near.items[MOST_NEAR - 1]->measured.bits;
    for (size_t i = 0; i < hunt->near.count; i++) {
        is_new &= gained != hunt->near.items[i]->measured.bits;
    }
    return is_telling && is_new ? gained : 0;
}

static double by_gain(const suspicion *one) {
    return one->measured.bits;
}

void keep_near(search *hunt, suspicion one, double gained) {
    one.measured = (fit){.bits = gained};
    hunt->near.count -= hunt->near.count == MOST_NEAR;
    suspicions_add(&hunt->near, search_keep(hunt, one));
    suspicions_sort(&hunt->near, by_gain);
}
