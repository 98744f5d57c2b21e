#include "verifier/gate/merge.h"

#include "verifier/run/run_report.h"

#include <stdlib.h>

enum { MOST_FAILURES = 10, MOST_REMARKS = 20, MOST_ITEMS = 2000 };

/* So that no sum of a saved report's counts overflows. */
static int64_t count_of(const json_t *number) {
    int64_t count = json_integer_value(number);
    return count >= 0 && count < INT64_C(1) << 50 ? count : 0;
}

static void add_count(json_t *sum, const json_t *more, const char *key) {
    json_object_set_new(
        sum, key,
        json_integer(count_of(json_object_get(sum, key)) + count_of(json_object_get(more, key))));
}

static void unite(json_t *sum, const json_t *more, const char *key, size_t most) {
    const json_t *list = json_object_get(more, key);
    for (size_t i = 0; i < json_array_size(list) && json_array_size(report_list(sum, key)) < most;
         i++) {
        json_add_once(report_list(sum, key), json_incref(json_array_get(list, i)));
    }
}

static json_t *find_alike(const json_t *list, const json_t *item, const char *key) {
    for (size_t i = 0; i < json_array_size(list) && i < MOST_ITEMS; i++) {
        if (json_equal(json_object_get(json_array_get(list, i), key), json_object_get(item, key))) {
            return json_array_get(list, i);
        }
    }
    return NULL;
}

static void merge_coverage(json_t *sum, const json_t *more) {
    const json_t *parts = json_object_get(more, "coverage");
    for (size_t i = 0; i < json_array_size(parts) && i < MOST_ITEMS; i++) {
        const json_t *part = json_array_get(parts, i);
        json_t *same = find_alike(report_list(sum, "coverage"), part, "what");
        if (!same) {
            json_t *own = report_list(sum, "coverage");
            json_int_t order = json_count_at(part, "order");
            size_t place = json_array_size(own);
            while (place && json_count_at(json_array_get(own, place - 1), "order") > order) {
                place--;
            }
            same = json_pack("{sI ss si sb}", "order", order, "what", json_text_at(part, "what"),
                             "cases", 0, "complete", true);
            json_array_insert_new(own, place, same);
        }
        add_count(same, part, "cases");
        if (!json_is_true(json_object_get(part, "share_complete"))) {
            json_object_set_new(same, "complete", json_false());
        }
    }
}

static void merge_bands(json_t *sum, const json_t *more) {
    const json_t *bands = json_object_get(more, "by_size");
    for (size_t i = 0, place = 0; i < json_array_size(bands) && i < MOST_ITEMS; i++) {
        json_t *own = report_list(sum, "by_size");
        json_int_t band[4];
        for (size_t k = 0; k < COUNT_OF(band); k++) {
            band[k] = count_of(json_array_get(json_array_get(bands, i), k));
        }
        while (place < json_array_size(own) &&
               count_of(json_array_get(json_array_get(own, place), 0)) < band[0]) {
            place++;
        }
        const json_t *same = json_array_get(own, place);
        if (same && count_of(json_array_get(same, 0)) == band[0]) {
            band[1] = count_of(json_array_get(same, 1)) > band[1]
                          ? count_of(json_array_get(same, 1))
                          : band[1];
            band[2] += count_of(json_array_get(same, 2));
            band[3] += count_of(json_array_get(same, 3));
            json_array_remove(own, place);
        }
        json_array_insert_new(own, place, json_pack("[IIII]", band[0], band[1], band[2], band[3]));
    }
}

static void merge_failures(json_t *sum, const json_t *more) {
    json_t *own = report_list(sum, "failures");
    const json_t *failures = json_object_get(more, "failures");
    for (size_t i = 0; i < json_array_size(failures) && i < MOST_FAILURES; i++) {
        json_t *failure = json_array_get(failures, i);
        size_t place = 0;
        while (place < json_array_size(own) && json_count_at(json_array_get(own, place), "size") <=
                                                   json_count_at(failure, "size")) {
            place++;
        }
        json_array_insert(own, place, failure);
        json_array_remove(own, MOST_FAILURES);
        if (i == 0 && (place == 0 || !json_object_get(sum, "minimal")) &&
            json_object_get(more, "minimal")) {
            json_object_set(sum, "minimal", json_object_get(more, "minimal"));
        }
    }
}

static void merge_operation(json_t *sum, const json_t *more) {
    totals counts = totals_of(sum);
    totals added = totals_of(more);
    totals_add(&counts, &added);
    json_object_set_new(sum, "totals", totals_to_json(&counts));
    unite(sum, more, "notes", MOST_REMARKS);
    unite(sum, more, "optional_given", MAX_FIELDS);
    unite(sum, more, "optional_never_given", MAX_FIELDS);
    if (json_array_size(json_object_get(more, "optional_omitted"))) {
        json_array_extend(report_list(sum, "optional_omitted"),
                          json_object_get(more, "optional_omitted"));
    }
    merge_coverage(sum, more);
    merge_bands(sum, more);
    merge_failures(sum, more);
}

/* An optional output that one shard gave is owed in the others. */
static void collect_debts(json_t *entry) {
    const json_t *given = json_object_get(entry, "optional_given");
    json_t *omitted = json_object_get(entry, "optional_omitted");
    json_t *never = json_object_get(entry, "optional_never_given");
    totals counts = totals_of(entry);
    for (size_t i = json_array_size(omitted); i-- > 0;) {
        const json_t *group = json_array_get(omitted, i);
        bool owed = false;
        for (size_t k = 0; k < json_array_size(given); k++) {
            owed |= json_list_has(json_object_get(group, "outputs"), json_array_get(given, k));
        }
        if (owed) {
            bool unsupported = strcmp(json_text_at(group, "outcome"), "unsupported") == 0;
            int64_t *before = &counts.of[unsupported ? OUTCOME_UNSUPPORTED : OUTCOME_PASSED];
            int64_t cases = count_of(json_object_get(group, "cases"));
            cases = cases < *before ? cases : *before;
            *before -= cases;
            counts.of[OUTCOME_ERRORED] += cases;
            json_array_remove(omitted, i);
            json_add_once(report_list(entry, "notes"),
                          json_string("Some shards left out an optional output that others gave."));
        }
    }
    for (size_t i = json_array_size(never); i-- > 0;) {
        if (json_list_has(given, json_array_get(never, i))) {
            json_array_remove(never, i);
        }
    }
    json_object_set_new(entry, "totals", totals_to_json(&counts));
}

static const char *identity_key(const json_t *item) {
    return json_object_get(item, "fault") ? "fault" : "text";
}

/* A threshold's values must fit both shards. False when none does. */
static bool narrow_range(json_t *item, const json_t *alike) {
    json_t *range = json_object_get(item, "range");
    json_t *least = json_object_get(json_object_get(alike, "range"), "least");
    json_t *most = json_object_get(json_object_get(alike, "range"), "most");
    if (least && json_number_value(least) > json_number_value(json_object_get(range, "least"))) {
        json_object_set(range, "least", least);
    }
    if (most && json_number_value(most) < json_number_value(json_object_get(range, "most"))) {
        json_object_set(range, "most", most);
    }
    return json_number_value(json_object_get(range, "least")) <=
           json_number_value(json_object_get(range, "most"));
}

/* A finding keeps its full force only where every shard with cases of the operation made it. */
static void merge_diagnoses(json_t *sum, const json_t *shards) {
    json_t *merged = report_list(sum, "diagnosis");
    const char *name = json_text_at(sum, "name");
    for (size_t i = 0; i < json_array_size(shards); i++) {
        const json_t *own =
            json_object_get(report_operation(json_array_get(shards, i), name), "diagnosis");
        for (size_t k = 0; k < json_array_size(own) && json_array_size(merged) < MOST_ITEMS; k++) {
            json_t *item = json_array_get(own, k);
            if (json_is_object(item) && !find_alike(merged, item, identity_key(item))) {
                json_array_append(merged, item);
            }
        }
    }
    for (size_t k = json_array_size(merged); k-- > 0;) {
        json_t *item = json_array_get(merged, k);
        size_t with_cases = 0;
        size_t agreeing = 0;
        bool contradicted = false;
        for (size_t i = 0; i < json_array_size(shards); i++) {
            const json_t *entry = report_operation(json_array_get(shards, i), name);
            totals counts = totals_of(entry);
            const json_t *alike =
                find_alike(json_object_get(entry, "diagnosis"), item, identity_key(item));
            bool agrees = alike != NULL;
            contradicted |= !narrow_range(item, alike);
            with_cases += entry != NULL;
            agreeing += agrees;
            contradicted |= !agrees && totals_failures(&counts) && json_object_get(item, "fault");
        }
        if (contradicted || (agreeing < with_cases && k >= MOST_REMARKS)) {
            json_array_remove(merged, k);
        } else if (agreeing < with_cases) {
            json_object_set_new(
                item, "scope",
                json_printf("the answers in %zu of its %zu shards", agreeing, with_cases));
        }
    }
}

static void merge_shard(json_t *merged, json_t *by_name, const json_t *shard) {
    add_count(merged, shard, "advisory_left_out");
    unite(merged, shard, "not_offered", MOST_ITEMS);
    unite(merged, shard, "problems", MOST_REMARKS);
    unite(merged, shard, "notes", MOST_REMARKS);
    json_object_update_missing(merged, (json_t *)shard);
    const json_t *gate = json_object_get(shard, "baseline");
    if (gate) {
        add_count(json_object_get(merged, "baseline"), gate, "accepted");
        unite(json_object_get(merged, "baseline"), gate, "changes", MOST_ITEMS);
    }
    const json_t *operations = json_object_get(shard, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, i);
        const char *name = json_text_at(entry, "name");
        if (!json_object_get(by_name, name)) {
            json_object_set_new(by_name, name,
                                json_pack("{ss sO* sO* ss}", "name", name, "basis",
                                          json_object_get(entry, "basis"), "clause",
                                          json_object_get(entry, "clause"), "verdict", "fail"));
        }
        merge_operation(json_object_get(by_name, name), entry);
    }
}

static json_t *merge_shards(const json_t *shards) {
    json_t *merged = report_new("verify");
    json_t *operations = report_list(merged, "operations");
    report_list(merged, "not_offered");
    report_list(merged, "problems");
    report_list(merged, "notes");
    const json_t *gate = json_object_get(json_array_get(shards, 0), "baseline");
    if (gate) {
        json_object_set_new(
            merged, "baseline",
            json_pack("{ss si s[]}", "file", json_text_at(gate, "file"), "accepted", 0, "changes"));
    }
    json_t *by_name = json_object();
    for (size_t i = 0; i < json_array_size(shards); i++) {
        merge_shard(merged, by_name, json_array_get(shards, i));
    }
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        json_array_append(operations, json_object_get(by_name, operation_at(i)->name));
        json_object_del(by_name, operation_at(i)->name);
    }
    for (void *rest = json_object_iter(by_name); rest;
         rest = json_object_iter_next(by_name, rest)) {
        json_array_append(operations, json_object_iter_value(rest));
    }
    json_decref(by_name);
    totals all = {0};
    for (size_t i = 0; i < json_array_size(operations); i++) {
        json_t *entry = json_array_get(operations, i);
        collect_debts(entry);
        merge_diagnoses(entry, shards);
        totals own = totals_of(entry);
        totals_add(&all, &own);
    }
    json_object_set_new(merged, "totals", totals_to_json(&all));
    json_object_set(merged, "suite", json_object_get(json_array_get(shards, 0), "suite"));
    json_object_del(merged, "shard");
    json_object_set_new(merged, "merged_shards", json_integer((json_int_t)json_array_size(shards)));
    report_settle(merged);
    return merged;
}

/* What the shards of one run share. Paths may differ from machine to machine. */
static json_t *run_identity(const json_t *report) {
    const json_t *tested = json_object_get(report, "implementation");
    const json_t *source = json_object_get(report, "source");
    return json_pack("[sss ss O? O? I b]", json_text_at(tested, "name"),
                     json_text_at(tested, "version"), json_text_at(tested, "config"),
                     json_text_at(source, "kind"), json_text_at(source, "digest"),
                     json_object_get(report, "selection"), json_object_get(report, "suite"),
                     (json_int_t)json_count_at(json_object_get(report, "shard"), "count"),
                     json_object_get(report, "baseline") != NULL);
}

/* Takes out of `reports`, by making them null, the shards that belong with the one at `first`. */
static json_t *take_shards(json_t *reports, size_t first, const char *const *paths,
                           error_info *error) {
    int64_t count =
        json_count_at(json_object_get(json_array_get(reports, first), "shard"), "count");
    json_t *identity = run_identity(json_array_get(reports, first));
    json_t *shards = json_array();
    bool ok = (count >= 1 && count <= MAX_SHARDS) ||
              FAIL(error, "%s: its shard count is out of range", paths[first]);
    for (int64_t i = 0; ok && i < count; i++) {
        json_array_append(shards, json_null());
    }
    for (size_t i = first; ok && i < json_array_size(reports); i++) {
        json_t *report = json_array_get(reports, i);
        json_t *own = run_identity(report);
        size_t index = (size_t)json_count_at(json_object_get(report, "shard"), "index") - 1;
        if (json_equal(own, identity)) {
            ok = json_is_null(json_array_get(shards, index)) ||
                 FAIL(error, "%s: shard %zu/%d is out of range or given twice; give each once",
                      paths[i], index + 1, (int)count);
            json_array_set(shards, index, report);
            json_array_set(reports, i, json_null());
        }
        json_decref(own);
    }
    for (size_t i = 0; ok && i < json_array_size(shards); i++) {
        ok = !json_is_null(json_array_get(shards, i)) ||
             FAIL(error,
                  "%s: shard %zu/%d of its run is missing; give every shard of one implementation, "
                  "set and selection",
                  paths[first], i + 1, (int)count);
    }
    json_decref(identity);
    if (!ok) {
        json_decref(shards);
    }
    return ok ? shards : NULL;
}

static json_t *matrix_of(json_t *columns) {
    json_t *matrix = report_new("matrix");
    totals all = {0};
    bool passes = true;
    for (size_t i = 0; i < json_array_size(columns); i++) {
        totals own = totals_of(json_array_get(columns, i));
        totals_add(&all, &own);
        passes &= report_passed(json_array_get(columns, i));
    }
    report_set_verdict(matrix, passes ? "pass" : "fail");
    json_object_set_new(matrix, "totals", totals_to_json(&all));
    report_list(matrix, "operations");
    json_object_set(matrix, "reports", columns);
    return matrix;
}

json_t *reports_combine(json_t *reports, const char *const *paths, error_info *error) {
    json_t *columns = json_array();
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(reports); i++) {
        json_t *report = json_array_get(reports, i);
        if (json_is_null(report)) {
            continue;
        }
        bool is_shard = json_object_get(report, "shard") != NULL;
        if (!report_is(report, "verify") && (is_shard || json_array_size(reports) > 1)) {
            ok = FAIL(error, "%s: only reports of verify can be combined; render this one alone",
                      paths[i]);
        } else if (json_array_size(columns) == MAX_MATRIX_COLUMNS) {
            ok = FAIL(error, "a matrix has %d implementations at most", MAX_MATRIX_COLUMNS);
        } else if (is_shard) {
            json_t *shards = take_shards(reports, i, paths, error);
            ok = shards && json_array_append_new(columns, merge_shards(shards)) == 0;
            json_decref(shards);
        } else {
            json_array_append(columns, report);
        }
    }
    json_t *combined = !ok                             ? NULL
                       : json_array_size(columns) == 1 ? json_incref(json_array_get(columns, 0))
                                                       : matrix_of(columns);
    json_decref(columns);
    return combined;
}
