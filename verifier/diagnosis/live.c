#include "verifier/diagnosis/live.h"

#include "verifier/reach/process.h"

bool can_ask(const inquiry *whole, const operation *op) {
    const implementation *tested = whole->result->implementations[0];
    return tested && tested->spec.way != VIA_RESPONSES && !tested->broken &&
           tested->offers[operation_index(op)];
}

bool ask(inquiry *whole, const operation *op, const record *in, arena *pool, test_case *item,
         answer *result) {
    error_info unused;
    *item = (test_case){op, arena_printf(pool, "%s/probe", op->name), NO_SERIAL, .in = *in};
    if (!can_ask(whole, op) || !budget_lasts(&whole->time) || !case_complete(item, pool, &unused)) {
        return false;
    }
    double asked = clock_now();
    implementation_ask(whole->result->implementations[0], item, 1, pool, result);
    whole->time.waited += clock_now() - asked;
    judge(item, result, pool);
    return result->outcome == OUTCOME_PASSED || result->outcome == OUTCOME_FAILED;
}
