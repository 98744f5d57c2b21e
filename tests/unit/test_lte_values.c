/* LTE's senders against values that were worked out apart from the model. */
#include "tests/unit/cases.h"

static void expect_answer(const char *name, const char *inputs, const char *outputs) {
    test_case item = case_from(name, inputs);
    EXPECT_TEXT(outputs_text(item.op, &item.out, outputs), outputs);
}

static void tail_biting_code(void) {
    expect_answer("lte.conv.encode", "data=1234", "d0=e426/16 d1=4dad/16 d2=8ec8/16");
    EXPECT_CONTAINS(refusal_of("lte.conv.encode", "data=1*5"), "6");
}

static void indicators(void) {
    expect_answer("lte.cfi.encode", "cfi=2", "codeword=b6db6db6/32");
    expect_answer("lte.hi.encode", "hi=1", "codeword=e0/3");
    EXPECT_CONTAINS(refusal_of("lte.cfi.encode", "cfi=4"), "1, 2 or 3");
}

const unit_test UNIT_TESTS[] = {
    TEST(tail_biting_code),
    TEST(indicators),
    {0},
};
