/* Operations as words of a command: names or shell patterns. */
#ifndef CLI_OPERATION_WORDS_H
#define CLI_OPERATION_WORDS_H

#include "cli/command.h"

/* By operation index; all, where there is no word. NULL when a word names none. */
const bool *operations_named(arguments *args, error_info *error);

#endif
