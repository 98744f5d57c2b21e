/* Every command; each stands in a file of its own. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/command.h"

extern const command COMMAND_VERIFY, COMMAND_LIST, COMMAND_CALC, COMMAND_IDENTIFY, COMMAND_INIT,
    COMMAND_GENERATE, COMMAND_SCORE, COMMAND_EXPORT, COMMAND_IMPORT, COMMAND_REQUESTS,
    COMMAND_SERVE, COMMAND_INTEROP, COMMAND_CURVE, COMMAND_REPORT, COMMAND_AUDIT, COMMAND_STRENGTH,
    COMMAND_STRUCTURES, COMMAND_HELP;

/* In the order of the help, and then NULL. */
extern const command *const COMMANDS[];

const command *command_require(const char *name, error_info *error);
void help_write_overview(text *out);
void help_write_command(const command *which, text *out);

#endif
