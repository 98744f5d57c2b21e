#include "verifier/diagnosis/diagnose.h"

#include "verifier/diagnosis/edges.h"
#include "verifier/diagnosis/explain.h"
#include "verifier/diagnosis/findings.h"
#include "verifier/diagnosis/shelter.h"
#include "verifier/diagnosis/steps/wrong_step.h"
#include "verifier/run/run_report.h"

#include <stdlib.h>

#define SECONDS_FOR_A_SET 7.0
/* A cause is played against all of a sweep, by plainer code than the model's own. */
#define TIMES_A_SWEEP 4.0
/* Of what is left, an operation that is not the last gets this much at most for deep searches; and
 * else a few times its even share, as its cause mostly explains others. */
#define LARGEST_SHARE 0.7
#define EVEN_SHARES 4.0
/* Beyond twice the budget. */
#define SECONDS_TO_HANG 60.0

static void add_clues(const evidence *facts, const json_t *clues, json_t *entry) {
    for (size_t i = 0; i < json_array_size(clues); i++) {
        json_t *clue = json_array_get(clues, i);
        const operation *step = operation_find(json_text_at(clue, "step"));
        json_array_append(report_list(entry, "diagnosis"), clue);
        if (step && !json_object_get(entry, "chain")) {
            json_object_set_new(entry, "chain", chain_with_step(facts, step));
        }
    }
}

/* A catalogued limit names one bound, so the bounds that the cases show go with it. */
static void add_bounds(observer *watcher, outcome_group group, json_t *diagnosis, size_t from) {
    json_t *bounds = group == GROUP_WRONG ? NULL : group_bounds(watcher, group);
    for (size_t i = from; i < json_array_size(diagnosis); i++) {
        json_object_set(json_array_get(diagnosis, i), "observed", json_object_get(bounds, "text"));
    }
    json_decref(bounds);
}

static void explain_groups(inquiry *self, const evidence *facts, double share_ends_at,
                           json_t *entry) {
    json_t *diagnosis = report_list(entry, "diagnosis");
    observer watcher = {self, facts, .quantities = NULL};
    unsigned explained = 0;
    for (outcome_group group = 0; group < GROUP_PASSED && !self->failed; group++) {
        if (!facts->in_group[group] || explained >> group & 1) {
            continue;
        }
        search hunt = search_open(self, facts, group);
        json_t *clues = json_array();
        size_t before = json_array_size(diagnosis);
        explain_group(&hunt, &watcher, share_ends_at, clues);
        probe_edges(&hunt, &watcher);
        unsigned more = state_causes(&hunt, &watcher, entry);
        explained |= more;
        if (more) {
            add_bounds(&watcher, group, diagnosis, before);
        } else {
            add_clues(facts, clues, entry);
        }
        /* A condition is one of several that may fit, so what the failures share is told too. */
        if (!more || hunt.found.items[0]->when || hunt.found.items[0]->refuted) {
            bool is_alone = facts->in_group[group] + facts->in_group[GROUP_PASSED] == facts->count;
            observe_group(&watcher, group, is_alone, diagnosis);
        }
        json_decref(clues);
        search_close(&hunt);
    }
    arena_free(&watcher.pool);
}

static void diagnose_operation(inquiry *self, const operation *op, size_t operations_left,
                               bool fails_alone, json_t *entry) {
    budget *time = &self->time;
    double share = EVEN_SHARES / (double)operations_left;
    double now = budget_clock(time);
    share = operations_left == 1 ? 1 : share < LARGEST_SHARE ? share : LARGEST_SHARE;
    time->ran_out = false;
    json_t *diagnosis = report_list(entry, "diagnosis");
    if (budget_lasts(time)) {
        evidence facts;
        self->failed |= !evidence_gather(&facts, self->result, op, self->error);
        if (!self->failed) {
            explain_groups(self, &facts, now + share * (time->ends_at - now), entry);
        }
        evidence_free(&facts);
    }
    const json_t *first = json_array_get(diagnosis, 0);
    bool none_passes = !self->result->tallies[operation_index(op)].counts.of[OUTCOME_PASSED];
    if (none_passes && json_object_get(first, "pattern") && op->kind == KIND_CODER &&
        self->result->plan.spec.way == VIA_PLUGIN) {
        json_array_append_new(report_list(entry, "notes"),
                              json_string("If the code keeps one bit in each byte, see that the "
                                          "adapter asks for that layout."));
    }
    if (time->ran_out && (!first || json_object_get(first, "pattern"))) {
        json_object_set_new(entry, "diagnosis_cut_short", json_true());
        json_array_append_new(
            report_list(entry, "notes"),
            fails_alone
                ? json_string(
                      "Diagnosis ran out of time here. Give it more with --diagnosis-seconds.")
                : json_printf("Diagnosis ran out of time here. Run it with --only %s, or "
                              "with more --diagnosis-seconds.",
                              op->name));
    }
}

static size_t depth_of(const operation *op) {
    size_t depth = op->sender ? depth_of(op->sender) + 1 : 0;
    for (size_t i = 0; i < op->steps.count; i++) {
        depth = (size_t)max_of((int64_t)depth, (int64_t)depth_of(op->steps.items[i]) + 1);
    }
    return depth;
}

static bool has_failures(const run *result, size_t index) {
    const totals *counts = &result->tallies[index].counts;
    return answers_in(counts) > counts->of[OUTCOME_PASSED];
}

static double seconds_for(const run *result) {
    if (result->plan.diagnosis_seconds != USUAL_DIAGNOSIS_SECONDS) {
        return (double)result->plan.diagnosis_seconds;
    }
    double seconds = SECONDS_FOR_A_SET;
    const case_source *source = result->plan.source;
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        bool fails = has_failures(result, operation_index(source->units[unit].op));
        seconds +=
            fails && source->units[unit].coverage ? TIMES_A_SWEEP * result->units[unit].seconds : 0;
    }
    return seconds;
}

typedef struct {
    const run *result;
    json_t *report;
    const operation *order[MAX_OPERATIONS];
    size_t count, next;
    double seconds_left;
    bool next_broke_down; /* in an earlier process */
} agenda;

/* Steps come before their chains and senders before their receivers, as their answers tell more. */
static void list_failing(agenda *self) {
    bool goes_deeper = true;
    for (size_t depth = 0; goes_deeper; depth++) {
        goes_deeper = false;
        for (size_t i = 0; i < operation_count(); i++) {
            size_t own = has_failures(self->result, i) ? depth_of(operation_at(i)) + 1 : 0;
            goes_deeper |= own > depth + 1;
            if (own == depth + 1) {
                self->order[self->count++] = operation_at(i);
            }
        }
    }
}

static void work_through(shelter *parent, void *context) {
    const agenda *list = context;
    error_info error;
    inquiry self = {list->result, &error, .findings = json_array()};
    self.time.ends_at = budget_clock(&self.time) + list->seconds_left;
    for (size_t i = list->next; i < list->count && !self.failed; i++) {
        json_t *entry = report_operation(list->report, list->order[i]->name);
        self.keeps_shallow = i == list->next && list->next_broke_down;
        diagnose_operation(&self, list->order[i], list->count - i, list->count == 1, entry);
        shelter_send(parent, self.failed ? json_pack("{so}", "error", json_printable(error.text))
                                         : json_pack("{sO sf}", "entry", entry, "seconds_left",
                                                     self.time.ends_at - budget_clock(&self.time)));
    }
    implementation_stop(list->result->implementations[0]);
    json_decref(self.findings);
    free((void *)self.leads.items);
    arena_free(&self.pool);
}

/* The operation gets one more try, with known faults alone. */
static void note_breakdown(agenda *self) {
    json_t *entry = report_operation(self->report, self->order[self->next]->name);
    json_object_set_new(entry, "diagnosis_cut_short", json_true());
    json_add_once(report_list(entry, "notes"),
                  json_string("The search for a cause broke down here, through a fault in phyproof "
                              "itself. The verdict does not rest on it."));
    self->next += self->next_broke_down;
    self->next_broke_down = !self->next_broke_down;
    self->seconds_left /= 2;
}

bool diagnose(const run *result, json_t *report, error_info *error) {
    agenda self = {result, report, .seconds_left = seconds_for(result)};
    const double longest = SECONDS_TO_HANG + 2 * self.seconds_left;
    bool ok = true;
    list_failing(&self);
    while (ok && self.next < self.count) {
        json_t *messages = shelter_run(work_through, &self, longest);
        for (size_t i = 0; ok && i < json_array_size(messages); i++) {
            const json_t *message = json_array_get(messages, i);
            json_t *entry = json_object_get(message, "entry");
            ok = entry || FAIL(error, "%s", json_text_at(message, "error"));
            json_object_update(report_operation(report, self.order[self.next++]->name), entry);
            self.seconds_left = json_real_value(json_object_get(message, "seconds_left"));
            self.next_broke_down = false;
        }
        json_decref(messages);
        if (ok && self.next < self.count) {
            note_breakdown(&self);
        }
    }
    return ok;
}
