/* An operation takes named fields and gives named fields. Its row says all that others may know of
 * it: nothing goes by its name, or by those of its fields. */
#ifndef OPERATIONS_OPERATION_H
#define OPERATIONS_OPERATION_H

#include "operations/alteration.h"
#include "operations/value.h"

typedef enum { BASIS_STANDARD, BASIS_PROPOSAL, BASIS_UNCONFIRMED } basis;

/* What a release added. An edition's cases never change. */
enum { EDITION_FIRST = 1, EDITION_NEWEST = 2 };

typedef enum {
    KIND_SIZES,        /* numbers to numbers */
    KIND_PARITY,       /* data to its CRC */
    KIND_ATTACHMENT,   /* data to the data and its CRC */
    KIND_SEGMENTATION, /* data to blocks */
    KIND_CODER,        /* any other sender */
    KIND_CHECK,        /* a receiver of the word as it was sent, in hard bits */
    KIND_RECOVERY,     /* soft values to soft values, exactly */
    KIND_DECODER,      /* soft values to what was sent */
} operation_kind;

/* Whether NR's base graph follows from a code rate and the size of the row's payload. */
typedef enum { GRAPH_GIVEN, GRAPH_BY_PAYLOAD, GRAPH_BY_PAYLOAD_WITH_CRC } graph_choice;

typedef struct model_call model_call;
typedef struct operation operation;

typedef struct {
    const operation *const *items;
    size_t count;
} operation_list;

typedef struct sending sending;

/* How a decoder's words come about: see sending.h. */
typedef struct {
    /* Draws a payload, gives the decoder's outputs for it, and has the sender encode it. */
    bool (*send)(sending *link);
    /* Where the inputs leave the size of a soft string free: what users call it (E, G or K), and
     * how many more values than that the string has. */
    const char *size_name;
    int size_surplus;
    bool by_list;       /* it may choose among several words by their CRC */
    bool several_codes; /* share its word, so that it has no one error rate */
} decoder_link;

struct operation {
    const char *name;
    size_t *place; /* in the table, which fills it in */
    int edition;
    operation_kind kind;
    basis basis;
    const char *clause;
    const char *summary;
    field_list inputs, outputs;
    /* False, with the call's error set, for an input that has no answer. */
    bool (*run)(model_call *call);
    /* NULL, or whether a right implementation may differ on these inputs. It needs no flag, so it
     * holds in stored sets too. */
    bool (*is_advisory)(const record *in);
    int variant; /* tells apart the rows that share a function */

    size_t size_field; /* the input whose value, or length, is the size of a case */
    unsigned crcs;     /* CRC_BIT of each that it computes itself, not through its steps */
    graph_choice graph_choice;
    const operation *sender; /* of a receiver: the operation that it undoes */
    decoder_link link;       /* of a KIND_DECODER */
    operation_list steps;    /* the operations that it is made of, in order */
    alteration relay;        /* of one that is a step: see model_relay */
};

/* All operations: older editions first, and within one by family. */
enum { MAX_FAMILIES = 32, MAX_FAMILY_ROWS = 32, MAX_OPERATIONS = MAX_FAMILIES * MAX_FAMILY_ROWS };
enum { MAX_OPERATION_NAME_BYTES = 64, MAX_FIELD_NAME_BYTES = 28 };

size_t operation_count(void);
const operation *operation_at(size_t index);
size_t operation_index(const operation *op);

/* NULL when there is none. */
const operation *operation_find(const char *name);
/* The same, with an error that suggests the nearest name. */
const operation *operation_require(const char *name, error_info *error);

/* The first receiver of that sender, or NULL. */
const operation *operation_receiver(const operation *sender);

/* The input that is the payload's size, if there is one; else the size field. */
size_t operation_payload_size_field(const operation *op);

static inline bool operation_has_verdict(const operation *op) {
    return op->outputs.items[0].role == ROLE_VERDICT;
}

static inline bool operation_is_coded(const operation *op) {
    return op->kind == KIND_CODER || op->kind == KIND_RECOVERY || op->kind == KIND_DECODER;
}

const char *basis_name(basis which);
unsigned operation_required_outputs(const operation *op);
unsigned operation_word_bits(const operation *op, const field *word, const record *in);

/* That every input is there and within its own range. */
bool operation_check_ranges(const operation *op, const record *in, error_info *error);

#endif
