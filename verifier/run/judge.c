#include "verifier/run/judge.h"

#include "base/random.h"

bool bits_agree(bit_string expected, bit_string got) {
    if (expected.count != got.count) {
        return false;
    }
    if (expected.filler_ranges || expected.count > 64) {
        return bits_first_difference(expected, got) < 0;
    }
    /* Most words are this short, and a call would cost more than the comparison. */
    uint64_t differs = 0;
    for (size_t i = 0; i < bytes_for(got.count); i++) {
        differs = differs << 8 | (uint8_t)(expected.bytes[i] ^ got.bytes[i]);
    }
    return differs >> (-got.count & 7) == 0;
}

bool values_agree(const field *described, const value *expected, const value *got) {
    if (described->type == FIELD_BITS) {
        return bits_agree(expected->bits, got->bits);
    }
    if (described->type != FIELD_BLOCKS) {
        return expected->number == got->number;
    }
    bool same = expected->blocks.count == got->blocks.count;
    for (size_t i = 0; same && i < expected->blocks.count; i++) {
        same = bits_agree(expected->blocks.items[i], got->blocks.items[i]);
    }
    return same;
}

/* A plugin's unpacked bytes other than 0 and 1 come as fillers. Returns one that is none, or -1. */
static int64_t stray_marker(bit_string expected, bit_string got) {
    for (uint32_t i = 0; got.filler_ranges && i < bits_fillers(got)->count; i++) {
        if (!bits_is_filler(expected, bits_fillers(got)->start + i)) {
            return bits_fillers(got)->start + i;
        }
    }
    return -1;
}

static int64_t stray_marker_in(const field *described, const value *expected, const value *got) {
    int64_t stray = described->type == FIELD_BITS ? stray_marker(expected->bits, got->bits) : -1;
    for (size_t i = 0; described->type == FIELD_BLOCKS && stray < 0 && i < got->blocks.count; i++) {
        stray = stray_marker(expected->blocks.items[i], got->blocks.items[i]);
    }
    return stray;
}

unsigned judge(const test_case *item, answer *result, arena *pool) {
    if (result->outcome != OUTCOME_PASSED) {
        return 0;
    }
    field_list fields = item->op->outputs;
    unsigned compared = item->out.present & result->out.present;
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        if (!described->optional && !record_has(&result->out, i)) {
            result->outcome = OUTCOME_ERRORED;
            result->reason = arena_printf(pool, "malformed answer: it lacks %s; the outputs are %s",
                                          described->name, field_names(fields).text);
            return 0;
        }
        if (!(compared >> i & 1)) {
            continue;
        }
        if (!values_agree(described, &item->out.values[i], &result->out.values[i])) {
            result->outcome = OUTCOME_FAILED;
            continue;
        }
        int64_t stray = stray_marker_in(described, &item->out.values[i], &result->out.values[i]);
        if (stray >= 0) {
            result->outcome = OUTCOME_FAILED;
            result->reason = arena_printf(pool,
                                          "near bit %d, %s has unpacked bytes that are neither "
                                          "0 nor 1, where no NULL filler belongs",
                                          (int)stray, described->name);
        }
    }
    if (!compared) {
        result->outcome = OUTCOME_UNSUPPORTED;
        result->reason = "the case expects only optional outputs, and none of those was given";
    }
    return result->outcome == OUTCOME_FAILED ? 0 : item->out.present & ~compared;
}

static void compare_bits(bit_string expected, bit_string got, difference *found) {
    found->kind = expected.count == got.count ? DIFFERS_IN_BIT : DIFFERS_IN_LENGTH;
    found->bit = bits_first_difference(expected, got);
    found->expected = expected;
    found->got = got;
}

bool first_difference(const test_case *item, const record *got, difference *found) {
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        const field *described = &item->op->outputs.items[i];
        const value *expected = &item->out.values[i];
        const value *given = &got->values[i];
        if (!record_has(&item->out, i) || !record_has(got, i) ||
            values_agree(described, expected, given)) {
            continue;
        }
        *found = (difference){.kind = DIFFERS_IN_NUMBER, .field = i, .block = -1, .bit = -1};
        if (described->type == FIELD_BITS) {
            compare_bits(expected->bits, given->bits, found);
        } else if (described->type == FIELD_BLOCKS &&
                   expected->blocks.count != given->blocks.count) {
            found->kind = DIFFERS_IN_COUNT;
        } else if (described->type == FIELD_BLOCKS) {
            size_t block = 0;
            while (bits_agree(expected->blocks.items[block], given->blocks.items[block])) {
                block++;
            }
            found->block = (int64_t)block;
            compare_bits(expected->blocks.items[block], given->blocks.items[block], found);
        }
        return true;
    }
    return false;
}

static uint64_t digest_bits(uint64_t digest, bit_string expected, bit_string got, arena *pool) {
    const arena before = *pool;
    uint8_t *bytes = bits_duplicate(pool, got, 64);
    for (size_t i = 0; expected.count == got.count && i < expected.filler_ranges; i++) {
        bits_fill(bytes, bits_fillers(expected)[i].start, bits_fillers(expected)[i].count, false);
    }
    digest = hash_mix(digest + got.count);
    for (size_t i = 0; i < bytes_for(got.count); i += 8) {
        digest = hash_mix(digest + load_big_endian(bytes + i));
    }
    arena_rewind(pool, &before);
    return digest;
}

uint64_t answer_digest(const test_case *item, const record *got, arena *pool) {
    uint64_t digest = HASH_START;
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        const value *expected = &item->out.values[i];
        const value *given = &got->values[i];
        field_type type = item->op->outputs.items[i].type;
        if (!record_has(&item->out, i) || !record_has(got, i)) {
            continue;
        }
        if (type == FIELD_BITS) {
            digest = digest_bits(digest, expected->bits, given->bits, pool);
        } else if (type != FIELD_BLOCKS) {
            digest = hash_mix(digest + (uint64_t)given->number);
        }
        for (size_t block = 0; type == FIELD_BLOCKS && block < given->blocks.count; block++) {
            bool paired = block < expected->blocks.count;
            digest = digest_bits(digest, paired ? expected->blocks.items[block] : (bit_string){0},
                                 given->blocks.items[block], pool);
        }
    }
    return digest;
}
