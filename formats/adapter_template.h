/* Fills in the templates of `init`. A user's file has a short function for each operation, and the
 * code that calls those stands in other files. */
#ifndef FORMATS_ADAPTER_TEMPLATE_H
#define FORMATS_ADAPTER_TEMPLATE_H

#include "formats/text.h"
#include "operations/operation.h"

/* Replaces a line that is "@MARK@" with something for each operation. */
typedef struct {
    const char *mark;
    void (*add)(text *out, const operation *op);
    bool for_unchosen_too;
} adapter_part;

typedef struct {
    const char *name;
    const char *source; /* below share/phyproof */
} adapter_file;

typedef struct {
    const char *name;
    adapter_file files[5]; /* the user's own first; each list ends with a zeroed item */
    adapter_part parts[4];
    const char *about_bits; /* lines on the form in which a function takes and gives them */
    /* Words of a shell command, with $ for the folder. */
    const char *build[10];
    const char *option; /* of verify, */
    const char *run[8]; /* and its value */
    bool is_script;
} adapter_language;

/* NULL, with the error, for another name. */
const adapter_language *adapter_language_named(const char *name, error_info *error);

typedef struct {
    const adapter_language *language;
    const bool *chosen; /* by operation index */
    const char *include_folder;
} adapter_request;

/* Replaces the language's marks, @INCLUDE@ and @INCLUDE_FOR_MAKE@. */
void adapter_fill_template(const char *template_text, const adapter_request *request, text *out);

/* Adds the pattern, with the name for each $. */
void adapter_add_with_name(text *out, const char *pattern, const char *name);

#endif
