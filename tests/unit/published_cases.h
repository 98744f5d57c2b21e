/* An operation's published cases in memory, to try a wrong table on. */
#ifndef TESTS_UNIT_PUBLISHED_CASES_H
#define TESTS_UNIT_PUBLISHED_CASES_H

#include "generator/generator.h"
#include "operations/call.h"
#include "tests/unit/harness.h"
#include "verifier/run/judge.h"

#include <stdlib.h>

typedef struct {
    test_case *items; /* in the test's pool */
    size_t count, capacity;
    size_t last_failure; /* neighbouring entries of a table fail neighbouring cases */
    bool with_advisory;
} case_list;

static inline bool case_list_take(void *context, const test_case *item, int edition,
                                  error_info *error) {
    (void)edition, (void)error;
    case_list *cases = context;
    if (cases->with_advisory || !case_is_advisory(item)) {
        cases->items = memory_grow(cases->items, cases->count, &cases->capacity, sizeof *item);
        case_clone(&test_pool, item, &cases->items[cases->count++]);
    }
    return true;
}

static inline case_list published_cases(const char *name, bool with_advisory) {
    case_list cases = {.with_advisory = with_advisory};
    error_info error = {""};
    generator_job job = {.seed = PUBLISHED_SEED,
                         .edition = EDITION_NEWEST,
                         .take = case_list_take,
                         .context = &cases};
    EXPECT(generate_operation(&job, operation_find(name), &error));
    test_case *kept = arena_copy(&test_pool, cases.items, cases.count * sizeof *kept);
    free(cases.items);
    cases.items = kept;
    return cases;
}

static inline bool passes_with(const test_case *item, const stand_in *stand_ins) {
    arena before = test_pool;
    error_info unused;
    record out;
    difference found;
    model_call call = model_call_for(item->op, &item->in, &out, &test_pool, &unused);
    call.work.stand_ins = stand_ins;
    bool right = model_run(&call) && !first_difference(item, &out, &found);
    arena_rewind(&test_pool, &before);
    return right;
}

#endif
