/* MATLAB's and Octave's jsonencode write a list of one as the bare item. */
#ifndef FORMATS_JSON_LISTS_H
#define FORMATS_JSON_LISTS_H

#include <jansson.h>

/* Makes the member a list again, if it is there and is neither a list nor null. */
void json_restore_list(json_t *owner, const char *key);
/* The same for every list of a document. `kind` as in "phyproof/KIND/1". */
void json_restore_lists(json_t *root, const char *kind);

#endif
