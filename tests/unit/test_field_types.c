/* Every field type, in every place that a value goes, on a row that is made up for the purpose. */
#include "formats/typed.h"
#include "tests/unit/harness.h"
#include "verifier/diagnosis/simpler.h"
#include "verifier/run/failure_json.h"

static const field FIELDS[] = {
    {.name = "integer", .type = FIELD_INTEGER, .max = 9},
    {.name = "boolean", .type = FIELD_BOOLEAN, .max = 1},
    {.name = "word", .type = FIELD_WORD, .word_bits = 12},
    {.name = "bits", .type = FIELD_BITS, .max = 64},
    {.name = "blocks", .type = FIELD_BLOCKS},
    {.name = "soft", .type = FIELD_SOFT, .min = 1, .max = 8},
    {.name = "softs", .type = FIELD_SOFT_LIST, .min = 1, .max = 8},
    {.name = "integers", .type = FIELD_INTEGERS, .max = 3},
};
_Static_assert(COUNT_OF(FIELDS) == FIELD_TYPE_COUNT, "the row has every type, at its own number");
static const field_list ALL = {FIELDS, COUNT_OF(FIELDS)};
static const operation ROW = {.name = "test.row",
                              .inputs = {FIELDS, COUNT_OF(FIELDS)},
                              .outputs = {FIELDS, COUNT_OF(FIELDS)}};

static error_info error;

static const char *kept(text *written) {
    const char *copy = arena_printf(&test_pool, "%s", text_string(written));
    text_free(written);
    return copy;
}

static const char *as_json(const record *values) {
    text written = {0};
    record_write(&written, &ROW, ALL, values, values, WITH_FILLERS);
    return kept(&written);
}

/* Apostrophes stand for quotes. */
static const char *quoted(const char *json) {
    char *copy = arena_printf(&test_pool, "%s", json);
    for (char *mark = copy; (mark = strchr(mark, '\''));) {
        *mark = '"';
    }
    return copy;
}

static bool read_json(const char *json, record *values) {
    json_t *parsed = json_parse(quoted(json), strlen(json), &error);
    bool ok = parsed && record_from_json(parsed, ALL, VALUES_STORED, &test_pool, values, &error);
    json_decref(parsed);
    return ok;
}

static record from_json(const char *json) {
    record values = {0};
    EXPECT(read_json(json, &values));
    return values;
}

/* These two give the JSON, or else the error. */
static const char *rewritten(const char *json) {
    record values;
    return read_json(json, &values) ? as_json(&values) : error.text;
}

static const char *typed(const char *word) {
    record values = {0};
    return typed_assignment(word, ALL, &test_pool, &values, &error) ? as_json(&values) : error.text;
}

static const char EVERY_TYPE[] =
    "{'integer': 7, 'boolean': true, 'word': '0x0a5', 'bits': {'bits': 13, 'hex': 'bd10'}, "
    "'blocks': [{'bits': 8, 'hex': '05', 'null': [[0, 2], [3, 1]]}, {'bits': 0, 'hex': ''}], "
    "'soft': {'soft': 4, 'hex': '187f8000', 'null': [[1, 1]]}, "
    "'softs': [{'soft': 1, 'hex': 'ff'}, {'soft': 2, 'hex': '0102'}], 'integers': [0, 2, 3]}";

static void json_is_written_as_it_was_read(void) {
    EXPECT_TEXT(rewritten(EVERY_TYPE), quoted(EVERY_TYPE));
    record values = from_json("{'soft': {'soft': 3, 'hex': '18e800'}}");
    EXPECT_EQUAL(values.values[FIELD_SOFT].soft.values[0], 24);
    EXPECT_EQUAL(values.values[FIELD_SOFT].soft.values[1], -24);
}

static void a_copy_outlives_its_source(void) {
    record source = from_json(EVERY_TYPE);
    record first;
    record second;
    arena pool = {0};
    record_clone(&pool, ALL, &source, &first);
    record_clone(&test_pool, ALL, &first, &second);
    arena_reset(&pool);
    memset(arena_alloc(&pool, 1000), 0x55, 1000);
    EXPECT_TEXT(as_json(&second), quoted(EVERY_TYPE));
    arena_free(&pool);
}

static void a_list_of_one_may_be_the_bare_item(void) {
    EXPECT_TEXT(
        rewritten("{'blocks': {'bits': 8, 'hex': 'ff', 'null': [0, 4]}, "
                  "'softs': {'soft': 2, 'hex': '0102', 'null': [1, 1]}, 'integers': 2}"),
        quoted("{'blocks': [{'bits': 8, 'hex': '0f', 'null': [[0, 4]]}], "
               "'softs': [{'soft': 2, 'hex': '017f', 'null': [[1, 1]]}], 'integers': [2]}"));
}

static void wrong_json_is_refused_with_its_cause(void) {
    EXPECT_CONTAINS(rewritten("{'soft': {'bits': 8, 'hex': '01'}}"), "a soft string is written");
    EXPECT_CONTAINS(rewritten("{'bits': {'soft': 1, 'hex': '01'}}"), "a bit string is written");
    EXPECT_CONTAINS(rewritten("{'soft': {'soft': 2, 'hex': '01'}}"), "2 values take 4 hex digits");
    EXPECT_CONTAINS(rewritten("{'soft': {'soft': 1, 'hex': '01', 'null': [1, 1]}}"),
                    "within the 1");
    EXPECT_CONTAINS(rewritten("{'integers': [0, 1.5]}"), "item 1: it must be an integer");
    EXPECT_CONTAINS(rewritten("{'integers': '0,2'}"), "a list of integers");
    EXPECT_CONTAINS(rewritten("{'integer': 1e30}"), "too large");
}

static void rows_are_typed_in_every_spelling(void) {
    static const char *const forms[] = {"24,-24,0",
                                        "[24 -24 0]'",
                                        "x = [24; -24; 0];",
                                        "int8_t x[] = {+24, -24, 0,};",
                                        "24.0\n-2.4e+01\n0.\n",
                                        "{\"soft\": 3, \"hex\": \"18e800\"}"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        EXPECT_TEXT(typed(arena_printf(&test_pool, "soft=%s", forms[i])),
                    quoted("{'soft': {'soft': 3, 'hex': '18e800'}}"));
    }
    EXPECT_CONTAINS(typed("soft=-128,null,NaN"), "807f7f");
    EXPECT_CONTAINS(typed("soft="), "\"soft\": 0,");
    EXPECT_TEXT(typed("softs=1,2|-1"),
                quoted("{'softs': [{'soft': 2, 'hex': '0102'}, {'soft': 1, 'hex': 'ff'}]}"));
    EXPECT_TEXT(typed("integers=[0, 2]"), quoted("{'integers': [0, 2]}"));
}

static void doubtful_rows_are_refused(void) {
    static const char *const refusals[][2] = {{"soft=1,128", "value 1: 128 is outside"},
                                              {"soft=-129", "outside"},
                                              {"soft=0.5", "not a whole"},
                                              {"soft=0x18e800", "not a whole"},
                                              {"soft=18 00 24", "not a whole"},
                                              {"soft=1,,2", "missing"},
                                              {"soft=[1 2; 3 4]", "matrix"},
                                              {"soft=[1 2 ... 3]", "cut short"},
                                              {"integers=0:3", "colon"},
                                              {"integers=1,inf", "not a whole"}};
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        EXPECT_CONTAINS(typed(refusals[i][0]), refusals[i][1]);
    }
}

static void inputs_are_typed_as_they_are_read(void) {
    record values = from_json(EVERY_TYPE);
    text written = {0};
    typed_write_inputs(&written, &ROW, &values);
    char *words = (char *)kept(&written) + 1;
    EXPECT_CONTAINS(words, "soft=24,127,-128,0 softs=-1 softs=1,2 integers=0,2,3");
    record again = {0};
    while (words) {
        EXPECT(typed_assignment(strsep(&words, " "), ALL, &test_pool, &again, &error));
    }
    for (size_t i = 0; i < ALL.count; i++) {
        EXPECT(values_agree(&FIELDS[i], &values.values[i], &again.values[i]));
    }
}

static const char *range_error(field_type type, const char *json) {
    record values = from_json(json);
    return field_check_range(&FIELDS[type], &values.values[type], 0, &error) ? "" : error.text;
}

static void a_range_holds_for_each_item(void) {
    EXPECT_TEXT(range_error(FIELD_INTEGERS, "{'integers': [0, 3]}"), "");
    EXPECT_TEXT(range_error(FIELD_INTEGERS, "{'integers': [0, 4]}"),
                "item 1 of integers is 4, but must be 0 to 3");
    EXPECT_TEXT(range_error(FIELD_SOFT_LIST, "{'softs': [{'soft': 0, 'hex': ''}]}"),
                "string 0 of softs is 0 values long, but must be 1 to 8 values");
}

/* How the answer differs from EVERY_TYPE with these fields changed, or "". */
static const char *difference_from(const char *changes) {
    test_case item = {.op = &ROW, .id_stem = "test", .serial = NO_SERIAL, .flags = NO_FLAGS};
    item.out = from_json(EVERY_TYPE);
    answer result = {.outcome = OUTCOME_PASSED, .out = item.out};
    record changed = from_json(changes);
    for (size_t i = 0; i < ALL.count; i++) {
        result.out.values[i] = record_has(&changed, i) ? changed.values[i] : item.out.values[i];
    }
    judge(&item, &result, &test_pool);
    bool same_digest = answer_digest(&item, &result.out, &test_pool) ==
                       answer_digest(&item, &item.out, &test_pool);
    EXPECT_EQUAL(same_digest, result.outcome == OUTCOME_PASSED);
    if (result.outcome == OUTCOME_PASSED) {
        return "";
    }
    json_t *failure = failure_to_json(&item, &result, 4096);
    text shown = {0};
    json_add_to_text(json_object_get(failure, "difference"), &shown);
    json_decref(failure);
    return kept(&shown);
}

static void only_fillers_may_differ(void) {
    EXPECT_TEXT(difference_from("{'soft': {'soft': 4, 'hex': '18338000'}}"), "");
    const char *found = difference_from("{'soft': {'soft': 4, 'hex': '18338100'}}");
    EXPECT_CONTAINS(found, "soft first differs at value 2 of 4");
    EXPECT_CONTAINS(found, "   24    - -127    0");
    EXPECT_CONTAINS(difference_from("{'soft': {'soft': 4, 'hex': '197f8000', 'null': [0, 1]}}"),
                    "at value 0");
    EXPECT_CONTAINS(difference_from("{'soft': {'soft': 4, 'hex': '187f8001'}}"), "at value 3");
    EXPECT_CONTAINS(difference_from("{'soft': {'soft': 3, 'hex': '187f80'}}"), "3 values, not 4");
    EXPECT_CONTAINS(
        difference_from("{'softs': [{'soft': 1, 'hex': 'ff'}, {'soft': 2, 'hex': '0103'}]}"),
        "string 1 first differs at value 1");
    EXPECT_CONTAINS(difference_from("{'integers': [0, 2]}"), "integers holds 2, not 3");
    EXPECT_CONTAINS(difference_from("{'integers': [0, 2, 1]}"), "item 2 is 1, not 3");
}

static const char *shortened(field_type type, int64_t extent, shortening how) {
    record values = from_json(EVERY_TYPE);
    values.values[type] = value_shortened(&test_pool, type, &values.values[type], extent, how);
    values.present = 1U << type;
    return as_json(&values);
}

static void simpler_values_keep_their_fillers(void) {
    EXPECT_CONTAINS(shortened(FIELD_SOFT, 3, KEEP_END), quoted("'7f8000', 'null': [[0, 1]]"));
    EXPECT_CONTAINS(shortened(FIELD_SOFT, 1, KEEP_START), quoted("'18'}"));
    EXPECT_CONTAINS(shortened(FIELD_SOFT, 3, ALL_ONES), "017f01");
    EXPECT_CONTAINS(shortened(FIELD_BITS, 5, ALL_ONES), quoted("5, 'hex': 'f8'"));
    EXPECT_CONTAINS(shortened(FIELD_INTEGERS, 2, KEEP_END), "[0, 2]");
    record values = from_json(EVERY_TYPE);
    EXPECT(value_clear(&test_pool, FIELD_SOFT, &values.values[FIELD_SOFT], 0, (bit_range){0, 2}));
    EXPECT(!value_clear(&test_pool, FIELD_SOFT, &values.values[FIELD_SOFT], 0, (bit_range){0, 2}));
    EXPECT(value_clear(&test_pool, FIELD_SOFT_LIST, &values.values[FIELD_SOFT_LIST], 1,
                       (bit_range){1, 1}));
    EXPECT_CONTAINS(as_json(&values), "007f8000");
    EXPECT_CONTAINS(as_json(&values), quoted("'ff'}, {'soft': 2, 'hex': '0100'"));
}

const unit_test UNIT_TESTS[] = {TEST(json_is_written_as_it_was_read),
                                TEST(a_copy_outlives_its_source),
                                TEST(a_list_of_one_may_be_the_bare_item),
                                TEST(wrong_json_is_refused_with_its_cause),
                                TEST(rows_are_typed_in_every_spelling),
                                TEST(doubtful_rows_are_refused),
                                TEST(inputs_are_typed_as_they_are_read),
                                TEST(a_range_holds_for_each_item),
                                TEST(only_fillers_may_differ),
                                TEST(simpler_values_keep_their_fillers),
                                {0}};
