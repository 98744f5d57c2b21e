#include "cli/commands.h"
#include "cli/locations.h"

#define TAGLINE "conformance suite for the bit-level procedures of cellular basebands"
#define EXIT_STATUSES "Exit status: 0 passed, 1 did not pass, 2 could not run."

void help_write_overview(text *out) {
    text_add(out, "phyproof " PHYPROOF_VERSION ": " TAGLINE "\n\nusage: phyproof COMMAND ...\n\n");
    for (const command *const *each = COMMANDS; *each; each++) {
        text_printf(out, "  %-11s %s\n", (*each)->name, (*each)->summary);
    }
    text_add(out, "\n`phyproof COMMAND --help` lists a command's options.\n" EXIT_STATUSES "\n");
}

static void add_spelling(text *out, const option *known) {
    const char *argument = known->argument ? known->argument : "";
    text_printf(out, "%s%s%s", known->name, *argument && *argument != '[' ? " " : "", argument);
}

static void for_each_option(const command *which, text *out,
                            void (*add)(text *out, const char *spelling, const option *known)) {
    for (size_t group = 0; group < MAX_OPTION_GROUPS && which->groups[group]; group++) {
        for (const option *known = which->groups[group]; known->name; known++) {
            text spelling = {0};
            add_spelling(&spelling, known);
            add(out, spelling.data, known);
            text_free(&spelling);
        }
    }
}

static void add_help_option(text *out, const char *spelling, const option *known) {
    text_printf(out, "  %-23s %s\n", spelling, known->help);
}

void help_write_command(const command *which, text *out) {
    text_printf(out, "usage: phyproof %s %s\n\n%s.\n%s", which->name, which->usage, which->summary,
                which->groups[0] ? "\n" : "");
    for_each_option(which, out, add_help_option);
    if (which->examples) {
        text_printf(out, "\nFor example:\n%s", which->examples);
    }
}

static void add_roff(text *out, const char *plain) {
    for (; *plain; plain++) {
        const char *escaped = *plain == '-'    ? "\\-"
                              : *plain == '\\' ? "\\e"
                              : *plain == '\'' ? "\\(aq"
                                               : NULL;
        text_add_bytes(out, escaped ? escaped : plain, escaped ? strlen(escaped) : 1);
    }
    text_add(out, "\n");
}

static void add_manual_option(text *out, const char *spelling, const option *known) {
    text_add(out, ".TP\n.B ");
    add_roff(out, spelling);
    text_add(out, "\\&");
    add_roff(out, known->help);
}

static void write_manual(text *out) {
    text_add(out, ".TH PHYPROOF 1 \"\" \"phyproof " PHYPROOF_VERSION "\"\n.SH NAME\n"
                  "phyproof \\- " TAGLINE "\n.SH SYNOPSIS\n.B phyproof\n.I COMMAND\n"
                  "[\\fIOPTION\\fR]...\n.SH COMMANDS\n");
    for (const command *const *each = COMMANDS; *each; each++) {
        text_printf(out, ".SS %s\nphyproof %s ", (*each)->name, (*each)->name);
        add_roff(out, (*each)->usage);
        text_add(out, ".PP\n");
        add_roff(out, (*each)->summary);
        for_each_option(*each, out, add_manual_option);
        if ((*each)->examples) {
            text_add(out, ".PP\n.nf\n");
            add_roff(out, (*each)->examples);
            text_add(out, ".fi\n");
        }
    }
    text_add(out, ".SH EXIT STATUS\n" EXIT_STATUSES "\n.SH SEE ALSO\n"
                  "The manual, in share/doc/phyproof under the install prefix.\n");
}

static exit_status run(arguments *args, error_info *error) {
    text out = {0};
    if (argument_text(args, "--share")) {
        const char *share = locate(LOCATION_SHARE, &args->pool, error);
        if (!share) {
            return EXIT_CANNOT_RUN;
        }
        text_printf(&out, "%s\n", share);
    } else if (argument_text(args, "--man")) {
        write_manual(&out);
    } else if (args->word_count == 0) {
        help_write_overview(&out);
    } else {
        const command *which = command_require(args->words[0], error);
        if (!which) {
            return EXIT_CANNOT_RUN;
        }
        help_write_command(which, &out);
    }
    return print_result(&out, EXIT_PASSED, error);
}

const command COMMAND_HELP = {
    .name = "help",
    .usage = "[COMMAND]",
    .summary = "Show the commands, or the options of one",
    .max_words = 1,
    .groups = {(const option[]){
        {"--share", NULL, "Print the folder of the vectors, schemas, claims and templates", false},
        {"--man", NULL, "Write the man page", false},
        {0}}},
    .run = run,
};
