/* An operation takes named fields and gives named fields. */
#ifndef OPERATIONS_OPERATION_H
#define OPERATIONS_OPERATION_H

#include "operations/value.h"

typedef enum { BASIS_STANDARD, BASIS_PROPOSAL, BASIS_UNCONFIRMED } basis;

/* What a release added. An edition's cases never change. */
enum { EDITION_FIRST = 1, EDITION_NEWEST = 2 };

typedef struct model_call model_call;

typedef struct {
    const char *name;
    basis basis;
    const char *clause;
    const char *summary;
    field_list inputs; /* the first is the payload, or its size */
    field_list outputs;
    /* False, with the call's error set, for an input that has no answer. */
    bool (*run)(model_call *call);
    int variant; /* tells apart the rows that share a function */
} operation;

extern const operation OPERATIONS[];
extern const size_t OPERATION_COUNT;

static inline const operation *operation_at(size_t index) {
    return &OPERATIONS[index];
}

static inline size_t operation_index(const operation *op) {
    return (size_t)(op - OPERATIONS);
}

static inline int operation_edition(const operation *op) {
    (void)op;
    return EDITION_FIRST;
}

/* NULL when there is none. */
const operation *operation_find(const char *name);
/* The same, with an error that suggests the nearest name. */
const operation *operation_require(const char *name, error_info *error);

/* Of X.check, X.attach and the reverse; else NULL. */
const operation *operation_sender(const operation *receiver);
const operation *operation_receiver(const operation *sender);

/* Whether the name fits one of several shell patterns that stand apart by spaces. */
bool operation_matches(const operation *op, const char *patterns);

const char *basis_name(basis which);
unsigned operation_required_outputs(const operation *op);
unsigned operation_word_bits(const operation *op, const field *word, const record *in);

/* That every input is there and within its own range. */
bool operation_check_ranges(const operation *op, const record *in, error_info *error);

#endif
