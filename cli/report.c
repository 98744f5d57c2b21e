#include "cli/commands.h"
#include "cli/outputs.h"
#include "verifier/gate/merge.h"

static exit_status report(arguments *args, error_info *error) {
    json_t *reports = json_array();
    bool ok = outputs_check(args, error);
    for (size_t i = 0; ok && i < args->word_count; i++) {
        ok = json_array_append_new(reports, report_load(args->words[i], error)) == 0;
    }
    json_t *combined = ok ? reports_combine(reports, args->words, error) : NULL;
    exit_status status = combined ? outputs_write(args, combined, error) : EXIT_CANNOT_RUN;
    json_decref(combined);
    json_decref(reports);
    return status;
}

const command COMMAND_REPORT = {
    .name = "report",
    .usage = "FILE... [OPTION]...",
    .summary = "Render saved reports: shards merge, and several implementations make a matrix",
    .examples = "  phyproof report shard-*.json --junit results.xml\n"
                "  phyproof report acme.json other.json --html matrix.html\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {REPORT_OPTIONS},
    .run = report,
};
