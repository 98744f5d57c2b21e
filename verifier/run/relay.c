#include "verifier/run/relay.h"

#include "verifier/run/judge.h"

/* The protocol has no word for an unpacked byte that is neither 0 nor 1, so one where no filler
 * belongs would pass there as a bit. Only the judge gives a reason for such a failure. */
static void refuse_stray_markers(const test_case *item, arena *pool, answer *result) {
    answer judged = *result;
    judged.reason = NULL;
    judge(item, &judged, pool);
    if (judged.outcome == OUTCOME_FAILED && judged.reason) {
        answer_without_outputs(result, OUTCOME_ERRORED, judged.reason);
    }
}

static void ask(answerer *answers, const test_case *item, arena *pool, answer *result) {
    relay *self = (relay *)answers;
    implementation_ask(self->subject, item, 1, pool, result);
    const char *loss = result->outcome == OUTCOME_CRASHED     ? "it crashed"
                       : result->outcome == OUTCOME_TIMED_OUT ? "it timed out"
                       : result->outcome == OUTCOME_NOT_RUN
                           ? "it was not run, after earlier trouble"
                           : NULL;
    if (loss) {
        self->lost++;
        result->reason = result->reason ? arena_printf(pool, "%s: %s", loss, result->reason) : loss;
    } else if (result->outcome == OUTCOME_PASSED) {
        refuse_stray_markers(item, pool, result);
    }
}

relay relay_for(implementation *subject) {
    return (relay){.answers = {json_text_at(subject->identity, "name"),
                               json_text_at(subject->identity, "version"), subject->offers, ask},
                   .subject = subject};
}
