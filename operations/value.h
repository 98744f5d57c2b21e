/* Fields and their values: what an operation takes and gives. */
#ifndef OPERATIONS_VALUE_H
#define OPERATIONS_VALUE_H

#include "model/crc/blocks.h"
#include "operations/field_type.h"

enum {
    MAX_FIELDS = 24,
    MAX_OUTPUTS = 8,
    MAX_SIZE_BITS = 1 << 26,
    /* An output is its input and a CRC. */
    MAX_VALUE_BITS = MAX_SIZE_BITS + 64,
};

/* What a field means, for those who must not go by its name. */
typedef enum {
    ROLE_SETTING,
    ROLE_PAYLOAD,     /* the sender's data, also as a receiver gives it back */
    ROLE_SIZE,        /* the payload's size, where the payload itself is not given */
    ROLE_CODED,       /* what the sender makes, and the receiver gets */
    ROLE_CODED_SIZE,  /* E or G */
    ROLE_PREVIOUS,    /* what earlier transmissions left in a receiver's buffer */
    ROLE_REDUNDANCY,  /* the rv of a transmission, or of each */
    ROLE_VERDICT,     /* 0 where the receiver refuses the word; always the first output */
    ROLE_RNTI,        /* an identity with values that every network uses */
    ROLE_IDENTITY,    /* any other */
    ROLE_GROUP,       /* a second identity that the receiver listens for */
    ROLE_ID_WIDTH,    /* the bits of both */
    ROLE_MASK_SWITCH, /* 0 or 1; it adds to the identity's mask */
    ROLE_SEED,        /* of a randomizer or scrambler */
    ROLE_RATE_NUM,    /* NR's target code rate, */
    ROLE_RATE_DEN,
    ROLE_BASE_GRAPH,     /* the graph that it picks, */
    ROLE_MCS_MODULATION, /* and the Qm that comes with it in a line of an MCS table */
    ROLE_BLOCK_COUNT,
    ROLE_BLOCK_BITS, /* of each; where blocks have two sizes, of the longer */
    ROLE_LONG_BLOCK_COUNT,
    ROLE_SHORT_BLOCK_COUNT,
    ROLE_SHORT_BLOCK_BITS,
    ROLE_DECODED_BLOCK_COUNT,
    ROLE_FILLER_COUNT,
} field_role;

typedef struct {
    const char *name;
    field_type type;
    field_role role;
    /* Of a number, the value; of a string, the length; of a list, those of each item, unless
     * max is 0. Inputs only. */
    int64_t min, max;
    int64_t step;           /* 0, or what it must be a multiple of */
    const int64_t *choices; /* NULL, or the only values */
    size_t choice_count;
    unsigned word_bits;
    const char *width_field; /* the input that gives a word's width, in place of word_bits */
    bool optional;
} field;

typedef struct {
    const field *items;
    size_t count;
} field_list;

/* Values in the order of a field list. Bit i of `present` says that values[i] is set. */
typedef struct {
    unsigned present;
    value values[MAX_FIELDS];
} record;

static inline bool record_has(const record *values, size_t index) {
    return values->present >> index & 1;
}

static inline void record_set(record *values, size_t index, value item) {
    values->present |= 1U << index;
    values->values[index] = item;
}

static inline bool field_is_number(const field *described) {
    return !FIELD_TYPES[described->type].symbol && !type_is_list(described->type);
}

int64_t list_size(field_type type, const value *item);

/* A number itself, the symbols of a string or of a list of them, or how many integers. */
static inline int64_t value_size(const field *described, const value *item) {
    if (type_is_list(described->type)) {
        return list_size(described->type, item);
    }
    return FIELD_TYPES[described->type].symbol ? item->string.count : item->number;
}

bool lists_agree(field_type type, const value *expected, const value *got);

/* Only the expected value's fillers count. */
static inline bool values_agree(const field *described, const value *expected, const value *got) {
    return type_is_list(described->type) ? lists_agree(described->type, expected, got)
                                         : FIELD_TYPES[described->type].agrees(*expected, *got);
}

/* The index of the first field with that role, or -1. */
static inline int field_with_role(field_list fields, field_role role) {
    for (size_t i = 0; i < fields.count; i++) {
        if (fields.items[i].role == role) {
            return (int)i;
        }
    }
    return -1;
}

int field_search(field_list fields, const char *name);

/* The index of a field, or -1. Names are mostly literals, which the linker has merged. */
static inline int field_find(field_list fields, const char *name) {
    for (size_t i = 0; i < fields.count; i++) {
        if (fields.items[i].name == name) {
            return (int)i;
        }
    }
    return field_search(fields, name);
}

typedef struct {
    char text[400];
} short_text;

/* "data, ports" */
short_text field_names(field_list fields);
/* "1, 2 or 4"; "12 to 140 bits"; empty where the type says all. */
short_text field_range_text(const field *described);

/* Of an input. `word_bits` is a word's width in this case. */
bool field_check_range(const field *described, const value *item, unsigned word_bits,
                       error_info *error);

value value_clone(arena *pool, field_type type, const value *source);
void record_clone(arena *pool, field_list fields, const record *source, record *copy);
/* The memory that its values take, roughly. */
size_t record_bytes(field_list fields, const record *values);

#endif
