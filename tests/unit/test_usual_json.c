/* The fast path for JSON takes all that phyproof writes, and nothing that the plain way refuses or
 * reads otherwise. */
#include "base/random.h"
#include "formats/protocol_server.h"
#include "formats/usual_json.h"
#include "formats/vector_reader.h"
#include "generator/sweep.h"
#include "tests/unit/harness.h"

#include <inttypes.h>

enum { CHANGES = 100, LONGEST_CHANGED = 700 };

static random_stream stream;
static size_t changes_taken; /* by the fast path */

/* Field by field and byte by byte, with fillers and spare bits. */
static bool same_records(field_list fields, const record *left, const record *right) {
    bool same = left->present == right->present;
    for (size_t i = 0; same && i < fields.count; i++) {
        field_type type = fields.items[i].type;
        const symbol_kind *symbol = FIELD_TYPES[type].symbol;
        size_t count = record_has(left, i) ? element_count(type, &left->values[i]) : 0;
        same = !record_has(left, i) || count == element_count(type, &right->values[i]);
        for (size_t index = 0; same && index < count; index++) {
            value a = element_at(type, &left->values[i], index);
            value b = element_at(type, &right->values[i], index);
            if (!symbol) {
                same = a.number == b.number;
                continue;
            }
            size_t front = a.string.filler_ranges * sizeof(bit_range);
            same = a.string.count == b.string.count &&
                   a.string.filler_ranges == b.string.filler_ranges &&
                   memcmp(a.string.bytes - front, b.string.bytes - front,
                          front + string_bytes(symbol, a.string.count)) == 0;
        }
    }
    return same;
}

/* A byte replaced, dropped or put in, or the end cut off. In memory of just its size. */
static text changed(const text *source) {
    static const char signs[] = "\"\\ :,[]{}0019afFgG/@`xX.e-\n\r\t\0\x7f\xb0";
    size_t place = (size_t)random_between(&stream, 0, (int64_t)source->size - 1);
    uint64_t kind = random_next(&stream) % 10;
    text result = {0};
    text_add_bytes(&result, source->data, place);
    text_add_bytes(&result, &signs[random_next(&stream) % (sizeof signs - 1)], kind < 7);
    place += kind >= 3;
    text_add_bytes(&result, source->data + place, kind == 9 ? 0 : source->size - place);
    text_shrink(&result);
    return result;
}

/* Gives whether the text was read: by the fast path, where the comparison calls that directly. */
typedef bool comparison(const test_case *item, const text *written);

/* Gives how many of the changed texts were read. */
static size_t compare_with_changes(comparison *compare, const test_case *item, text *written) {
    size_t taken = 0;
    if (!EXPECT(compare(item, written))) {
        EXPECT_TEXT(written->data, "");
    }
    for (int i = 0; written->size < LONGEST_CHANGED && i < CHANGES; i++) {
        text other = changed(written);
        taken += compare(item, &other);
        text_free(&other);
    }
    text_free(written);
    arena_reset(&test_pool);
    return taken;
}

static bool compare_answer(const test_case *item, const text *line) {
    answer fast;
    if (!protocol_read_usual_answer(line->data, line->size, 0xa1, item->op, &test_pool, &fast)) {
        return false;
    }
    error_info error;
    answer plain;
    answer_line read = protocol_read_line(line->data, line->size, &error);
    if (EXPECT(read.kind == LINE_ANSWER && read.has_id && read.id == 0xa1 && !read.log_bytes)) {
        protocol_read_answer(read.message, item->op, &test_pool, &plain);
        EXPECT(plain.outcome == fast.outcome && plain.reason == fast.reason &&
               same_records(item->op->outputs, &plain.out, &fast.out));
    }
    json_decref(read.message);
    return true;
}

static bool compare_stored(field_list fields, const text *written) {
    record fast;
    record plain;
    error_info error;
    usual_reader usual = {written->data, written->data + written->size, &test_pool};
    if (!usual_record(&usual, fields, VALUES_STORED, &fast)) {
        return false;
    }
    json_t *object = json_parse(written->data, (size_t)(usual.at - written->data), &error);
    EXPECT(record_from_json(object, fields, VALUES_STORED, &test_pool, &plain, &error) &&
           same_records(fields, &plain, &fast));
    json_decref(object);
    return true;
}

static bool compare_inputs(const test_case *item, const text *written) {
    return compare_stored(item->op->inputs, written);
}

static bool compare_outputs(const test_case *item, const text *written) {
    return compare_stored(item->op->outputs, written);
}

/* With a tab for its first space, a text has the same meaning and places, but goes the plain way.
 */
static text made_unusual(const text *source, size_t start) {
    text other = {0};
    text_add_bytes(&other, source->data, source->size);
    if (start + 6 < other.size && memcmp(other.data + start, "{\"id\": ", 7) == 0) {
        other.data[start + 6] = '\t';
    }
    return other;
}

static bool compare_served(const test_case *item, const text *line) {
    (void)item;
    text lines[] = {*line, made_unusual(line, 0)};
    text replies[2] = {{0}};
    error_info error;
    for (size_t i = 0; i < 2; i++) {
        EXPECT(protocol_serve_line(NULL, lines[i].data, lines[i].size, &test_pool, &replies[i],
                                   &error));
    }
    EXPECT_TEXT(text_string(&replies[0]), text_string(&replies[1]));
    text_free(&replies[0]);
    text_free(&replies[1]);
    text_free(&lines[1]);
    return true;
}

static void describe_file(const text *content, text *said) {
    vector_reader reader;
    error_info error = {""};
    test_case item;
    bool opened = vector_reader_open(&reader, "-", content, &error);
    while (opened && vector_reader_pull(&reader, &test_pool, &item, &error) == PULL_CASE) {
        text_add(said, item.id_stem);
        for (const char *const *flag = item.flags; *flag; flag++) {
            text_printf(said, "<%s>", *flag);
        }
        record_write(said, item.op, item.op->inputs, &item.in, &item.in, WITH_FILLERS);
        record_write(said, item.op, item.op->outputs, &item.out, &item.in, WITH_FILLERS);
    }
    text_add(said, error.text);
    vector_reader_close(&reader);
}

static bool compare_in_file(const test_case *item, const text *written) {
    text file = {0};
    text_printf(&file, "{\"schema\": \"phyproof/vectors/1\", \"operation\": \"%s\", \"cases\": [",
                item->op->name);
    size_t start = file.size;
    text_add_bytes(&file, written->data, written->size);
    text_add(&file, "]}");
    text unusual = made_unusual(&file, start);
    text said[2] = {{0}};
    describe_file(&file, &said[0]);
    describe_file(&unusual, &said[1]);
    EXPECT_TEXT(said[0].data, said[1].data);
    bool read = strncmp(said[0].data, "x/1<", 4) == 0;
    text_free(&said[0]);
    text_free(&said[1]);
    text_free(&unusual);
    text_free(&file);
    return read;
}

static bool compare_case(void *context, const test_case *item, error_info *error) {
    (void)context, (void)error;
    const operation *op = item->op;
    text written = {0};
    record_write(&written, op, op->inputs, &item->in, &item->in, WITH_FILLERS);
    changes_taken += compare_with_changes(compare_inputs, item, &written);
    record_write(&written, op, op->outputs, &item->out, &item->in, WITH_FILLERS);
    changes_taken += compare_with_changes(compare_outputs, item, &written);

    text_add(&written, "{\"id\": \"00000000000000a1\", \"out\": ");
    record_write(&written, op, op->outputs, &item->out, &item->in, WITH_FILLERS);
    text_add(&written, "}\n");
    changes_taken += compare_with_changes(compare_answer, item, &written);

    if (op->edition == EDITION_FIRST) { /* a changed size could keep a coder busy */
        protocol_write_request(&written, item);
        compare_with_changes(compare_served, item, &written);
    }

    text_add(&written, "{\"id\": \"x/1\", \"flags\": [\"a\", \"b\"], \"in\": ");
    record_write(&written, op, op->inputs, &item->in, &item->in, WITH_FILLERS);
    text_add(&written, ", \"out\": ");
    record_write(&written, op, op->outputs, &item->out, &item->in, WITH_FILLERS);
    text_add(&written, "}");
    compare_with_changes(compare_in_file, item, &written);
    return true;
}

static void cases_of_every_operation_and_their_near_misses(void) {
    stream = random_for(1, "usual");
    case_source *sweep = sweep_open(SWEEP_STANDARD, 1);
    error_info error;
    for (size_t i = 0; i < operation_count(); i++) {
        EXPECT(sweep_visit_some(sweep, operation_at(i), 1, compare_case, NULL, &error));
    }
    sweep->destroy(sweep);
    EXPECT(changes_taken > 1000);
}

static void short_strings_with_fillers_and_wide_numbers(void) {
    static const field fields[] = {{.name = "a", .type = FIELD_BLOCKS},
                                   {.name = "ab", .type = FIELD_SOFT},
                                   {.name = "c", .type = FIELD_INTEGERS},
                                   {.name = "d", .type = FIELD_WORD}};
    const operation op = {.inputs = {fields, COUNT_OF(fields)}};
    for (int round = 0; round < 100; round++) {
        text written = {0};
        text_add(&written,
                 "{\"a\": [{\"bits\": 13, \"hex\": \"Bd10\", \"null\": [[0, 2], [9, 4]]}, "
                 "{\"bits\":0,\"hex\":\"\"}], \"ab\": {\"soft\": 2, \"hex\": \"18e8\", "
                 "\"null\": [[1, 1]]}, \"c\": [0, 999999999999999999], "
                 "\"d\": \"0xfffffffffffffff\"}");
        compare_with_changes(compare_inputs, &(test_case){.op = &op}, &written);
    }
}

static void numbers_are_written_as_printf_writes_them(void) {
    static const field word = {.type = FIELD_WORD, .word_bits = 13};
    for (int round = 0; round < 4000; round++) {
        int64_t power = 1;
        for (int i = 0; i < round % 19; i++) {
            power *= 10;
        }
        int64_t number = round == 0    ? INT64_MIN
                         : round < 100 ? power - round % 2
                                       : (int64_t)random_next(&stream) >> round % 64;
        text ours = {0};
        text_add_number(&ours, number);
        number_write(&ours, NULL, &word, number, NULL);
        EXPECT_TEXT(ours.data,
                    arena_printf(&test_pool, "%" PRId64 "0x%04" PRIx64, number, (uint64_t)number));
        text_free(&ours);
    }
}

const unit_test UNIT_TESTS[] = {TEST(cases_of_every_operation_and_their_near_misses),
                                TEST(short_strings_with_fillers_and_wide_numbers),
                                TEST(numbers_are_written_as_printf_writes_them),
                                {0}};
