#include "verifier/gate/merge.h"

#include "base/integer.h"
#include "operations/operation.h"
#include "verifier/gate/changes.h"
#include "verifier/gate/merge_operation.h"
#include "verifier/run/classes.h"

#include <stdlib.h>

/* Journals grow with the wrong answers. Those of a run that a baseline can accept fit the larger.
 */
enum { JOURNAL_BYTES_SAVED = 2 << 20, JOURNAL_BYTES_GATED = 64 << 20, BYTES_AROUND_JOURNAL = 100 };

/* Paths may differ from machine to machine. Units are dealt by what the implementation offers, so
 * shards that differ in that may leave some to nobody. */
json_t *shard_identity(const json_t *shard) {
    const json_t *tested = json_object_get(shard, "implementation");
    const json_t *source = json_object_get(shard, "source");
    const json_t *gate = json_object_get(shard, "baseline");
    return json_pack(
        "{s[sss] s[ss] sO? s[O?O?] sI s[O?O?] s[bO?]}", "implementation",
        json_text_at(tested, "name"), json_text_at(tested, "version"),
        json_text_at(tested, "config"), "set of cases", json_text_at(source, "kind"),
        json_text_at(source, "digest"), "selection", json_object_get(shard, "selection"),
        "version of phyproof", json_object_get(shard, "suite"), json_object_get(shard, "edition"),
        "number of shards", (json_int_t)json_count_at(json_object_get(shard, "shard"), "count"),
        "offer of operations", json_object_get(shard, "not_offered"),
        json_object_get(shard, "deal"), "baseline", gate != NULL, json_object_get(gate, "awaited"));
}

bool merge_begin(shard_merge *self, const json_t *shard, const char *path, bool gated,
                 error_info *error) {
    *self = (shard_merge){.identity = shard_identity(shard),
                          .first_path = path,
                          .count = json_count_at(json_object_get(shard, "shard"), "count"),
                          .report = report_new("verify"),
                          .operations = json_object(),
                          .journals = json_array(),
                          .journal_room = gated ? JOURNAL_BYTES_GATED : JOURNAL_BYTES_SAVED};
    if (self->count < 1 || self->count > MAX_SHARDS) {
        return FAIL(error, "%s: its shard count is out of range", path);
    }
    self->seen = memory_zeroed((size_t)self->count, sizeof *self->seen);
    json_object_del(self->report, "edition");
    json_object_set(self->report, "suite", json_object_get(shard, "suite"));
    json_object_update_new(self->report,
                           json_pack("{s[] s[] s[] s[] si}", "operations", "not_offered",
                                     "problems", "notes", "advisory_left_out", 0));
    const json_t *gate = json_object_get(shard, "baseline");
    if (gate) {
        json_object_set_new(self->report, "baseline",
                            json_pack("{ss si s[] sO*}", "file", json_text_at(gate, "file"),
                                      "accepted", 0, "changes", "awaited",
                                      json_object_get(gate, "awaited")));
    }
    return true;
}

static void add_seconds(json_t *sum, const json_t *more, const char *name) {
    json_object_set_new(sum, name,
                        json_real(json_number_value(json_object_get(sum, name)) +
                                  json_number_value(json_object_get(more, name))));
}

/* Of an object with a number for each operation. */
static void merge_members(json_t *sum, const json_t *more, const char *key,
                          void (*add)(json_t *sum, const json_t *more, const char *name)) {
    json_t *members = json_object_get(more, key);
    for (void *next = json_object_iter(members);
         next && json_object_size(merge_object(sum, key)) < MOST_ITEMS;
         next = json_object_iter_next(members, next)) {
        add(merge_object(sum, key), members, json_object_iter_key(next));
    }
}

static void merge_gates(json_t *merged, const json_t *shard) {
    json_t *sum = json_object_get(merged, "baseline");
    const json_t *gate = json_object_get(shard, "baseline");
    if (sum) {
        merge_count(sum, gate, "accepted");
        merge_members(sum, gate, "met", merge_count);
        changes_merge(json_object_get(sum, "changes"), json_object_get(gate, "changes"),
                      json_object_get(shard, "not_offered"));
    }
}

static void merge_demands(json_t *merged, const json_t *shard) {
    const json_t *spared = json_object_get(shard, "not_demanded");
    if (spared) {
        json_t *sum = merge_object(merged, "not_demanded");
        report_list(sum, "operations");
        merge_list(sum, spared, "operations", MOST_ITEMS);
        merge_count(sum, spared, "cases");
        json_object_update(merge_object(sum, "held"), json_object_get(spared, "held"));
    }
}

/* In the order of one run. Without all of them, none is of use. */
static void merge_journals(shard_merge *self, const json_t *shard) {
    const json_t *journals = json_object_get(shard, "journals");
    bool fits = json_is_array(journals);
    for (size_t i = 0; fits && self->journals && i < json_array_size(journals); i++) {
        json_t *journal = json_array_get(journals, i);
        size_t size = json_string_length(json_object_get(journal, "cases")) + BYTES_AROUND_JOURNAL;
        fits = size <= self->journal_room;
        self->journal_room -= fits ? size : 0;
        size_t low = 0;
        for (size_t high = json_array_size(self->journals); low < high;) {
            size_t middle = (low + high) / 2;
            bool after = json_count_at(json_array_get(self->journals, middle), "order") <=
                         json_count_at(journal, "order");
            low = after ? middle + 1 : low;
            high = after ? high : middle;
        }
        json_array_insert(self->journals, low, journal);
    }
    if (!fits) {
        json_decref(self->journals);
        self->journals = NULL;
    }
}

bool merge_add(shard_merge *self, json_t *shard, const char *path, error_info *error) {
    int64_t index = json_count_at(json_object_get(shard, "shard"), "index");
    if (index < 1 || index > self->count || self->seen[index - 1]) {
        return FAIL(error, "%s: shard %lld/%d is out of range or given twice; give each once", path,
                    (long long)index, (int)self->count);
    }
    self->seen[index - 1] = true;
    json_t *merged = self->report;
    merge_count(merged, shard, "advisory_left_out");
    merge_list(merged, shard, "problems", MOST_REMARKS);
    merge_list(merged, shard, "notes", MOST_REMARKS);
    json_object_set(merged, "not_offered", json_object_get(shard, "not_offered"));
    merge_members(merged, shard, "seconds", add_seconds);
    merge_gates(merged, shard);
    merge_demands(merged, shard);
    merge_journals(self, shard);
    json_object_del(shard, "journals");
    json_object_update_missing(merged, shard);
    const json_t *operations = json_object_get(shard, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *entry = json_array_get(operations, i);
        operation_merge(merge_object(self->operations, json_text_at(entry, "name")), entry, index);
    }
    return true;
}

int64_t merge_missing(const shard_merge *self) {
    for (int64_t i = 0; i < self->count; i++) {
        if (!self->seen[i]) {
            return i + 1;
        }
    }
    return 0;
}

/* Those of the table in its order, and then any others. */
static void list_operations(shard_merge *self) {
    json_t *listed = report_list(self->report, "operations");
    for (size_t i = 0; i < operation_count(); i++) {
        json_array_append(listed, json_object_get(self->operations, operation_at(i)->name));
        json_object_del(self->operations, operation_at(i)->name);
    }
    for (void *rest = json_object_iter(self->operations); rest;
         rest = json_object_iter_next(self->operations, rest)) {
        json_array_append(listed, json_object_iter_value(rest));
    }
}

/* The cases of the shards' common baseline that none of them met. */
static void find_lost_cases(json_t *gate) {
    json_t *awaited = json_object_get(gate, "awaited");
    for (void *next = json_object_iter(awaited); next;
         next = json_object_iter_next(awaited, next)) {
        const char *name = json_object_iter_key(next);
        int64_t lost =
            report_count(awaited, name) - report_count(json_object_get(gate, "met"), name);
        if (lost > 0) {
            changes_add(json_object_get(gate, "changes"), NO_LONGER_RUN, name, NULL, lost);
        }
    }
    json_object_del(gate, "awaited");
    json_object_del(gate, "met");
}

/* Shards with one baseline have held each debt against it; those with a baseline each could not. */
static void charge_debts(json_t *gate, const char *name, debts found) {
    if (!gate || json_object_get(gate, "awaited")) {
        return;
    }
    json_object_set_new(gate, "accepted",
                        json_integer(report_count(gate, "accepted") + found.accepted));
    if (found.cases > found.accepted) {
        changes_add(json_object_get(gate, "changes"), OUTPUT_WITHDRAWN, name, NULL,
                    found.cases - found.accepted);
    }
}

json_t *merge_finish(shard_merge *self) {
    json_t *merged = self->report;
    json_t *gate = json_object_get(merged, "baseline");
    list_operations(self);
    const json_t *operations = json_object_get(merged, "operations");
    totals all = {0};
    for (size_t i = 0; i < json_array_size(operations); i++) {
        json_t *entry = json_array_get(operations, i);
        debts found = operation_finish(entry);
        charge_debts(gate, json_text_at(entry, "name"), found);
        totals own = totals_of(entry);
        totals_add(&all, &own);
    }
    find_lost_cases(gate);
    classes_sum_up(merged);
    json_object_set_new(merged, "totals", totals_to_json(&all));
    json_object_del(merged, "shard");
    json_object_del(merged, "deal");
    json_object_set_new(merged, "merged_shards", json_integer(self->count));
    json_object_set(merged, "journals", self->journals);
    return json_incref(merged);
}

void merge_free(shard_merge *self) {
    json_decref(self->identity);
    json_decref(self->report);
    json_decref(self->operations);
    json_decref(self->journals);
    free(self->seen);
}
