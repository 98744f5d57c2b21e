#include "cli/baseline_options.h"

#include "cli/outputs.h"
#include "verifier/run/run_report.h"

const option BASELINE_OPTIONS[] = {
    {"--baseline", "FILE", "Pass just when nothing has changed against this baseline", false},
    {"--write-baseline", "FILE", "Accept today's failures in a new baseline", false},
    {0}};

bool baseline_wanted(const arguments *args) {
    return argument_text(args, "--baseline") || argument_text(args, "--write-baseline");
}

exit_status baseline_finish(const arguments *args, gate *regression, json_t *report,
                            error_info *error) {
    gate_conclude(regression, report);
    report_settle(report);
    const char *path = argument_text(args, "--write-baseline");
    totals counts = totals_of(report);
    bool tested_nothing =
        totals_cases(&counts) == counts.of[OUTCOME_UNSUPPORTED] && !report_passed(report);
    error_info saving = {""};
    if (path && !tested_nothing && gate_save(regression, path, &saving)) {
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
    if (saving.text[0]) {
        *error = saving;
        return EXIT_CANNOT_RUN;
    }
    return status;
}
