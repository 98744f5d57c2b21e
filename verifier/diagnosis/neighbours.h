/* Inputs that no case has, made by changing those that cases have. */
#ifndef VERIFIER_DIAGNOSIS_NEIGHBOURS_H
#define VERIFIER_DIAGNOSIS_NEIGHBOURS_H

#include "base/random.h"
#include "verifier/diagnosis/evidence.h"

/* Each size stays within those that the implementation has answered, as it may bear no others. */
typedef struct {
    const evidence *facts;
    random_stream stream;
    int64_t least[MAX_FIELDS], most[MAX_FIELDS];
} neighbourhood;

neighbourhood neighbourhood_of(const evidence *facts, uint64_t seed);

/* Mostly a cheap one. The group must not be empty. */
const exhibit *draw_exhibit(neighbourhood *self, outcome_group group);

/* Of an input: a number itself, or a string's length. */
int64_t input_size(const operation *op, const record *in, size_t index);
/* Gives it that size, and a string new content. False where it cannot have it. */
bool resize_input(neighbourhood *self, record *in, size_t index, int64_t size, arena *pool);
/* Another size for it: close by, another case's, or any. */
int64_t draw_size(neighbourhood *self, const record *in, size_t index);
size_t draw_field(neighbourhood *self);

/* Changes one to three inputs. They may no longer go together. */
bool vary_inputs(neighbourhood *self, record *in, arena *pool);

#endif
