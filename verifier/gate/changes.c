#include "verifier/gate/changes.h"

#include "base/integer.h"

enum { IDS_SHOWN = 5, MOST_MERGED_CHANGES = 2000 };

static const char *const CHANGES[][2] = {
    [NEWLY_FAILING] = {"newly_failing", "newly failing"},
    [FAILING_NEW_CASE] = {"failing_new_case",
                          "failing, and new since the baseline's vectors: no regression"},
    [CHANGED_ANSWER] = {"changed_answer", "another wrong answer; if this code's wrong answers "
                                          "vary, give --any-answer"},
    [NEWLY_PASSING] = {"newly_passing", "newly passing; write the baseline again"},
    [NEWLY_SUPPORTED] = {"newly_supported", "newly supported; write the baseline again"},
    [NO_LONGER_SUPPORTED] = {"no_longer_supported", "no longer supported"},
    [OUTPUT_WITHDRAWN] = {"output_withdrawn", "an optional output is no longer given"},
    [OUTPUT_ADDED] = {"output_added",
                      "an optional output is newly given; write the baseline again"},
    [NO_LONGER_RUN] = {"no_longer_run", "in the baseline, but not in this run"},
    [NOT_RUN] = {"not_run", "not run, which is never accepted"}};

static json_t *change_for(json_t *changes, const char *kind, const char *group, const char *words) {
    for (size_t i = json_array_size(changes); i-- > 0;) {
        json_t *other = json_array_get(changes, i);
        if (strcmp(json_text_at(other, "kind"), kind) == 0 &&
            strcmp(json_text_at(other, "operation"), group) == 0) {
            return other;
        }
    }
    json_t *change = json_pack("{ss ss si s[] ss}", "kind", kind, "operation", group, "count", 0,
                               "ids", "text", words);
    json_array_append_new(changes, change);
    return change;
}

void changes_add(json_t *changes, change_kind kind, const char *group, const char *id,
                 int64_t count) {
    json_t *change = change_for(changes, CHANGES[kind][0], group, CHANGES[kind][1]);
    json_integer_set(json_object_get(change, "count"), json_count_at(change, "count") + count);
    if (id && json_array_size(json_object_get(change, "ids")) < IDS_SHOWN) {
        json_array_append_new(json_object_get(change, "ids"), json_printable(id));
    }
}

void changes_merge(json_t *changes, const json_t *more, const json_t *not_offered) {
    for (size_t i = 0; i < json_array_size(more) && json_array_size(changes) < MOST_MERGED_CHANGES;
         i++) {
        const json_t *added = json_array_get(more, i);
        json_t *change = change_for(changes, json_text_at(added, "kind"),
                                    json_text_at(added, "operation"), json_text_at(added, "text"));
        int64_t own = json_count_at(change, "count");
        int64_t count = report_count(added, "count");
        bool repeated = json_list_has(not_offered, json_object_get(added, "operation"));
        json_integer_set(json_object_get(change, "count"),
                         repeated ? max_of(own, count) : min_of(own + count, MAX_COUNT));
        json_t *ids = json_object_get(change, "ids");
        const json_t *named = json_object_get(added, "ids");
        for (size_t k = 0; k < json_array_size(named) && json_array_size(ids) < IDS_SHOWN; k++) {
            json_add_once(ids, json_incref(json_array_get(named, k)));
        }
    }
}
