#include "cli/baseline_options.h"

#include "cli/outputs.h"
#include "verifier/run/verdict.h"

#include <sys/stat.h>

const option BASELINE_OPTIONS[] = {
    {"--baseline", "FILE", "Pass just when nothing has changed against this baseline", false},
    {"--write-baseline", "FILE", "Accept today's failures in a new baseline", false},
    {"--any-answer", "[=GLOB]", "Let an accepted failure's wrong answer vary; repeatable", true},
    {0}};

bool baseline_wanted(const arguments *args) {
    return argument_text(args, "--baseline") || argument_text(args, "--write-baseline");
}

static bool are_one_file(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool baseline_begin(arguments *args, gate *regression, const json_t *report, error_info *error) {
    const char *next = argument_text(args, "--write-baseline");
    gate_options options = {argument_text(args, "--baseline"), next != NULL,
                            argument_list(args, "--any-answer")};
    if (!gate_open(regression, options, report, error)) {
        return false;
    }
    if (*options.any_answer && !baseline_wanted(args)) {
        return FAIL(error, "--any-answer belongs to --baseline or --write-baseline");
    }
    if (are_one_file(options.path, next) &&
        scope_is_narrower(&regression->span, &regression->old)) {
        return FAIL(error,
                    "%s: this run takes only a part of the baseline, and renewing it would lose "
                    "the rest; run its whole selection, or write to another file",
                    next);
    }
    return true;
}

exit_status baseline_finish(const arguments *args, gate *regression, json_t *report,
                            error_info *error) {
    error_info objection;
    bool compared = gate_conclude(regression, report, &objection);
    report_settle(report);
    const char *path = argument_text(args, "--write-baseline");
    totals counts = totals_of(report);
    bool tested_nothing =
        totals_cases(&counts) == counts.of[OUTCOME_UNSUPPORTED] && !report_passed(report);
    error_info saving = {""};
    if (path && compared && !tested_nothing && gate_save(regression, path, &saving)) {
        json_array_append_new(report_list(report, "notes"),
                              json_printf("Wrote the baseline %s, which accepts %s failure%s%s.",
                                          path,
                                          grouped((int64_t)regression->next.accepted_count).text,
                                          plural((int64_t)regression->next.accepted_count),
                                          counts.of[OUTCOME_NOT_RUN]
                                              ? "; cases that are not run will still fail the gate"
                                              : ""));
    }
    exit_status status = outputs_write(args, report, error);
    if (saving.text[0] || !compared) {
        *error = saving.text[0] ? saving : objection;
        return EXIT_CANNOT_RUN;
    }
    return status;
}
