#include "verifier/diagnosis/challenge.h"

#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/neighbours.h"
#include "verifier/diagnosis/soft_total.h"
#include "verifier/diagnosis/stages.h"

enum {
    MOST_ANSWERS = 480,
    NEIGHBOURS = 96,
    BISECTIONS = 24,
    DRAWS_FOR_A_CASE = 6,
    PARTING_DRAWS = 3000,
    PARTING_DRAWS_OF_SIZES = 30000, /* they cost little, and may part at a few values only */
    MOST_PARTED = 8,
    MOST_PASSED_OVER = 48, /* sizes that make no case, in a row */
    MOST_UNANSWERED = 3,
    BYTES_FOR_A_STAGE = 96 << 10,
};

typedef struct {
    search *hunt;
    neighbourhood around;
    const exhibit *answers[MOST_ANSWERS];
    size_t count;
    size_t bytes; /* of the cases of this stage */
    int unanswered;
    arena *kept;
    arena scratch;
} challenger;

bool can_challenge(const search *hunt) {
    return hunt->group == GROUP_WRONG && !tells_little(hunt) &&
           can_ask(hunt->whole, hunt->facts->op);
}

/* A threshold's fault stands for its whole range. The others say less than the very answers, or
 * were challenged in another operation. */
static bool foresees_answers(const suspicion *one) {
    return !one->fault.threshold && !one->fault.steps.remembers && !one->only_cases &&
           !one->in_sender && !one->mentions && fit_covers(&one->measured, GROUP_WRONG) &&
           !(one->base && (one->base->fault.threshold || one->base->fault.steps.remembers));
}

static bool goes_on(challenger *self) {
    return self->count < MOST_ANSWERS && self->bytes < BYTES_FOR_A_STAGE &&
           self->unanswered < MOST_UNANSWERED && search_goes_on(self->hunt);
}

static bool make_case(challenger *self, const record *in, test_case *item) {
    const operation *op = self->hunt->facts->op;
    return make_firm_case(op, in, &self->scratch, item) &&
           largest_soft_total(op, in, &self->scratch) <= UNCLIPPED_SOFT_TOTAL;
}

/* NULL without an answer. */
static const exhibit *ask_about(challenger *self, const test_case *made) {
    test_case item;
    answer result = {.outcome = OUTCOME_NOT_RUN};
    self->bytes += case_bytes(made);
    if (!ask(self->hunt->whole, made->op, &made->in, &self->scratch, &item, &result)) {
        self->unanswered += result.outcome == OUTCOME_TIMED_OUT ? MOST_UNANSWERED
                                                                : result.outcome == OUTCOME_CRASHED;
        return NULL;
    }
    return self->answers[self->count++] = exhibit_of(self->hunt->facts, &item, &result, self->kept);
}

static const exhibit *draw_parent(challenger *self, size_t turn) {
    bool passes = turn % 3 == 2 && self->hunt->facts->in_group[GROUP_PASSED];
    return draw_exhibit(&self->around, passes ? GROUP_PASSED : GROUP_WRONG);
}

static bool draw_case(challenger *self, size_t turn, test_case *item) {
    record in = draw_parent(self, turn)->item.in;
    arena_reset(&self->scratch);
    return vary_inputs(&self->around, &in, &self->scratch) && make_case(self, &in, item);
}

static void ask_neighbours(challenger *self) {
    self->bytes = 0;
    for (size_t i = 0;
         i < (size_t)NEIGHBOURS * DRAWS_FOR_A_CASE && self->count < NEIGHBOURS && goes_on(self);
         i++) {
        test_case item;
        if (draw_case(self, i, &item)) {
            ask_about(self, &item);
        }
    }
}

/* With the first size from `*size` on, and short of `end`, that makes a case. */
static const exhibit *ask_with_size(challenger *self, const exhibit *parent, size_t index,
                                    int64_t *size, int64_t end) {
    const int64_t step = end > *size ? 1 : -1;
    for (int i = 0; i < MOST_PASSED_OVER && *size != end && goes_on(self); i++, *size += step) {
        record in = parent->item.in;
        test_case item;
        arena_reset(&self->scratch);
        if (resize_input(&self->around, &in, index, *size, &self->scratch) &&
            make_case(self, &in, &item)) {
            return ask_about(self, &item);
        }
    }
    return NULL;
}

/* A wrong bound shows only between itself and the right one, where few inputs lie. */
static void bisect(challenger *self, const exhibit *failing, size_t index) {
    int64_t fails = input_size(failing->item.op, &failing->item.in, index);
    int64_t passes = draw_size(&self->around, &failing->item.in, index);
    const exhibit *far = ask_with_size(self, failing, index, &passes, fails);
    for (const exhibit *next = far; next && far->group == GROUP_PASSED;) {
        const int64_t middle = fails + (passes - fails) / 2;
        int64_t size = middle;
        next = middle == fails ? NULL : ask_with_size(self, failing, index, &size, passes);
        if (!next) {
            size = middle;
            next = ask_with_size(self, failing, index, &size, fails);
        }
        if (next) {
            *(next->group == GROUP_PASSED ? &passes : &fails) = size;
        }
    }
}

static void ask_at_bounds(challenger *self) {
    self->bytes = 0;
    for (size_t i = 0, done = 0; i < (size_t)BISECTIONS * DRAWS_FOR_A_CASE && done < BISECTIONS &&
                                 self->count < MOST_ANSWERS - MOST_PARTED && goes_on(self);
         i++) {
        size_t index = draw_field(&self->around);
        const field *described = &self->hunt->facts->op->inputs.items[index];
        const size_t before = self->count;
        if (!described->choice_count && described->type != FIELD_WORD) {
            bisect(self, draw_exhibit(&self->around, GROUP_WRONG), index);
        }
        done += self->count > before + 1;
    }
}

static void take(search *hunt, const suspicion *one) {
    search_set_base(hunt, one->base);
    search_take(hunt, one);
}

/* Where a fault has no answer, real code may give any. */
static bool is_refuted(challenger *self, const suspicion *one, size_t first) {
    take(self->hunt, one);
    for (size_t i = first; i < self->count; i++) {
        const exhibit *next = self->answers[i];
        prediction foreseen = one->when && next->group == GROUP_PASSED
                                  ? FORESEES_NOTHING
                                  : predict(&self->hunt->tester, next);
        if (foreseen == FORESEES_PASS || foreseen == FORESEES_OTHER_ANSWER) {
            return true;
        }
    }
    return false;
}

static void drop_refuted(challenger *self, size_t first) {
    suspicion_list *found = &self->hunt->found;
    for (size_t i = 0; i < found->count; i++) {
        suspicion *one = found->items[i];
        one->refuted |= foresees_answers(one) && is_refuted(self, one, first);
        for (suspicion **link = &one->rival; *link && !one->refuted;) {
            if (is_refuted(self, *link, first)) {
                *link = (*link)->rival;
            } else {
                link = &(*link)->rival;
            }
        }
    }
    suspicions_prefer(found, is_unrefuted, NULL);
}

static uint64_t answer_of(challenger *self, const suspicion *one, const test_case *item) {
    examiner *tester = &self->hunt->tester;
    take(self->hunt, one);
    self->bytes += item->op->kind == KIND_SIZES ? 0 : case_bytes(item) / DRAWS_FOR_A_CASE;
    return examiner_play(tester, item) == PLAY_ANSWERED && !tester->player->clashed
               ? answer_digest(item, &tester->played.out, &self->scratch)
               : 0;
}

/* Whether the first cause and another, or a rival of either, answer it differently. */
static bool parts_causes(challenger *self, const test_case *item) {
    const suspicion_list *found = &self->hunt->found;
    const uint64_t first = answer_of(self, found->items[0], item);
    for (size_t i = 0; first && i < found->count && i < MOST_PARTED; i++) {
        for (const suspicion *one = found->items[i]; one; one = one->rival) {
            uint64_t own = one == found->items[0] ? 0 : answer_of(self, one, item);
            if (own && own != first) {
                return true;
            }
        }
    }
    return false;
}

static bool has_rivals(const suspicion_list *found) {
    return found->count && foresees_answers(found->items[0]) && !found->items[0]->refuted &&
           (found->count > 1 || found->items[0]->rival);
}

static void ask_where_causes_part(challenger *self) {
    size_t draws =
        self->hunt->facts->op->kind == KIND_SIZES ? PARTING_DRAWS_OF_SIZES : PARTING_DRAWS;
    self->bytes = 0;
    for (size_t i = 0, asked = 0;
         i < draws && asked < MOST_PARTED && has_rivals(&self->hunt->found) && goes_on(self); i++) {
        test_case item;
        if (draw_case(self, i, &item) && parts_causes(self, &item) && ask_about(self, &item)) {
            drop_refuted(self, self->count - 1);
            asked++;
        }
    }
}

const evidence *challenge(search *hunt, arena *pool) {
    bool has_use = !hunt->found.count;
    for (size_t i = 0; i < hunt->found.count; i++) {
        has_use |= foresees_answers(hunt->found.items[i]);
    }
    if (!has_use) {
        return hunt->facts;
    }
    const suspicion *base = hunt->base;
    challenger self = {hunt, neighbourhood_of(hunt->facts, hunt->facts->count), .kept = pool};
    ask_neighbours(&self);
    ask_at_bounds(&self);
    drop_refuted(&self, 0);
    ask_where_causes_part(&self);
    search_set_base(hunt, base);
    arena_free(&self.scratch);
    return evidence_with(hunt->facts, self.answers, self.count, pool);
}
