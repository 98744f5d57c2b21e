#include "verifier/run/judge.h"

#include "base/random.h"

/* A plugin's unpacked bytes other than 0 and 1 come as fillers. Returns one that is none, or -1. */
static int64_t stray_marker(any_string expected, any_string got) {
    const bit_range *fillers = string_fillers(expected);
    size_t next = 0;
    for (size_t i = 0; i < got.filler_ranges; i++) {
        bit_range marked = string_fillers(got)[i];
        for (uint32_t place = marked.start; place < marked.start + marked.count;) {
            while (next < expected.filler_ranges &&
                   fillers[next].start + fillers[next].count <= place) {
                next++;
            }
            if (next == expected.filler_ranges || fillers[next].start > place) {
                return place;
            }
            place = fillers[next].start + fillers[next].count;
        }
    }
    return -1;
}

static int64_t stray_marker_in(field_type type, const value *expected, const value *got) {
    for (size_t i = 0; FIELD_TYPES[type].symbol && i < element_count(type, got); i++) {
        any_string given = element_at(type, got, i).string;
        int64_t stray =
            given.filler_ranges ? stray_marker(element_at(type, expected, i).string, given) : -1;
        if (stray >= 0) {
            return stray;
        }
    }
    return -1;
}

/* The fast path: every output is expected, given and right, and none is a list or has marks. */
static inline bool is_plainly_right(const test_case *item, const record *got) {
    field_list fields = item->op->outputs;
    if ((item->out.present & got->present) != low_ones((unsigned)fields.count)) {
        return false;
    }
    for (size_t i = 0; i < fields.count; i++) {
        const type_descriptor *type = &FIELD_TYPES[fields.items[i].type];
        if (type->item_name || (type->symbol && got->values[i].string.filler_ranges) ||
            !type->agrees(item->out.values[i], got->values[i])) {
            return false;
        }
    }
    return true;
}

__attribute__((noinline)) static unsigned judge_each_output(const test_case *item, answer *result,
                                                            arena *pool) {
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
        int64_t stray =
            stray_marker_in(described->type, &item->out.values[i], &result->out.values[i]);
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

unsigned judge(const test_case *item, answer *result, arena *pool) {
    bool is_settled = result->outcome != OUTCOME_PASSED || is_plainly_right(item, &result->out);
    return is_settled ? 0 : judge_each_output(item, result, pool);
}

static void locate_difference(field_type type, const value *expected, const value *got,
                              difference *found) {
    const type_descriptor *described = &FIELD_TYPES[type];
    if (element_count(type, expected) != element_count(type, got)) {
        found->kind = DIFFERS_IN_COUNT;
        return;
    }
    size_t index = 0;
    while (described->agrees(element_at(type, expected, index), element_at(type, got, index))) {
        index++;
    }
    found->block = type_is_list(type) ? (int64_t)index : -1;
    found->expected = element_at(type, expected, index);
    found->got = element_at(type, got, index);
    if (described->symbol) {
        bool same_length = found->expected.string.count == found->got.string.count;
        found->kind = same_length ? DIFFERS_IN_BIT : DIFFERS_IN_LENGTH;
        found->bit = described->symbol->first_difference(found->expected, found->got);
    }
}

bool first_difference(const test_case *item, const record *got, difference *found) {
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        const field *described = &item->op->outputs.items[i];
        if (record_has(&item->out, i) && record_has(got, i) &&
            !values_agree(described, &item->out.values[i], &got->values[i])) {
            *found = (difference){.kind = DIFFERS_IN_NUMBER, .field = i, .block = -1, .bit = -1};
            locate_difference(described->type, &item->out.values[i], &got->values[i], found);
            return true;
        }
    }
    return false;
}

static uint64_t digest_string(uint64_t digest, const symbol_kind *symbol, any_string expected,
                              any_string got, arena *pool) {
    const arena before = *pool;
    uint8_t *bytes = bits_duplicate(pool, string_storage(symbol, got), 64);
    for (size_t i = 0; expected.count == got.count && i < expected.filler_ranges; i++) {
        string_fill(symbol, bytes, string_fillers(expected)[i]);
    }
    digest = hash_mix(digest + got.count);
    for (size_t i = 0; i < string_bytes(symbol, got.count); i += 8) {
        digest = hash_mix(digest + load_big_endian(bytes + i));
    }
    arena_rewind(pool, &before);
    return digest;
}

static uint64_t digest_value(uint64_t digest, field_type type, const value *expected,
                             const value *got, arena *pool) {
    const symbol_kind *symbol = FIELD_TYPES[type].symbol;
    for (size_t i = 0; i < element_count(type, got); i++) {
        value given = element_at(type, got, i);
        bool paired = i < element_count(type, expected);
        any_string wanted = paired ? element_at(type, expected, i).string : (any_string){0};
        digest = symbol ? digest_string(digest, symbol, wanted, given.string, pool)
                        : hash_mix(digest + (uint64_t)given.number);
    }
    return digest;
}

uint64_t answer_digest(const test_case *item, const record *got, arena *pool) {
    uint64_t digest = HASH_START;
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        if (record_has(&item->out, i) && record_has(got, i)) {
            digest = digest_value(digest, item->op->outputs.items[i].type, &item->out.values[i],
                                  &got->values[i], pool);
        }
    }
    return digest;
}
