#include "operations/field_type.h"

_Static_assert(sizeof(any_string) == sizeof(bit_string) &&
                   offsetof(any_string, count) == offsetof(bit_string, count) &&
                   sizeof(any_string) == sizeof(soft_string) &&
                   offsetof(any_string, count) == offsetof(soft_string, count),
               "every string can be seen as any_string");
_Static_assert(offsetof(any_list, count) == offsetof(block_list, count) &&
                   offsetof(any_list, count) == offsetof(soft_list, count) &&
                   offsetof(any_list, count) == offsetof(integer_list, count),
               "every list can be seen as any_list");

static bool numbers_agree(value expected, value got) {
    return expected.number == got.number;
}

bool bits_agree(bit_string expected, bit_string got) {
    if (expected.count != got.count) {
        return false;
    }
    if (expected.filler_ranges || expected.count > 64) {
        return bits_first_difference(expected, got) < 0;
    }
    /* Most words are this short, and a call would cost more than the comparison. */
    return !got.count ||
           load_short_bits(expected.bytes, got.count) == load_short_bits(got.bytes, got.count);
}

static bool bit_strings_agree(value expected, value got) {
    return bits_agree(expected.bits, got.bits);
}

static int64_t first_different_bit(value expected, value got) {
    return bits_first_difference(expected.bits, got.bits);
}

static int64_t first_different_soft(value expected, value got) {
    const int8_t *wanted = expected.soft.values;
    const bit_range *fillers = soft_fillers(expected.soft);
    int64_t common = min_of(expected.soft.count, got.soft.count);
    int64_t start = 0;
    for (size_t i = 0; start < common; i++) {
        bool last = i == expected.soft.filler_ranges;
        int64_t end = last ? common : min_of(fillers[i].start, common);
        if (memcmp(wanted + start, got.soft.values + start, (size_t)(end - start)) != 0) {
            while (wanted[start] == got.soft.values[start]) {
                start++;
            }
            return start;
        }
        start = last ? common : fillers[i].start + fillers[i].count;
    }
    return -1;
}

static bool soft_strings_agree(value expected, value got) {
    return expected.soft.count == got.soft.count && first_different_soft(expected, got) < 0;
}

static const symbol_kind BIT = {"bit", "bits", 1, 0, first_different_bit};
static const symbol_kind SOFT_BIT = {"value", "soft", 8, SOFT_SURE, first_different_soft};

const type_descriptor FIELD_TYPES[] = {
    [FIELD_INTEGER] = {"integer", FIELD_INTEGER, NULL, NULL, numbers_agree},
    [FIELD_BOOLEAN] = {"boolean", FIELD_BOOLEAN, NULL, NULL, numbers_agree},
    [FIELD_WORD] = {"word", FIELD_WORD, NULL, NULL, numbers_agree},
    [FIELD_BITS] = {"bit string", FIELD_BITS, NULL, &BIT, bit_strings_agree},
    [FIELD_BLOCKS] = {"list", FIELD_BITS, "block", &BIT, bit_strings_agree},
    [FIELD_SOFT] = {"soft string", FIELD_SOFT, NULL, &SOFT_BIT, soft_strings_agree},
    [FIELD_SOFT_LIST] = {"list of soft strings", FIELD_SOFT, "string", &SOFT_BIT,
                         soft_strings_agree},
    [FIELD_INTEGERS] = {"list of integers", FIELD_INTEGER, "item", NULL, numbers_agree},
};
_Static_assert(COUNT_OF(FIELD_TYPES) == FIELD_TYPE_COUNT, "every type has its descriptor");

void element_add(arena *pool, field_type type, value *whole, value item) {
    if (!type_is_list(type)) {
        *whole = item;
        return;
    }
    size_t size = element_bytes(type);
    size_t count = whole->list.count;
    if ((count & (count - 1)) == 0) { /* full at each power of two */
        uint8_t *items = arena_alloc(pool, (count ? 2 * count : 1) * size);
        bytes_copy(items, whole->list.items, count * size);
        whole->list.items = items;
    }
    uint8_t *place = (uint8_t *)whole->list.items + whole->list.count++ * size;
    if (FIELD_TYPES[type].symbol) { /* a constant size needs no call */
        memcpy(place, &item.string, sizeof item.string);
    } else {
        memcpy(place, &item.number, sizeof item.number);
    }
}

bool string_is_filler(any_string string, size_t position) {
    return bits_is_filler((bit_string){string.bytes, string.count, string.filler_ranges}, position);
}

any_string string_with_fillers(arena *pool, const symbol_kind *symbol, any_string source,
                               const bit_range *ranges, size_t range_count) {
    bit_string copy = bits_with_fillers(pool, string_storage(symbol, source), ranges, range_count);
    return (any_string){copy.bytes, source.count, copy.filler_ranges};
}

void string_fill(const symbol_kind *symbol, uint8_t *bytes, bit_range range) {
    if (symbol->bits == 1) {
        bits_fill(bytes, range.start, range.count, symbol->known);
    } else {
        memset(bytes + range.start, symbol->known, range.count);
    }
}
