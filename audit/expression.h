/* The arithmetic in which a claim writes a formula. */
#ifndef AUDIT_EXPRESSION_H
#define AUDIT_EXPRESSION_H

#include "base/memory.h"

enum { MAX_EXPRESSION_BYTES = 400, MAX_VARIABLES = 16, MAX_NAME_BYTES = 32 };

typedef struct {
    size_t count;
    const char *names[MAX_VARIABLES];
    double values[MAX_VARIABLES];
} variables;

/* Adds a variable of value 0. Refuses a bad name, a second of one name, and one too many. */
bool variables_declare(variables *known, const char *name, error_info *error);

/* False for bad syntax or an unknown name, whatever the values are. The result is NaN where it has
 * no value: after a division by 0, or beyond 2^53, where whole numbers stop being exact. */
bool expression_evaluate(const char *source, const variables *known, double *result,
                         error_info *error);

#endif
