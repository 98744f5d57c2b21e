#include "operations/operation_set.h"

void set_add(operation_set *set, const operation *op) {
    size_t index = operation_index(op);
    set->words[index / 64] |= UINT64_C(1) << index % 64;
}

bool set_reaches(const operation_set *set, const operation *op) {
    bool reaches = set_has(set, op);
    for (size_t i = 0; !reaches && i < op->steps.count; i++) {
        reaches = set_reaches(set, op->steps.items[i]);
    }
    return reaches;
}

operation_set rows_in(operation_list list) {
    operation_set set = {0};
    for (size_t i = 0; i < list.count; i++) {
        set_add(&set, list.items[i]);
    }
    return set;
}

operation_set with_receiver(const operation *sender) {
    return THESE(sender, operation_receiver(sender));
}

/* The body of a function that gives every `op` of which the condition holds. */
#define RETURN_ROWS_WHERE(condition)                                                               \
    operation_set set = {0};                                                                       \
    for (size_t i = 0; i < operation_count(); i++) {                                               \
        const operation *op = operation_at(i);                                                     \
        if (condition) {                                                                           \
            set_add(&set, op);                                                                     \
        }                                                                                          \
    }                                                                                              \
    return set

operation_set all_rows(void) {
    RETURN_ROWS_WHERE(true);
}

operation_set rows_where(bool (*holds)(const operation *op)) {
    RETURN_ROWS_WHERE(holds(op));
}

operation_set rows_of_kind(operation_kind kind) {
    RETURN_ROWS_WHERE(op->kind == kind);
}

operation_set rows_with_crcs(unsigned crcs) {
    RETURN_ROWS_WHERE(op->crcs & crcs);
}

operation_set rows_with_input(field_role role) {
    RETURN_ROWS_WHERE(field_with_role(op->inputs, role) >= 0);
}

operation_set rows_with_output(field_role role) {
    RETURN_ROWS_WHERE(field_with_role(op->outputs, role) >= 0);
}

operation_set set_union(const operation_set *sets, size_t count) {
    operation_set all = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t word = 0; word < COUNT_OF(all.words); word++) {
            all.words[word] |= sets[i].words[word];
        }
    }
    return all;
}

operation_set set_both(operation_set one, operation_set other) {
    return set_without(one, set_without(one, other));
}

operation_set set_without(operation_set one, operation_set other) {
    for (size_t word = 0; word < COUNT_OF(one.words); word++) {
        one.words[word] &= ~other.words[word];
    }
    return one;
}
