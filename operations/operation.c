#include "operations/operation.h"

#include <ctype.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>

enum { NAME_BYTES = 64 };

const operation *operation_find(const char *name) {
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (strcmp(operation_at(i)->name, name) == 0) {
            return operation_at(i);
        }
    }
    return NULL;
}

static size_t edit_distance(const char *typed, const char *known) {
    size_t row[NAME_BYTES];
    size_t length = strnlen(known, NAME_BYTES - 1);
    for (size_t j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (size_t i = 0; typed[i] && i < NAME_BYTES; i++) {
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
    for (size_t i = 1; i < OPERATION_COUNT; i++) {
        if (edit_distance(name, operation_at(i)->name) < edit_distance(name, nearest->name)) {
            nearest = operation_at(i);
        }
    }
    error_set(error,
              "there is no operation '%.100s'; the nearest is %s, and `phyproof list` shows all",
              name, nearest->name);
    return NULL;
}

static const operation *sibling(const operation *op, const char *own_verb, const char *other_verb) {
    const char *verb = strrchr(op->name, '.');
    if (!verb || strcmp(verb, own_verb) != 0) {
        return NULL;
    }
    char name[NAME_BYTES];
    snprintf(name, sizeof name, "%.*s%s", (int)(verb - op->name), op->name, other_verb);
    return operation_find(name);
}

const operation *operation_sender(const operation *receiver) {
    return sibling(receiver, ".check", ".attach");
}

const operation *operation_receiver(const operation *sender) {
    return sibling(sender, ".attach", ".check");
}

bool operation_matches(const operation *op, const char *patterns) {
    while (*patterns) {
        size_t length = strcspn(patterns, " ");
        char pattern[NAME_BYTES];
        snprintf(pattern, sizeof pattern, "%.*s", (int)length, patterns);
        if (fnmatch(pattern, op->name, 0) == 0) {
            return true;
        }
        patterns += length + (patterns[length] == ' ');
    }
    return false;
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

static bool in_range(const field *described, int64_t size) {
    for (size_t i = 0; i < described->choice_count; i++) {
        if (described->choices[i] == size) {
            return true;
        }
    }
    return !described->choices && size >= described->min && size <= described->max &&
           (!described->step || size % described->step == 0);
}

static bool check_range(const operation *op, size_t index, const record *in, error_info *error) {
    const field *described = &op->inputs.items[index];
    int64_t size = value_size(described, &in->values[index]);
    if (described->type == FIELD_WORD) {
        unsigned width = operation_word_bits(op, described, in);
        return (size >= 0 && size <= low_ones(width)) ||
               FAIL(error, "%s is 0x%" PRIx64 ", which does not fit in its %u bits",
                    described->name, (uint64_t)size, width);
    }
    if (described->type == FIELD_BLOCKS) {
        return size <= (int64_t)MAX_SIZE_BITS * 2 ||
               FAIL(error, "%s hold %" PRId64 " bits; the limit is 2^27", described->name, size);
    }
    return in_range(described, size) ||
           FAIL(error, "%s is %" PRId64 "%s, but must be %s", described->name, size,
                described->type == FIELD_BITS ? " bits long" : "",
                described->type == FIELD_BOOLEAN ? "0 or 1" : field_range_text(described).text);
}

bool operation_check_ranges(const operation *op, const record *in, error_info *error) {
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (!record_has(in, i)) {
            return FAIL(error, "the input %s is missing; %s takes %s", op->inputs.items[i].name,
                        op->name, field_names(op->inputs).text);
        }
        if (!check_range(op, i, in, error)) {
            return false;
        }
    }
    return true;
}
