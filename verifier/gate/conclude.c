/* The gate, once it has seen every case: what is gone, and what it says in the report. */
#include "verifier/gate/changes.h"
#include "verifier/gate/gate.h"

#include <inttypes.h>
#include <stdlib.h>

static bool is_withdrawn(const json_t *report, const char *group) {
    json_t *name = json_string(group);
    bool withdrawn = json_list_has(json_object_get(report, "not_offered"), name);
    json_decref(name);
    return withdrawn;
}

/* Any of the cases that are left out as advisory may have passed before they became so. */
static bool sweep_agrees(const baseline_group *old, const group_progress *progress) {
    int64_t lost = old->swept - progress->swept;
    return (!lost && progress->digest == old->swept_digest) ||
           (lost == progress->excused &&
            progress->digest + progress->excused_digest == old->swept_digest) ||
           (lost > 0 && lost <= progress->excused && !progress->declined);
}

/* Release 1 kept only a digest of a sweep, which says no more than that other cases pass now. */
static void account_for_sweep(gate *self, const baseline_group *old, const group_progress *progress,
                              bool whole) {
    bool by_digest_alone = self->old.from_release_1 && progress->declined;
    if (!whole && by_digest_alone) {
        error_set(&self->objection,
                  "release 1 wrote it, and kept only a digest of the sweep; that cannot show "
                  "whether the cases of %s that are declined here passed. Give the same options "
                  "and no other --shard, or write it again",
                  old->name);
    }
    bool comparable = self->span.other_seed ? by_digest_alone
                                            : self->old.from_release_1 || !self->span.same_source;
    if (!whole || !comparable || progress->changed || sweep_agrees(old, progress)) {
        return;
    }
    int64_t lost = old->swept - progress->swept;
    changes_add(self->changes,
                lost < 0             ? NEWLY_PASSING
                : progress->declined ? NO_LONGER_SUPPORTED
                                     : NO_LONGER_RUN,
                old->name, NULL, lost ? llabs(lost) : 1);
}

/* Marks the omissions that the baseline knows: a merge may yet find them owed. */
static void account_for_outputs(gate *self, const baseline_group *old, json_t *entry) {
    const operation *op = operation_find(old->name);
    unsigned never_given = old->omitted & ~old->given;
    const baseline_group *now = baseline_find_group(&self->next, old->name);
    if (now && now->given & never_given) {
        changes_add(self->changes, OUTPUT_ADDED, old->name, NULL, 0);
    }
    const json_t *omissions = json_object_get(entry, "optional_omitted");
    for (size_t i = 0; i < json_array_size(omissions); i++) {
        json_t *omission = json_array_get(omissions, i);
        if (json_object_get(self->old.context, "shard") &&
            !(optional_outputs_named(op, json_object_get(omission, "outputs")) & ~never_given)) {
            json_object_set_new(omission, "accepted", json_true());
        }
    }
}

static void account_for_group(gate *self, size_t index, json_t *report) {
    const baseline_group *old = &self->old.groups[index];
    const group_progress *progress = &self->progress[index];
    bool whole = self->span.same_shard && scope_spans(&self->span, old);
    if (is_withdrawn(report, old->name)) {
        changes_add(self->changes, NO_LONGER_SUPPORTED, old->name, NULL, old->passed);
        return;
    }
    if (whole && !progress->seen) {
        changes_add(self->changes, NO_LONGER_RUN, old->name, NULL, old->passed);
        return;
    }
    int64_t lost = (int64_t)old->ids.count - progress->met;
    if (whole && lost > 0) {
        changes_add(self->changes, NO_LONGER_RUN, old->name, NULL, lost);
    }
    account_for_sweep(self, old, progress, whole);
    account_for_outputs(self, old, report_operation(report, old->name));
}

/* Whether the run, with its other shards, should meet that failure. */
static bool is_awaited(const gate *self, const baseline_group *group) {
    return group ? scope_spans(&self->span, group)
                 : self->span.same_filters && self->span.same_patterns;
}

static void add_to_member(json_t *counts, const char *key, int64_t count) {
    if (count) {
        json_object_set_new(counts, key, json_integer(json_count_at(counts, key) + count));
    }
}

/* A shard cannot tell a case that is gone from one that another shard has. It says how many of the
 * baseline's cases the whole run must meet, and how many it met; the merge adds them up. */
static void account_for_all(gate *self, json_t *report, json_t *awaited, json_t *met) {
    for (size_t i = 0; i < self->old.group_count; i++) {
        const baseline_group *old = &self->old.groups[i];
        account_for_group(self, i, report);
        if (is_awaited(self, old) && !is_withdrawn(report, old->name)) {
            add_to_member(awaited, old->name, (int64_t)old->ids.count);
            add_to_member(met, old->name, self->progress[i].met);
        }
    }
    for (size_t i = 0; i < self->old.accepted_count; i++) {
        const accepted_failure *failure = &self->old.accepted[i];
        const baseline_group *group = baseline_find_group(&self->old, failure->group);
        const char *name = group ? group->name : "";
        if (is_withdrawn(report, name)) {
            changes_add(self->changes, NO_LONGER_SUPPORTED, name, failure->id, 1);
        } else if (is_awaited(self, group)) {
            add_to_member(awaited, name, 1);
            add_to_member(met, name, self->seen_accepted[i]);
            if (self->span.same_shard && !self->seen_accepted[i]) {
                changes_add(self->changes, NO_LONGER_RUN, name, failure->id, 1);
            }
        }
    }
}

static int64_t seed_of(const json_t *context) {
    return json_count_at(json_object_get(context, "source"), "seed");
}

static void add_notes(const gate *self, json_t *report) {
    json_t *notes = report_list(report, "notes");
    bool has_listed_changes = false;
    bool unrecorded = false;
    for (size_t i = 0; i < self->old.group_count; i++) {
        unrecorded |= self->progress[i].unrecorded && !self->progress[i].changed;
        has_listed_changes |= self->progress[i].changed && self->old.groups[i].lists_ids;
    }
    if (unrecorded || self->has_new_group) {
        json_add_once(notes, json_string("Some cases are newly supported, or new, since the "
                                         "baseline. Write it again, so that it guards them too."));
    }
    if (self->newer_failures) {
        json_add_once(notes, json_printf("The gate passes over %s failure%s in cases newer than "
                                         "the baseline's edition.",
                                         grouped(self->newer_failures).text,
                                         plural(self->newer_failures)));
    }
    if (self->span.other_seed) {
        json_add_once(notes, json_printf("The seed differs from the baseline's, which is %" PRId64
                                         "; so do the payloads.",
                                         seed_of(self->old.context)));
    } else if (has_listed_changes && !self->span.same_source && self->span.same_filters &&
               (!self->span.edition || self->span.edition >= self->old.edition)) {
        json_add_once(notes, json_string("The cases' files differ from the baseline's, so an id "
                                         "may stand for another input now."));
    }
}

/* The shards may have run with a baseline that held operations back. */
static void record_held_editions(gate *self, const json_t *report) {
    const json_t *held = json_object_get(json_object_get(report, "not_demanded"), "held");
    for (size_t i = 0; i < self->next.group_count; i++) {
        baseline_group *group = &self->next.groups[i];
        int64_t edition = json_count_at(held, group->name);
        group->edition =
            edition >= EDITION_FIRST && edition < group->edition ? (int)edition : group->edition;
    }
}

bool gate_conclude(gate *self, json_t *report, error_info *error) {
    record_held_editions(self, report);
    if (!self->options.path) {
        return true;
    }
    json_t *share = json_pack("{s{} s{}}", "awaited", "met");
    account_for_all(self, report, json_object_get(share, "awaited"), json_object_get(share, "met"));
    if (self->span.other_seed && json_array_size(self->changes)) {
        error_set(&self->objection,
                  "the seed differs, so other outcomes need be no regression; give --seed %" PRId64
                  " in place of %" PRId64 ", or write a new baseline without --baseline",
                  seed_of(self->old.context), seed_of(report));
    }
    json_object_del(report, "baseline");
    if (self->objection.text[0]) {
        json_decref(share);
        *error = self->objection;
        error_prefix(error, "%s", self->options.path);
        json_add_once(report_list(report, "problems"), json_printf("%s.", error->text));
        return false;
    }
    json_t *result = json_pack("{so sI sO}", "file", json_printable(self->options.path), "accepted",
                               (json_int_t)self->accepted, "changes", self->changes);
    add_to_member(result, "newer_failures", self->newer_failures);
    if (!self->span.same_shard) {
        json_object_update(result, share);
    }
    json_decref(share);
    json_object_set_new(report, "baseline", result);
    add_notes(self, report);
    return true;
}
