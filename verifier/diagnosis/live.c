#include "verifier/diagnosis/live.h"

#include "verifier/reach/process.h"

bool can_ask(const inquiry *whole, const operation *op) {
    const implementation *tested = whole->result->implementations[0];
    return tested && tested->spec.way != VIA_RESPONSES && !tested->broken &&
           tested->offers[operation_index(op)];
}

bool make_firm_case(const operation *op, const record *in, arena *pool, test_case *item) {
    error_info unused;
    *item = (test_case){op, op->name, NO_SERIAL, NO_FLAGS, .in = *in};
    return case_complete(item, pool, &unused) && !case_is_advisory(item);
}

static test_case probe_case(const operation *op, const record *in, arena *pool) {
    return (test_case){op, arena_printf(pool, "%s/probe", op->name), NO_SERIAL, NO_FLAGS,
                       .in = *in};
}

static bool put_to_implementation(inquiry *whole, test_case *item, arena *pool, answer *result) {
    double asked = clock_now();
    implementation_ask(whole->result->implementations[0], item, 1, pool, result);
    whole->time.waited += clock_now() - asked;
    judge(item, result, pool);
    return result->outcome == OUTCOME_PASSED || result->outcome == OUTCOME_FAILED;
}

bool ask(inquiry *whole, const operation *op, const record *in, arena *pool, test_case *item,
         answer *result) {
    error_info unused;
    *item = probe_case(op, in, pool);
    return can_ask(whole, op) && budget_lasts(&whole->time) && case_complete(item, pool, &unused) &&
           put_to_implementation(whole, item, pool, result);
}

bool ask_for_outputs(inquiry *whole, const operation *op, const record *in, arena *pool,
                     answer *result) {
    error_info unused;
    test_case item = probe_case(op, in, pool);
    model_call call = model_call_for(op, in, &item.out, pool, &unused);
    return can_ask(whole, op) && budget_lasts(&whole->time) && model_run(&call) &&
           put_to_implementation(whole, &item, pool, result);
}
