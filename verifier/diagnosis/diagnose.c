#include "verifier/diagnosis/diagnose.h"

#include "faults/catalogue.h"
#include "verifier/diagnosis/patterns.h"
#include "verifier/diagnosis/recover.h"
#include "verifier/diagnosis/threshold_solver.h"
#include "verifier/diagnosis/trial.h"
#include "verifier/run/run_report.h"

#include <stdlib.h>

typedef struct {
    const run *result;
    error_info *error;
    int *mentions;    /* by fault: in how many diagnoses so far */
    recovered sender; /* what was last confirmed, as its receiver may share it */
    const operation *sender_op;
} inquiry;

static void set_scope(json_t *item, int64_t checked, const tally *sum) {
    if (checked < answers_in(&sum->counts)) {
        json_object_set_new(item, "scope",
                            json_printf("the first %s of %s answers", grouped(checked).text,
                                        grouped(answers_in(&sum->counts)).text));
    }
}

/* Where several explain the answers alike, those that explain other operations too come first. */
static void list_faults(inquiry *self, suspect *suspects, size_t count, int64_t checked,
                        const tally *sum, json_t *diagnosis) {
    size_t total = 0;
    const fault *faults = catalogue_faults(&total);
    for (;;) {
        suspect *best = NULL;
        for (suspect *one = suspects; one < suspects + count; one++) {
            if (one->explains_all && (!best || self->mentions[one->fault - faults] >
                                                   self->mentions[best->fault - faults])) {
                best = one;
            }
        }
        if (!best) {
            return;
        }
        json_t *item = json_pack("{ss ss ss}", "fault", best->fault->id, "text", best->fault->text,
                                 "mend", best->fault->mend);
        set_scope(item, checked, sum);
        json_array_append_new(diagnosis, item);
        self->mentions[best->fault - faults]++;
        best->explains_all = false;
    }
}

static bool try_catalogue(inquiry *self, const operation *op, json_t *diagnosis) {
    const tally *sum = &self->result->tallies[operation_index(op)];
    size_t total = 0;
    const fault *faults = catalogue_faults(&total);
    suspect *suspects = memory_zeroed(total, sizeof *suspects);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        if (fault_reaches(&faults[i], op) && explains_kept_failures(&faults[i], sum)) {
            suspects[count++].fault = &faults[i];
        }
    }
    int64_t checked = 0;
    bool ok = try_suspects(self->result, op, suspects, count, &checked, self->error);
    if (ok) {
        list_faults(self, suspects, count, checked, sum, diagnosis);
    }
    free(suspects);
    return ok;
}

static bool try_recovered(inquiry *self, const operation *op, json_t *diagnosis) {
    const recovered *guess = &self->sender;
    if (!guess->entries) {
        return true;
    }
    bool is_sender = op == self->sender_op;
    suspect one = {.fault = &guess->suspected, .whole_bytes_suffice = is_sender};
    int64_t checked = 0;
    if (!try_suspects(self->result, op, &one, 1, &checked, self->error)) {
        return false;
    }
    const tally *sum = &self->result->tallies[operation_index(op)];
    bool in_part = is_sender && one.explains_whole_bytes && sum->shelves[SHELF_WHOLE_BYTES].count;
    for (size_t i = 0; (one.explains_all || in_part) && i < json_array_size(guess->entries); i++) {
        json_t *item = json_deep_copy(json_array_get(guess->entries, i));
        if (!one.explains_all) {
            json_object_set_new(item, "scope",
                                json_string("the answers to whole bytes, and not the others"));
        }
        json_array_append_new(diagnosis, item);
    }
    return true;
}

static bool try_algebra(inquiry *self, const operation *op, json_t *diagnosis) {
    self->sender_op = op;
    json_decref(self->sender.entries);
    if (!recover_mask(self->result, op, &self->sender, self->error) ||
        !try_recovered(self, op, diagnosis)) {
        return false;
    }
    if (json_array_size(diagnosis)) {
        return true;
    }
    json_decref(self->sender.entries);
    recover_crcs(&self->result->tallies[operation_index(op)], &self->sender);
    bool ok = try_recovered(self, op, diagnosis);
    self->sender_op = json_array_size(diagnosis) ? op : NULL;
    return ok;
}

static bool find_causes(inquiry *self, const operation *op, json_t *entry) {
    json_t *diagnosis = report_list(entry, "diagnosis");
    const operation *sender = operation_sender(op);
    /* A receiver's yes and no fit many faults; its own sender's CRC, if that fits, leads them. */
    if (sender && sender == self->sender_op && !try_recovered(self, op, diagnosis)) {
        return false;
    }
    if (!try_catalogue(self, op, diagnosis) ||
        !qualify_thresholds(self->result, op, diagnosis, self->error) ||
        (!json_array_size(diagnosis) &&
         !solve_thresholds(self->result, op, diagnosis, self->error))) {
        return false;
    }
    if (json_array_size(diagnosis) > 1) {
        json_array_append_new(
            report_list(entry, "notes"),
            json_printf("%zu causes give these very answers; these cases "
                        "cannot tell them apart.%s",
                        json_array_size(diagnosis),
                        sender ? " Its sender's answers can, if it has the fault too." : ""));
    }
    return sender || json_array_size(diagnosis) || try_algebra(self, op, diagnosis);
}

static bool diagnose_operation(inquiry *self, const operation *op, json_t *entry) {
    const totals *counts = &self->result->tallies[operation_index(op)].counts;
    json_t *diagnosis = report_list(entry, "diagnosis");
    if (answers_in(counts) > counts->of[OUTCOME_PASSED] && !find_causes(self, op, entry)) {
        return false;
    }
    return json_array_size(diagnosis) || find_patterns(self->result, op, diagnosis, self->error);
}

bool diagnose(const run *result, json_t *report, error_info *error) {
    totals all = totals_of(report);
    if (!totals_failures(&all)) {
        return true;
    }
    size_t total = 0;
    catalogue_faults(&total);
    inquiry self = {result, error, .mentions = memory_zeroed(total, sizeof(int))};
    bool ok = true;
    for (size_t i = 0; ok && i < OPERATION_COUNT; i++) {
        ok = !totals_failures(&result->tallies[i].counts) ||
             diagnose_operation(&self, operation_at(i),
                                report_operation(report, operation_at(i)->name));
    }
    json_decref(self.sender.entries);
    free(self.mentions);
    return ok;
}
