#include "tests/unit/harness.h"

#include <CUnit/Basic.h>
#include <inttypes.h>
#include <stdio.h>

enum { MOST_FAILURES_SHOWN = 50 };

arena test_pool;
static bool has_asserted, some_test_is_idle;

bool expect_true(bool holds, const char *source, const char *file, unsigned line) {
    has_asserted = true;
    if (holds || CU_get_number_of_failure_records() < MOST_FAILURES_SHOWN) {
        CU_assertImplementation(holds, line, source, file, "", CU_FALSE);
    }
    return holds;
}

bool expect_equal(int64_t got, int64_t expected, const char *source, const char *file,
                  unsigned line) {
    char message[400] = "";
    if (got != expected) {
        snprintf(message, sizeof message,
                 "%.200s is %" PRId64 " (0x%" PRIx64 "), not %" PRId64 " (0x%" PRIx64 ")", source,
                 got, (uint64_t)got, expected, (uint64_t)expected);
    }
    return expect_true(got == expected, message, file, line);
}

bool expect_text(const char *got, const char *expected, bool whole, const char *file,
                 unsigned line) {
    bool holds = got && (whole ? strcmp(got, expected) == 0 : strstr(got, expected) != NULL);
    char message[1000];
    snprintf(message, sizeof message, "\"%.450s\" %s \"%.450s\"", got ? got : "(null)",
             whole ? "is not" : "lacks", expected);
    return expect_true(holds, message, file, line);
}

static void end_test(void) {
    if (!has_asserted) {
        printf("FAILED: it asserts nothing; ");
        some_test_is_idle = true;
    }
    has_asserted = false;
    arena_free(&test_pool);
}

int main(int argc, char **argv) {
    (void)argc;
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return 1;
    }
    CU_pSuite suite = CU_add_suite_with_setup_and_teardown(argv[0], NULL, NULL, NULL, end_test);
    for (const unit_test *test = UNIT_TESTS; test->name; test++) {
        CU_add_test(suite, test->name, test->run);
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    /* The runner's own result ignores failed assertions. */
    bool passed = CU_get_number_of_failure_records() == 0 && CU_get_number_of_asserts() > 0 &&
                  !some_test_is_idle;
    CU_cleanup_registry();
    return passed ? 0 : 1;
}
