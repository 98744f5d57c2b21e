#include "verifier/run/last_words.h"

#include "verifier/reach/process.h"

#define SECONDS_IN_ALL 2.0

/* A case may stand on several shelves. */
static void give_words(const tally *sum, uint64_t order, const char *words) {
    for (const failure_shelf *shelf = sum->shelves; shelf < sum->shelves + ALL_SHELVES; shelf++) {
        for (size_t i = 0; i < shelf->count; i++) {
            kept_failure *kept = shelf->items[i];
            if (kept->order == order) {
                kept->result.last_words = words ? arena_printf(&kept->pool, "%s", words) : NULL;
                kept->result.words_are_shared = false;
            }
        }
    }
}

static void hear_again(const run_plan *plan, const tally *sum, kept_failure *kept) {
    error_info ignored;
    implementation *tested = implementation_open(&plan->spec, plan->source, &ignored);
    if (tested) {
        answer again;
        implementation_ask(tested, &kept->item, 1, &kept->pool, &again);
        if (again.outcome == OUTCOME_CRASHED && strcmp(again.reason, kept->result.reason) == 0) {
            give_words(sum, kept->order, again.last_words);
        }
    }
    implementation_free(tested);
}

static void hear_shelves(const run *result, size_t which, size_t most, double ends_at) {
    for (const tally *sum = result->tallies; sum < result->tallies + operation_count(); sum++) {
        const failure_shelf *shelf = &sum->shelves[which];
        for (size_t i = 0; i < most && i < shelf->count; i++) {
            const answer *before = &shelf->items[i]->result;
            if (before->outcome == OUTCOME_CRASHED && before->words_are_shared &&
                clock_now() < ends_at) {
                hear_again(&result->plan, sum, shelf->items[i]);
            }
        }
    }
}

/* Those that people see come first, as time may run out. */
void single_out_last_words(run *result) {
    double ends_at = clock_now() + SECONDS_IN_ALL;
    hear_shelves(result, SHELF_OF_CLASS + CLASS_CRASHES, 1, ends_at);
    hear_shelves(result, SHELF_OF_CLASS + CLASS_SCHEDULED, 1, ends_at);
    hear_shelves(result, SHELF_SMALLEST, SIZE_MAX, ends_at);
}
