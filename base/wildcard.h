/* Shell patterns, for systems that lack fnmatch. */
#ifndef BASE_WILDCARD_H
#define BASE_WILDCARD_H

#include <stdbool.h>

/* The pattern may hold *, ? and sets such as [a-c] and [!0-9]. */
bool wildcard_matches(const char *pattern, const char *name);

#endif
