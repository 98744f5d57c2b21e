#include "verifier/run/interop.h"
#include "cli/case_options.h"
#include "cli/commands.h"
#include "cli/implementation_options.h"
#include "cli/outputs.h"

static bool read_parties(arguments *args, implementation_spec **specs, size_t *count,
                         error_info *error) {
    if (argument_text(args, "--responses")) {
        return FAIL(error,
                    "interop needs live implementations, as each answers another's words; use "
                    "--plugin or --exec in place of --responses");
    }
    return implementations_named(args, specs, count, error) &&
           ((*count >= 2 && *count <= MAX_PARTIES) ||
            FAIL(error,
                 "interop takes 2 to %d implementations, each as --plugin FILE or --exec COMMAND",
                 MAX_PARTIES));
}

static exit_status interop(arguments *args, error_info *error) {
    implementation_spec *specs = NULL;
    size_t count = 0;
    chosen_cases cases;
    if (!read_parties(args, &specs, &count, error) || !cases_open(args, &cases, error)) {
        return EXIT_CANNOT_RUN;
    }
    json_t *report = report_new("interop");
    cases_describe(args, &cases, report);
    exit_status status = interop_run(cases.source, &cases.wanted, specs, count, report, error)
                             ? outputs_write(args, report, error)
                             : EXIT_CANNOT_RUN;
    json_decref(report);
    cases_close(&cases);
    return status;
}

const command COMMAND_INTEROP = {
    .name = "interop",
    .usage = "(--plugin FILE | --exec COMMAND)... [OPTION]...",
    .summary = "Run each implementation's sender against each one's receiver",
    .examples = "  phyproof interop --plugin ./ours.so --exec ./theirs --only 'lte.*'\n",
    .groups = {IMPLEMENTATION_OPTIONS, VECTOR_OPTIONS, SWEEP_OPTIONS, THOROUGH_OPTIONS,
               SELECTION_OPTIONS, REPORT_OPTIONS},
    .run = interop,
};
