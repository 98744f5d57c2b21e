/* Faults that need no entry in the catalogue, as any operation can have them. Each sits at a site:
 * the operation itself, or one of its steps. They have no id and no text. */
#ifndef FAULTS_SOLVABLE_ACCOUNTS_H
#define FAULTS_SOLVABLE_ACCOUNTS_H

#include "faults/field_kinds.h"
#include "faults/solvable/distortions.h"

typedef struct {
    const operation *op;
    field_side side;
    size_t index;
} field_site;

static inline field_list fields_on(const operation *op, field_side side) {
    return side == SIDE_INPUT ? op->inputs : op->outputs;
}

static inline const field *field_at(field_site site) {
    return &fields_on(site.op, site.side).items[site.index];
}

/* With EVERY_FIELD as its index, each field on that side that has the first one's type. */
#define EVERY_FIELD SIZE_MAX
fault distorted_field(field_site site, const distortion *how, int64_t amount);

enum { MOST_REPLACEMENTS = 6 };

typedef struct {
    size_t count;
    int64_t from[MOST_REPLACEMENTS], to[MOST_REPLACEMENTS];
} replacements;

/* These three take a number. The first borrows its table. */
fault replaced_numbers(field_site site, const replacements *table);
fault fixed_number(field_site site, int64_t number);
fault capped_number(field_site site, int64_t most);
/* For a distortion that `takes_any_amount`: the value or length of one of the inputs. */
fault combined_number(field_site site, const distortion *how, size_t input);
/* These two take another field of the same side and type. */
fault copied_field(field_site site, size_t other);
fault exchanged_fields(field_site site, size_t other);

typedef enum { STEP_SKIPPED, STEP_TWICE, STEP_BACKWARDS, STEP_MISHAP_COUNT } step_mishap;

/* Whether it turns one string into one of the same type, as these mishaps need. */
bool is_filter(const operation *op);
fault mishandled_step(const operation *site, step_mishap how);

/* Whether `other` can take the site's inputs, and gives its required outputs. */
bool can_stand_in(const operation *other, const operation *site);
fault other_operation(const operation *site, const operation *other);

typedef enum { STALE_ALONE, STALE_ORED, STALE_XORED, STALENESS_COUNT } staleness;

/* What the last call left in its first output, which is a bit string or a number. */
fault stale_output(const operation *op, staleness how);

#endif
