#include "verifier/gate/merge_operation.h"

#include "base/integer.h"
#include "operations/operation.h"
#include "verifier/gate/merge_diagnosis.h"
#include "verifier/run/classes.h"
#include "verifier/run/verdict.h"

enum { MOST_FAILURES = 10 };

/* Under this key an unfinished entry keeps what the finished one will not show. */
static const char NOTEBOOK[] = "merging";

static int64_t count_of(const json_t *number) {
    return min_of(max_of(json_integer_value(number), 0), MAX_COUNT);
}

void merge_add_count(json_t *sum, const char *key, int64_t count) {
    json_object_set_new(sum, key, json_integer(report_count(sum, key) + count));
}

json_t *merge_object(json_t *sum, const char *key) {
    if (!json_is_object(json_object_get(sum, key))) {
        json_object_set_new(sum, key, json_object());
    }
    return json_object_get(sum, key);
}

void merge_count(json_t *sum, const json_t *more, const char *key) {
    merge_add_count(sum, key, report_count(more, key));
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

static void merge_failures(json_t *sum, const json_t *more) {
    json_t *own = report_list(sum, "failures");
    const json_t *failures = json_object_get(more, "failures");
    for (size_t i = 0; i < json_array_size(failures) && i < MOST_FAILURES; i++) {
        json_t *failure = json_array_get(failures, i);
        size_t place = 0;
        while (place < json_array_size(own) &&
               !failure_comes_before(failure, json_array_get(own, place))) {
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

void operation_merge(json_t *sum, const json_t *entry, int64_t shard_index) {
    if (!json_object_size(sum)) {
        json_object_update_new(sum, json_pack("{ss sO* sO* ss s{s{si s[]}}}", "name",
                                              json_text_at(entry, "name"), "basis",
                                              json_object_get(entry, "basis"), "clause",
                                              json_object_get(entry, "clause"), "verdict", "fail",
                                              NOTEBOOK, "owed", "unsupported", 0, "outputs"));
    }
    totals counts = totals_of(sum);
    totals added = totals_of(entry);
    totals_add(&counts, &added);
    json_object_set_new(sum, "totals", totals_to_json(&counts));
    classes_merge(sum, entry);
    merge_list(sum, entry, "notes", MOST_REMARKS);
    merge_list(sum, entry, "optional_given", MAX_FIELDS);
    merge_list(sum, entry, "optional_never_given", MAX_FIELDS);
    merge_omissions(sum, entry);
    merge_owed(sum, entry);
    merge_coverage(sum, entry);
    merge_bands(sum, entry);
    merge_failures(sum, entry);
    diagnoses_merge(json_object_get(sum, NOTEBOOK), entry, shard_index);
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

/* Which cases were in debt is not known, so as many of the scheduled passes count no more. */
static void doubt_scheduled_passes(json_t *entry, int64_t in_debt) {
    json_t *scheduled = json_object_get(entry, CLASS_NAMES[CLASS_SCHEDULED]);
    int64_t passes = report_count(scheduled, "cases") - report_count(scheduled, "failed");
    if (passes > 0) {
        merge_add_count(scheduled, "cases", -min_of(passes, in_debt));
        merge_add_count(scheduled, "untested", min_of(passes, in_debt));
    }
}

debts operation_finish(json_t *sum) {
    diagnoses_finish(sum, json_object_get(sum, NOTEBOOK));
    json_object_del(sum, NOTEBOOK);
    const json_t *failures = json_object_get(sum, "failures");
    for (size_t i = 0; i < json_array_size(failures); i++) {
        json_object_del(json_array_get(failures, i), "order");
    }
    for (size_t which = 0; which < CLASS_COUNT; which++) {
        json_object_del(json_object_get(json_object_get(sum, CLASS_NAMES[which]), "smallest"),
                        "order");
    }
    debts found = collect_debts(sum);
    doubt_scheduled_passes(sum, found.cases);
    return found;
}
