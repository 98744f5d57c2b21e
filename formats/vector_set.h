/* A file or folder of vectors, as a source of cases. */
#ifndef FORMATS_VECTOR_SET_H
#define FORMATS_VECTOR_SET_H

#include "operations/case.h"

/* Checks the set first: the first edition's listed files against their manifest, and unlisted ones
 * by reading them. Later editions' files are large; they must be there, and are checked when they
 * are opened. Folders are searched to any depth. */
case_source *vector_set_open(const char *path, error_info *error);

#endif
