#include "operations/series.h"

/* With longer cases the time goes to their bits, and a row is only one more copy. */
enum { MOST_ROW_WORDS = 64 };

static bool lay_out(field_list fields, const record *values, series_slot *slots, size_t *words) {
    for (size_t i = 0; i < fields.count; i++) {
        const symbol_kind *symbol = FIELD_TYPES[fields.items[i].type].symbol;
        if (!record_has(values, i) || type_is_list(fields.items[i].type)) {
            return false;
        }
        uint32_t symbols = symbol ? values->values[i].string.count : 0;
        size_t bits = symbol ? (size_t)symbols * symbol->bits : 0;
        slots[i] = (series_slot){(uint32_t)*words, symbols, (uint32_t)bits, symbol != NULL};
        *words += 1 + (bits + 63) / 64;
    }
    return *words && *words <= MOST_ROW_WORDS;
}

__attribute__((noinline)) static void pack_long(const uint8_t *bytes, size_t bits, uint64_t *word) {
    for (; bits > 64; bits -= 64, bytes += sizeof *word) {
        memcpy(word++, bytes, sizeof *word);
    }
    *word = host_to_big_endian(load_short_bits(bytes, bits));
}

static inline bool pack(const series_slot *slots, size_t count, const value *values,
                        uint64_t *row) {
    for (const series_slot *slot = slots; slot < slots + count; slot++, values++) {
        uint64_t *word = row + slot->word;
        if (!slot->is_string) {
            *word = (uint64_t)values->number;
            continue;
        }
        if (values->string.count != slot->symbols || values->string.filler_ranges) {
            return false;
        }
        word[0] = slot->symbols;
        if (slot->bits > 64) {
            pack_long(values->string.bytes, slot->bits, word + 1);
        } else if (slot->bits) {
            word[1] = host_to_big_endian(load_short_bits(values->string.bytes, slot->bits));
        }
    }
    return true;
}

static bool same_flags(const char *const *one, const char *const *other) {
    for (; one != other && *one && *one == *other; one++, other++) {
    }
    return *one == *other;
}

static inline bool is_classed_alike(const case_series *series, const test_case *item) {
    const test_case *first = &series->first;
    const operation *op = first->op;
    return item->out.present == first->out.present && same_flags(item->flags, first->flags) &&
           (!operation_has_verdict(op) ||
            !item->out.values[0].number == !first->out.values[0].number) &&
           (!op->is_advisory || op->is_advisory(&item->in) == series->is_advisory);
}

bool series_add_outputs(case_series *series, const test_case *item) {
    uint64_t *row = series_next_row(series);
    bool added = is_classed_alike(series, item) &&
                 pack(series->outputs, series->first.op->outputs.count, item->out.values, row);
    series->count += added;
    return added;
}

bool series_add(case_series *series, const test_case *item) {
    return series->count < series->capacity &&
           pack(series->inputs, series->first.op->inputs.count, item->in.values,
                series_next_row(series)) &&
           series_add_outputs(series, item);
}

bool series_start(case_series *series, const test_case *first, size_t most_cases, size_t most_bytes,
                  arena *pool) {
    const operation *op = first->op;
    series->count = series->input_words = 0;
    if (first->serial == NO_SERIAL ||
        !lay_out(op->inputs, &first->in, series->inputs, &series->input_words)) {
        return false;
    }
    series->row_words = series->input_words;
    if (!lay_out(op->outputs, &first->out, series->outputs, &series->row_words)) {
        return false;
    }
    size_t row_bytes = series->row_words * sizeof *series->rows;
    series->first = *first;
    series->is_advisory = op->is_advisory && op->is_advisory(&first->in);
    series->capacity = most_bytes / row_bytes < most_cases ? most_bytes / row_bytes : most_cases;
    series->rows = arena_alloc(pool, series->capacity * row_bytes);
    return series_add(series, first);
}

static void unpack(const series_slot *slots, size_t count, const uint64_t *row, record *values) {
    values->present = low_ones((unsigned)count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t *word = row + slots[i].word;
        if (slots[i].is_string) {
            values->values[i].string =
                (any_string){(const uint8_t *)(word + 1), slots[i].symbols, 0};
        } else {
            values->values[i].number = (int64_t)*word;
        }
    }
}

void series_case(const case_series *series, size_t index, test_case *item) {
    const test_case *first = &series->first;
    item->op = first->op;
    item->id_stem = first->id_stem;
    item->serial = first->serial + (int64_t)index;
    item->flags = first->flags;
    unpack(series->inputs, first->op->inputs.count, series_row(series, index), &item->in);
    unpack(series->outputs, first->op->outputs.count, series_row(series, index), &item->out);
}
