/* With long hex kept from the parser, a text gives what jansson alone makes of it. */
#include "base/random.h"
#include "formats/json.h"
#include "tests/unit/harness.h"

#define LONG "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"

static void expect_as_jansson(const char *bytes, size_t size) {
    json_error_t problem;
    json_t *plain = json_loadb(bytes, size,
                               JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK | JSON_DECODE_ANY |
                                   JSON_ALLOW_NUL,
                               &problem);
    if (!plain && json_error_code(&problem) == json_error_numeric_overflow) {
        return; /* ours mends those */
    }
    size_t offset = 0;
    error_info error;
    json_t *ours = json_parse_at(bytes, size, &offset, &error);
    EXPECT(plain ? json_equal(plain, ours) : !ours);
    EXPECT_EQUAL(offset, (size_t)problem.position);
    json_decref(plain);
    json_decref(ours);
}

static const char *const TEXTS[] = {
    "{\"b\": \"" LONG "\", \"a\": [{\"hex\":\"" LONG LONG "ff\"}, 7]}, {\"hex\": \"" LONG "\"}",
    "[\"\\u0000\", \"" LONG "\", \"\\u0000\"]",
    "{\"a\": 1, \"" LONG "\": \"a" LONG "\"}",
    "[\"x \\\"" LONG "\", \"\\u0000\", \"" LONG "\\n\", \"" LONG "G\"]",
    "[\"a: \", \"" LONG "\"] \"" LONG "\"",
};

static void every_cut_of_awkward_texts(void) {
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        for (size_t size = 1; size <= strlen(TEXTS[i]); size++) {
            expect_as_jansson(TEXTS[i], size);
        }
    }
}

static void texts_with_a_byte_changed(void) {
    static const char signs[] = "\"\\ :,[]{}0a\n";
    random_stream stream = random_for(1, "json");
    for (size_t round = 0; round < 20000; round++, arena_reset(&test_pool)) {
        char *changed = arena_printf(&test_pool, "%s", TEXTS[round % COUNT_OF(TEXTS)]);
        size_t size = strlen(changed);
        changed[random_next(&stream) % size] = signs[random_next(&stream) % strlen(signs)];
        expect_as_jansson(changed, size);
    }
}

const unit_test UNIT_TESTS[] = {
    TEST(every_cut_of_awkward_texts), TEST(texts_with_a_byte_changed), {0}};
