/* Simpler values of any type, for shrinking to try. */
#ifndef VERIFIER_DIAGNOSIS_SIMPLER_H
#define VERIFIER_DIAGNOSIS_SIMPLER_H

#include "operations/operation.h"

/* What shrinks: a number itself, a string's length, or a list's count. */
int64_t value_extent(field_type type, const value *item);

/* What a shortened string holds. */
typedef enum { KEEP_END, KEEP_START, ALL_ONES } shortening;
/* With a smaller extent. A list keeps its first items; a string, the fillers of what it keeps. */
value value_shortened(arena *pool, field_type type, const value *item, int64_t extent,
                      shortening how);

/* Makes a range of one string 0, but for its fillers. False where that changes nothing. */
bool value_clear(arena *pool, field_type type, value *item, size_t element, bit_range range);

#endif
