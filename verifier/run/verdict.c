#include "verifier/run/verdict.h"

#include "base/integer.h"

int64_t owed_unsupported(const json_t *entry) {
    int64_t all = totals_of(entry).of[OUTCOME_UNSUPPORTED];
    const json_t *owed = json_object_get(entry, "owed");
    return owed ? min_of(all, report_count(owed, "unsupported")) : all;
}

json_t *owed_outputs(const json_t *entry) {
    const json_t *owed = json_object_get(entry, "owed");
    return owed ? json_object_get(owed, "outputs") : json_object_get(entry, "optional_never_given");
}

static bool falls_short(const json_t *entry) {
    const json_t *never_given = json_object_get(entry, "optional_never_given");
    bool lacks_output = false;
    for (size_t i = 0; i < json_array_size(never_given); i++) {
        lacks_output |= json_list_has(owed_outputs(entry), json_array_get(never_given, i));
    }
    return lacks_output || owed_unsupported(entry);
}

static bool baseline_changed(const json_t *gate, const char *name) {
    const json_t *changes = json_object_get(gate, "changes");
    for (size_t i = 0; i < json_array_size(changes); i++) {
        if (strcmp(json_text_at(json_array_get(changes, i), "operation"), name) == 0) {
            return true;
        }
    }
    return false;
}

static const char *operation_verdict(const json_t *gate, json_t *entry, bool require_all) {
    totals counts = totals_of(entry);
    if (require_all && falls_short(entry)) {
        json_add_once(report_list(entry, "notes"),
                      json_string("--require-all asks for every case and every optional output."));
        return "fail";
    }
    if (baseline_changed(gate, json_text_at(entry, "name"))) {
        return "fail";
    }
    if (totals_failures(&counts)) {
        return gate ? "accepted" : "fail";
    }
    return counts.of[OUTCOME_PASSED] ? "pass" : "unsupported";
}

static void require_operations(json_t *report) {
    json_t *lacking = report_lacking_operations(report);
    size_t count = json_array_size(lacking);
    if (count) {
        json_add_once(report_list(report, "problems"),
                      json_printf("--require-all: %zu selected operation%s not offered.", count,
                                  count == 1 ? " is" : "s are"));
    }
    json_decref(lacking);
}

/* A gate passes a failure only where it has looked at it. */
static bool gate_passes(json_t *report, const json_t *gate) {
    if (json_array_size(json_object_get(gate, "changes"))) {
        return false;
    }
    totals counts = totals_of(report);
    int64_t seen = report_count(gate, "accepted") + report_count(gate, "newer_failures");
    if (totals_failures(&counts) > seen) {
        json_add_once(report_list(report, "problems"),
                      json_string("There are more failures than the baseline accepted."));
    }
    return totals_failures(&counts) <= seen;
}

/* No shard can tell: the others may have tested much. */
bool report_says_nothing(const json_t *report) {
    totals counts = totals_of(report);
    return totals_cases(&counts) == counts.of[OUTCOME_UNSUPPORTED] &&
           !json_object_get(report, "shard") &&
           !json_array_size(json_object_get(json_object_get(report, "baseline"), "changes"));
}

static bool run_passes(json_t *report) {
    const json_t *gate = json_object_get(report, "baseline");
    bool require_all =
        json_is_true(json_object_get(json_object_get(report, "selection"), "require_all"));
    require_operations(report);
    bool passes = (!gate || gate_passes(report, gate)) && !report_says_nothing(report) &&
                  !json_array_size(json_object_get(report, "problems"));
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        json_t *entry = json_array_get(operations, i);
        const char *verdict = operation_verdict(gate, entry, require_all);
        report_set_verdict(entry, verdict);
        passes &= strcmp(verdict, "fail") != 0;
    }
    return passes;
}

static bool columns_pass(const json_t *matrix) {
    const json_t *columns = json_object_get(matrix, "reports");
    bool passes = json_array_size(columns) > 0;
    for (size_t i = 0; i < json_array_size(columns); i++) {
        passes &= report_passed(json_array_get(columns, i));
    }
    return passes;
}

void report_settle(json_t *report) {
    bool passes = report_is(report, "matrix") ? columns_pass(report) : run_passes(report);
    report_set_verdict(report, passes ? "pass" : "fail");
}
