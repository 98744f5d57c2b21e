#include "generator/search.h"

#include "base/integer.h"
#include "generator/generator.h"
#include "generator/sweep.h"

/* A decoder takes far longer over a case than any other operation. */
enum { DECODER_THRIFT = 10 };

typedef struct {
    case_visitor visit;
    void *context;
} plain_visit;

static bool visit_case(void *context, const test_case *item, int edition, error_info *error) {
    (void)edition;
    const plain_visit *self = context;
    return self->visit(self->context, item, error);
}

bool search_operation(case_search *search, const operation *op, case_visitor visit, void *context,
                      error_info *error) {
    int64_t effort = ceil_div(search->effort, op->kind == KIND_DECODER ? DECODER_THRIFT : 1);
    generator_job job = {PUBLISHED_SEED,
                         EDITION_NEWEST,
                         effort,
                         visit_case,
                         &(plain_visit){visit, context},
                         .without_plans = !search->with_published,
                         .with_large_draws = effort && !operation_is_coded(op)};
    search->sweep = search->sweep ? search->sweep : sweep_open(SWEEP_STANDARD, PUBLISHED_SEED);
    return generate_operation(&job, op, error) &&
           sweep_visit_some(search->sweep, op, 2 * effort, visit, context, error);
}

void search_free(case_search *search) {
    if (search->sweep) {
        search->sweep->destroy(search->sweep);
    }
}
