/* Plays faults against the cases of one operation, and keeps the smallest that catches each. */
#ifndef VERIFIER_RUN_CATCHES_H
#define VERIFIER_RUN_CATCHES_H

#include "faults/fault.h"
#include "operations/case.h"

typedef struct {
    const fault *fault;
    /* Only a case that ranks below this is played. A catch lowers it. */
    int64_t rank;
    char *id; /* of that catch, or NULL */
    int64_t size;
    fault_player *player;
} fault_catch;

/* A case ranks by its size, but these put it behind all others. */
#define RANK_LONG (INT64_C(1) << 40)
#define RANK_ADVISORY (INT64_C(1) << 41)
#define RANK_NONE INT64_MAX

/* A coded operation may leave to its sweep what needs a longer string than this. */
enum { LONG_CASE_BITS = 100000 };

typedef struct held_case held_case;

/* Set the first two, and zero the rest. */
typedef struct {
    fault_catch *catches;
    size_t count;
    int64_t cases;
    int64_t disputed; /* they fail the model, and so would seem to catch every fault */
    held_case *held;
    size_t held_count, held_capacity, held_bytes;
    arena pool, scratch;
} catch_trial;

void catches_add_case(catch_trial *trial, const test_case *item);
/* Plays what is still held. The caller frees each catch's id. */
void catches_finish(catch_trial *trial);

#endif
