/* The one rule for an input's value or length. Inline, since every case passes it twice. */
#ifndef OPERATIONS_FIELD_RANGE_H
#define OPERATIONS_FIELD_RANGE_H

#include "operations/value.h"

static inline bool field_allows_size(const field *described, int64_t size) {
    for (size_t i = 0; i < described->choice_count; i++) {
        if (described->choices[i] == size) {
            return true;
        }
    }
    return !described->choices && size >= described->min && size <= described->max &&
           (!described->step || size % described->step == 0);
}

#endif
