/* Fills in the templates of `init`. */
#ifndef FORMATS_ADAPTER_TEMPLATE_H
#define FORMATS_ADAPTER_TEMPLATE_H

#include "formats/text.h"
#include "operations/operation.h"

typedef struct {
    bool python;        /* else C */
    const bool *chosen; /* by operation index */
    const char *include_folder;
} adapter_request;

/* Replaces @FUNCTIONS@, @TABLE@, @INCLUDE@ and @INCLUDE_FOR_MAKE@. */
void adapter_fill_template(const char *template_text, const adapter_request *request, text *out);

#endif
