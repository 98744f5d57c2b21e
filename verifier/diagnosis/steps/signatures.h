/* Follows every bit through a chain. With the same settings and 64 random payloads, a bit takes 64
 * values: its signature. A bit that is only moved keeps it, and one that is computed gets its own.
 */
#ifndef VERIFIER_DIAGNOSIS_STEPS_SIGNATURES_H
#define VERIFIER_DIAGNOSIS_STEPS_SIGNATURES_H

#include "base/hash_table.h"
#include "base/random.h"
#include "verifier/diagnosis/search.h"

enum { PAYLOADS = 64 };

/* For a hash table. */
static inline uint64_t signature_key(uint64_t signature) {
    return hash_mix(signature);
}

/* Of all bit strings of a record, end to end. */
typedef struct {
    uint64_t *items;
    size_t count;
} signature_row;

typedef struct {
    const traced_step *call;
    signature_row in, out;
    size_t own_bits; /* that first appear in its outputs */
} signed_step;

/* Origins other than a step's index. */
enum { FROM_NOWHERE = -3, FROM_CONSTANT = -2, FROM_OUTSIDE = -1 };

typedef struct {
    const exhibit *model;
    record inputs[PAYLOADS];
    signed_step *steps; /* in the order in which they end */
    size_t step_count;
    signature_row right; /* of the outputs that the implementation gives */
    hash_table origins;
    arena pool;
} signed_chain;

/* False where the settings take no other payloads, or the chain has too many bits. Free it anyway.
 */
bool chain_sign(signed_chain *self, const exhibit *model);
void chain_free(signed_chain *self);

/* The first step that gives that signature. FROM_OUTSIDE is the input, or code between the steps.
 */
int64_t origin_of(const signed_chain *self, uint64_t signature);

/* The implementation's own, to set beside `right`. False unless it answers all with those lengths.
 */
bool sign_answers(signed_chain *self, inquiry *whole, signature_row *got);

/* Flips the bit at that place of the record's row. */
void flip_in_row(field_list fields, record *values, size_t place, arena *pool);

#endif
