/* Further questions to the implementation, within the budget. */
#ifndef VERIFIER_DIAGNOSIS_LIVE_H
#define VERIFIER_DIAGNOSIS_LIVE_H

#include "verifier/diagnosis/search.h"

/* False for a file of responses, and for an operation that is not offered. */
bool can_ask(const inquiry *whole, const operation *op);

/* False unless the input makes a case that every right implementation answers alike. */
bool make_firm_case(const operation *op, const record *in, arena *pool, test_case *item);

/* Makes a case of the input, and gets its judged answer. False where the input makes no case, the
 * budget is spent, or no outputs come back. */
bool ask(inquiry *whole, const operation *op, const record *in, arena *pool, test_case *item,
         answer *result);

/* The same, also for an input that makes no case because right receivers may differ on it. */
bool ask_for_outputs(inquiry *whole, const operation *op, const record *in, arena *pool,
                     answer *result);

#endif
