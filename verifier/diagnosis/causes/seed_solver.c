/* A scrambled word gives its c_init away. From several comes the formula that made it. */
#include "faults/solvable/seeds.h"
#include "verifier/diagnosis/affine.h"
#include "verifier/diagnosis/causes/causes.h"

#include <inttypes.h>

enum { MOST_SAMPLES = 96, SPARE_BITS = 10, LEAST_SAMPLES = 3, LEAST_KEPT = 8, FORMULA_BITS = 8 };

#define ALL_SEED_BITS ((uint32_t)INT32_MAX)

typedef struct {
    const exhibit *from;
    uint32_t right, used;
} sample;

typedef struct {
    search *hunt;
    sample samples[MOST_SAMPLES];
    size_t count, wrong_count;
    const exhibit *at_hand;
    uint32_t right;
    seed_formula formula;
    fault played;
} solver;

static const record *answer_with_seed(void *context, uint64_t flips) {
    solver *self = context;
    examiner *tester = &self->hunt->tester;
    self->formula = (seed_formula){.constant = (self->right ^ (uint32_t)flips) - self->right,
                                   .kept = ALL_SEED_BITS};
    self->played = other_seed(self->hunt->facts->op, &self->formula);
    examiner_take(tester, &self->played, true);
    return examiner_play(tester, &self->at_hand->item) == PLAY_ANSWERED ? &tester->played.out
                                                                        : NULL;
}

static bool is_long_enough(const exhibit *one) {
    const field *first = &one->item.op->outputs.items[0];
    return first->type == FIELD_BITS && record_has(&one->item.out, 0) &&
           value_size(first, &one->item.out.values[0]) >= SEED_BITS + SPARE_BITS;
}

/* False where some wrong answer is no scrambling at all. */
static bool take_samples(solver *self, outcome_group group, size_t most) {
    const evidence *facts = self->hunt->facts;
    for (size_t i = 0; i < facts->count && self->count < most && search_goes_on(self->hunt); i++) {
        const exhibit *one = self->at_hand = facts->by_cost[i];
        if (one->group != group || (group == GROUP_WRONG && !one->got) || !is_long_enough(one)) {
            continue;
        }
        uint64_t flips = 0;
        unsigned rank = SEED_BITS;
        if (!right_seed(facts->op, &one->item.in, &self->hunt->pool, &self->right) ||
            (one->got && !solve_flips(one, SEED_BITS, answer_with_seed, self, &flips, &rank))) {
            return false;
        }
        if (rank == SEED_BITS) {
            self->samples[self->count++] =
                (sample){one, self->right, self->right ^ (uint32_t)flips};
        }
    }
    return true;
}

static uint32_t inverse(uint32_t odd) {
    uint32_t guess = odd;
    for (int round = 0; round < 4; round++) {
        guess *= 2 - odd * guess;
    }
    return guess;
}

/* Elimination modulo 2^31, on the columns: 1, each input, and what the seed is off by. An input
 * that has no odd pivot gets no factor. */
static seed_formula fit_sum(const solver *self) {
    field_list inputs = self->hunt->facts->op->inputs;
    size_t last = inputs.count + 1;
    uint32_t rows[MOST_SAMPLES][MAX_FIELDS + 2] = {{0}};
    size_t pivots[MAX_FIELDS + 1];
    bool taken[MOST_SAMPLES] = {false};
    for (size_t r = 0; r < self->count; r++) {
        const sample *one = &self->samples[r];
        rows[r][0] = 1;
        rows[r][last] = one->used - one->right;
        for (size_t i = 0; i < inputs.count; i++) {
            bool counts = field_is_number(&inputs.items[i]);
            rows[r][i + 1] = counts ? (uint32_t)one->from->item.in.values[i].number : 0;
        }
    }
    for (size_t column = 0; column < last; column++) {
        size_t pivot = 0;
        while (pivot < self->count && (taken[pivot] || rows[pivot][column] % 2 == 0)) {
            pivot++;
        }
        pivots[column] = pivot;
        for (size_t r = 0; pivot < self->count && r < self->count; r++) {
            uint32_t times = r == pivot ? 0 : rows[r][column] * inverse(rows[pivot][column]);
            for (size_t k = 0; k <= last; k++) {
                rows[r][k] -= times * rows[pivot][k];
            }
            taken[pivot] = true;
        }
    }
    seed_formula formula = {.kept = ALL_SEED_BITS};
    for (size_t column = 0; column < last; column++) {
        const uint32_t *row = rows[pivots[column] < self->count ? pivots[column] : 0];
        uint32_t factor = pivots[column] < self->count ? row[last] * inverse(row[column]) : 0;
        *(column ? &formula.factors[column - 1] : &formula.constant) = factor & ALL_SEED_BITS;
    }
    return formula;
}

static void add_term(text *sum, uint32_t factor, const char *name) {
    bool negative = factor > ALL_SEED_BITS / 2;
    uint32_t size = negative ? -factor & ALL_SEED_BITS : factor;
    if (size) {
        text_add(sum, negative ? " - " : " + ");
        if (size != 1 || !*name) {
            text_printf(sum, "%" PRIu32 "%s", size, *name ? " * " : "");
        }
        text_add(sum, name);
    }
}

static json_t *formula_sentence(const operation *op, const seed_formula *formula) {
    if (formula->reversed) {
        return json_string("c_init goes into the register in reverse order.");
    }
    if (formula->kept != ALL_SEED_BITS) {
        return json_printf("c_init is kept in %d bits.", __builtin_popcount(formula->kept));
    }
    text sum = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        add_term(&sum, formula->factors[i], op->inputs.items[i].name);
    }
    add_term(&sum, formula->constant, "");
    json_t *sentence =
        json_printf("In place of c_init, the sequence starts from c_init%s.", text_string(&sum));
    text_free(&sum);
    return sentence;
}

static bool try_formula(search *hunt, seed_formula formula) {
    const operation *op = hunt->facts->op;
    fault tried = other_seed(op, &formula);
    if (search_screen(hunt, &tried, SOURCE_SOLVED) != FORESEES_SAME) {
        return false;
    }
    tried.details = arena_copy(&hunt->whole->pool, &formula, sizeof formula);
    json_t *finding =
        json_pack("{ss so ss}", "solved", "seed", "text", formula_sentence(op, &formula), "mend",
                  "Build c_init as `phyproof list` gives it, in 31 bits.");
    return search_offer(hunt, (suspicion){tried, SOURCE_SOLVED, finding, .tries = FORMULA_BITS,
                                          .in_own_code = true});
}

json_t *solve_seed(search *hunt) {
    solver self = {hunt, .count = 0};
    if (!take_samples(&self, GROUP_WRONG, MOST_SAMPLES * 2 / 3) || !self.count) {
        return NULL;
    }
    self.wrong_count = self.count;
    take_samples(&self, GROUP_PASSED, MOST_SAMPLES);
    bool found = try_formula(hunt, (seed_formula){.reversed = true, .kept = ALL_SEED_BITS});
    for (unsigned kept = LEAST_KEPT; !found && kept < SEED_BITS; kept++) {
        found = try_formula(hunt, (seed_formula){.kept = low_ones(kept)});
    }
    if (found || try_formula(hunt, fit_sum(&self)) || self.wrong_count < LEAST_SAMPLES) {
        return NULL;
    }
    const sample *first = &self.samples[0];
    return json_pack(
        "{ss so so}", "solved", "seed", "text",
        json_printf("The sequence is right, but starts from a wrong c_init: in %s, "
                    "from 0x%08" PRIx32 " and not 0x%08" PRIx32 ".",
                    case_id_of(&first->from->item).text, first->used, first->right),
        "scope", json_printf("the %zu wrong answers that it was worked out for", self.wrong_count));
}
