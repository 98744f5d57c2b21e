/* The fast path for short cases, against the plain one. */
#include "generator/sweep.h"
#include "operations/series.h"
#include "tests/unit/cases.h"
#include "verifier/reach/batch_codec.h"
#include "verifier/run/judge.h"

#include <phyproof/plugin.h>

enum { MOST_CASES = 300, MOST_BYTES = 1 << 18, STAMP = 77 };

static bool same_record(field_list fields, const record *one, const record *other) {
    bool same = one->present == other->present;
    for (size_t i = 0; same && i < fields.count; i++) {
        same = values_agree(&fields.items[i], &one->values[i], &other->values[i]);
    }
    return same;
}

static bool same_case(const test_case *one, const test_case *other) {
    size_t flag = 0;
    while (one->flags[flag] && other->flags[flag] &&
           strcmp(one->flags[flag], other->flags[flag]) == 0) {
        flag++;
    }
    return strcmp(case_id_of(one).text, case_id_of(other).text) == 0 && !one->flags[flag] &&
           !other->flags[flag] && same_record(one->op->inputs, &one->in, &other->in) &&
           same_record(one->op->outputs, &one->out, &other->out);
}

/* Gives how many cases came in series. */
static size_t compare_unit(case_source *source, size_t unit, arena *pool) {
    error_info error;
    void *quick = source->open(source, unit, &error);
    void *plain = source->open(source, unit, &error);
    size_t in_series = 0;
    test_case first;
    case_series series;
    for (int round = 0; round < 3 && source->pull(quick, pool, &first, &error) == PULL_CASE &&
                        series_start(&series, &first, MOST_CASES, MOST_BYTES, pool);
         round++) {
        source->extend(quick, &series);
        in_series += series.count - 1;
        for (size_t i = 0; i < series.count; i++) {
            test_case packed;
            test_case wanted;
            series_case(&series, i, &packed);
            if (source->pull(plain, pool, &wanted, &error) != PULL_CASE ||
                !same_case(&wanted, &packed) ||
                case_is_advisory(&wanted) != case_is_advisory(&first) ||
                case_is_refusal(&wanted) != case_is_refusal(&first)) {
                EXPECT_TEXT(case_id_of(&packed).text, "the case that a plain pull gives");
                break;
            }
        }
    }
    source->close(quick);
    source->close(plain);
    return in_series;
}

static void a_series_holds_the_cases_of_its_sweep(void) {
    case_source *source = sweep_open(SWEEP_EXHAUSTIVE, 1);
    size_t of_broadcast = 0;
    size_t of_sizes = 0;
    size_t of_checks = 0;
    arena pool = {0};
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        const case_unit *own = &source->units[unit];
        bool is_inner = unit && unit + 1 < source->unit_count && own[-1].id_stem == own->id_stem &&
                        own[1].id_stem == own->id_stem;
        size_t count = is_inner ? 0 : compare_unit(source, unit, &pool);
        of_broadcast += strstr(own->id_stem, "lte.pbch.attach/sweep/payload") ? count : 0;
        of_sizes += own->op->kind == KIND_SIZES ? count : 0;
        of_checks += own->op->kind == KIND_CHECK ? count : 0;
        arena_reset(&pool);
    }
    EXPECT(of_broadcast > MOST_CASES && of_sizes > MOST_CASES && of_checks > MOST_CASES);
    arena_free(&pool);
    source->destroy(source);
}

static case_series series_of(const char *name, const char *one, const char *other) {
    case_series series;
    test_case first = case_from(name, one);
    test_case second = case_from(name, other);
    first.serial = 0;
    EXPECT(series_start(&series, &first, 2, MOST_BYTES, &test_pool));
    series_add(&series, &second);
    return series;
}

static void cases_that_differ_in_kind_make_no_series(void) {
    EXPECT_EQUAL(series_of("crc.16.compute", "data=12", "data=34").count, 2);
    EXPECT_EQUAL(series_of("crc.16.compute", "data=12", "data=34/7").count, 1);
    EXPECT_EQUAL(series_of("crc.8.check", "codeword=019b", "codeword=0190").count, 1);
    EXPECT_EQUAL(series_of("crc.8.check", "codeword=019b", "codeword=0000").count, 1);
}

static uint8_t *put(uint8_t *place, const void *bytes, size_t size) {
    return (uint8_t *)memcpy(place, bytes, size) + size;
}

/* As a worker writes them. Gives their size. */
static size_t write_right_answers(const case_series *series, uint8_t *bytes) {
    uint8_t *place = bytes;
    for (size_t i = 0; i < series->count; i++) {
        uint8_t *items = place + sizeof(channel_answer);
        uint8_t *end = items;
        for (size_t output = 0; output < series->first.op->outputs.count; output++) {
            const series_slot *slot = &series->outputs[output];
            channel_item item = {(uint16_t)output, .count = slot->is_string ? slot->bits : 64};
            end = put(put(end, &item, sizeof item),
                      series_row(series, i) + slot->word + slot->is_string,
                      8 * channel_words(item.count));
        }
        channel_answer head = {STAMP + (uint32_t)i, PHYPROOF_DONE, (uint64_t)(end - items)};
        put(place, &head, sizeof head);
        place = end;
    }
    return (size_t)(place - bytes);
}

static bool passes_plainly(const case_series *series, const uint8_t *bytes, size_t size) {
    answer answers[2];
    batch_decode(series->first.op, bytes, size, STAMP, series->count, &test_pool, answers);
    bool passes = true;
    for (size_t i = 0; i < series->count; i++) {
        test_case item;
        series_case(series, i, &item);
        passes &= !judge(&item, &answers[i], &test_pool) && answers[i].outcome == OUTCOME_PASSED;
    }
    return passes;
}

static void no_damaged_answer_passes_in_a_series(void) {
    const case_series tried[] = {
        series_of("lte.pbch.attach", "data=123456 ports=2", "data=abcdef ports=2"),
        series_of("crc.11.attach", "data=1*117", "data=0123456789abcdef0123456789abcd/117"),
        series_of("crc.16.attach", "data=1*48", "data=0123456789ab"),
        series_of("lte.segment.sizes", "B=6200", "B=70000")};
    for (const case_series *series = tried; series < tried + COUNT_OF(tried); series++) {
        uint64_t words[128] = {0};
        uint8_t *bytes = (uint8_t *)words;
        size_t size = write_right_answers(series, bytes);
        EXPECT_EQUAL(series->count, 2);
        EXPECT(batch_matches_series(series, bytes, STAMP) && passes_plainly(series, bytes, size));
        for (size_t bit = 0; bit < 8 * size; bit++) {
            bit_flip(bytes, bit);
            EXPECT(!batch_matches_series(series, bytes, STAMP) ||
                   passes_plainly(series, bytes, size));
            bit_flip(bytes, bit);
        }
    }
}

static void a_request_holds_no_expected_output(void) {
    case_series series = series_of("crc.16.attach", "data=1*72", "data=0123456789abcdef01");
    channel_batch *batch = arena_zeroed(&test_pool, sizeof *batch + 256);
    batch_encode_series(&series, STAMP, batch);
    const uint64_t *behind = batch->words + series.count * (1 + series.input_words);
    EXPECT(series.input_words % 2 && !behind[0] && !behind[1]);
}

const unit_test UNIT_TESTS[] = {TEST(a_series_holds_the_cases_of_its_sweep),
                                TEST(cases_that_differ_in_kind_make_no_series),
                                TEST(no_damaged_answer_passes_in_a_series),
                                TEST(a_request_holds_no_expected_output),
                                {0}};
