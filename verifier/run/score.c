#include "verifier/run/score.h"

#include "faults/catalogue.h"
#include "verifier/run/judge.h"

#include <stdlib.h>

typedef struct {
    fault_player *player;
    bool reached; /* the set has a case of one of its operations */
    const operation *op;
    char *id;
    int64_t rank; /* the size, but an advisory case comes behind all others */
} catch_record;

typedef struct {
    const fault *faults;
    size_t count;
    catch_record *catches;
    const operation *op;
    size_t *in_scope, in_scope_count;
    int64_t cases, disputed;
    arena pool;
} scoring;

#define ADVISORY_RANK (INT64_C(1) << 40)

static void enter_operation(scoring *self, const operation *op) {
    self->op = op;
    self->in_scope_count = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (fault_reaches(&self->faults[i], op)) {
            self->in_scope[self->in_scope_count++] = i;
            self->catches[i].reached = true;
        }
    }
}

/* With no player, the model itself. */
static bool passes(scoring *self, fault_player *player, const test_case *item) {
    arena_reset(&self->pool);
    answer played = {.outcome = OUTCOME_PASSED};
    error_info unused;
    model_call call = model_call_for(item->op, &item->in, &played.out, &self->pool, &unused);
    if (player ? fault_play(player, &call) != PLAY_ANSWERED : !model_run(&call)) {
        return false;
    }
    judge(item, &played, &self->pool);
    return !outcome_is_failure(played.outcome);
}

static bool score_case(void *context, const test_case *item, error_info *error) {
    (void)error;
    scoring *self = context;
    if (item->op != self->op) {
        enter_operation(self, item->op);
    }
    self->cases++;
    /* A case that fails a right implementation would seem to catch every fault. */
    if (!passes(self, NULL, item)) {
        self->disputed++;
        return true;
    }
    int64_t rank = case_size(item) + (case_is_advisory(item) ? ADVISORY_RANK : 0);
    for (size_t i = 0; i < self->in_scope_count; i++) {
        const fault *played = &self->faults[self->in_scope[i]];
        catch_record *best = &self->catches[self->in_scope[i]];
        bool would_improve = !best->id || rank < best->rank;
        if ((would_improve || played->steps.remembers) && !passes(self, best->player, item) &&
            would_improve) {
            case_id id = case_id_of(item);
            best->id = memcpy(memory_resize(best->id, strlen(id.text) + 1, 1), id.text,
                              strlen(id.text) + 1);
            best->rank = rank;
            best->op = item->op;
        }
    }
    return true;
}

static json_t *describe_fault(const fault *played, const catch_record *best) {
    json_t *operations = json_array();
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (fault_reaches(played, operation_at(i))) {
            json_array_append_new(operations, json_string(operation_at(i)->name));
        }
    }
    json_t *item = json_pack("{ss ss ss so sb sb}", "id", played->id, "text", played->text, "mend",
                             played->mend, "operations", operations, "reached", best->reached,
                             "caught", best->id != NULL);
    if (best->id) {
        json_object_update_new(item, json_pack("{so ss sI sb}", "case", json_printable(best->id),
                                               "operation", best->op->name, "size",
                                               (json_int_t)(best->rank % ADVISORY_RANK), "advisory",
                                               best->rank >= ADVISORY_RANK));
    }
    return item;
}

json_t *score_cases(case_source *source, const selection *wanted, error_info *error) {
    scoring self = {0};
    self.faults = catalogue_faults(&self.count);
    self.catches = memory_zeroed(self.count, sizeof *self.catches);
    self.in_scope = memory_zeroed(self.count, sizeof *self.in_scope);
    for (size_t i = 0; i < self.count; i++) {
        self.catches[i].player = fault_player_new(&self.faults[i]);
    }
    bool ok = selection_visit(wanted, source, score_case, &self, error);
    json_t *faults = json_array();
    json_int_t caught = 0;
    for (size_t i = 0; i < self.count; i++) {
        caught += self.catches[i].id != NULL;
        json_array_append_new(faults, describe_fault(&self.faults[i], &self.catches[i]));
        fault_player_free(self.catches[i].player);
        free(self.catches[i].id);
    }
    json_t *score =
        json_pack("{ss sI sI sI sI so}", "schema", "phyproof/score/1", "cases",
                  (json_int_t)self.cases, "disputed", (json_int_t)self.disputed, "caught", caught,
                  "survived", (json_int_t)self.count - caught, "faults", faults);
    free(self.catches);
    free(self.in_scope);
    arena_free(&self.pool);
    if (!ok) {
        json_decref(score);
    }
    return ok ? score : NULL;
}
