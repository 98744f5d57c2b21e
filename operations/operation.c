#include "operations/operation.h"

#include "operations/field_range.h"

#include <ctype.h>
#include <stdio.h>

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

/* The operations that have `part` in their names, as "ldpc" or "Turbo". False if none has. */
static bool suggest_by_part(const char *part, error_info *error) {
    enum { SHORTEST_PART = 3, MOST_NAMED = 5 };
    char lower[MAX_OPERATION_NAME_BYTES] = "";
    char names[MOST_NAMED * (MAX_OPERATION_NAME_BYTES + 2)] = "";
    size_t length = strlen(part);
    if (length < SHORTEST_PART || length >= sizeof lower) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        lower[i] = (char)tolower((unsigned char)part[i]);
    }
    size_t count = 0;
    for (size_t i = 0; i < operation_count(); i++) {
        const char *name = operation_at(i)->name;
        if (strstr(name, lower) && count++ < MOST_NAMED) {
            size_t used = strlen(names);
            snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", name);
        }
    }
    if (count > MOST_NAMED) {
        error_set(error, "there is no operation '%s'; try %s, or another of `phyproof list '*%s*'`",
                  part, names, lower);
    } else if (count) {
        error_set(error, "there is no operation '%s'; try %s", part, names);
    }
    return count > 0;
}

const operation *operation_require(const char *name, error_info *error) {
    const operation *found = operation_find(name);
    if (found || suggest_by_part(name, error)) {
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

/* The fast path: false also for a list, and for a word whose width is an input. */
static inline bool is_plainly_in_range(const field *described, const value *item) {
    if (type_is_list(described->type) || described->width_field) {
        return false;
    }
    int64_t size = value_size(described, item);
    return described->word_bits ? size >= 0 && size <= low_ones(described->word_bits)
                                : field_allows_size(described, size);
}

__attribute__((noinline)) static bool check_ranges_from(size_t first, const operation *op,
                                                        const record *in, error_info *error) {
    for (size_t i = first; i < op->inputs.count; i++) {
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

bool operation_check_ranges(const operation *op, const record *in, error_info *error) {
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (!record_has(in, i) || !is_plainly_in_range(&op->inputs.items[i], &in->values[i])) {
            return check_ranges_from(i, op, in, error);
        }
    }
    return true;
}
