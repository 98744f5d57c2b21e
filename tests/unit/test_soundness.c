/* No sound decoder may fail a case: here the references, made weaker and made greedier. */
#include "generator/generator.h"
#include "model/ldpc/decoder.h"
#include "model/polar/decoder.h"
#include "model/turbo/decoder.h"
#include "operations/call.h"
#include "tests/unit/harness.h"
#include "verifier/run/judge.h"

enum { RANDOM_CASES = 100 };

static void weaken(workspace *work) {
    workspace_alter(work,
                    &(alteration)SET(TURBO_DECODER, iterations, TURBO_DECODER.iterations / 2));
    workspace_alter(work, &(alteration)SET(LDPC_DECODER, iterations, LDPC_DECODER.iterations / 2));
    workspace_alter(work, &(alteration)SET(POLAR_DECODER, paths, 1));
}

/* More tries at the CRC are more chances to accept what must be refused. */
static void strengthen(workspace *work) {
    workspace_alter(work,
                    &(alteration)SET(TURBO_DECODER, iterations, 2 * TURBO_DECODER.iterations));
    workspace_alter(work, &(alteration)SET(LDPC_DECODER, iterations, 2 * LDPC_DECODER.iterations));
    workspace_alter(work, &(alteration)SET(POLAR_DECODER, paths, 32));
}

static void expect_passed(const test_case *item, void (*alter)(workspace *work)) {
    answer given = {.outcome = OUTCOME_PASSED};
    error_info error;
    arena_reset(&test_pool);
    model_call call = model_call_for(item->op, &item->in, &given.out, &test_pool, &error);
    alter(&call.work);
    bool answered = model_run(&call);
    if (answered) {
        judge(item, &given, &test_pool);
    }
    expect_true(answered && given.outcome == OUTCOME_PASSED, item->id_stem, __FILE__, __LINE__);
}

static bool try_case(void *count, const test_case *item, int edition, error_info *error) {
    (void)edition;
    (void)error;
    ++*(int *)count;
    expect_passed(item, weaken);
    if (case_is_refusal(item)) {
        expect_passed(item, strengthen);
    }
    return true;
}

static void other_decoders_pass_every_published_case(void) {
    for (size_t i = 0; i < operation_count(); i++) {
        int count = 0;
        error_info error = {0};
        const generator_job job = {.seed = PUBLISHED_SEED,
                                   .edition = EDITION_NEWEST,
                                   .random_cases = RANDOM_CASES,
                                   .take = try_case,
                                   .context = &count};
        if (operation_at(i)->kind == KIND_DECODER) {
            expect_true(generate_operation(&job, operation_at(i), &error) && count > RANDOM_CASES,
                        operation_at(i)->name, __FILE__, __LINE__);
        }
    }
}

const unit_test UNIT_TESTS[] = {TEST(other_decoders_pass_every_published_case), {0}};
