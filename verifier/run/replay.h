/* Goes through a finished run again: the source gives the cases, and the run their outcomes. */
#ifndef VERIFIER_RUN_REPLAY_H
#define VERIFIER_RUN_REPLAY_H

#include "verifier/run/run.h"

typedef struct {
    const test_case *item;
    outcome outcome;
    size_t place; /* in its unit */
    arena *pool;  /* emptied after the call */
} replayed_case;

/* Returns false to stop early. */
typedef bool (*replay_visitor)(void *context, const replayed_case *replayed);

bool run_replay_unit(const run *result, size_t unit, replay_visitor visit, void *context,
                     error_info *error);
bool run_replay(const run *result, const operation *op, replay_visitor visit, void *context,
                error_info *error);

/* An optional output, once given, is owed in every case: also in those that came before. */
bool replay_collect_debts(run *result, error_info *error);

#endif
