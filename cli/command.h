/* A command, its options, and the parsing of its words. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "formats/text.h"

typedef enum { EXIT_PASSED = 0, EXIT_NOT_PASSED = 1, EXIT_CANNOT_RUN = 2 } exit_status;

typedef struct {
    const char *name;
    /* NULL for a switch; "[=VALUE]" where a value may follow an equals sign */
    const char *argument;
    const char *help;
    bool repeatable;
} option;

enum { MAX_OPTION_GROUPS = 8 };

typedef struct {
    const option *which;
    const char *value; /* "" for a switch */
} given_option;

typedef struct {
    const char *program; /* as the user typed it */
    given_option *options;
    size_t option_count;
    const char **words; /* all that is no option */
    size_t word_count;
    arena pool; /* lives as long as the command runs */
} arguments;

typedef struct {
    const char *name;
    const char *usage;
    const char *summary;
    const char *examples; /* lines; may be NULL */
    size_t min_words, max_words;
    /* Each group ends with an option that has no name. */
    const option *groups[MAX_OPTION_GROUPS];
    /* With EXIT_CANNOT_RUN it sets the error, which main prints. */
    exit_status (*run)(arguments *args, error_info *error);
} command;

bool arguments_parse(const command *which, int count, char **words, arguments *args,
                     error_info *error);
void arguments_free(arguments *args);

/* NULL when the option was not given. */
const char *argument_text(const arguments *args, const char *name);
bool argument_require(const arguments *args, const char *name, error_info *error);
/* Every value of a repeatable option, in order, and then NULL. */
const char **argument_list(arguments *args, const char *name);
/* Both leave `*number` alone when the option was not given. */
bool argument_integer(const arguments *args, const char *name, int64_t min, int64_t max,
                      int64_t *number, error_info *error);
bool argument_real(const arguments *args, const char *name, double min, double max, double *number,
                   error_info *error);

/* Writes to standard output, frees the text, and gives `status` unless the write failed. */
exit_status print_result(text *result, exit_status status, error_info *error);

#endif
