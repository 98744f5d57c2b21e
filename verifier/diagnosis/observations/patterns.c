#include "verifier/diagnosis/observations/patterns.h"

#include "operations/loopback.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TRAITS = 256, MOST_PATTERNS = 3, LEAST_STEPS = 5 };

/* A pattern must be less likely than this to come about by chance. */
#define CHANCE_LIMIT 1e-4

typedef struct {
    const char *name;
    const char *when;
    int64_t holds[2];  /* in cases that pass, and that fail */
    bool from_failure; /* a failing case was its model, and so is no evidence for it */
} trait;

typedef struct {
    int64_t least, most;
} span;

typedef struct {
    const operation *op;
    const test_case *smallest_failure;
    bool smallest_size_passes; /* in some other case */
    size_t size_field;
    trait traits[MOST_TRAITS];
    size_t trait_count, next_trait;
    int64_t cases[2];
    bool failed; /* the case at hand */
    span sizes[2];
    int64_t passes_among_failures; /* by size; known on the second round */
    int64_t remainder_step;        /* divides the distance between any two failing sizes */
    int64_t span_growths;          /* at most the failing sizes, less one */
    arena pool;
} survey;

/* Every case notes the same traits in the same order; the first names them. */
static trait *note(survey *self, bool holds) {
    if (self->next_trait == MOST_TRAITS) {
        return NULL;
    }
    trait *one = &self->traits[self->next_trait++];
    one->holds[self->failed] += holds;
    return self->next_trait > self->trait_count ? &self->traits[self->trait_count++] : NULL;
}

static void note_both_ways(survey *self, bool holds, const char *name, const char *when,
                           const char *when_not) {
    for (int way = 0; way < 2; way++) {
        trait *fresh = note(self, holds != way);
        if (fresh) {
            fresh->name = name;
            fresh->when = way ? when_not : when;
        }
    }
}

static void note_choices(survey *self, const test_case *item) {
    static const int64_t truths[] = {0, 1};
    for (size_t i = 1; i < self->op->inputs.count; i++) {
        const field *described = &self->op->inputs.items[i];
        bool is_boolean = described->type == FIELD_BOOLEAN;
        const int64_t *choices = is_boolean ? truths : described->choices;
        size_t count = is_boolean ? COUNT_OF(truths) : described->choice_count;
        /* Of an identity's many values, only one can be common to all failures. */
        bool from_failure = !count && i != self->size_field;
        if (!field_is_number(described)) {
            continue;
        }
        if (from_failure) {
            choices = &self->smallest_failure->in.values[i].number;
            count = 1;
        }
        for (size_t k = 0; k < count; k++) {
            trait *fresh = note(self, item->in.values[i].number == choices[k]);
            if (fresh) {
                text when = {0};
                text_printf(&when, "%s is ", described->name);
                number_write(&when, self->op, described, choices[k], &self->smallest_failure->in);
                fresh->from_failure = from_failure;
                fresh->name = "input";
                fresh->when = arena_printf(&self->pool, "%s", when.data);
                text_free(&when);
            }
        }
    }
}

static void note_blocks(survey *self, block_list blocks) {
    bool fillers = false;
    for (size_t i = 0; i < blocks.count; i++) {
        fillers |= blocks.items[i].filler_ranges > 0;
    }
    bool two_sizes = blocks.count && blocks.items[0].count != blocks.items[blocks.count - 1].count;
    note_both_ways(self, blocks.count > 1, "block-count", "there are several blocks",
                   "there is one block at most");
    note_both_ways(self, fillers, "fillers", "there are NULL fillers", "there are no NULL fillers");
    note_both_ways(self, two_sizes, "two-sizes", "the blocks have two sizes",
                   "the blocks are equal");
}

static int64_t expected_number(const test_case *item, field_role role) {
    int index = field_with_role(item->op->outputs, role);
    return index >= 0 && record_has(&item->out, (size_t)index) ? item->out.values[index].number : 0;
}

static void note_traits(survey *self, const test_case *item, int64_t size) {
    const operation *op = self->op;
    self->next_trait = 0;
    if (!operation_is_coded(op) || op->inputs.items[self->size_field].type != FIELD_SOFT) {
        note_both_ways(self, size % 8 != 0, "partial-byte", "the length is not whole bytes",
                       "the length is whole bytes");
    }
    note_both_ways(self, size == 0, "empty", "the data is empty", "the data is not empty");
    note_choices(self, item);
    if (operation_has_verdict(op)) {
        note_both_ways(self, record_has(&item->out, 0) && loopback_accepted(&item->out), "verdict",
                       "the word should be accepted", "the word should be refused");
    }
    if (op->inputs.items[0].type == FIELD_BLOCKS) {
        note_blocks(self, item->in.values[0].blocks);
    } else if (op->outputs.items[0].type == FIELD_BLOCKS) {
        note_blocks(self, item->out.values[0].blocks);
    } else if (field_with_role(op->outputs, ROLE_BLOCK_COUNT) >= 0) {
        note_both_ways(self, expected_number(item, ROLE_BLOCK_COUNT) > 1, "block-count",
                       "there are several blocks", "there is one block at most");
        note_both_ways(self, expected_number(item, ROLE_FILLER_COUNT), "fillers",
                       "there are fillers", "there are no fillers");
        note_both_ways(self, expected_number(item, ROLE_SHORT_BLOCK_COUNT), "two-sizes",
                       "the blocks have two sizes", "the blocks are equal");
    }
}

static int64_t size_of(const survey *self, const test_case *item) {
    return value_size(&self->op->inputs.items[self->size_field],
                      &item->in.values[self->size_field]);
}

static bool survey_case(void *context, const replayed_case *replayed) {
    survey *self = context;
    if (!is_answer(replayed->outcome)) {
        return true;
    }
    self->failed = replayed->outcome != OUTCOME_PASSED;
    int64_t size = size_of(self, replayed->item);
    self->smallest_size_passes |= !self->failed && size == size_of(self, self->smallest_failure);
    span *sizes = &self->sizes[self->failed];
    if (!self->cases[self->failed]++) {
        *sizes = (span){size, size};
    }
    for (int64_t distance = llabs(size - sizes->least); self->failed && distance;) {
        int64_t rest = self->remainder_step % distance;
        self->remainder_step = distance;
        distance = rest;
    }
    self->span_growths += self->failed && (size < sizes->least || size > sizes->most);
    sizes->least = size < sizes->least ? size : sizes->least;
    sizes->most = size > sizes->most ? size : sizes->most;
    note_traits(self, replayed->item, size);
    return true;
}

static bool count_passes_among_failures(void *context, const replayed_case *replayed) {
    survey *self = context;
    int64_t size = size_of(self, replayed->item);
    int64_t step = self->remainder_step > 1 ? self->remainder_step : 1;
    self->passes_among_failures += replayed->outcome == OUTCOME_PASSED &&
                                   size >= self->sizes[1].least && size <= self->sizes[1].most &&
                                   (size - self->sizes[1].least) % step == 0;
    return true;
}

static void add_pattern(json_t *diagnosis, const char *name, json_t *sentence) {
    json_array_append_new(diagnosis, json_pack("{ss so}", "pattern", name, "text", sentence));
}

/* That all failures fall among a share of the cases, had they been spread at random. */
static bool is_telling(const survey *self, int64_t passes_alike, int64_t free_choices) {
    double share =
        (double)(passes_alike + self->cases[1]) / (double)(self->cases[0] + self->cases[1]);
    return pow(share, (double)(self->cases[1] - free_choices)) < CHANCE_LIMIT;
}

/* True when the sizes part the failures from the passes exactly. */
static bool add_size_pattern(const survey *self, json_t *diagnosis) {
    span failing = self->sizes[1];
    bool exact = self->passes_among_failures == 0;
    /* Rare damage shows more often in longer data, which is no threshold: most must fail. */
    bool dense = self->passes_among_failures <=
                 (self->remainder_step > 1 ? self->cases[1] : self->cases[1] / 10);
    if (!exact && !(dense && is_telling(self, self->passes_among_failures, 2))) {
        return false;
    }
    text sizes = {0};
    if (failing.least == failing.most) {
        text_printf(&sizes, "the size %s", grouped(failing.least).text);
    } else if (failing.most >= self->sizes[0].most) {
        text_printf(&sizes, "%s from %s up", exact ? "every size" : "sizes",
                    grouped(failing.least).text);
    } else if (failing.least <= self->sizes[0].least) {
        text_printf(&sizes, "%s up to %s", exact ? "every size" : "sizes",
                    grouped(failing.most).text);
    } else {
        text_printf(&sizes, "%s from %s to %s", exact ? "every size" : "sizes",
                    grouped(failing.least).text, grouped(failing.most).text);
    }
    if (self->remainder_step > 1) {
        text_printf(&sizes, " in steps of %s", grouped(self->remainder_step).text);
    }
    add_pattern(
        diagnosis, "size",
        exact ? json_printf("Of the cases that ran, it fails %s, and no other.", sizes.data)
              : json_printf("It fails only at %s, though not in every such case.", sizes.data));
    text_free(&sizes);
    return exact;
}

static bool trait_is_telling(const survey *self, const trait *one) {
    if (!one->from_failure) {
        return !one->holds[0] || is_telling(self, one->holds[0], 0);
    }
    /* The cases of one size often share an identity, which is then no suspect. */
    bool by_size = self->sizes[1].least == self->sizes[1].most && !self->smallest_size_passes;
    return !by_size && is_telling(self, one->holds[0], 1);
}

/* True when a trait parts the failures from the passes exactly. */
static bool add_trait_patterns(survey *self, json_t *diagnosis) {
    for (int added = 0; added < MOST_PATTERNS; added++) {
        trait *best = NULL;
        for (trait *one = self->traits; one < self->traits + self->trait_count; one++) {
            if (one->holds[1] == self->cases[1] && trait_is_telling(self, one) &&
                (!best || one->holds[0] < best->holds[0])) {
                best = one;
            }
        }
        if (!best) {
            break;
        }
        add_pattern(diagnosis, best->name,
                    best->holds[0]
                        ? json_printf("It fails only when %s: in %s of %s such cases.", best->when,
                                      grouped(self->cases[1]).text,
                                      grouped(self->cases[1] + best->holds[0]).text)
                        : json_printf("It fails only when %s, and always then.", best->when));
        if (!best->holds[0]) {
            return true;
        }
        best->holds[1] = -1;
    }
    return false;
}

void find_answer_patterns(const evidence *facts, json_t *diagnosis) {
    const tally *sum = facts->sum;
    field_list outputs = facts->op->outputs;
    if (!sum->wrong_fields) {
        return;
    }
    bool is_verdict = operation_has_verdict(facts->op) && sum->wrong_fields == 1;
    if (outputs.count > 1 && __builtin_popcount(sum->wrong_fields) == 1 && !is_verdict) {
        add_pattern(diagnosis, "field",
                    json_printf("In the wrong answers, only %s is wrong.",
                                outputs.items[__builtin_ctz(sum->wrong_fields)].name));
    }
    unsigned places = sum->counterexamples & (NOT_ONLY_FIRST_BLOCK | NOT_ONLY_LAST_BLOCK);
    if (places == NOT_ONLY_FIRST_BLOCK || places == NOT_ONLY_LAST_BLOCK) {
        add_pattern(diagnosis, "block",
                    json_printf("In the wrong answers, only the %s block is wrong.",
                                places == NOT_ONLY_LAST_BLOCK ? "first" : "last"));
    }
    if (!(sum->counterexamples & NOT_ONLY_TOO_WIDE)) {
        add_pattern(diagnosis, "width",
                    json_string("Every wrong word is right in its own bits, and has more set above "
                                "them: is the result masked to its width?"));
    }
    if (!(sum->counterexamples & NOT_ONLY_BEHIND_DATA) && facts->op->kind == KIND_ATTACHMENT) {
        add_pattern(diagnosis, "parity",
                    json_string("In the wrong answers, only the parity is wrong."));
    }
    if (!(sum->counterexamples & NOT_WRONG_LENGTH)) {
        add_pattern(diagnosis, "length",
                    json_string("Every wrong answer has a wrong length or count."));
    }
}

bool find_patterns(const evidence *facts, json_t *diagnosis, bool *exact, error_info *error) {
    const tally *sum = facts->sum;
    const operation *op = facts->op;
    *exact = false;
    if (!sum->shelves[SHELF_SMALLEST].count) {
        return true; /* its cases did not fail, but were not run */
    }
    survey *self = memory_zeroed(1, sizeof *self);
    self->op = op;
    self->smallest_failure = &sum->shelves[SHELF_SMALLEST].items[0]->item;
    self->size_field = operation_payload_size_field(op);
    bool ok = evidence_replay(facts, survey_case, self, error);
    if (ok && !self->cases[0] && self->cases[1] > 1) {
        add_pattern(diagnosis, "all",
                    json_printf("All %s cases fail.", grouped(self->cases[1]).text));
        *exact = true;
    } else if (ok && self->cases[0] && self->cases[1]) {
        *exact = add_trait_patterns(self, diagnosis);
    }
    if (ok && self->cases[0] && self->cases[1] && !*exact) {
        self->remainder_step = self->span_growths < LEAST_STEPS ? 1 : self->remainder_step;
        ok = evidence_replay(facts, count_passes_among_failures, self, error);
        *exact = add_size_pattern(self, diagnosis);
    }
    arena_free(&self->pool);
    free(self);
    return ok;
}
