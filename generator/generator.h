/* The cases of a vector set. They depend on nothing but the seed. */
#ifndef GENERATOR_GENERATOR_H
#define GENERATOR_GENERATOR_H

#include "operations/case.h"

enum { PUBLISHED_SEED = 0 };

typedef struct {
    uint64_t seed;
    int edition;          /* the newest whose cases are wanted */
    int64_t random_cases; /* more for each operation, in its own edition */
    /* The case is valid only during the call. */
    bool (*take)(void *context, const test_case *item, int edition, error_info *error);
    void *context;
    /* For a search: no planned case; and some draws far above the usual sizes. */
    bool without_plans, with_large_draws;
} generator_job;

/* Hands over the cases of one operation, the older editions' first. */
bool generate_operation(const generator_job *job, const operation *op, error_info *error);

#endif
