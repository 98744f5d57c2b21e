/* The types of a field. Each is a number, a string of symbols, or a list of one of those.
 *
 * A type is its row in FIELD_TYPES, and its spellings are its row in FIELD_FORMATS (formats/).
 * All else asks those two. */
#ifndef OPERATIONS_FIELD_TYPE_H
#define OPERATIONS_FIELD_TYPE_H

#include "base/integer.h"
#include "base/soft.h"

/* A new one goes last, so that both tables fail to compile until they have it. */
typedef enum {
    FIELD_INTEGER,
    FIELD_BOOLEAN,
    FIELD_WORD,
    FIELD_BITS,
    FIELD_BLOCKS,
    FIELD_SOFT,
    FIELD_SOFT_LIST,
    FIELD_INTEGERS,
    FIELD_TYPE_COUNT
} field_type;

/* Any string, whatever its symbols. It is laid out as a bit_string, and counts in symbols. */
typedef struct {
    const uint8_t *bytes;
    uint32_t count;
    uint32_t filler_ranges;
} any_string;

typedef struct {
    const void *items;
    size_t count;
} any_list;

typedef union {
    int64_t number; /* integers, booleans and words */
    bit_string bits;
    block_list blocks;
    soft_string soft;
    soft_list softs;
    integer_list integers;
    any_string string;
    any_list list;
} value;

typedef struct {
    const char *unit; /* "bit" */
    const char *key;  /* under which files give a string's length */
    unsigned bits;    /* 1 or 8 */
    uint8_t known;    /* what stands for a NULL filler, in every byte that it takes */
    /* The first position, within both, that differs outside the fillers of `expected`; else -1. */
    int64_t (*first_difference)(value expected, value got);
} symbol_kind;

/* Rows give their members by position, so that the compiler names any that is left out. */
typedef struct {
    const char *name;
    field_type element;        /* of a list, the type of its items; else the type itself */
    const char *item_name;     /* NULL unless it is a list */
    const symbol_kind *symbol; /* NULL unless its elements are strings */
    /* Whether an element is the expected one, fillers and spare bits apart. */
    bool (*agrees)(value expected, value got);
} type_descriptor;

extern const type_descriptor FIELD_TYPES[];

static inline const char *field_type_name(field_type type) {
    return FIELD_TYPES[type].name;
}

static inline bool type_is_list(field_type type) {
    return FIELD_TYPES[type].item_name != NULL;
}

static inline size_t element_bytes(field_type type) {
    return FIELD_TYPES[type].symbol ? sizeof(any_string) : sizeof(int64_t);
}

/* A value that is no list is its own one element. */
static inline size_t element_count(field_type type, const value *whole) {
    return type_is_list(type) ? whole->list.count : 1;
}

static inline value element_at(field_type type, const value *whole, size_t index) {
    if (!type_is_list(type)) {
        return *whole;
    }
    if (!FIELD_TYPES[type].symbol) {
        value item = {.string = {0}};
        item.number = whole->integers.items[index];
        return item;
    }
    value item;
    memcpy(&item.string, (const any_string *)whole->list.items + index, sizeof item.string);
    return item;
}

/* Sets the one element, or adds to a list that began empty and has grown only in this way. */
void element_add(arena *pool, field_type type, value *whole, value item);

static inline size_t string_bytes(const symbol_kind *symbol, size_t count) {
    return bytes_for(count * symbol->bits);
}

static inline const bit_range *string_fillers(any_string string) {
    return bits_fillers((bit_string){string.bytes, string.count, string.filler_ranges});
}

/* All its symbols, as the bits that hold them. */
static inline bit_string string_storage(const symbol_kind *symbol, any_string string) {
    return bits_view(string.bytes, (size_t)string.count * symbol->bits);
}

bool string_is_filler(any_string string, size_t position);
/* A copy that has these fillers. */
any_string string_with_fillers(arena *pool, const symbol_kind *symbol, any_string source,
                               const bit_range *ranges, size_t range_count);
/* Puts a known zero in each of these positions. */
void string_fill(const symbol_kind *symbol, uint8_t *bytes, bit_range range);

bool bits_agree(bit_string expected, bit_string got);

#endif
