#include "verifier/run/score.h"

#include "faults/catalogue.h"
#include "verifier/run/catches.h"

#include <stdlib.h>

/* One fault, over all operations. */
typedef struct {
    bool reached; /* the set has a case of one of its operations */
    const operation *op;
    char *id; /* of the smallest catch */
    int64_t rank, size;
    json_t *caught_by, *missed_by, *left_to_sweep; /* from an operation's name to a case's id */
} fault_score;

typedef struct {
    case_source *source;
    const selection *wanted;
    outside_cases outside;
    int edition;
    const fault *faults;
    size_t count;
    fault_score *scores;
    operation_set passed_over; /* by --only */
    json_t *operations;
    int64_t cases, disputed;
} scoring;

static bool is_played(const scoring *self, const fault *which, const operation *op) {
    return which->edition <= self->edition && op->edition <= self->edition &&
           fault_reaches(which, op);
}

static bool add_case(void *trial, const test_case *item, error_info *error) {
    (void)error;
    catches_add_case(trial, item);
    return true;
}

static void free_catches(catch_trial *trial) {
    for (size_t i = 0; i < trial->count; i++) {
        free(trial->catches[i].id);
    }
    free(trial->catches);
}

static bool play_own_cases(scoring *self, const operation *op, catch_trial *own,
                           error_info *error) {
    own->catches = memory_zeroed(self->count, sizeof *own->catches);
    for (size_t i = 0; i < self->count; i++) {
        const fault_score *score = &self->scores[i];
        if (is_played(self, &self->faults[i], op)) {
            bool is_settled = self->edition == EDITION_FIRST && score->id;
            own->catches[own->count++] =
                (fault_catch){&self->faults[i], .rank = is_settled ? score->rank : RANK_NONE};
        }
    }
    bool ok = true;
    for (size_t unit = 0; ok && unit < self->source->unit_count; unit++) {
        ok = self->source->units[unit].op != op ||
             selection_visit_unit(self->wanted, self->source, unit, add_case, own, error);
    }
    catches_finish(own);
    return ok;
}

static void note_catch(scoring *self, const operation *op, fault_catch *found) {
    fault_score *score = &self->scores[found->fault - self->faults];
    score->reached = true;
    if (!found->id) {
        return;
    }
    json_object_set_new(score->caught_by, op->name, json_printable(found->id));
    if (!score->id || found->rank < score->rank) {
        size_t bytes = strlen(found->id) + 1;
        score->id = memcpy(memory_resize(score->id, bytes, 1), found->id, bytes);
        score->op = op;
        score->rank = found->rank;
        score->size = found->size;
    }
}

/* An advisory catch will do only where no other case shows the fault. */
static bool search_outside(scoring *self, const operation *op, const catch_trial *own,
                           catch_trial *search, error_info *error) {
    search->catches = memory_zeroed(own->count, sizeof *search->catches);
    for (size_t i = 0; i < own->count; i++) {
        const fault_catch *found = &own->catches[i];
        if (found->rank >= RANK_ADVISORY && !found->fault->beyond_witness) {
            search->catches[search->count++] =
                (fault_catch){found->fault, .rank = found->id ? RANK_ADVISORY : RANK_NONE};
        }
    }
    bool ok = !search->count || !own->cases ||
              self->outside.visit(self->outside.self, op, add_case, search, error);
    catches_finish(search);
    return ok;
}

static void note_operation(scoring *self, const operation *op, const catch_trial *own,
                           const catch_trial *search) {
    json_t *unshown = json_array();
    json_int_t missed = 0;
    for (size_t i = 0; own->cases && i < search->count; i++) {
        const fault_catch *found = &search->catches[i];
        fault_score *score = &self->scores[found->fault - self->faults];
        if (found->id && (found->rank & RANK_LONG)) {
            json_object_set_new(score->left_to_sweep, op->name, json_printable(found->id));
        } else if (found->id) {
            json_object_del(score->caught_by, op->name);
            json_object_set_new(score->missed_by, op->name, json_printable(found->id));
            missed++;
        } else if (found->rank == RANK_NONE) {
            json_array_append_new(unshown, json_string(found->fault->id));
        }
    }
    json_int_t caught = 0;
    for (size_t i = 0; i < own->count; i++) {
        const fault_score *score = &self->scores[own->catches[i].fault - self->faults];
        caught += json_object_get(score->caught_by, op->name) != NULL;
    }
    json_array_append_new(self->operations, json_pack("{ss sI sI sI so}", "name", op->name, "cases",
                                                      (json_int_t)own->cases, "caught", caught,
                                                      "missed", missed, "unshown", unshown));
}

static bool score_operation(scoring *self, const operation *op, error_info *error) {
    catch_trial own = {0};
    catch_trial search = {0};
    bool ok = play_own_cases(self, op, &own, error);
    self->cases += own.cases;
    self->disputed += own.disputed;
    for (size_t i = 0; own.cases && i < own.count; i++) {
        note_catch(self, op, &own.catches[i]);
    }
    if (ok && self->edition > EDITION_FIRST) {
        if (own.cases || patterns_take(self->wanted->only, op)) {
            ok = search_outside(self, op, &own, &search, error);
            note_operation(self, op, &own, &search);
        } else {
            set_add(&self->passed_over, op);
        }
    }
    free_catches(&own);
    free_catches(&search);
    return ok;
}

/* Under --only, a fault that nothing showed may be another operation's to catch. */
static bool is_listed(const scoring *self, const fault *played, const fault_score *score) {
    if (played->edition > self->edition) {
        return false;
    }
    bool is_others = false;
    for (size_t i = 0; i < operation_count(); i++) {
        const operation *op = operation_at(i);
        is_others |= set_has(&self->passed_over, op) && set_has(&played->scope, op);
    }
    return !is_others || score->id || json_object_size(score->missed_by) ||
           json_object_size(score->left_to_sweep) || (played->beyond_witness && score->reached);
}

static json_t *describe_fault(const scoring *self, const fault *played, const fault_score *score) {
    json_t *operations = json_array();
    for (size_t i = 0; i < operation_count(); i++) {
        if (is_played(self, played, operation_at(i))) {
            json_array_append_new(operations, json_string(operation_at(i)->name));
        }
    }
    bool missed = json_object_size(score->missed_by);
    json_t *item = json_pack("{ss ss ss so sb sb}", "id", played->id, "text", played->text, "mend",
                             played->mend, "operations", operations, "reached", score->reached,
                             "caught", score->id && !missed);
    if (score->id) {
        json_object_update_new(item, json_pack("{so ss sI sb}", "case", json_printable(score->id),
                                               "operation", score->op->name, "size",
                                               (json_int_t)score->size, "advisory",
                                               score->rank >= RANK_ADVISORY));
    }
    if (self->edition > EDITION_FIRST) {
        bool excused = !score->id && !missed && score->reached;
        const char *excuse = excused && played->beyond_witness                   ? "beyond-witness"
                             : excused && json_object_size(score->left_to_sweep) ? "left-to-sweep"
                                                                                 : NULL;
        json_object_update_new(item, json_pack("{sO sO sO ss*}", "caught_by", score->caught_by,
                                               "missed_by", score->missed_by, "left_to_sweep",
                                               score->left_to_sweep, "excuse", excuse));
    }
    return item;
}

static json_t *describe_score(const scoring *self) {
    json_t *faults = json_array();
    json_int_t caught = 0;
    json_int_t excused = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (is_listed(self, &self->faults[i], &self->scores[i])) {
            json_t *item = describe_fault(self, &self->faults[i], &self->scores[i]);
            caught += json_is_true(json_object_get(item, "caught"));
            excused += json_object_get(item, "excuse") != NULL;
            json_array_append_new(faults, item);
        }
    }
    json_t *score = json_pack(
        "{ss sI sI sI sI so}", "schema", "phyproof/score/1", "cases", (json_int_t)self->cases,
        "disputed", (json_int_t)self->disputed, "caught", caught, "survived",
        (json_int_t)json_array_size(faults) - caught - excused, "faults", faults);
    if (self->edition > EDITION_FIRST) {
        json_object_update_new(score, json_pack("{si sI sO}", "edition", self->edition, "excused",
                                                excused, "operations", self->operations));
    }
    return score;
}

json_t *score_cases(case_source *source, const selection *wanted, outside_cases outside,
                    error_info *error) {
    scoring self = {source, wanted, outside,
                    .edition = (int)min_of(source->edition, selection_edition(wanted)),
                    .operations = json_array()};
    self.faults = catalogue_faults(&self.count);
    self.scores = memory_zeroed(self.count, sizeof *self.scores);
    for (size_t i = 0; i < self.count; i++) {
        self.scores[i] = (fault_score){
            .caught_by = json_object(), .missed_by = json_object(), .left_to_sweep = json_object()};
    }
    bool ok = true;
    for (size_t i = 0; ok && i < operation_count(); i++) {
        const operation *op = operation_at(i);
        ok = op->edition > self.edition || score_operation(&self, op, error);
    }
    ok = ok && (self.cases || FAIL(error, "no case is selected; widen the selection"));
    json_t *score = ok ? describe_score(&self) : NULL;
    for (size_t i = 0; i < self.count; i++) {
        free(self.scores[i].id);
        json_decref(self.scores[i].caught_by);
        json_decref(self.scores[i].missed_by);
        json_decref(self.scores[i].left_to_sweep);
    }
    free(self.scores);
    json_decref(self.operations);
    return score;
}
