/* Cases of one operation from outside the published set, to learn what else it could catch. */
#ifndef GENERATOR_SEARCH_H
#define GENERATOR_SEARCH_H

#include "operations/case.h"

/* Set the first two, and zero the rest. */
typedef struct {
    int64_t effort;      /* so many random cases, and twice as many of the sweep's */
    bool with_published; /* for a search outside some other set */
    case_source *sweep;
} case_search;

bool search_operation(case_search *search, const operation *op, case_visitor visit, void *context,
                      error_info *error);
void search_free(case_search *search);

#endif
