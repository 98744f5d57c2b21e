#include "cli/baseline_options.h"
#include "cli/case_options.h"
#include "cli/commands.h"
#include "cli/implementation_options.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "verifier/diagnosis/diagnose.h"
#include "verifier/diagnosis/shrink.h"
#include "verifier/gate/merge.h"
#include "verifier/reach/process.h"
#include "verifier/run/run_report.h"
#include "verifier/run/verdict.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void draw_progress(size_t units_done, size_t unit_count, const operation *op) {
    progress_draw((double)units_done / (double)unit_count, op->name);
}

static bool read_shard(const arguments *args, run_plan *plan, error_info *error) {
    const char *typed = argument_text(args, "--shard");
    if (!typed) {
        return true;
    }
    char *end = NULL;
    plan->shard_index = strtoll(typed, &end, 10);
    plan->shard_count = *end == '/' ? strtoll(end + 1, &end, 10) : 0;
    return (!*end && plan->shard_index >= 1 && plan->shard_index <= plan->shard_count &&
            plan->shard_count <= MAX_SHARDS) ||
           FAIL(error,
                "--shard takes I/N, with I from 1 to N and N up to %d, such as 2/4; not '%.60s'",
                MAX_SHARDS, typed);
}

static bool read_plan(arguments *args, run_plan *plan, error_info *error) {
    *plan = (run_plan){.jobs = 1,
                       .diagnosis_seconds = USUAL_DIAGNOSIS_SECONDS,
                       .shard_index = 1,
                       .shard_count = 1,
                       .progress = progress_is_shown() ? draw_progress : NULL};
    implementation_spec *specs = NULL;
    size_t count = 0;
    if (!implementations_named(args, &specs, &count, error)) {
        return false;
    }
    if (count != 1) {
        return FAIL(error,
                    "verify takes one implementation: --plugin FILE, --exec COMMAND or --responses "
                    "FILE; try --plugin reference");
    }
    plan->spec = specs[0];
    plan->require_all = argument_text(args, "--require-all") != NULL;
    plan->keeps_journals = baseline_wanted(args) || argument_text(args, "--shard");
    return argument_integer(args, "--jobs", 1, MAX_JOBS, &plan->jobs, error) &&
           argument_integer(args, "--diagnosis-seconds", 0, INT32_MAX, &plan->diagnosis_seconds,
                            error) &&
           read_shard(args, plan, error);
}

/* This command, with all that decides a case's outcome and nothing that selects. */
static const char *repeat_command(arguments *args) {
    static const char kept[] =
        " --plugin --config --exec --responses --timeout --strict-memory --vectors --sweep --seed "
        "--thorough ";
    text line = {0};
    text_add_shell_word(&line, args->program);
    text_add(&line, " verify");
    for (size_t i = 0; i < args->option_count; i++) {
        const given_option *given = &args->options[i];
        const char *argument = given->which->argument;
        if (!strstr(kept, arena_printf(&args->pool, " %s ", given->which->name))) {
            continue;
        }
        text_printf(&line, " %s", given->which->name);
        if (argument && (*given->value || *argument != '[')) {
            text_add(&line, *argument == '[' || *given->value == '-' ? "=" : " ");
            text_add_shell_word(&line, given->value);
        }
    }
    const char *result = arena_printf(&args->pool, "%s", line.data);
    text_free(&line);
    return result;
}

static json_t *begin_report(const arguments *args, const chosen_cases *cases,
                            const run_plan *plan) {
    json_t *report = report_new("verify");
    json_object_set_new(report, "implementation", json_object()); /* keeps its place near the top */
    cases_describe(args, cases, report);
    json_object_update_new(json_object_get(report, "selection"),
                           json_pack("{sb sb}", "require_all", plan->require_all, "strict_memory",
                                     plan->spec.strict_memory));
    if (plan->shard_count > 1) {
        json_object_set_new(report, "shard",
                            json_pack("{sI sI}", "index", (json_int_t)plan->shard_index, "count",
                                      (json_int_t)plan->shard_count));
    }
    return report;
}

/* Why a run says nothing about the implementation. */
static void explain_untested(const run *result, const json_t *report, error_info *error) {
    totals counts = totals_of(report);
    bool any_reached = false;
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        any_reached |= result->units[unit].reached;
    }
    if (totals_cases(&counts)) {
        error_set(error,
                  "all %s cases were unsupported, so nothing was tested; fill in the adapter, or "
                  "select cases that it supports",
                  grouped(totals_cases(&counts)).text);
    } else if (json_count_at(report, "advisory_left_out")) {
        error_set(error, "no case ran, as all that are selected are advisory; add --advisory");
    } else if (json_object_get(report, "not_demanded") && !result->plan.require_all) {
        error_set(error,
                  "no case ran, as all that are selected are newer than the baseline or the "
                  "responses; give --edition %d to ask for them",
                  EDITION_NEWEST);
    } else if (any_reached) {
        error_set(error, "no case ran: none is selected; widen the selection (the flags are in "
                         "each vector file's notes)");
    } else {
        error_set(error, "no case ran: the implementation offers none of the selected operations; "
                         "check its list of operations against `phyproof list`");
    }
}

static bool pass_journals(const arguments *args, const run *result, gate *regression,
                          json_t *report, error_info *error) {
    json_t *journals = run_journals(result);
    bool ok = !baseline_wanted(args) || gate_observe_journals(regression, journals, report, error);
    if (argument_text(args, "--shard")) {
        json_object_set(report, "journals", journals);
    }
    json_decref(journals);
    return ok;
}

static exit_status judge_run(arguments *args, run *result, gate *regression, json_t *report,
                             error_info *error) {
    run_describe(result, repeat_command(args), report);
    shrink_options shrinking = {args->program, argument_text(args, "--repro")};
    if (!diagnose(result, report, error) || !shrink_failures(result, &shrinking, report, error) ||
        !pass_journals(args, result, regression, report, error)) {
        return EXIT_CANNOT_RUN;
    }
    error_info untested;
    explain_untested(result, report, &untested);
    bool all_shards_empty = json_object_get(report, "shard") && !result->some_shard_has_cases;
    if (all_shards_empty) {
        json_array_append_new(report_list(report, "problems"), json_printf("%s.", untested.text));
    }
    exit_status status = baseline_finish(args, regression, report, error);
    if (status != EXIT_CANNOT_RUN &&
        (report_says_nothing(report) ||
         (all_shards_empty && !json_array_size(regression->changes)))) {
        *error = untested;
        return EXIT_CANNOT_RUN;
    }
    return status;
}

static const int *held_editions(const gate *regression, arena *pool) {
    int *held_at = arena_alloc(pool, operation_count() * sizeof *held_at);
    for (size_t i = 0; i < operation_count(); i++) {
        held_at[i] = gate_holds(regression, operation_at(i)->name);
    }
    return held_at;
}

static exit_status run_and_judge(arguments *args, run_plan plan, gate *regression, json_t *report,
                                 error_info *error) {
    demand owed;
    if (plan.require_all || plan.spec.way == VIA_RESPONSES) {
        if (!demand_make(&owed, &plan.wanted, plan.source, &args->pool, error)) {
            return EXIT_CANNOT_RUN;
        }
        plan.owed = &owed;
    }
    plan.wanted.held_at = held_editions(regression, &args->pool);
    run result;
    bool ran = run_execute(&result, &plan, error);
    progress_clear();
    exit_status status =
        ran ? judge_run(args, &result, regression, report, error) : EXIT_CANNOT_RUN;
    run_free(&result);
    return status;
}

static exit_status verify(arguments *args, error_info *error) {
    run_plan plan;
    chosen_cases cases;
    if (!read_plan(args, &plan, error) || !cases_open(args, &cases, error)) {
        return EXIT_CANNOT_RUN;
    }
    plan.source = cases.source;
    plan.wanted = cases.wanted;
    json_t *report = begin_report(args, &cases, &plan);
    gate regression;
    exit_status status = baseline_begin(args, &regression, report, error)
                             ? run_and_judge(args, plan, &regression, report, error)
                             : EXIT_CANNOT_RUN;
    gate_free(&regression);
    json_decref(report);
    cases_close(&cases);
    return status;
}

static const option OWN_OPTIONS[] = {
    {"--jobs", "N", "Run this many processes of the implementation (1)", false},
    {"--shard", "I/N", "Run the Ith of N shares; `report` merges them", false},
    {"--require-all", NULL, "Also fail on whatever is unsupported, left out or not offered", false},
    {"--diagnosis-seconds", "N", "Seek causes for so long (7, and more for a sweep); 0 seeks none",
     false},
    {"--repro", "DIR", "Shrink each failure for as long as it takes, and save it as a vector file",
     false},
    {0}};

const command COMMAND_VERIFY = {
    .name = "verify",
    .usage = "(--plugin FILE | --exec COMMAND | --responses FILE) [OPTION]...",
    .summary = "Run an implementation against the vectors, judge it, and say why it fails",
    .examples =
        "  phyproof verify --plugin ./adapter.so --html report.html\n"
        "  phyproof verify --exec 'python3 adapter.py' --sweep --only 'lte.*'\n"
        "  phyproof verify --plugin ./adapter.so --thorough --edition 2 --baseline gate.json\n",
    .groups = {IMPLEMENTATION_OPTIONS, VECTOR_OPTIONS, SWEEP_OPTIONS, THOROUGH_OPTIONS,
               SELECTION_OPTIONS, OWN_OPTIONS, BASELINE_OPTIONS, REPORT_OPTIONS},
    .run = verify,
};
