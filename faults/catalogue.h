/* Every known fault: each kind, at each place where it can occur. */
#ifndef FAULTS_CATALOGUE_H
#define FAULTS_CATALOGUE_H

#include "faults/fault.h"

/* Built at the first call, which must not race with another. */
const fault *catalogue_faults(size_t *count);
/* NULL when there is none. */
const fault *catalogue_find(const char *id);

#endif
