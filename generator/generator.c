#include "generator/generator.h"

#include "generator/builder.h"

bool generate_operation(const generator_job *job, const operation *op, error_info *error) {
    if (!plan_find(op, op->edition)) {
        return FAIL(error, "the generator has no plan for %s", op->name);
    }
    builder build = {.op = op, .sender = sampled_row(op), .job = job, .error = error};
    for (build.edition = op->edition; build.edition <= job->edition; build.edition++) {
        build.plan = plan_find(op, build.edition);
        if (build.plan && !job->without_plans) {
            build.plan->plan(&build);
        }
        if (build.edition == op->edition) {
            add_aimed(&build);
        }
        int64_t random_cases = build.edition == op->edition ? job->random_cases : 0;
        for (int64_t number = 1; !build.failed && number <= random_cases; number++) {
            add_random(&build, number);
        }
        if (job->with_large_draws && build.edition == op->edition) {
            add_large_draws(&build);
        }
    }
    hash_table_free(&build.ids);
    arena_free(&build.pool);
    return !build.failed;
}
