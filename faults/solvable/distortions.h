/* The ways in which any value gets bent on its way: shifted, reversed, padded, cut or scaled. */
#ifndef FAULTS_SOLVABLE_DISTORTIONS_H
#define FAULTS_SOLVABLE_DISTORTIONS_H

#include "operations/value.h"

enum {
    FOR_BITS = 1,
    FOR_SOFT = 2,
    FOR_STRINGS = FOR_BITS | FOR_SOFT,
    FOR_INTEGERS = 4,
    FOR_WORDS = 8,
    FOR_LISTS = 16, /* the list as a whole; the others go to each of its items */
};

enum { MOST_AMOUNTS = 16 };

/* In each function, k is one of the amounts, and n a string's length or a word's width. */
typedef struct {
    const char *name;
    unsigned suits;
    /* Follows the field's name. The amount, if there is one, stands between the two parts. */
    const char *phrase, *phrase_end;
    int64_t amounts[MOST_AMOUNTS]; /* the likeliest first; they end with a 0 */

    int64_t (*length)(int64_t n, int64_t k);
    /* The place that symbol i comes from. From outside the string comes a 0. */
    int64_t (*source)(int64_t i, int64_t n, int64_t k);
    int64_t (*change)(int64_t symbol, int64_t k);
    bool takes_any_amount; /* above 0; so also another field's */
} distortion;

const distortion *all_distortions(size_t *count);
bool distortion_suits(const distortion *how, field_type type);
/* `word_bits` is the width of a word. */
value distort(arena *pool, const distortion *how, int64_t amount, field_type type,
              unsigned word_bits, value given);

#endif
