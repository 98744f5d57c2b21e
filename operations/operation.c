#include "operations/operation.h"

#include <ctype.h>

const operation *operation_find(const char *name) {
    for (size_t i = 0; i < operation_count(); i++) {
        if (strcmp(operation_at(i)->name, name) == 0) {
            return operation_at(i);
        }
    }
    return NULL;
}

static size_t edit_distance(const char *typed, const char *known) {
    size_t row[MAX_OPERATION_NAME_BYTES];
    size_t length = strnlen(known, MAX_OPERATION_NAME_BYTES - 1);
    for (size_t j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (size_t i = 0; typed[i] && i < MAX_OPERATION_NAME_BYTES; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)typed[i]) != known[j - 1]);
            size_t shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replaced < shifted ? replaced : shifted;
        }
    }
    return row[length];
}

const operation *operation_require(const char *name, error_info *error) {
    const operation *found = operation_find(name);
    if (found) {
        return found;
    }
    const operation *nearest = operation_at(0);
    for (size_t i = 1; i < operation_count(); i++) {
        if (edit_distance(name, operation_at(i)->name) < edit_distance(name, nearest->name)) {
            nearest = operation_at(i);
        }
    }
    error_set(error,
              "there is no operation '%.100s'; the nearest is %s, and `phyproof list` shows all",
              name, nearest->name);
    return NULL;
}

const operation *operation_receiver(const operation *sender) {
    for (size_t i = 0; i < operation_count(); i++) {
        if (operation_at(i)->sender == sender) {
            return operation_at(i);
        }
    }
    return NULL;
}

size_t operation_payload_size_field(const operation *op) {
    int index = field_with_role(op->inputs, ROLE_SIZE);
    return index < 0 ? op->size_field : (size_t)index;
}

const char *basis_name(basis which) {
    static const char *const names[] = {[BASIS_STANDARD] = "standard",
                                        [BASIS_PROPOSAL] = "proposal",
                                        [BASIS_UNCONFIRMED] = "unconfirmed"};
    return names[which];
}

unsigned operation_required_outputs(const operation *op) {
    unsigned required = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        required |= (unsigned)!op->outputs.items[i].optional << i;
    }
    return required;
}

unsigned operation_word_bits(const operation *op, const field *word, const record *in) {
    if (!word->width_field) {
        return word->word_bits;
    }
    int index = field_find(op->inputs, word->width_field);
    int64_t width = record_has(in, (size_t)index) ? in->values[index].number : 32;
    return width >= 1 && width <= 32 ? (unsigned)width : 32;
}

bool operation_check_ranges(const operation *op, const record *in, error_info *error) {
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (!record_has(in, i)) {
            return FAIL(error, "the input %s is missing; %s takes %s", op->inputs.items[i].name,
                        op->name, field_names(op->inputs).text);
        }
        const field *described = &op->inputs.items[i];
        if (!field_check_range(described, &in->values[i], operation_word_bits(op, described, in),
                               error)) {
            return false;
        }
    }
    return true;
}
