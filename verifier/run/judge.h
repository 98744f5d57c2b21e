/* Compares an answer with what a case expects. */
#ifndef VERIFIER_RUN_JUDGE_H
#define VERIFIER_RUN_JUDGE_H

#include "formats/protocol.h"

/* Settles an answer that has outputs. Returns the optional outputs that a right answer left out. */
unsigned judge(const test_case *item, answer *result, arena *pool);

typedef struct {
    enum { DIFFERS_IN_NUMBER, DIFFERS_IN_COUNT, DIFFERS_IN_LENGTH, DIFFERS_IN_BIT } kind;
    size_t field;
    int64_t block;       /* -1 outside a list */
    int64_t bit;         /* the first, within both lengths; else -1 */
    value expected, got; /* the elements that differ, unless a list's count does */
} difference;

/* These two look at the outputs that both hold. */
bool first_difference(const test_case *item, const record *got, difference *found);
/* Equal for equal answers, whatever stands in their fillers and spare bits. Baselines hold it, so
 * it must never change. */
uint64_t answer_digest(const test_case *item, const record *got, arena *pool);

#endif
