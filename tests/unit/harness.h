/* CUnit, with assertions that keep 64 bits and print their values. */
#ifndef TESTS_UNIT_HARNESS_H
#define TESTS_UNIT_HARNESS_H

#include "base/memory.h"

typedef struct {
    const char *name;
    void (*run)(void);
} unit_test;

/* Each test program defines this list, and ends it with {0}. */
extern const unit_test UNIT_TESTS[];
#define TEST(function)                                                                             \
    { #function, function }

/* Emptied after each test. */
extern arena test_pool;

bool expect_true(bool holds, const char *source, const char *file, unsigned line);
bool expect_equal(int64_t got, int64_t expected, const char *source, const char *file,
                  unsigned line);
bool expect_text(const char *got, const char *expected, bool whole, const char *file,
                 unsigned line);

/* Each gives whether it held. */
#define EXPECT(condition) expect_true(condition, #condition, __FILE__, __LINE__)
#define EXPECT_EQUAL(got, expected)                                                                \
    expect_equal((int64_t)(got), (int64_t)(expected), #got, __FILE__, __LINE__)
#define EXPECT_TEXT(got, expected) expect_text(got, expected, true, __FILE__, __LINE__)
#define EXPECT_CONTAINS(got, part) expect_text(got, part, false, __FILE__, __LINE__)

#endif
