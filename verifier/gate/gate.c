/* Case by case. What only the whole run can show is in conclude.c. */
#include "verifier/gate/gate.h"

#include "base/integer.h"
#include "base/random.h"
#include "verifier/gate/changes.h"
#include "verifier/run/selection.h"

#include <stdlib.h>
#include <unistd.h>

bool gate_open(gate *self, gate_options options, const json_t *report, error_info *error) {
    *self = (gate){.options = options,
                   .next = {.context = report_context(report), .edition = report_edition(report)},
                   .changes = json_array()};
    const char *path = options.path;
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
    self->seen_accepted = memory_zeroed(self->old.accepted_count, sizeof(bool));
    self->progress = memory_zeroed(self->old.group_count, sizeof *self->progress);
    return scope_compare(&self->span, &self->old, report, error) || FAIL_AT(error, "%s", path);
}

int gate_holds(const gate *self, const char *group) {
    const operation *op = operation_find(group);
    if (!op || !self->options.path || self->span.edition) {
        return 0;
    }
    /* A shard's baseline lacks the operations whose older cases went to other shards. */
    const baseline_group *old = baseline_find_group(&self->old, group);
    int edition = old                                           ? old->edition
                  : json_object_get(self->old.context, "shard") ? self->old.edition
                                                                : EDITION_NEWEST;
    return edition < EDITION_NEWEST && edition >= op->edition ? edition : 0;
}

/* One case, and what the baseline says of it. */
typedef struct {
    const gate_unit *unit;
    const baseline_group *old; /* NULL where the baseline lacks the group */
    journal_entry entry;
    uint64_t stem_hash, id_hash;
    outcome which;
    const accepted_failure *accepted;
    bool passed_before, declined_before;
} sighting;

static case_id id_of(const sighting *seen) {
    return case_id_of(&(test_case){.id_stem = seen->entry.stem, .serial = seen->entry.serial});
}

/* The hash of the id, without printing it. */
static uint64_t hash_id(uint64_t stem_hash, int64_t serial) {
    char digits[20];
    size_t start = sizeof digits;
    for (; serial >= 0; serial = serial < 10 ? NO_SERIAL : serial / 10) {
        digits[--start] = (char)('0' + serial % 10);
    }
    return hash_bytes(stem_hash, digits + start, sizeof digits - start);
}

static outcome outcome_of(const journal_entry *entry, unsigned given) {
    return entry->omitted & given             ? OUTCOME_ERRORED
           : entry->state >= STATE_UNANSWERED ? OUTCOME_UNSUPPORTED
                                              : (outcome)entry->state;
}

static bool takes_any_answer(const gate *self, const sighting *seen) {
    for (const char *const *pattern = self->options.any_answer; *pattern; pattern++) {
        if (!**pattern || pattern_matches(*pattern, seen->unit->group) ||
            pattern_matches(*pattern, id_of(seen).text)) {
            return true;
        }
    }
    return false;
}

static void look_up(const gate *self, sighting *seen) {
    int64_t index = hash_table_find(&self->old.accepted_by_id, seen->id_hash);
    seen->accepted = index < 0 ? NULL : &self->old.accepted[index];
    seen->declined_before =
        baseline_has_unsupported(&self->old, seen->stem_hash, seen->entry.serial);
    if (!seen->old || seen->unit->edition > seen->old->edition) {
        seen->passed_before = false;
    } else if (seen->unit->swept) {
        seen->passed_before =
            !self->old.from_release_1 && !seen->accepted && !seen->declined_before;
    } else {
        seen->passed_before = hash_table_find(&seen->old->ids, baseline_key(seen->id_hash)) >= 0;
    }
}

static bool is_new(const gate *self, const sighting *seen) {
    if (seen->passed_before || seen->declined_before) {
        return false;
    }
    return seen->unit->edition > (seen->old ? seen->old->edition : self->old.edition) ||
           (!self->span.same_source && (!seen->old || !seen->unit->swept));
}

/* The case leaves out an optional output that this run gives nowhere; but it may be a part of a run
 * that does. Release 1 did not record what was given. */
static bool owes_elsewhere(const gate *self, const sighting *seen) {
    if (!seen->old || !seen->entry.omitted || seen->which == OUTCOME_ERRORED) {
        return false;
    }
    if (!self->old.from_release_1) {
        return seen->entry.omitted & seen->old->given;
    }
    return seen->accepted && seen->accepted->outcome == OUTCOME_ERRORED &&
           !(self->span.same_shard && scope_spans(&self->span, seen->old));
}

static change_kind change_of(const gate *self, const sighting *seen) {
    const accepted_failure *accepted = seen->accepted;
    if (seen->which == OUTCOME_NOT_RUN) {
        return NOT_RUN;
    }
    if (owes_elsewhere(self, seen)) {
        return accepted && accepted->outcome == OUTCOME_ERRORED ? NO_CHANGE : OUTPUT_WITHDRAWN;
    }
    if (seen->which == OUTCOME_PASSED) {
        return accepted ? NEWLY_PASSING : seen->declined_before ? NEWLY_SUPPORTED : NO_CHANGE;
    }
    if (seen->which == OUTCOME_UNSUPPORTED) {
        return accepted || seen->passed_before ? NO_LONGER_SUPPORTED : NO_CHANGE;
    }
    if (!accepted) {
        return is_new(self, seen) ? FAILING_NEW_CASE : NEWLY_FAILING;
    }
    if (accepted->outcome != seen->which) {
        return NEWLY_FAILING;
    }
    bool same_answer = seen->which != OUTCOME_FAILED || accepted->answer == NO_ANSWER ||
                       accepted->answer == seen->entry.answer;
    return same_answer || takes_any_answer(self, seen) ? NO_CHANGE : CHANGED_ANSWER;
}

static void account(group_progress *progress, const sighting *seen) {
    bool excused = seen->entry.state == STATE_EXCUSED;
    progress->seen = true;
    if (seen->unit->edition > seen->old->edition || seen->accepted) {
        return;
    }
    if (!seen->unit->swept) {
        progress->met += seen->passed_before;
        progress->unrecorded += seen->which == OUTCOME_PASSED && !seen->passed_before;
    } else if (excused) {
        progress->excused++;
        progress->excused_digest += hash_mix(baseline_key(seen->id_hash));
    } else if (seen->which == OUTCOME_PASSED) {
        progress->swept++;
        progress->digest += hash_mix(baseline_key(seen->id_hash));
    } else {
        progress->declined += seen->which == OUTCOME_UNSUPPORTED;
    }
}

static void compare(gate *self, const sighting *seen) {
    group_progress unused = {0};
    group_progress *progress = seen->old ? &self->progress[seen->old - self->old.groups] : &unused;
    if (seen->old) {
        account(progress, seen);
    }
    if (seen->accepted) {
        self->seen_accepted[seen->accepted - self->old.accepted] = true;
    }
    if (seen->entry.state == STATE_EXCUSED) {
        return;
    }
    change_kind kind = change_of(self, seen);
    if (kind != NO_CHANGE) {
        progress->changed = true;
        changes_add(self->changes, kind, seen->unit->group, id_of(seen).text, 1);
    } else {
        self->accepted += seen->accepted != NULL;
    }
}

static void keep(gate *self, baseline_group *group, const sighting *seen) {
    group->lists_ids |= !seen->unit->swept;
    group->omitted |= seen->entry.omitted;
    if (seen->which == OUTCOME_PASSED) {
        baseline_add_pass(group, baseline_key(seen->id_hash), !seen->unit->swept);
    } else if (seen->which == OUTCOME_UNSUPPORTED) {
        journal_add(&group->unsupported, &(journal_entry){seen->entry.stem, seen->entry.serial,
                                                          .state = OUTCOME_UNSUPPORTED});
    } else if (seen->which != OUTCOME_NOT_RUN && self->next.accepted_count == MAX_ACCEPTED) {
        self->overflowed = true;
    } else if (seen->which != OUTCOME_NOT_RUN) {
        /* A renewal keeps the choice to accept any answer. */
        bool was_free = seen->accepted && seen->accepted->outcome == OUTCOME_FAILED &&
                        seen->accepted->answer == NO_ANSWER && !self->old.from_release_1;
        uint64_t pin = was_free || takes_any_answer(self, seen) ? NO_ANSWER : seen->entry.answer;
        baseline_accept(&self->next,
                        (accepted_failure){id_of(seen).text, group->name, seen->which, pin});
    }
}

static baseline_group *next_group(gate *self, const char *name, int held_at) {
    baseline_group *group = baseline_find_group(&self->next, name);
    if (!group) {
        group = baseline_add_group(&self->next, name);
        group->edition = held_at ? (int)min_of(held_at, group->edition) : group->edition;
    }
    return group;
}

/* What is the same for every case of a unit. */
typedef struct {
    gate *self;
    const gate_unit *unit;
    const baseline_group *old;
    int held_at;
    bool admitted;
    baseline_group *next; /* made with the first case that ran */
    int64_t cases;
} unit_view;

static unit_view view_of(gate *self, const gate_unit *unit) {
    return (unit_view){.self = self,
                       .unit = unit,
                       .old = baseline_find_group(&self->old, unit->group),
                       .held_at = gate_holds(self, unit->group),
                       .admitted = scope_admits(&self->span, unit->group)};
}

static void observe(unit_view *view, const journal_entry *first, int64_t count) {
    gate *self = view->self;
    sighting seen = {view->unit, view->old, *first, hash_text(first->stem),
                     .which = outcome_of(first, view->unit->given)};
    bool ran = first->state != STATE_EXCUSED;
    view->cases += first->state < OUTCOME_COUNT ? count : 0;
    /* Only in shards that ran without the baseline: with it, these would not have run. */
    if (view->held_at && view->unit->edition > view->held_at) {
        self->newer_failures += outcome_is_failure(seen.which) ? count : 0;
        return;
    }
    if (ran && !view->next) {
        view->next = next_group(self, view->unit->group, view->held_at);
        view->next->given = view->unit->given;
        self->has_new_group |= !view->old;
    }
    for (int64_t i = 0; i < count; i++, seen.entry.serial++) {
        seen.id_hash = hash_id(seen.stem_hash, seen.entry.serial);
        if (ran && !view->admitted && !scope_admits(&self->span, id_of(&seen).text)) {
            view->admitted = true;
            error_set(&self->objection,
                      "it was written with another --only, which leaves out %.300s; give the same "
                      "options or narrower ones, or write a new baseline",
                      id_of(&seen).text);
        }
        if (self->options.path) {
            look_up(self, &seen);
            compare(self, &seen);
        }
        if (ran && self->options.writes) {
            keep(self, view->next, &seen);
        }
    }
}

void gate_observe(gate *self, const gate_unit *unit, const journal_entry *first, int64_t count) {
    unit_view view = view_of(self, unit);
    observe(&view, first, count);
}

static bool observe_record(void *view, const journal_entry *first, int64_t count,
                           error_info *error) {
    if (strlen(first->stem) > MAX_ID_BYTES) {
        return FAIL(error, "it holds an id of more than %d bytes", MAX_ID_BYTES);
    }
    observe(view, first, count);
    return true;
}

/* By operation index: the optional outputs that were given, but for those in cases held back. */
static unsigned *find_given(const gate *self, const json_t *journals) {
    unsigned *given = memory_zeroed(operation_count(), sizeof *given);
    for (size_t i = 0; i < json_array_size(journals); i++) {
        const json_t *journal = json_array_get(journals, i);
        const operation *op = operation_find(json_text_at(journal, "operation"));
        int held_at = op ? gate_holds(self, op->name) : 0;
        if (op && (!held_at || report_edition(journal) <= held_at)) {
            given[operation_index(op)] |=
                optional_outputs_named(op, json_object_get(journal, "optional_given"));
        }
    }
    return given;
}

bool gate_observe_journals(gate *self, const json_t *journals, const json_t *report,
                           error_info *error) {
    unsigned *given = find_given(self, journals);
    int64_t cases = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(journals); i++) {
        const json_t *journal = json_array_get(journals, i);
        const operation *op = operation_require(json_text_at(journal, "operation"), error);
        ok = op != NULL;
        if (ok) {
            gate_unit unit = {op->name, report_edition(journal),
                              json_is_true(json_object_get(journal, "swept")),
                              given[operation_index(op)]};
            unit_view view = view_of(self, &unit);
            ok = journal_read(json_object_get(journal, "cases"), observe_record, &view, error);
            cases += view.cases;
        }
        ok = ok || FAIL_AT(error, "a report's \"journals\"");
    }
    free(given);
    totals counts = totals_of(report);
    return ok && (cases == totals_cases(&counts) ||
                  FAIL(error, "a report's \"journals\" do not add up to its \"totals\"; the file "
                              "is damaged"));
}

bool gate_save(gate *self, const char *path, error_info *error) {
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
