/* Runs a stream of cases against an implementation, and remembers every outcome. */
#ifndef VERIFIER_RUN_RUN_H
#define VERIFIER_RUN_RUN_H

#include "formats/journal.h"
#include "verifier/reach/implementation.h"
#include "verifier/run/demand.h"
#include "verifier/run/tally.h"

enum { MAX_JOBS = 128 };

typedef struct {
    case_source *source;
    selection wanted;
    const demand *owed; /* NULL where nothing is demanded */
    bool require_all;
    bool keeps_journals;
    implementation_spec spec;
    int64_t jobs;
    int64_t diagnosis_seconds;
    int64_t shard_index, shard_count; /* from 1 */
    /* May be NULL. Called from any thread, one at a time. */
    void (*progress)(size_t units_done, size_t unit_count, const operation *op);
} run_plan;

/* The cases themselves are not kept: the source gives them again. */
typedef struct {
    bool reached; /* selected and offered, in this shard or another */
    bool dealt;   /* to this shard */
    bool ran;
    bool narrowed;
    totals counts;
    int64_t advisory_left_out;
    int64_t unanswered; /* in responses, and not owed: they have a place, but no outcome */
    int64_t spared;     /* not owed, and unsupported or without an optional output */
    int64_t owed_unsupported;
    unsigned owed_outputs; /* optional ones that owed cases left out */
    unsigned given;
    double seconds;
    json_t *journal;     /* NULL unless the plan keeps them */
    text outcomes;       /* two bytes a case, compressed; empty where all passed outright */
    uint64_t digests[2]; /* of the wrong answers: to whole bytes, and to others */
} unit_record;

typedef struct {
    bool not_offered; /* but selected */
    bool lacking;     /* not offered, but owed */
    bool held_back;   /* by a baseline, from newer cases */
} operation_record;

typedef struct {
    run_plan plan;
    implementation *implementations[MAX_JOBS];
    unit_record *units;
    tally *tallies;               /* by operation index */
    bool some_shard_has_cases;    /* false in a run without shards */
    operation_record *operations; /* by operation index */
    uint64_t deal;                /* a digest of the units that the shards share out */
    json_t *idle_patterns;        /* those of --only that selected no case */
} run;

/* Free the run whatever this returns. */
bool run_execute(run *result, const run_plan *plan, error_info *error);
void run_free(run *result);

/* A case's place in the whole run. */
static inline uint64_t order_of(size_t unit, size_t place) {
    return (uint64_t)unit << 32 | place;
}

/* Adds a wrong answer to its unit's digests, and gives its own. */
uint64_t add_to_digests(uint64_t digests[2], const test_case *item, const record *got, size_t place,
                        arena *pool);

#endif
