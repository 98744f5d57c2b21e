#include "formats/report.h"

#include "base/integer.h"
#include "operations/operation.h"

static const char *const OUTCOME_NAMES[OUTCOME_COUNT] = {
    "passed", "failed", "crashed", "timed_out", "errored", "missing", "unsupported", "not_run"};

const char *outcome_name(outcome which) {
    return OUTCOME_NAMES[which];
}

int outcome_find(const char *name) {
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        if (strcmp(OUTCOME_NAMES[which], name) == 0) {
            return which;
        }
    }
    return -1;
}

void totals_add(totals *sum, const totals *more) {
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        sum->of[which] += more->of[which];
    }
}

int64_t totals_cases(const totals *counts) {
    int64_t cases = 0;
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        cases += counts->of[which];
    }
    return cases;
}

int64_t totals_failures(const totals *counts) {
    return totals_cases(counts) - counts->of[OUTCOME_PASSED] - counts->of[OUTCOME_UNSUPPORTED];
}

json_t *totals_to_json(const totals *counts) {
    json_t *object = json_object();
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        json_object_set_new(object, OUTCOME_NAMES[which], json_integer(counts->of[which]));
    }
    return object;
}

int64_t report_count(const json_t *owner, const char *key) {
    return min_of(max_of(json_count_at(owner, key), 0), MAX_COUNT);
}

totals totals_of(const json_t *owner) {
    totals counts;
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        counts.of[which] = report_count(json_object_get(owner, "totals"), OUTCOME_NAMES[which]);
    }
    return counts;
}

json_t *report_new(const char *kind) {
    return json_pack("{ss ss ss s{ss ss} si}", "schema", "phyproof/report/1", "kind", kind,
                     "verdict", "fail", "suite", "name", "phyproof", "version", PHYPROOF_VERSION,
                     "edition", EDITION_NEWEST);
}

bool report_is(const json_t *report, const char *kind) {
    const char *own = json_text_at(report, "kind");
    return strcmp(*own ? own : "verify", kind) == 0;
}

void report_set_verdict(json_t *owner, const char *verdict) {
    json_object_set_new(owner, "verdict", json_string(verdict));
}

bool report_passed(const json_t *report) {
    return strcmp(json_text_at(report, "verdict"), "pass") == 0;
}

json_t *report_list(json_t *owner, const char *key) {
    if (!json_is_array(json_object_get(owner, key))) {
        json_object_set_new(owner, key, json_array());
    }
    return json_object_get(owner, key);
}

json_t *report_operation(const json_t *report, const char *name) {
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        if (strcmp(json_text_at(json_array_get(operations, i), "name"), name) == 0) {
            return json_array_get(operations, i);
        }
    }
    return NULL;
}

json_t *report_lacking_operations(const json_t *report) {
    json_t *lacking = json_array();
    if (!json_is_true(json_object_get(json_object_get(report, "selection"), "require_all"))) {
        return lacking;
    }
    const json_t *absent = json_object_get(report, "not_offered");
    const json_t *spared = json_object_get(json_object_get(report, "not_demanded"), "operations");
    for (size_t i = 0; i < json_array_size(absent); i++) {
        if (i >= MAX_SHARD_OPERATIONS || !json_list_has(spared, json_array_get(absent, i))) {
            json_array_append(lacking, json_array_get(absent, i));
        }
    }
    return lacking;
}

int report_edition(const json_t *report) {
    return (int)min_of(max_of(json_count_at(report, "edition"), EDITION_FIRST), INT16_MAX);
}

json_t *report_context(const json_t *owner) {
    return json_pack("{sO* sO* sO*}", "source", json_object_get(owner, "source"), "selection",
                     json_object_get(owner, "selection"), "shard", json_object_get(owner, "shard"));
}

static bool check_totals(const json_t *owner, error_info *error) {
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        const json_t *item =
            json_object_get(json_object_get(owner, "totals"), OUTCOME_NAMES[which]);
        int64_t count = 0;
        if (!json_get_whole(item, &count) || count < 0 || count > MAX_COUNT) {
            return FAIL(error, "\"totals\" needs \"%s\", a count", OUTCOME_NAMES[which]);
        }
    }
    return true;
}

/* `names` holds those so far, or is NULL where they may repeat. */
static bool check_operation(const json_t *entry, json_t *names, error_info *error) {
    const char *name = json_text_at(entry, "name");
    if (!*name) {
        return FAIL(error, "it has no \"name\"");
    }
    if (json_object_get(names, name)) {
        return FAIL(error, "\"%.200s\" is listed twice; the file is damaged", name);
    }
    json_object_set(names, name, json_true());
    return check_totals(entry, error);
}

static bool check_operations(const json_t *report, error_info *error) {
    const json_t *operations = json_object_get(report, "operations");
    if (!json_is_array(operations)) {
        return FAIL(error, "\"operations\" must be a list");
    }
    /* Shards are merged by the names of their operations. */
    bool is_shard = json_object_get(report, "shard") != NULL;
    if (is_shard && json_array_size(operations) > MAX_SHARD_OPERATIONS) {
        return FAIL(error, "a shard has %d operations at most", MAX_SHARD_OPERATIONS);
    }
    json_t *names = is_shard ? json_object() : NULL;
    totals sum = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(operations); i++) {
        ok = check_operation(json_array_get(operations, i), names, error) ||
             FAIL_AT(error, "entry %zu of \"operations\"", i + 1);
        totals own = totals_of(json_array_get(operations, i));
        totals_add(&sum, &own);
    }
    json_decref(names);
    totals stated = totals_of(report);
    return ok && check_totals(report, error) &&
           (!report_is(report, "verify") || memcmp(&sum, &stated, sizeof sum) == 0 ||
            FAIL(error, "its \"totals\" are not the sum of its operations'; the file is damaged"));
}

static bool check_columns(const json_t *matrix, error_info *error) {
    const json_t *columns = json_object_get(matrix, "reports");
    for (size_t i = 0; i < json_array_size(columns); i++) {
        const json_t *column = json_array_get(columns, i);
        if (!(report_is(column, "verify") || FAIL(error, "it is not a report of verify")) ||
            !report_check(column, error) ||
            !(report_passed(column) || !report_passed(matrix) ||
              FAIL(error, "it fails, but the whole says \"pass\"; the file is damaged"))) {
            return FAIL_AT(error, "entry %zu of \"reports\"", i + 1);
        }
    }
    return json_array_size(columns) || FAIL(error, "a matrix needs \"reports\", a list");
}

/* What in the report speaks against a pass, or NULL. */
static const char *against_passing(const json_t *report) {
    totals counts = totals_of(report);
    const json_t *gate = json_object_get(report, "baseline");
    if (json_array_size(json_object_get(report, "problems")) ||
        json_array_size(json_object_get(gate, "changes"))) {
        return "lists problems or changes";
    }
    if (totals_failures(&counts)) {
        return json_is_object(gate) ? NULL : "counts failures";
    }
    return counts.of[OUTCOME_PASSED] || json_object_get(report, "shard") ? NULL : "no case passed";
}

bool report_check(const json_t *report, error_info *error) {
    if (!report_passed(report) && strcmp(json_text_at(report, "verdict"), "fail") != 0) {
        return FAIL(error, "\"verdict\" must be \"pass\" or \"fail\"");
    }
    if (!check_operations(report, error)) {
        return false;
    }
    if (report_is(report, "matrix")) {
        return check_columns(report, error);
    }
    const char *objection = report_passed(report) ? against_passing(report) : NULL;
    return !objection || FAIL(error, "it says \"pass\" but %s; the file is damaged", objection);
}

json_t *report_load(const char *path, error_info *error) {
    json_t *report = json_load_document(path, "report", error);
    if (report && !report_check(report, error)) {
        error_prefix(error, "%s", path);
        json_decref(report);
        return NULL;
    }
    return report;
}
