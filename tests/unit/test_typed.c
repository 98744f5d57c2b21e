/* Each way to type a value, with the value that is meant; and what must be refused, not guessed. */
#include "tests/unit/harness.h"

#include "formats/typed.h"

/* The value as typed_write_bits spells it, or else the error. */
static const char *reading_of(const char *typed) {
    bit_string bits;
    error_info error;
    if (!typed_bits(typed, &test_pool, &bits, &error)) {
        return arena_printf(&test_pool, "%s is refused: %s", typed, error.text);
    }
    text spelled = {0};
    typed_write_bits(&spelled, bits);
    const char *reading = arena_printf(&test_pool, "%s", spelled.data);
    text_free(&spelled);
    return reading;
}

static void expect_each(const char *meant, const char *const *forms) {
    for (; *forms; forms++) {
        EXPECT_TEXT(reading_of(*forms), meant);
    }
}

static void expect_refused(const char *cause, const char *const *forms) {
    for (; *forms; forms++) {
        EXPECT_CONTAINS(reading_of(*forms), cause);
    }
}

#define FORMS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void hex_is_read_in_every_spelling(void) {
    expect_each("0x1234abcd",
                FORMS("0x1234ABCD", "0X1234abcd", "1234ABCD", "12 34 ab cd", "12:34:AB:CD",
                      "32'h1234ABCD", "32'h1234_abcd", "0x12, 0x34, 0xAB, 0xCD",
                      "{0x12, 0x34, 0xAB, 0xCD};", "1234 abcd", "1234ab cd", "12 34\r\nab cd\r\n",
                      "0x1234\nabcd", "\"1234abcd\"", "12\u00a034\u00a0ab\u00a0cd",
                      "uint8_t x[] = {0x12, 0x34, // two\n 0xab, /* more */ 0xcd,\n};"));
    expect_each("0x0105", FORMS("{0x1, 0x5}", "0x01 0x5", "16'h105"));
    expect_each("0x05", FORMS("{0x5}", "0x5,"));
    expect_each("0x0b1234", FORMS("0b 12 34", "0x0b1234"));
}

static void lengths_are_never_padded(void) {
    expect_each("0xbd10/13", FORMS("0xbd10/13", "0xbd17/13", "0b1011110100010", "13'h17a2"));
    expect_each("0xc230/12", FORMS("0xC23", "C23"));
    expect_each("0x/0", FORMS("", "[]", "0x", "0x/0"));
}

static void bits_are_read_in_every_spelling(void) {
    expect_each("0xb0/4", FORMS("0b1011", "4'b1011", "1,0,1,1", "[1 0 1 1]", "x = [1; 0; 1; 1]';",
                                "1\n0\n1\n1\n", "1\r\n0\r\n1\r\n1", "0b10 11", "[1. 0. 1. 1.]",
                                "[1 0 1 1;]", "1,0,1,1,,,", "1,0,\n1,1", "{0b1, 0b0, 0b1, 0b1}",
                                "1.000e+00\n0.000e+00\n1.000e+00\n1.000e+00\n", "% bits\n1 0 1 1"));
    expect_each("0x30/4", FORMS("[-1 -1 1 1]", "NaN,nan,1,1", "-1\nNaN\n1\n1"));
}

static void bits_or_hex_is_refused_with_both_spellings(void) {
    expect_refused("write 0b1011 for 4 bits, or 0x1011 for 16 bits", FORMS("1011"));
    expect_refused("0b00010010 for 8 bits, or 0x00010010 for 32", FORMS("0001 0010"));
    expect_refused("decimal or hex", FORMS("18, 52", "[18 52]"));
    expect_refused("starts with 0b", FORMS("0b12", "0b", "0b_"));
}

static void an_unknown_order_is_refused(void) {
    expect_refused("byte order is unknown", FORMS("0x253b1447, 0x70", "0x1234 0xabcd", "1234, abcd",
                                                  "uint16_t x[] = {0x12, 0x34};"));
    expect_refused("matrix", FORMS("[1 0 1; 0 1 1]"));
    expect_refused("width is unknown", FORMS("{0b1, 0b10, 0b11}"));
}

static void what_is_cut_short_is_refused(void) {
    expect_refused("cut short",
                   FORMS("[1 0 1 ... 0]", "1 0 \u2026 1", "[1 0 1", "{0x12, 0x34", "0x12, 0x"));
    expect_refused("missing before a comma", FORMS("1,,0,1", "0x12, , 0x34", ",0,1", "1,0\n,1"));
    expect_refused("the length behind", FORMS("0x12/", "0x12/8/4"));
    expect_refused("more than the 4 bits", FORMS("0x1/13"));
    expect_refused("does not fit", FORMS("8'h123"));
}

static void what_is_not_data_is_not_read_as_data(void) {
    expect_refused("offsets", FORMS("00000000: 1234 abcd", "0000: 12 34 ab cd\n0004: 12 34",
                                    "0000  12 34 ab cd\n0010  12", "0000: 1234 abcd"));
    expect_refused("holds no value", FORMS("EjQ=", "x =", "# a comment", ","));
    expect_refused("neither hex nor a bit", FORMS("0x12=", "0x12 = 0x34", "1.5 0", "#N/A,0\n1,1",
                                                  "1,#DIV/0!\n1,1", "1.0e+01 0"));
}

static int64_t number_of(const char *typed, field_type type) {
    int64_t number = 0;
    error_info error;
    return typed_number(typed, type, &number, &error) ? number : -1;
}

static void numbers_are_read_or_refused(void) {
    for (const char *const *form = FORMS("0x4601", "0X4601", "17921", "16'h4601", "16'd17921",
                                         "'h4601", "0b100011000000001", " 17921;\r\n");
         *form; form++) {
        EXPECT_EQUAL(number_of(*form, FIELD_WORD), 17921);
    }
    for (const char *const *form = FORMS("", "0x", "0461", "-1", "17,921", "1.5", "4'h4601",
                                         "zz'h12", "0x0x1", "99999999999999999999");
         *form; form++) {
        EXPECT_EQUAL(number_of(*form, FIELD_WORD), -1);
    }
    EXPECT_EQUAL(number_of("5DF0", FIELD_WORD), 0x5df0);
    EXPECT_EQUAL(number_of("1e3", FIELD_INTEGER), -1);
    EXPECT_EQUAL(number_of("TRUE", FIELD_BOOLEAN), 1);
    EXPECT_EQUAL(number_of("2", FIELD_BOOLEAN), -1);
}

const unit_test UNIT_TESTS[] = {TEST(hex_is_read_in_every_spelling),
                                TEST(lengths_are_never_padded),
                                TEST(bits_are_read_in_every_spelling),
                                TEST(bits_or_hex_is_refused_with_both_spellings),
                                TEST(an_unknown_order_is_refused),
                                TEST(what_is_cut_short_is_refused),
                                TEST(what_is_not_data_is_not_read_as_data),
                                TEST(numbers_are_read_or_refused),
                                {0}};
