/* NR's inputs as people hold them: a rate, or a line of an MCS table, in place of what follows from
 * it. */
#ifndef CLI_CALC_RATE_H
#define CLI_CALC_RATE_H

#include "formats/json.h"
#include "formats/text.h"
#include "operations/operation.h"

enum { MAX_DERIVED = 4 };

/* Start it zeroed. */
typedef struct {
    const char *rate, *mcs, *table; /* as typed, or NULL */
    struct {
        const char *field, *from;
        int64_t number;
    } derived[MAX_DERIVED];
    size_t derived_count;
} held_rate;

/* Whether the word is R=, mcs= or mcs_table=, for an operation to which one of those means
 * something. */
bool rate_word_fits(const operation *op, const char *word);
bool rate_take_word(held_rate *held, const char *word, error_info *error);

/* Once all words are taken: sets the inputs that follow from them. */
bool rate_derive(held_rate *held, const operation *op, arena *pool, record *in, error_info *error);

/* Each adds nothing where nothing was derived. */
void rate_describe(text *out, const held_rate *held);
void rate_add_to_json(json_t *document, const held_rate *held);

#endif
