/* Sets of operations, chosen by what their rows declare. */
#ifndef OPERATIONS_OPERATION_SET_H
#define OPERATIONS_OPERATION_SET_H

#include "model/crc/crc.h"
#include "operations/operation.h"

/* A zeroed one is empty. */
typedef struct {
    uint64_t words[MAX_OPERATIONS / 64];
} operation_set;

static inline bool set_has(const operation_set *set, const operation *op) {
    size_t index = operation_index(op);
    return set->words[index / 64] >> index % 64 & 1;
}

void set_add(operation_set *set, const operation *op);
/* Whether the set has the operation, or one of its steps at any depth. */
bool set_reaches(const operation_set *set, const operation *op);

operation_set rows_in(operation_list list);
#define THESE(...)                                                                                 \
    rows_in((operation_list){(const operation *const[]){__VA_ARGS__},                              \
                             sizeof((const operation *[]){__VA_ARGS__}) / sizeof(operation *)})

/* A sender and its first receiver. */
operation_set with_receiver(const operation *sender);
operation_set all_rows(void);
operation_set rows_where(bool (*holds)(const operation *op));
operation_set rows_of_kind(operation_kind kind);
/* Those that compute any of these CRCs themselves. */
operation_set rows_with_crcs(unsigned crcs);
operation_set rows_with_input(field_role role);
operation_set rows_with_output(field_role role);

operation_set set_union(const operation_set *sets, size_t count);
#define ANY_OF(...)                                                                                \
    set_union((const operation_set[]){__VA_ARGS__},                                                \
              sizeof((const operation_set[]){__VA_ARGS__}) / sizeof(operation_set))
operation_set set_both(operation_set one, operation_set other);
operation_set set_without(operation_set one, operation_set other);

#endif
