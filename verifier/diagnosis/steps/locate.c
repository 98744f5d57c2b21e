/* Finds the wrong step of a chain whose fault is of no known kind. */
#include "verifier/diagnosis/affine.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/steps/signatures.h"
#include "verifier/diagnosis/steps/wrong_step.h"

enum {
    CASES_STUDIED = 4, /* all that tell must name the same step */
    MOST_CASES_TRIED = 12,
    LEAST_PAYLOAD_BITS = 20, /* with fewer, different bits have one signature */
    SPARE_BITS = 20,
    FEW_BITS = 16,
};

typedef enum { SIGN_NONE, SIGN_OWN_ANSWERS, SIGN_ADDED_BITS, SIGN_NEW_BITS, SIGN_MOVED_BITS } sign;

typedef struct {
    sign how;
    const operation *step;
} blame;

static const blame NO_BLAME = {SIGN_NONE, NULL};

/* The chain, with the implementation's own answers for one step that it also offers alone. */
typedef struct {
    step_watcher watcher;
    inquiry *whole;
    const operation *step;
} borrower;

static bool borrow_step(step_watcher *watcher, model_call *call) {
    const borrower *self = (borrower *)watcher;
    test_case item;
    answer result;
    bool answered = model_run(call);
    if (!answered || call->op != self->step) {
        return answered;
    }
    if (!ask(self->whole, call->op, call->in, call->work.pool, &item, &result)) {
        return false;
    }
    for (size_t i = 0; i < call->op->outputs.count; i++) {
        if (record_has(&result.out, i) &&
            !values_agree(&call->op->outputs.items[i], &call->out->values[i],
                          &result.out.values[i])) {
            record_set(call->out, i, result.out.values[i]);
        }
    }
    return true;
}

static blame by_own_answers(search *hunt, const exhibit *wrong) {
    site_list sites = sites_of(&wrong->item, &hunt->pool);
    for (size_t i = 0; i + 1 < sites.count; i++) {
        borrower self = {{borrow_step}, hunt->whole, sites.items[i]->op};
        const tally *sum = &hunt->whole->result->tallies[operation_index(self.step)];
        bool passes_alone = answers_in(&sum->counts) && !totals_failures(&sum->counts);
        record out;
        error_info unused;
        model_call call =
            model_call_for(wrong->item.op, &wrong->item.in, &out, &hunt->pool, &unused);
        call.watcher = &self.watcher;
        if (!passes_alone && can_ask(hunt->whole, self.step) && model_run(&call)) {
            out.present &= wrong->got->present;
            if (answer_digest(&wrong->item, &out, &hunt->pool) == wrong->digest) {
                return (blame){SIGN_OWN_ANSWERS, self.step};
            }
        }
    }
    return NO_BLAME;
}

/* The chain, with some of the bits that one step adds flipped. */
typedef struct {
    step_watcher watcher;
    const exhibit *wrong;
    struct {
        size_t call, place;
    } bits[MOST_UNKNOWN_BITS];
    unsigned count;
    uint64_t flips;
    size_t calls;
    record out;
    arena pool;
} flipper;

static bool flip_step(step_watcher *watcher, model_call *call) {
    flipper *self = (flipper *)watcher;
    bool answered = model_run(call);
    for (unsigned i = 0; answered && i < self->count; i++) {
        if (self->bits[i].call == self->calls && self->flips >> i & 1) {
            flip_in_row(call->op->outputs, call->out, self->bits[i].place, call->work.pool);
        }
    }
    self->calls++;
    return answered;
}

static const record *answer_with_flips(void *context, uint64_t flips) {
    flipper *self = context;
    const test_case *item = &self->wrong->item;
    error_info unused;
    arena_reset(&self->pool);
    model_call call = model_call_for(item->op, &item->in, &self->out, &self->pool, &unused);
    call.watcher = &self->watcher;
    self->flips = flips;
    self->calls = 0;
    return model_run(&call) ? &self->out : NULL;
}

static bool lies_in_added_bits(const signed_chain *chain, const operation *op) {
    flipper self = {{flip_step}, chain->model, .count = 0};
    for (size_t call = 0; call < chain->step_count; call++) {
        const signed_step *step = &chain->steps[call];
        for (size_t place = 0; step->call->op == op && place < step->out.count; place++) {
            if (origin_of(chain, step->out.items[place]) != (int64_t)call) {
                continue;
            }
            if (self.count == MOST_UNKNOWN_BITS) {
                return false;
            }
            self.bits[self.count].call = call;
            self.bits[self.count++].place = place;
        }
    }
    uint64_t flips = 0;
    unsigned rank = 0;
    bool lies = solve_flips(chain->model, self.count, answer_with_flips, &self, &flips, &rank) &&
                chain->right.count >= rank + SPARE_BITS;
    arena_free(&self.pool);
    return lies;
}

/* The last step that computes bits; only those before it are followed by a code. */
static size_t last_coder(const signed_chain *chain) {
    size_t last = 0;
    for (size_t i = 0; i < chain->step_count; i++) {
        last = chain->steps[i].own_bits && chain->steps[i].call->op->kind != KIND_SIZES ? i : last;
    }
    return last;
}

static blame by_added_bits(const signed_chain *chain) {
    size_t last = last_coder(chain);
    operation_set tried = THESE(chain->steps[last].call->op);
    for (size_t i = 0; i < last; i++) {
        const operation *op = chain->steps[i].call->op;
        if (chain->steps[i].own_bits && !set_has(&tried, op)) {
            set_add(&tried, op);
            if (lies_in_added_bits(chain, op)) {
                return (blame){SIGN_ADDED_BITS, op};
            }
        }
    }
    return NO_BLAME;
}

/* A step within another may get a wrong input from that one's other steps, unseen from outside. */
static const operation *answerable_for(const signed_chain *chain, size_t index) {
    const traced_step *call = chain->steps[index].call;
    const traced_step *around = call->next;
    while (call->depth && around->depth >= call->depth) {
        around = around->next;
    }
    bool is_last_of_several = call->depth && around == call->next && around->op->steps.count > 1 &&
                              around->op->kind == KIND_CODER;
    return is_last_of_several ? around->op : call->op;
}

/* The wrong bits were all computed by steps, and enough others are right to clear what came before.
 */
static blame by_new_bits(const signed_chain *chain, signature_row got) {
    int64_t first = INT64_MAX;
    size_t right_count = 0;
    size_t unknown = 0;
    for (size_t i = 0; i < got.count; i++) {
        int64_t origin = origin_of(chain, chain->right.items[i]);
        if (got.items[i] == chain->right.items[i]) {
            right_count += origin != FROM_CONSTANT;
        } else {
            first = min_of(first, origin);
            unknown += origin_of(chain, got.items[i]) == FROM_NOWHERE;
        }
    }
    if (first < 0 || !unknown || right_count < FEW_BITS || right_count < got.count / 10) {
        return NO_BLAME;
    }
    return (blame){SIGN_NEW_BITS, answerable_for(chain, (size_t)first)};
}

static void add_row(hash_table *table, signature_row row) {
    for (size_t i = 0; i < row.count; i++) {
        hash_table_add(table, signature_key(row.items[i]), 0);
    }
}

/* Whether the answer has a bit that the step takes in, and rightly leaves out. */
static bool sends_dropped_bit(const signed_chain *chain, const signed_step *step,
                              signature_row got) {
    hash_table taken = {0};
    hash_table given = {0};
    add_row(&taken, step->in);
    add_row(&given, step->out);
    bool sends = false;
    for (size_t i = 0; i < got.count && !sends; i++) {
        uint64_t key = signature_key(got.items[i]);
        sends = origin_of(chain, got.items[i]) != FROM_CONSTANT &&
                hash_table_find(&taken, key) >= 0 && hash_table_find(&given, key) < 0;
    }
    hash_table_free(&taken);
    hash_table_free(&given);
    return sends;
}

static bool only_moves(const signed_chain *chain, size_t index) {
    const signed_step *step = &chain->steps[index];
    bool passes_on = step->in.count == step->out.count &&
                     !memcmp(step->in.items, step->out.items, step->in.count * sizeof(uint64_t));
    return !step->own_bits && !passes_on && step->call->op->kind == KIND_CODER &&
           !step->call->op->steps.count;
}

static size_t calls_of(const signed_chain *chain, const operation *op) {
    size_t calls = 0;
    for (size_t i = 0; i < chain->step_count; i++) {
        calls += chain->steps[i].call->op == op;
    }
    return calls;
}

/* With several blocks, or with blanks for bits, a wrong share would look the same; and a few bits
 * may be a code's tail. */
static blame by_moved_bits(const signed_chain *chain, signature_row got) {
    size_t wrong = 0;
    size_t blank = 0;
    int64_t latest = 0;
    for (size_t i = 0; i < got.count; i++) {
        if (got.items[i] != chain->right.items[i]) {
            wrong++;
            blank += origin_of(chain, got.items[i]) == FROM_CONSTANT;
            latest = max_of(latest, origin_of(chain, chain->right.items[i]));
        }
        if (origin_of(chain, got.items[i]) == FROM_NOWHERE) {
            return NO_BLAME;
        }
    }
    const operation *mover = NULL;
    size_t movers = 0;
    for (size_t i = (size_t)latest + 1;
         wrong > FEW_BITS && 2 * blank < wrong && i < chain->step_count; i++) {
        if (only_moves(chain, i)) {
            mover = chain->steps[i].call->op;
            movers++;
            if (sends_dropped_bit(chain, &chain->steps[i], got)) {
                movers = 1;
                break;
            }
        }
    }
    return movers == 1 && calls_of(chain, mover) == 1 ? (blame){SIGN_MOVED_BITS, mover} : NO_BLAME;
}

static blame study(search *hunt, const exhibit *wrong) {
    blame found = by_own_answers(hunt, wrong);
    if (found.step || hunt->facts->op->kind != KIND_CODER) {
        return found;
    }
    signed_chain chain;
    signature_row got;
    if (chain_sign(&chain, wrong)) {
        found = by_added_bits(&chain);
        if (!found.step && sign_answers(&chain, hunt->whole, &got)) {
            found = by_moved_bits(&chain, got);
            found = found.step ? found : by_new_bits(&chain, got);
        }
    }
    chain_free(&chain);
    return found;
}

static json_t *blame_sentence(blame found) {
    const char *name = found.step->name;
    switch (found.how) {
    case SIGN_OWN_ANSWERS:
        return json_printf("Its own answers to %s, put into the right chain, give these very "
                           "answers.",
                           name);
    case SIGN_ADDED_BITS:
        return json_printf("Its answers are the right coding of a word in which only the bits that "
                           "%s adds are wrong.",
                           name);
    case SIGN_NEW_BITS:
        return json_printf("The first wrong bits are among those that %s computes; the others are "
                           "right, and in their places.",
                           name);
    default:
        return json_printf("It sends only bits that were coded rightly, but not in the places that "
                           "%s gives them.",
                           name);
    }
}

json_t *locate_step(search *self) {
    const evidence *facts = self->facts;
    blame first = NO_BLAME;
    int64_t agreeing = 0;
    size_t tried = 0;
    for (size_t i = 0; facts->op->steps.count && i < facts->count && agreeing < CASES_STUDIED &&
                       tried < MOST_CASES_TRIED;
         i++) {
        const exhibit *wrong = facts->by_cost[i];
        bool is_telling = wrong->got && (facts->op->kind != KIND_CODER ||
                                         case_size(&wrong->item) >= LEAST_PAYLOAD_BITS);
        if (!is_telling || !search_goes_on(self)) {
            continue;
        }
        blame found = study(self, wrong);
        tried++;
        if (found.step && first.step && found.step != first.step) {
            return NULL;
        }
        first = first.step ? first : found;
        agreeing += found.step != NULL;
    }
    if (!agreeing || 2 * agreeing < (int64_t)tried) {
        return NULL;
    }
    return json_pack("{ss so ss so}", "pattern", "step", "text", blame_sentence(first), "step",
                     first.step->name, "scope",
                     json_printf("the %s wrong answer%s in which it was sought and found",
                                 grouped(agreeing).text, plural(agreeing)));
}
