#include "cli/commands.h"

#include "cli/outputs.h"
#include "formats/file_roles.h"
#include "formats/output_file.h"
#include "verifier/reach/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { SIGNAL_STATUS = 128 }; /* as a shell adds it */

const command *const COMMANDS[] = {&COMMAND_VERIFY,
                                   &COMMAND_LIST,
                                   &COMMAND_CALC,
                                   &COMMAND_IDENTIFY,
                                   &COMMAND_INIT,
                                   &COMMAND_GENERATE,
                                   &COMMAND_SCORE,
                                   &COMMAND_EXPORT,
                                   &COMMAND_IMPORT,
                                   &COMMAND_REQUESTS,
                                   &COMMAND_SERVE,
                                   &COMMAND_INTEROP,
                                   &COMMAND_CURVE,
                                   &COMMAND_REPORT,
                                   &COMMAND_AUDIT,
                                   &COMMAND_STRENGTH,
                                   &COMMAND_STRUCTURES,
                                   &COMMAND_HELP,
                                   NULL};

const command *command_require(const char *name, error_info *error) {
    for (const command *const *each = COMMANDS; *each; each++) {
        if (strcmp((*each)->name, name) == 0) {
            return *each;
        }
    }
    error_set(error, "there is no command '%.60s'; `phyproof --help` lists them", name);
    return NULL;
}

static void leave_nothing_behind(void) {
    process_end_all();
    output_discard_pending();
}

static void on_signal(int number) {
    leave_nothing_behind();
    signal(number, SIG_DFL);
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, number);
    pthread_sigmask(SIG_UNBLOCK, &own, NULL);
    raise(number);
    /* Process 1 of a container is not ended by a signal's default action. */
    _exit(SIGNAL_STATUS + number);
}

static void on_exhaustion(void) {
    leave_nothing_behind();
    fputs("phyproof: out of memory; use smaller files, or allow the process more\n", stderr);
    _exit(EXIT_CANNOT_RUN);
}

static void prepare_process(void) {
    /* Else a pipe to an implementation could take the number of a closed standard stream. */
    for (int stream = 0; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
    memory_on_exhaustion(on_exhaustion);
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action = {.sa_handler = on_signal};
        sigfillset(&action.sa_mask);
        struct sigaction before;
        sigaction(endings[i], &action, &before);
        if (before.sa_handler == SIG_IGN && endings[i] == SIGHUP) {
            signal(SIGHUP, SIG_IGN); /* nohup */
        }
    }
    /* These become errors of the write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static exit_status dispatch(int argc, char **argv, error_info *error) {
    text out = {0};
    if (argc < 2) {
        error_set(error, "name a command; `phyproof --help` lists them");
        return EXIT_CANNOT_RUN;
    }
    if (asks_for_help(argv[1])) {
        help_write_overview(&out);
        return print_result(&out, EXIT_PASSED, error);
    }
    if (strcmp(argv[1], "--version") == 0) {
        text_add(&out, "phyproof " PHYPROOF_VERSION "\n");
        return print_result(&out, EXIT_PASSED, error);
    }
    const command *which = command_require(argv[1], error);
    if (!which) {
        return EXIT_CANNOT_RUN;
    }
    for (int i = 2; i < argc; i++) {
        if (asks_for_help(argv[i])) {
            help_write_command(which, &out);
            return print_result(&out, EXIT_PASSED, error);
        }
    }
    arguments args = {.program = argv[0]};
    /* generate is there to replace the set that it reads, and guards that folder itself. */
    bool ready = arguments_parse(which, argc - 2, argv + 2, &args, error) &&
                 (which == &COMMAND_GENERATE || outputs_check(&args, error));
    exit_status status = ready ? which->run(&args, error) : EXIT_CANNOT_RUN;
    file_roles_end();
    arguments_free(&args);
    return status;
}

int main(int argc, char **argv) {
    prepare_process();
    error_info error = {""};
    exit_status status = dispatch(argc, argv, &error);
    leave_nothing_behind();
    if (status == EXIT_CANNOT_RUN) {
        text shown = {0};
        text_add_printable(&shown, error.text, strlen(error.text));
        fprintf(stderr, "phyproof: %s\n", shown.data);
        text_free(&shown);
    }
    return (int)status;
}
