#include "verifier/gate/gate.h"

#include "base/random.h"
#include "verifier/run/replay.h"

#include <stdlib.h>
#include <unistd.h>

enum { IDS_SHOWN = 5 };

typedef enum {
    NEWLY_FAILING,
    FAILING_NEW_CASE,
    NEWLY_PASSING,
    NO_LONGER_SUPPORTED,
    NO_LONGER_RUN,
    NOT_RUN
} change_kind;

static const char *const CHANGES[][2] = {
    [NEWLY_FAILING] = {"newly_failing", "newly failing"},
    [FAILING_NEW_CASE] = {"failing_new_case",
                          "failing, and new since the baseline's vectors: no regression"},
    [NEWLY_PASSING] = {"newly_passing", "newly passing; write the baseline again"},
    [NO_LONGER_SUPPORTED] = {"no_longer_supported", "no longer supported"},
    [NO_LONGER_RUN] = {"no_longer_run", "in the baseline, but not in this run"},
    [NOT_RUN] = {"not_run", "not run, which is never accepted"}};

/* How much of what passed in the baseline is accounted for. */
struct group_progress {
    const baseline_group *old;
    int64_t accounted;
    uint64_t digest;
    int64_t unsupported;
    bool changed;
};

/* An option that is absent is one that was not given. */
static bool same_member(const json_t *left, const json_t *right, const char *key) {
    const json_t *members[] = {json_object_get(left, key), json_object_get(right, key)};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        bool is_default = json_is_false(members[i]) ||
                          (json_is_array(members[i]) && !json_array_size(members[i]));
        members[i] = is_default ? NULL : members[i];
    }
    return members[0] == members[1] || json_equal(members[0], members[1]);
}

static bool check_context(const json_t *old, const json_t *now, error_info *error) {
    static const char *const compared[][3] = {{"source", "kind", "command or --sweep"},
                                              {"source", "level", "--sweep"},
                                              {"selection", "only", "--only"},
                                              {"selection", "flags", "--flag"},
                                              {"selection", "skip_flags", "--skip-flag"},
                                              {"selection", "max_bits", "--max-bits"},
                                              {"selection", "advisory", "--advisory"},
                                              {"shard", "index", "--shard"},
                                              {"shard", "count", "--shard"}};
    for (size_t i = 0; i < COUNT_OF(compared); i++) {
        const json_t *part = json_object_get(old, compared[i][0]);
        if ((part || i >= 2) &&
            !same_member(part, json_object_get(now, compared[i][0]), compared[i][1])) {
            text recorded = {0};
            json_add_to_text(part ? part : json_null(), &recorded);
            error_set(
                error,
                "it was written with another %s (its %s is %.500s); give the same options, or "
                "write a new baseline",
                compared[i][2], compared[i][0], recorded.data);
            text_free(&recorded);
            return false;
        }
    }
    return true;
}

bool gate_open(gate *self, const char *path, const json_t *report, error_info *error) {
    const json_t *source = json_object_get(report, "source");
    *self = (gate){.path = path,
                   .next.context = report_context(report),
                   .lists_ids = strcmp(json_text_at(source, "kind"), "sweep") != 0,
                   .changes = json_array()};
    if (!path) {
        return true;
    }
    if (strcmp(path, "-") != 0 && access(path, F_OK) != 0) {
        return FAIL(
            error,
            "%s: there is no such baseline; check the path, or make one with --write-baseline",
            path);
    }
    if (!baseline_load(path, &self->old, error)) {
        return false;
    }
    const json_t *digest = json_object_get(json_object_get(self->old.context, "source"), "digest");
    self->same_source = json_equal(digest, json_object_get(source, "digest"));
    self->seen_accepted = memory_zeroed(self->old.accepted_count, sizeof(bool));
    return check_context(self->old.context, report, error) || FAIL_AT(error, "%s", path);
}

static void add_change(gate *self, change_kind kind, const char *group, const char *id,
                       int64_t count) {
    json_t *change = NULL;
    for (size_t i = json_array_size(self->changes); !change && i-- > 0;) {
        json_t *other = json_array_get(self->changes, i);
        bool same = strcmp(json_text_at(other, "kind"), CHANGES[kind][0]) == 0 &&
                    strcmp(json_text_at(other, "operation"), group) == 0;
        change = same ? other : NULL;
    }
    if (!change) {
        change = json_pack("{ss ss si s[] ss}", "kind", CHANGES[kind][0], "operation", group,
                           "count", 0, "ids", "text", CHANGES[kind][1]);
        json_array_append_new(self->changes, change);
    }
    json_integer_set(json_object_get(change, "count"), json_count_at(change, "count") + count);
    if (id && json_array_size(json_object_get(change, "ids")) < IDS_SHOWN) {
        json_array_append_new(json_object_get(change, "ids"), json_printable(id));
    }
}

/* What a case's outcome means against the baseline; -1 for nothing. */
static int change_of(const gate *self, const struct group_progress *progress, outcome which,
                     const accepted_failure *accepted, bool passed_before) {
    if (which == OUTCOME_NOT_RUN) {
        return NOT_RUN;
    }
    if (which == OUTCOME_PASSED) {
        return accepted ? NEWLY_PASSING : -1;
    }
    if (which == OUTCOME_UNSUPPORTED) {
        return accepted || passed_before ? NO_LONGER_SUPPORTED : -1;
    }
    if (accepted) {
        return accepted->outcome == which ? -1 : NEWLY_FAILING;
    }
    bool can_tell = !self->same_source && (!progress->old || progress->old->lists_ids);
    return can_tell && !passed_before ? FAILING_NEW_CASE : NEWLY_FAILING;
}

static void compare(gate *self, struct group_progress *progress, const char *group, const char *id,
                    outcome which) {
    uint64_t key = baseline_key(id);
    int64_t index = hash_table_find(&self->old.accepted_by_id, hash_text(id));
    const accepted_failure *accepted = index < 0 ? NULL : &self->old.accepted[index];
    bool listed = progress->old && progress->old->lists_ids;
    bool passed_before = listed && hash_table_find(&progress->old->ids, key) >= 0;
    if (listed ? passed_before : which == OUTCOME_PASSED) {
        progress->accounted++;
        progress->digest += hash_mix(key);
    }
    progress->unsupported += which == OUTCOME_UNSUPPORTED;
    if (accepted) {
        self->seen_accepted[index] = true;
    }
    int kind = change_of(self, progress, which, accepted, passed_before);
    self->accepted += kind < 0 && outcome_is_failure(which);
    if (kind >= 0) {
        progress->changed = true;
        add_change(self, (change_kind)kind, group, id, 1);
    }
}

void gate_observe(gate *self, const char *group, const char *id, outcome which) {
    baseline_group *now = baseline_find_group(&self->next, group);
    if (!now) {
        size_t index = self->next.group_count;
        self->progress =
            memory_grow(self->progress, index, &self->progress_capacity, sizeof *self->progress);
        self->progress[index] =
            (struct group_progress){.old = baseline_find_group(&self->old, group)};
        now = baseline_add_group(&self->next, group, self->lists_ids);
    }
    if (which == OUTCOME_PASSED) {
        baseline_add_pass(now, baseline_key(id));
    } else if (outcome_is_failure(which) && which != OUTCOME_NOT_RUN) {
        self->overflowed |= self->next.accepted_count == MAX_ACCEPTED;
        if (!self->overflowed) {
            baseline_accept(&self->next, group, id, which);
        }
    }
    if (self->path) {
        compare(self, &self->progress[now - self->next.groups], group, id, which);
    }
}

static bool observe_case(void *context, const replayed_case *replayed) {
    gate_observe(context, replayed->item->op->name, case_id_of(replayed->item).text,
                 replayed->outcome);
    return true;
}

bool gate_observe_run(gate *self, const run *result, error_info *error) {
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        if (!run_replay_unit(result, unit, observe_case, self, error)) {
            return false;
        }
    }
    return true;
}

static change_kind kind_of_absence(const json_t *report, const char *group) {
    json_t *name = json_string(group);
    bool withdrawn = json_list_has(json_object_get(report, "not_offered"), name);
    json_decref(name);
    return withdrawn ? NO_LONGER_SUPPORTED : NO_LONGER_RUN;
}

static void account_for(gate *self, const baseline_group *old, const json_t *report) {
    const baseline_group *now = baseline_find_group(&self->next, old->name);
    if (!now) {
        add_change(self, kind_of_absence(report, old->name), old->name, NULL, old->passed);
        return;
    }
    const struct group_progress *progress = &self->progress[now - self->next.groups];
    int64_t lost = old->passed - progress->accounted;
    if (progress->digest == old->digest && !lost) {
        return;
    }
    /* Without the ids, a digest says only that other cases pass now. */
    if (old->lists_ids) {
        add_change(self, NO_LONGER_RUN, old->name, NULL, lost);
    } else if (!progress->changed) {
        add_change(self,
                   lost < 0                ? NEWLY_PASSING
                   : progress->unsupported ? NO_LONGER_SUPPORTED
                                           : NO_LONGER_RUN,
                   old->name, NULL, lost ? llabs(lost) : 1);
    }
}

void gate_conclude(gate *self, json_t *report) {
    if (!self->path) {
        return;
    }
    for (size_t i = 0; i < self->old.group_count; i++) {
        account_for(self, &self->old.groups[i], report);
    }
    for (size_t i = 0; i < self->old.accepted_count; i++) {
        const accepted_failure *lost = &self->old.accepted[i];
        const char *group = baseline_find_group(&self->old, lost->group) ? lost->group : "";
        if (!self->seen_accepted[i]) {
            add_change(self, kind_of_absence(report, group), group, lost->id, 1);
        }
    }
    json_object_set_new(report, "baseline",
                        json_pack("{so sI sO}", "file", json_printable(self->path), "accepted",
                                  (json_int_t)self->accepted, "changes", self->changes));
}

bool gate_save(const gate *self, const char *path, error_info *error) {
    if (self->overflowed) {
        return FAIL(error,
                    "%s: not written, as a baseline accepts %s failures at most; narrow the run "
                    "with --only or --shard",
                    path, grouped(MAX_ACCEPTED).text);
    }
    return baseline_save(&self->next, path, error);
}

void gate_free(gate *self) {
    baseline_free(&self->old);
    baseline_free(&self->next);
    json_decref(self->changes);
    free(self->seen_accepted);
    free(self->progress);
}
