#include "verifier/run/run_report.h"

#include "verifier/run/failure_json.h"

#include <math.h>

/* With these a report stays far below 5 MB, whatever fails. */
enum { WHOLE_BYTES_OF_FIRST = 3000, WHOLE_BYTES_OF_OTHERS = 300 };

json_t *operation_entry(const operation *op, const totals *counts) {
    return json_pack("{ss ss ss ss so}", "name", op->name, "basis", basis_name(op->basis), "clause",
                     op->clause, "verdict", "fail", "totals", totals_to_json(counts));
}

static void add_optional_outputs(const operation *op, const tally *sum, json_t *entry) {
    unsigned never_given = 0;
    for (unsigned outputs = 1; outputs < COUNT_OF(sum->omitted[0]); outputs++) {
        for (int unsupported = 0; unsupported < 2; unsupported++) {
            if (sum->omitted[unsupported][outputs]) {
                never_given |= outputs;
                json_array_append_new(
                    report_list(entry, "optional_omitted"),
                    json_pack("{so sI ss}", "outputs", optional_output_names(op, outputs), "cases",
                              (json_int_t)sum->omitted[unsupported][outputs], "outcome",
                              outcome_name(unsupported ? OUTCOME_UNSUPPORTED : OUTCOME_PASSED)));
            }
        }
    }
    if (operation_required_outputs(op) != low_ones((unsigned)op->outputs.count)) {
        json_object_set_new(entry, "optional_given",
                            optional_output_names(op, sum->optional_given));
        json_object_set_new(entry, "optional_never_given", optional_output_names(op, never_given));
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
        bool swept = source->units[unit].op == op && source->units[unit].coverage;
        unit = swept ? add_coverage(result, unit, entry) : unit + 1;
    }
    if (!json_object_get(entry, "coverage")) {
        return;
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

static json_t *kept_to_json(const run *result, const kept_failure *kept, const char *repeat,
                            bool in_full) {
    enum { LONGEST_REPEATED_COMMAND = 400 };
    json_t *failure = failure_to_json(&kept->item, &kept->result,
                                      in_full ? WHOLE_BYTES_OF_FIRST : WHOLE_BYTES_OF_OTHERS);
    if (in_full || strlen(repeat) < LONGEST_REPEATED_COMMAND) {
        json_object_set_new(failure, "repeat", repeat_command(repeat, &kept->item));
    }
    if (result->plan.shard_count > 1) {
        json_object_set_new(failure, "order", json_integer((json_int_t)kept->order));
    }
    return failure;
}

static void add_classes(const run *result, const operation *op, const char *repeat, json_t *entry) {
    const tally *sum = &result->tallies[operation_index(op)];
    for (size_t which = 0; which < CLASS_COUNT; which++) {
        const class_count *counts = &sum->classes[which];
        const failure_shelf *shelf = &sum->shelves[SHELF_OF_CLASS + which];
        if ((which == CLASS_FALSE_ACCEPTS || which == CLASS_FALSE_REFUSALS) &&
            !operation_has_verdict(op)) {
            continue;
        }
        json_t *smallest =
            shelf->count ? kept_to_json(result, shelf->items[0], repeat, which == CLASS_CRASHES)
                         : NULL;
        json_object_set_new(entry, CLASS_NAMES[which],
                            json_pack("{sI sI sI so*}", "cases", (json_int_t)counts->cases,
                                      "failed", (json_int_t)counts->failed, "untested",
                                      (json_int_t)counts->untested, "smallest", smallest));
    }
}

static json_t *describe_operation(const run *result, const operation *op, const char *repeat) {
    const tally *sum = &result->tallies[operation_index(op)];
    json_t *entry = operation_entry(op, &sum->counts);
    add_classes(result, op, repeat, entry);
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
    add_sweep(result, op, entry);
    report_list(entry, "diagnosis");
    json_t *failures = report_list(entry, "failures");
    const failure_shelf *smallest = &sum->shelves[SHELF_SMALLEST];
    for (size_t i = 0; i < smallest->count; i++) {
        json_array_append_new(failures, kept_to_json(result, smallest->items[i], repeat, i == 0));
    }
    return entry;
}

/* The sums over an operation's units, of those members that add up. */
static unit_record sum_units(const run *result, const operation *op) {
    unit_record sum = {0};
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        const unit_record *own = &result->units[unit];
        if (result->plan.source->units[unit].op == op) {
            sum.unanswered += own->unanswered;
            sum.spared += own->spared;
            sum.owed_unsupported += own->owed_unsupported;
            sum.owed_outputs |= own->owed_outputs;
            sum.seconds += own->seconds;
        }
    }
    return sum;
}

static void add_operations(const run *result, const char *repeat, json_t *report) {
    json_t *operations = report_list(report, "operations");
    json_t *seconds = json_object();
    json_t *spared = json_array();
    json_t *held = json_object();
    int64_t spared_cases = 0;
    for (size_t i = 0; i < operation_count(); i++) {
        const operation *op = operation_at(i);
        const operation_record *own = &result->operations[i];
        unit_record sum = sum_units(result, op);
        spared_cases += sum.unanswered + (result->plan.require_all ? sum.spared : 0);
        if (own->held_back) {
            json_object_set_new(held, op->name, json_integer(result->plan.wanted.held_at[i]));
        }
        if (own->not_offered) {
            json_array_append_new(report_list(report, "not_offered"), json_string(op->name));
            if (result->plan.require_all && !own->lacking) {
                json_array_append_new(spared, json_string(op->name));
            }
        } else if (totals_cases(&result->tallies[i].counts)) {
            json_t *entry = describe_operation(result, op, repeat);
            if (sum.spared) {
                json_object_set_new(entry, "owed",
                                    json_pack("{sI so}", "unsupported",
                                              (json_int_t)sum.owed_unsupported, "outputs",
                                              optional_output_names(op, sum.owed_outputs)));
            }
            json_array_append_new(operations, entry);
            json_object_set_new(seconds, op->name, json_real(round(sum.seconds * 1e3) / 1e3));
        }
    }
    if (json_array_size(spared) || spared_cases || json_object_size(held)) {
        json_object_set_new(report, "not_demanded",
                            json_pack("{sO sI sO}", "operations", spared, "cases",
                                      (json_int_t)spared_cases, "held", held));
    }
    json_object_set_new(report, "seconds", seconds);
    json_decref(spared);
    json_decref(held);
}

static void add_idle_patterns(const run *result, json_t *report) {
    bool required = result->plan.require_all;
    for (size_t i = 0; i < json_array_size(result->idle_patterns); i++) {
        json_add_once(report_list(report, required ? "problems" : "notes"),
                      json_printf("%s--only '%.300s' selects no case, as the rest of the selection "
                                  "leaves out all that it matches.",
                                  required ? "--require-all: " : "",
                                  json_string_value(json_array_get(result->idle_patterns, i))));
    }
}

void run_describe(const run *result, const char *repeat, json_t *report) {
    const run_plan *plan = &result->plan;
    json_object_set(report, "implementation", result->implementations[0]->identity);

    totals all = {0};
    int64_t left_out = 0;
    for (size_t unit = 0; unit < plan->source->unit_count; unit++) {
        left_out += result->units[unit].advisory_left_out;
    }
    for (size_t i = 0; i < operation_count(); i++) {
        totals_add(&all, &result->tallies[i].counts);
    }
    json_object_set_new(report, "totals", totals_to_json(&all));
    json_object_set_new(report, "advisory_left_out", json_integer(left_out));
    report_list(report, "not_offered");
    report_list(report, "problems");
    if (plan->shard_count > 1) {
        json_object_set_new(report, "deal", json_digest(result->deal));
    }
    if (strcmp(json_text_at(json_object_get(report, "source"), "kind"), "sweep") == 0) {
        json_array_append_new(
            report_list(report, "notes"),
            json_string(
                "A sweep lacks the special cases of the published set; --thorough runs both."));
    }
    for (size_t i = 0; i < MAX_JOBS && result->implementations[i]; i++) {
        implementation_describe(result->implementations[i], report);
    }
    add_idle_patterns(result, report);
    add_operations(result, repeat, report);
    classes_sum_up(report);
}

json_t *run_journals(const run *result) {
    json_t *journals = json_array();
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        const case_unit *described = &result->plan.source->units[unit];
        const unit_record *entry = &result->units[unit];
        if (entry->journal) {
            json_array_append_new(
                journals, json_pack("{ss sI si sb so sO}", "operation", described->op->name,
                                    "order", (json_int_t)unit, "edition", described->edition,
                                    "swept", described->coverage != NULL, "optional_given",
                                    optional_output_names(described->op, entry->given), "cases",
                                    entry->journal));
        }
    }
    return journals;
}
