#include "verifier/diagnosis/simpler.h"

int64_t value_extent(field_type type, const value *item) {
    if (type_is_list(type)) {
        return (int64_t)item->list.count;
    }
    return FIELD_TYPES[type].symbol ? item->string.count : item->number;
}

/* The part of the source from `start` on, with these symbols in place of its own. */
static any_string in_place_of(arena *pool, const symbol_kind *symbol, any_string source,
                              size_t start, uint8_t *bytes, size_t count) {
    bit_range *fillers = arena_alloc(pool, source.filler_ranges * sizeof *fillers);
    size_t kept = 0;
    for (size_t i = 0; i < source.filler_ranges; i++) {
        bit_range range = string_fillers(source)[i];
        int64_t first = max_of(range.start - (int64_t)start, 0);
        int64_t end = min_of(range.start + range.count - (int64_t)start, (int64_t)count);
        if (first < end) {
            fillers[kept] = (bit_range){(uint32_t)first, (uint32_t)(end - first)};
            string_fill(symbol, bytes, fillers[kept++]);
        }
    }
    return string_with_fillers(pool, symbol, (any_string){bytes, (uint32_t)count, 0}, fillers,
                               kept);
}

value value_shortened(arena *pool, field_type type, const value *item, int64_t extent,
                      shortening how) {
    const symbol_kind *symbol = FIELD_TYPES[type].symbol;
    size_t count = (size_t)extent;
    if (type_is_list(type)) {
        return (value){.list = {item->list.items, count}};
    }
    if (!symbol) {
        return (value){.number = extent};
    }
    size_t start = how == KEEP_END ? item->string.count - count : 0;
    uint8_t *bytes = bits_alloc(pool, count * symbol->bits);
    if (how == ALL_ONES) {
        memset(bytes, 0xff / (int)low_ones(symbol->bits), string_bytes(symbol, count));
    } else {
        bits_copy(bytes, 0, item->string.bytes, start * symbol->bits, count * symbol->bits);
    }
    return (value){.string = in_place_of(pool, symbol, item->string, start, bytes, count)};
}

static value with_element(arena *pool, field_type type, const value *whole, size_t index,
                          value item) {
    value changed = {.list = {0}};
    for (size_t i = 0; i < element_count(type, whole); i++) {
        element_add(pool, type, &changed, i == index ? item : element_at(type, whole, i));
    }
    return changed;
}

bool value_clear(arena *pool, field_type type, value *item, size_t element, bit_range range) {
    const symbol_kind *symbol = FIELD_TYPES[type].symbol;
    value before = element_at(type, item, element);
    bit_string storage = string_storage(symbol, before.string);
    size_t start = (size_t)range.start * symbol->bits;
    size_t count = (size_t)range.count * symbol->bits;
    if (bits_all_zero(bits_slice(pool, storage, start, count))) {
        return false;
    }
    uint8_t *bytes = bits_duplicate(pool, storage, 0);
    bits_fill(bytes, start, count, false);
    value after = {.string =
                       in_place_of(pool, symbol, before.string, 0, bytes, before.string.count)};
    *item = with_element(pool, type, item, element, after);
    return !FIELD_TYPES[type].agrees(before, after);
}
