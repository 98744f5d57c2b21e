/* A file or folder of vectors, as a source of cases. */
#ifndef FORMATS_VECTOR_SET_H
#define FORMATS_VECTOR_SET_H

#include "operations/case.h"

/* Checks the whole set first: listed files against their manifest, and others by reading them.
 * Folders are searched to any depth. */
case_source *vector_set_open(const char *path, error_info *error);

#endif
