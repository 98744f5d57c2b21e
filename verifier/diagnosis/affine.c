#include "verifier/diagnosis/affine.h"

#include "base/linear.h"

/* A linear map of full period, so that distant words do not cancel. */
static uint64_t stir(uint64_t word) {
    word ^= word << 13;
    word ^= word >> 7;
    return word ^ word << 17;
}

static uint64_t fold_string(uint64_t folded, bit_string expected, bit_string given, arena *pool) {
    uint8_t *bytes = bits_duplicate(pool, given, 64);
    for (size_t i = 0; expected.count == given.count && i < expected.filler_ranges; i++) {
        bits_fill(bytes, bits_fillers(expected)[i].start, bits_fillers(expected)[i].count, false);
    }
    for (size_t i = 0; i < bytes_for(given.count); i += 8) {
        folded = stir(stir(folded)) ^ load_big_endian(bytes + i);
    }
    return folded;
}

uint64_t linear_digest(const exhibit *wrong, const record *out, arena *pool) {
    const test_case *item = &wrong->item;
    uint64_t folded = 0;
    const arena before = *pool;
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        field_type type = item->op->outputs.items[i].type;
        bool compared =
            record_has(wrong->got, i) && record_has(out, i) && record_has(&item->out, i);
        size_t count = compared ? element_count(type, &out->values[i]) : 0;
        for (size_t k = 0; k < count && k < element_count(type, &item->out.values[i]); k++) {
            value given = element_at(type, &out->values[i], k);
            if (FIELD_TYPES[type].element == FIELD_BITS) {
                bit_string expected = element_at(type, &item->out.values[i], k).bits;
                folded = fold_string(folded, expected, given.bits, pool);
            } else if (type == FIELD_WORD) {
                folded = stir(stir(folded)) ^ (uint64_t)given.number;
            }
        }
    }
    arena_rewind(pool, &before);
    return folded;
}

bool solve_flips(const exhibit *wrong, unsigned width, flipped_answer answer_with, void *context,
                 uint64_t *flips, unsigned *rank) {
    const record *played = answer_with(context, 0);
    if (!played) {
        return false;
    }
    arena pool = {0};
    linear_map responses = {0};
    uint64_t plain = linear_digest(wrong, played, &pool);
    unsigned independent = 0;
    for (unsigned bit = 0; bit < width; bit++) {
        played = answer_with(context, UINT64_C(1) << bit);
        uint64_t response = played ? linear_digest(wrong, played, &pool) ^ plain : 0;
        if (!linear_apply(&responses, response, flips)) {
            linear_learn(&responses, response, UINT64_C(1) << bit);
            independent++;
        }
    }
    if (rank) {
        *rank = independent;
    }
    bool solved = linear_apply(&responses, linear_digest(wrong, wrong->got, &pool) ^ plain, flips);
    played = solved ? answer_with(context, *flips) : NULL;
    if (played) {
        record given = *played;
        given.present &= wrong->got->present;
        solved = answer_digest(&wrong->item, &given, &pool) == wrong->digest;
    }
    arena_free(&pool);
    return played && solved;
}
