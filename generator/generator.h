/* The cases of a vector set. They depend on nothing but the seed. */
#ifndef GENERATOR_GENERATOR_H
#define GENERATOR_GENERATOR_H

#include "operations/case.h"

enum { PUBLISHED_SEED = 0 };

/* Hands over every case, operation by operation, with `random_cases` more for each. */
bool generate_cases(uint64_t seed, int64_t random_cases, case_visitor visit, void *context,
                    error_info *error);

#endif
