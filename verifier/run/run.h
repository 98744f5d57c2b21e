/* Runs a stream of cases against an implementation, and remembers every outcome. */
#ifndef VERIFIER_RUN_RUN_H
#define VERIFIER_RUN_RUN_H

#include "verifier/reach/implementation.h"
#include "verifier/run/selection.h"
#include "verifier/run/tally.h"

enum { MAX_JOBS = 128 };

typedef struct {
    case_source *source;
    selection wanted;
    implementation_spec spec;
    int64_t jobs;
    int64_t shard_index, shard_count; /* from 1 */
    /* May be NULL. Called from any thread, one at a time. */
    void (*progress)(size_t units_done, size_t unit_count, const operation *op);
} run_plan;

/* The cases themselves are not kept: the source gives them again. */
typedef struct {
    bool reached; /* selected and offered, in this shard or another */
    bool ran;
    bool narrowed;
    totals counts;
    int64_t advisory_left_out;
    text outcomes;       /* two bytes a case, compressed; empty where all passed outright */
    uint64_t digests[2]; /* of the wrong answers: to whole bytes, and to others */
} unit_record;

typedef struct {
    run_plan plan;
    implementation *implementations[MAX_JOBS];
    unit_record *units;
    tally *tallies;            /* by operation index */
    bool some_shard_has_cases; /* false in a run without shards */
    bool *not_offered;         /* but selected */
} run;

/* Free the run whatever this returns. */
bool run_execute(run *result, const run_plan *plan, error_info *error);
void run_free(run *result);

/* A case's place in the whole run. */
static inline uint64_t order_of(size_t unit, size_t place) {
    return (uint64_t)unit << 32 | place;
}

/* What a wrong answer adds to its unit's digests. */
void add_to_digests(uint64_t digests[2], const test_case *item, const record *got, size_t place,
                    arena *pool);

#endif
