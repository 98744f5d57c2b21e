#include "verifier/run/run_report.h"

#include "verifier/run/failure_json.h"

/* With these a report stays far below 5 MB, whatever fails. */
enum { WHOLE_BYTES_OF_FIRST = 3000, WHOLE_BYTES_OF_OTHERS = 300 };

json_t *report_operation(const json_t *report, const char *name) {
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        if (strcmp(json_text_at(json_array_get(operations, i), "name"), name) == 0) {
            return json_array_get(operations, i);
        }
    }
    return NULL;
}

json_t *operation_entry(const operation *op, const totals *counts) {
    return json_pack("{ss ss ss ss so}", "name", op->name, "basis", basis_name(op->basis), "clause",
                     op->clause, "verdict", "fail", "totals", totals_to_json(counts));
}

static json_t *output_names(const operation *op, unsigned outputs) {
    json_t *names = json_array();
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (outputs >> i & 1 && op->outputs.items[i].optional) {
            json_array_append_new(names, json_string(op->outputs.items[i].name));
        }
    }
    return names;
}

static void add_optional_outputs(const operation *op, const tally *sum, json_t *entry) {
    unsigned never_given = 0;
    for (unsigned outputs = 1; outputs < COUNT_OF(sum->omitted[0]); outputs++) {
        for (int unsupported = 0; unsupported < 2; unsupported++) {
            if (sum->omitted[unsupported][outputs]) {
                never_given |= outputs;
                json_array_append_new(
                    report_list(entry, "optional_omitted"),
                    json_pack("{so sI ss}", "outputs", output_names(op, outputs), "cases",
                              (json_int_t)sum->omitted[unsupported][outputs], "outcome",
                              outcome_name(unsupported ? OUTCOME_UNSUPPORTED : OUTCOME_PASSED)));
            }
        }
    }
    if (operation_required_outputs(op) != low_ones((unsigned)op->outputs.count)) {
        json_object_set_new(entry, "optional_given", output_names(op, sum->optional_given));
        json_object_set_new(entry, "optional_never_given", output_names(op, never_given));
    }
}

/* The units of one part of a sweep stand together, and share their coverage. */
static size_t add_coverage(const run *result, size_t first, json_t *entry) {
    const case_source *source = result->plan.source;
    int64_t cases = 0;
    bool any_ran = false;
    bool whole = true;
    bool all_ours = true;
    size_t unit = first;
    for (;
         unit < source->unit_count && source->units[unit].coverage == source->units[first].coverage;
         unit++) {
        const unit_record *own = &result->units[unit];
        int64_t judged = own->counts.of[OUTCOME_PASSED] + own->counts.of[OUTCOME_FAILED];
        cases += judged;
        any_ran |= totals_cases(&own->counts) > 0;
        all_ours &= own->ran;
        whole &= own->reached && !own->narrowed && judged == totals_cases(&own->counts);
    }
    if (any_ran) {
        json_array_append_new(report_list(entry, "coverage"),
                              json_pack("{si ss sI sb so*}", "order", (int)first, "what",
                                        source->units[first].coverage, "cases", (json_int_t)cases,
                                        "complete", whole && all_ours, "share_complete",
                                        result->plan.shard_count > 1 ? json_boolean(whole) : NULL));
    }
    return unit;
}

static void add_sweep(const run *result, const operation *op, json_t *entry) {
    const case_source *source = result->plan.source;
    for (size_t unit = 0; unit < source->unit_count;) {
        unit = source->units[unit].op == op ? add_coverage(result, unit, entry) : unit + 1;
    }
    const tally *sum = &result->tallies[operation_index(op)];
    for (size_t band = 0; band < BAND_COUNT; band++) {
        if (sum->bands[band].cases) {
            json_array_append_new(report_list(entry, "by_size"),
                                  json_pack("[IIII]", (json_int_t)band_start(band),
                                            (json_int_t)sum->bands[band].largest,
                                            (json_int_t)sum->bands[band].cases,
                                            (json_int_t)sum->bands[band].failures));
        }
    }
}

static json_t *repeat_command(const char *repeat, const test_case *item) {
    text pattern = {0};
    case_id id = case_id_of(item);
    for (const char *letter = id.text; *letter; letter++) {
        text_printf(&pattern, "%s%c", strchr("*?[\\", *letter) ? "\\" : "", *letter);
    }
    text command = {0};
    text_printf(&command, "%s%s --only%c", repeat, case_is_advisory(item) ? " --advisory" : "",
                id.text[0] == '-' ? '=' : ' ');
    text_add_shell_word(&command, text_string(&pattern));
    json_t *result = json_string(command.data);
    text_free(&pattern);
    text_free(&command);
    return result;
}

static json_t *describe_operation(const run *result, const operation *op, const char *repeat) {
    enum { LONGEST_REPEATED_COMMAND = 400 };
    const tally *sum = &result->tallies[operation_index(op)];
    json_t *entry = operation_entry(op, &sum->counts);
    if (sum->unsupported_reason[0]) {
        json_array_append_new(report_list(entry, "notes"),
                              json_printf("Unsupported: %s", sum->unsupported_reason));
    }
    if (sum->counts.of[OUTCOME_NOT_RUN]) {
        json_array_append_new(
            report_list(entry, "notes"),
            json_printf("An operation ends early after %d timeouts, %d crashes in a "
                        "row, or a failed restart.",
                        MOST_TIMEOUTS, MOST_CRASHES_IN_A_ROW));
    }
    if (sum->counts.of[OUTCOME_MISSING]) {
        json_array_append_new(report_list(entry, "notes"),
                              json_string("If the missing cases were never requested, judge with "
                                          "the selection that made the requests."));
    }
    add_optional_outputs(op, sum, entry);
    if (result->plan.source->units->coverage) {
        add_sweep(result, op, entry);
    }
    report_list(entry, "diagnosis");
    json_t *failures = report_list(entry, "failures");
    const failure_shelf *smallest = &sum->shelves[SHELF_SMALLEST];
    for (size_t i = 0; i < smallest->count; i++) {
        const kept_failure *kept = smallest->items[i];
        json_t *failure = failure_to_json(&kept->item, &kept->result,
                                          i ? WHOLE_BYTES_OF_OTHERS : WHOLE_BYTES_OF_FIRST);
        if (i == 0 || strlen(repeat) < LONGEST_REPEATED_COMMAND) {
            json_object_set_new(failure, "repeat", repeat_command(repeat, &kept->item));
        }
        json_array_append_new(failures, failure);
    }
    return entry;
}

void run_describe(const run *result, const char *repeat, json_t *report) {
    const run_plan *plan = &result->plan;
    json_object_set(report, "implementation", result->implementations[0]->identity);

    totals all = {0};
    int64_t left_out = 0;
    for (size_t unit = 0; unit < plan->source->unit_count; unit++) {
        left_out += result->units[unit].advisory_left_out;
    }
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        totals_add(&all, &result->tallies[i].counts);
    }
    json_object_set_new(report, "totals", totals_to_json(&all));
    json_object_set_new(report, "advisory_left_out", json_integer(left_out));
    json_t *not_offered = report_list(report, "not_offered");
    report_list(report, "problems");
    if (plan->source->units->coverage) {
        json_array_append_new(
            report_list(report, "notes"),
            json_string(
                "A sweep lacks the special cases of the published set; run without --sweep too."));
    }
    for (size_t i = 0; i < MAX_JOBS && result->implementations[i]; i++) {
        implementation_describe(result->implementations[i], report);
    }
    json_t *operations = report_list(report, "operations");
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (result->not_offered[i]) {
            json_array_append_new(not_offered, json_string(operation_at(i)->name));
        } else if (totals_cases(&result->tallies[i].counts)) {
            json_array_append_new(operations, describe_operation(result, operation_at(i), repeat));
        }
    }
}

static bool baseline_changed(const json_t *report, const char *name) {
    const json_t *changes = json_object_get(json_object_get(report, "baseline"), "changes");
    for (size_t i = 0; i < json_array_size(changes); i++) {
        if (!name || strcmp(json_text_at(json_array_get(changes, i), "operation"), name) == 0) {
            return true;
        }
    }
    return false;
}

static const char *operation_verdict(const json_t *report, json_t *entry, bool require_all) {
    totals counts = totals_of(entry);
    if (require_all && (counts.of[OUTCOME_UNSUPPORTED] ||
                        json_array_size(json_object_get(entry, "optional_never_given")))) {
        json_add_once(report_list(entry, "notes"),
                      json_string("--require-all asks for every case and every optional output."));
        return "fail";
    }
    if (baseline_changed(report, json_text_at(entry, "name"))) {
        return "fail";
    }
    if (totals_failures(&counts)) {
        return json_object_get(report, "baseline") ? "accepted" : "fail";
    }
    return counts.of[OUTCOME_PASSED] ? "pass" : "unsupported";
}

void report_settle(json_t *report) {
    bool require_all =
        json_is_true(json_object_get(json_object_get(report, "selection"), "require_all"));
    size_t lacking = json_array_size(json_object_get(report, "not_offered"));
    if (require_all && lacking) {
        json_add_once(report_list(report, "problems"),
                      json_printf("--require-all: %zu selected operation%s not offered.", lacking,
                                  lacking == 1 ? " is" : "s are"));
    }
    totals counts = totals_of(report);
    bool empty_shard = json_object_get(report, "shard") && !totals_cases(&counts);
    /* With a baseline, the question is only whether anything changed. */
    bool all_accepted = json_object_get(report, "baseline") && totals_failures(&counts);
    bool passes = (counts.of[OUTCOME_PASSED] || empty_shard || all_accepted) &&
                  !json_array_size(json_object_get(report, "problems")) &&
                  !baseline_changed(report, NULL);
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        json_t *entry = json_array_get(operations, i);
        const char *verdict = operation_verdict(report, entry, require_all);
        report_set_verdict(entry, verdict);
        passes &= strcmp(verdict, "fail") != 0;
    }
    report_set_verdict(report, passes ? "pass" : "fail");
}
