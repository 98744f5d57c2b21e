#include "verifier/gate/merge_operation.h"

#include "base/integer.h"
#include "operations/operation.h"
#include "verifier/run/verdict.h"

enum { MOST_FAILURES = 10 };

/* Under this key an unfinished entry keeps what the finished one will not show. */
static const char NOTEBOOK[] = "merging";

static int64_t count_of(const json_t *number) {
    return min_of(max_of(json_integer_value(number), 0), MAX_COUNT);
}

static void add_count(json_t *sum, const char *key, int64_t count) {
    json_object_set_new(sum, key, json_integer(report_count(sum, key) + count));
}

void merge_count(json_t *sum, const json_t *more, const char *key) {
    add_count(sum, key, report_count(more, key));
}

void merge_list(json_t *sum, const json_t *more, const char *key, size_t most) {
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
        merge_count(same, part, "cases");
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

static bool comes_before(const json_t *failure, const json_t *other) {
    const char *key =
        json_count_at(failure, "size") == json_count_at(other, "size") ? "order" : "size";
    return json_count_at(failure, key) < json_count_at(other, key);
}

static void merge_failures(json_t *sum, const json_t *more) {
    json_t *own = report_list(sum, "failures");
    const json_t *failures = json_object_get(more, "failures");
    for (size_t i = 0; i < json_array_size(failures) && i < MOST_FAILURES; i++) {
        json_t *failure = json_array_get(failures, i);
        size_t place = 0;
        while (place < json_array_size(own) && !comes_before(failure, json_array_get(own, place))) {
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

static bool same_member(const json_t *one, const json_t *other, const char *key) {
    return json_object_get(one, key) == json_object_get(other, key) ||
           json_equal(json_object_get(one, key), json_object_get(other, key));
}

static void merge_omissions(json_t *sum, const json_t *more) {
    const json_t *omissions = json_object_get(more, "optional_omitted");
    for (size_t i = 0; i < json_array_size(omissions) && i < MOST_ITEMS; i++) {
        json_t *omission = json_array_get(omissions, i);
        json_t *own = report_list(sum, "optional_omitted");
        json_t *same = NULL;
        for (size_t k = 0; !same && k < json_array_size(own) && k < MOST_ITEMS; k++) {
            json_t *other = json_array_get(own, k);
            bool alike = same_member(other, omission, "outputs") &&
                         same_member(other, omission, "outcome") &&
                         same_member(other, omission, "accepted");
            same = alike ? other : NULL;
        }
        if (same) {
            merge_count(same, omission, "cases");
        } else {
            json_array_append(own, omission);
        }
    }
}

/* An entry without "owed" owes all that it lacks. */
static void merge_owed(json_t *sum, const json_t *more) {
    json_t *notebook = json_object_get(sum, NOTEBOOK);
    json_t *owed = json_pack("{sI sO*}", "unsupported", (json_int_t)owed_unsupported(more),
                             "outputs", owed_outputs(more));
    merge_count(json_object_get(notebook, "owed"), owed, "unsupported");
    merge_list(json_object_get(notebook, "owed"), owed, "outputs", MAX_FIELDS);
    json_decref(owed);
    if (json_object_get(more, "owed")) {
        json_object_set(sum, "owed", json_object_get(notebook, "owed"));
    }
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

/* Each finding is kept once, with a count of the shards that made it. */
static void merge_diagnoses(json_t *notebook, const json_t *more, int64_t shard_index) {
    totals counts = totals_of(more);
    add_count(notebook, "shards", 1);
    add_count(notebook, "failing", totals_failures(&counts) > 0);
    json_t *findings = json_object_get(notebook, "findings");
    const json_t *items = json_object_get(more, "diagnosis");
    for (size_t i = 0; i < json_array_size(items) && i < MOST_ITEMS; i++) {
        json_t *item = json_array_get(items, i);
        const char *name = json_text_at(item, identity_key(item));
        json_t *finding = json_object_get(findings, name);
        if (!finding && json_is_object(item) && json_object_size(findings) < MOST_ITEMS) {
            finding = json_pack("{sO}", "item", item);
            json_object_set_new(findings, name, finding);
        }
        if (!finding || json_count_at(finding, "last") == shard_index) {
            continue;
        }
        int64_t rank = shard_index * MOST_ITEMS + (int64_t)i;
        int64_t best = json_count_at(finding, "rank");
        json_object_set_new(finding, "rank", json_integer(best ? min_of(best, rank) : rank));
        json_object_set_new(finding, "last", json_integer(shard_index));
        add_count(finding, "shards", 1);
        add_count(finding, "failing", totals_failures(&counts) > 0);
        add_count(finding, "misfits", !narrow_range(json_object_get(finding, "item"), item));
    }
}

void operation_merge(json_t *sum, const json_t *entry, int64_t shard_index) {
    if (!json_object_size(sum)) {
        json_object_update_new(
            sum, json_pack("{ss sO* sO* ss s{s{si s[]} s{}}}", "name", json_text_at(entry, "name"),
                           "basis", json_object_get(entry, "basis"), "clause",
                           json_object_get(entry, "clause"), "verdict", "fail", NOTEBOOK, "owed",
                           "unsupported", 0, "outputs", "findings"));
    }
    totals counts = totals_of(sum);
    totals added = totals_of(entry);
    totals_add(&counts, &added);
    json_object_set_new(sum, "totals", totals_to_json(&counts));
    merge_list(sum, entry, "notes", MOST_REMARKS);
    merge_list(sum, entry, "optional_given", MAX_FIELDS);
    merge_list(sum, entry, "optional_never_given", MAX_FIELDS);
    merge_omissions(sum, entry);
    merge_owed(sum, entry);
    merge_coverage(sum, entry);
    merge_bands(sum, entry);
    merge_failures(sum, entry);
    merge_diagnoses(json_object_get(sum, NOTEBOOK), entry, shard_index);
}

/* An optional output that one shard gave is owed in the others. */
static debts collect_debts(json_t *entry) {
    debts found = {0};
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
            found.cases += cases;
            found.accepted += json_is_true(json_object_get(group, "accepted")) ? cases : 0;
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
    return found;
}

/* In the order of the shards' numbers, whatever that of their files. */
static json_t *ranked_findings(const json_t *notebook) {
    json_t *findings = json_object_get(notebook, "findings");
    json_t *ranked = json_array();
    for (void *next = json_object_iter(findings); next;
         next = json_object_iter_next(findings, next)) {
        json_t *finding = json_object_iter_value(next);
        size_t place = json_array_size(ranked);
        while (place && json_count_at(json_array_get(ranked, place - 1), "rank") >
                            json_count_at(finding, "rank")) {
            place--;
        }
        json_array_insert(ranked, place, finding);
    }
    return ranked;
}

/* A finding keeps its full force only where every shard with cases of the operation made it. */
static void finish_diagnoses(json_t *sum, const json_t *notebook) {
    json_t *merged = report_list(sum, "diagnosis");
    json_t *ranked = ranked_findings(notebook);
    int64_t shards = json_count_at(notebook, "shards");
    for (size_t i = 0; i < json_array_size(ranked); i++) {
        const json_t *finding = json_array_get(ranked, i);
        json_t *item = json_object_get(finding, "item");
        int64_t agreeing = json_count_at(finding, "shards");
        bool contradicted =
            json_count_at(finding, "misfits") ||
            (json_object_get(item, "fault") &&
             json_count_at(finding, "failing") < json_count_at(notebook, "failing"));
        if (contradicted || (agreeing < shards && i >= MOST_REMARKS)) {
            continue;
        }
        if (agreeing < shards) {
            json_object_set_new(
                item, "scope",
                json_printf("the answers in %d of its %d shards", (int)agreeing, (int)shards));
        }
        json_array_append(merged, item);
    }
    json_decref(ranked);
}

debts operation_finish(json_t *sum) {
    finish_diagnoses(sum, json_object_get(sum, NOTEBOOK));
    json_object_del(sum, NOTEBOOK);
    const json_t *failures = json_object_get(sum, "failures");
    for (size_t i = 0; i < json_array_size(failures); i++) {
        json_object_del(json_array_get(failures, i), "order");
    }
    return collect_debts(sum);
}
