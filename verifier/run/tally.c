#include "verifier/run/tally.h"

#include "base/random.h"
#include "operations/series.h"

#include <stdio.h>
#include <stdlib.h>

enum { BANDS_PER_OCTAVE = 16, LARGEST_SAMPLE_BITS = 20000 };

static size_t shelf_size(size_t which) {
    static const size_t sizes[SHELF_OF_CLASS] = {10, 40, 40};
    return which < SHELF_OF_CLASS ? sizes[which] : 1;
}

size_t band_of(int64_t size) {
    int shift = 59 - __builtin_clzll((uint64_t)size | BANDS_PER_OCTAVE);
    size_t band = (size_t)(BANDS_PER_OCTAVE * shift + (size >> shift));
    return band < BAND_COUNT ? band : BAND_COUNT - 1;
}

int64_t band_start(size_t band) {
    size_t shift = band < BANDS_PER_OCTAVE ? 0 : band / BANDS_PER_OCTAVE - 1;
    return (int64_t)(band - BANDS_PER_OCTAVE * shift) << shift;
}

static void drop(kept_failure *kept) {
    arena_free(&kept->pool);
    free(kept);
}

static bool ranks_before(uint64_t rank, uint64_t order, const kept_failure *other) {
    return rank < other->rank || (rank == other->rank && order < other->order);
}

static bool has_room(const tally *sum, size_t which, uint64_t rank, uint64_t order) {
    const failure_shelf *shelf = &sum->shelves[which];
    return shelf->count < shelf_size(which) ||
           ranks_before(rank, order, shelf->items[shelf->count - 1]);
}

static void shelve(tally *sum, size_t which, kept_failure *kept) {
    failure_shelf *shelf = &sum->shelves[which];
    if (!shelf->items) {
        shelf->items = memory_zeroed(shelf_size(which) + 1, sizeof(void *));
    }
    size_t place = shelf->count++;
    for (; place && ranks_before(kept->rank, kept->order, shelf->items[place - 1]); place--) {
        shelf->items[place] = shelf->items[place - 1];
    }
    shelf->items[place] = kept;
    if (shelf->count > shelf_size(which)) {
        drop(shelf->items[--shelf->count]);
    }
}

static void keep(tally *sum, size_t which, uint64_t rank, uint64_t order, const test_case *item,
                 const answer *result) {
    if (!has_room(sum, which, rank, order)) {
        return;
    }
    kept_failure *kept = memory_zeroed(1, sizeof *kept);
    kept->rank = rank;
    kept->order = order;
    case_clone(&kept->pool, item, &kept->item);
    answer_clone(&kept->pool, item->op, result, &kept->result);
    shelve(sum, which, kept);
}

static unsigned block_counterexamples(block_list expected, block_list got) {
    unsigned found = NOT_WRONG_LENGTH;
    if (expected.count != got.count) {
        return NOT_ONLY_FIRST_BLOCK | NOT_ONLY_LAST_BLOCK;
    }
    for (size_t i = 0; i < got.count; i++) {
        if (!bits_agree(expected.items[i], got.items[i])) {
            found |=
                (i ? NOT_ONLY_FIRST_BLOCK : 0U) | (i + 1 < got.count ? NOT_ONLY_LAST_BLOCK : 0U);
            found &=
                expected.items[i].count == got.items[i].count ? ~0U : ~(unsigned)NOT_WRONG_LENGTH;
        }
    }
    return found;
}

static unsigned word_counterexamples(const test_case *item, const field *described,
                                     const value *expected, const value *got) {
    unsigned found = NOT_ONLY_TOO_WIDE | NOT_ONLY_BEHIND_DATA | NOT_WRONG_LENGTH;
    if (described->type == FIELD_WORD) {
        uint32_t own_bits = low_ones(operation_word_bits(item->op, described, &item->in));
        found ^= (got->number & own_bits) == expected->number ? NOT_ONLY_TOO_WIDE : 0U;
    } else if (described->type == FIELD_BITS && expected->bits.count != got->bits.count) {
        found ^= NOT_WRONG_LENGTH;
    } else if (described->type == FIELD_BITS &&
               bits_first_difference(expected->bits, got->bits) >= case_size(item)) {
        found ^= NOT_ONLY_BEHIND_DATA;
    }
    return found;
}

static void note_wrong_answer(tally *sum, const test_case *item, const record *got) {
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        const field *described = &item->op->outputs.items[i];
        const value *expected = &item->out.values[i];
        if (!record_has(&item->out, i) || !record_has(got, i) ||
            values_agree(described, expected, &got->values[i])) {
            continue;
        }
        sum->wrong_fields |= 1U << i;
        sum->counterexamples |=
            described->type == FIELD_BLOCKS
                ? block_counterexamples(expected->blocks, got->values[i].blocks) |
                      NOT_ONLY_TOO_WIDE | NOT_ONLY_BEHIND_DATA
                : word_counterexamples(item, described, expected, &got->values[i]);
    }
}

static bool has_room_for_mark(const tally *sum, uint64_t order) {
    return sum->mark_count < MOST_WRONG_MARKS || order < sum->marks[sum->mark_count - 1].order;
}

static void add_mark(tally *sum, wrong_mark mark) {
    sum->mark_count -= sum->mark_count == MOST_WRONG_MARKS;
    sum->marks = memory_grow(sum->marks, sum->mark_count, &sum->mark_capacity, sizeof mark);
    size_t place = sum->mark_count++;
    for (; place && sum->marks[place - 1].order > mark.order; place--) {
        sum->marks[place] = sum->marks[place - 1];
    }
    sum->marks[place] = mark;
}

static void mark_wrong_answer(tally *sum, const test_case *item, const record *got,
                              uint64_t order) {
    if (has_room_for_mark(sum, order)) {
        arena pool = {0};
        add_mark(sum, (wrong_mark){order, answer_digest(item, got, &pool)});
        arena_free(&pool);
    }
}

static int by_order(const void *one, const void *other) {
    uint64_t left = ((const wrong_mark *)one)->order;
    uint64_t right = ((const wrong_mark *)other)->order;
    return (left > right) - (left < right);
}

const wrong_mark *tally_find_mark(const tally *sum, uint64_t order) {
    const wrong_mark wanted = {.order = order};
    return sum->marks ? bsearch(&wanted, sum->marks, sum->mark_count, sizeof wanted, by_order)
                      : NULL;
}

static void add_to_band(size_band *band, size_band more) {
    band->cases += more.cases;
    band->failures += more.failures;
    band->largest = more.largest > band->largest ? more.largest : band->largest;
}

static void count_size(tally *sum, int64_t size) {
    add_to_band(&sum->bands[band_of(size)], (size_band){.cases = 1, .largest = size});
}

static bool has_result(outcome which) {
    return which != OUTCOME_UNSUPPORTED && which != OUTCOME_NOT_RUN && which != OUTCOME_MISSING;
}

static void count_in_classes(tally *sum, const test_case *item, outcome which, int64_t step) {
    for (unsigned rest = classes_open_to(item); rest; rest &= rest - 1) {
        class_count *counts = &sum->classes[__builtin_ctz(rest)];
        *(has_result(which) ? &counts->cases : &counts->untested) += step;
    }
}

static void count_failure(tally *sum, const test_case *item, const answer *result, uint64_t order) {
    int64_t size = case_size(item);
    sum->bands[band_of(size)].failures++;
    keep(sum, SHELF_SMALLEST, (uint64_t)size, order, item, result);
    unsigned classes = has_result(result->outcome) ? classes_of_failure(item, result) : 0;
    for (; classes; classes &= classes - 1) {
        size_t which = (size_t)__builtin_ctz(classes);
        sum->classes[which].failed++;
        keep(sum, SHELF_OF_CLASS + which, (uint64_t)size, order, item, result);
    }
    if (result->outcome == OUTCOME_FAILED) {
        note_wrong_answer(sum, item, &result->out);
        mark_wrong_answer(sum, item, &result->out, order);
        if (size <= LARGEST_SAMPLE_BITS) {
            keep(sum, size % 8 ? SHELF_PARTIAL_BYTES : SHELF_WHOLE_BYTES, hash_mix(order), order,
                 item, result);
        }
    }
}

void tally_count(tally *sum, const test_case *item, const answer *result, unsigned omitted,
                 uint64_t order) {
    outcome which = result->outcome;
    sum->counts.of[which]++;
    count_in_classes(sum, item, which, 1);
    sum->optional_given |= result->out.present;
    sum->omitted[which == OUTCOME_UNSUPPORTED][omitted]++;
    if (which == OUTCOME_UNSUPPORTED && result->reason && !sum->unsupported_reason[0]) {
        snprintf(sum->unsupported_reason, sizeof sum->unsupported_reason, "%s", result->reason);
    }
    if (which == OUTCOME_UNSUPPORTED || which == OUTCOME_NOT_RUN) {
        return;
    }
    count_size(sum, case_size(item));
    if (which != OUTCOME_PASSED) {
        count_failure(sum, item, result, order);
    }
}

void tally_count_series(tally *sum, const case_series *series) {
    const test_case *first = &series->first;
    int64_t count = (int64_t)series->count;
    sum->counts.of[OUTCOME_PASSED] += count;
    count_in_classes(sum, first, OUTCOME_PASSED, count);
    sum->optional_given |= first->out.present;
    sum->omitted[0][0] += count;
    const series_slot *size = &series->inputs[first->op->size_field];
    if (size->is_string) {
        add_to_band(&sum->bands[band_of(size->symbols)],
                    (size_band){.cases = count, .largest = size->symbols});
    }
    for (size_t i = 0; !size->is_string && i < series->count; i++) {
        count_size(sum, (int64_t)series_row(series, i)[size->word]);
    }
}

void tally_recount(tally *sum, const test_case *item, outcome before, const answer *result,
                   uint64_t order) {
    sum->counts.of[before]--;
    sum->counts.of[result->outcome]++;
    count_in_classes(sum, item, before, -1);
    count_in_classes(sum, item, result->outcome, 1);
    if (before == OUTCOME_UNSUPPORTED) {
        count_size(sum, case_size(item));
    }
    count_failure(sum, item, result, order);
}

void tally_merge(tally *sum, tally *more) {
    totals_add(&sum->counts, &more->counts);
    for (size_t which = 0; which < CLASS_COUNT; which++) {
        sum->classes[which].cases += more->classes[which].cases;
        sum->classes[which].failed += more->classes[which].failed;
        sum->classes[which].untested += more->classes[which].untested;
    }
    sum->optional_given |= more->optional_given;
    for (size_t outputs = 0; outputs < COUNT_OF(sum->omitted[0]); outputs++) {
        sum->omitted[0][outputs] += more->omitted[0][outputs];
        sum->omitted[1][outputs] += more->omitted[1][outputs];
    }
    if (!sum->unsupported_reason[0]) {
        memcpy(sum->unsupported_reason, more->unsupported_reason, sizeof sum->unsupported_reason);
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        add_to_band(&sum->bands[band], more->bands[band]);
    }
    sum->wrong_fields |= more->wrong_fields;
    sum->counterexamples |= more->counterexamples;
    for (size_t which = 0; which < ALL_SHELVES; which++) {
        while (more->shelves[which].count) {
            shelve(sum, which, more->shelves[which].items[--more->shelves[which].count]);
        }
    }
    for (size_t i = 0; i < more->mark_count && has_room_for_mark(sum, more->marks[i].order); i++) {
        add_mark(sum, more->marks[i]);
    }
    tally_free(more);
}

void tally_free(tally *sum) {
    for (failure_shelf *shelf = sum->shelves; shelf < sum->shelves + ALL_SHELVES; shelf++) {
        while (shelf->count) {
            drop(shelf->items[--shelf->count]);
        }
        free(shelf->items);
    }
    free(sum->marks);
    memset(sum, 0, sizeof *sum);
}
