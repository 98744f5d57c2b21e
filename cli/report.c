#include "cli/baseline_options.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "verifier/gate/combine.h"
#include "verifier/run/verdict.h"

static json_t *load_and_combine(const arguments *args, bool *merged, error_info *error) {
    combination parts = {.gated = baseline_wanted(args)};
    bool ok = true;
    for (size_t i = 0; ok && i < args->word_count; i++) {
        json_t *loaded = report_load(args->words[i], error);
        ok = loaded && combination_add(&parts, loaded, args->words[i], error);
        json_decref(loaded);
    }
    json_t *combined = ok ? combination_finish(&parts, error) : NULL;
    *merged = parts.count == 1 && !parts.columns[0].whole;
    combination_free(&parts);
    return combined;
}

static bool check_gateable(const json_t *report, error_info *error) {
    if (json_is_array(json_object_get(report, "journals"))) {
        return true;
    }
    if (!report_is(report, "verify")) {
        return FAIL(error, "a baseline belongs to one run of verify; give just the shards of one");
    }
    return FAIL(error, "a baseline needs every case's outcome, and %s",
                json_object_get(report, "merged_shards")
                    ? "these are not all here: release 1 did not save them, and a merge drops them "
                      "when very many cases fail. Give the baseline to verify"
                    : "only a shard's report has those; give the baseline to verify, or run it "
                      "with --shard 1/1");
}

static exit_status hold_against_baseline(arguments *args, json_t *report, error_info *error) {
    gate regression;
    bool ok =
        baseline_begin(args, &regression, report, error) &&
        gate_observe_journals(&regression, json_object_get(report, "journals"), report, error);
    exit_status status = ok ? baseline_finish(args, &regression, report, error) : EXIT_CANNOT_RUN;
    gate_free(&regression);
    return status;
}

static exit_status report(arguments *args, error_info *error) {
    bool merged = false;
    json_t *combined = load_and_combine(args, &merged, error);
    exit_status status = EXIT_CANNOT_RUN;
    if (combined && !baseline_wanted(args) && !argument_text(args, "--any-answer")) {
        status = outputs_write(args, combined, error);
    } else if (combined && check_gateable(combined, error)) {
        status = hold_against_baseline(args, combined, error);
    }
    if (merged && status == EXIT_NOT_PASSED && report_says_nothing(combined)) {
        error_set(error, "no shard has a case that is supported, so nothing was tested; fill in "
                         "the adapter, or select cases that it supports");
        status = EXIT_CANNOT_RUN;
    }
    json_decref(combined);
    return status;
}

const command COMMAND_REPORT = {
    .name = "report",
    .usage = "FILE... [OPTION]...",
    .summary = "Render saved reports: shards merge, and several implementations make a matrix",
    .examples = "  phyproof report shard-*.json --junit results.xml\n"
                "  phyproof report shard-*.json --baseline baseline.json\n"
                "  phyproof report acme.json other.json --html matrix.html\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {BASELINE_OPTIONS, REPORT_OPTIONS},
    .run = report,
};
