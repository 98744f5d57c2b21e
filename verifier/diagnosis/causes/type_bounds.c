/* An input that is kept in a signed or narrow integer goes wrong from a power of two on. The cases
 * suggest such a bound, and the numbers on either side of it are then sent. */
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/words.h"
#include "verifier/diagnosis/stages.h"

enum { PAIRS_WANTED = 6, LEAST_PAIRS = 3, MOST_TRIED = 24 };

typedef struct {
    int value_bits;
    const char *name;
} integer_type;

static const integer_type TYPES[] = {{7, "a signed 8-bit"},
                                     {8, "an unsigned 8-bit"},
                                     {15, "a signed 16-bit"},
                                     {16, "an unsigned 16-bit"},
                                     {31, "a signed 32-bit"}};

static bool judges_words(const search *hunt) {
    return hunt->facts->op->sender && tells_little(hunt);
}

/* A receiver that refuses all words is right about the bad ones. */
static bool parts_cases(const search *hunt, size_t index, int64_t bound) {
    for (size_t i = 0; i < hunt->facts->count; i++) {
        const exhibit *one = hunt->facts->by_cost[i];
        const record *in = &one->item.in;
        const bool is_beyond = record_has(in, index) && in->values[index].number >= bound;
        if (is_beyond ? one->group == GROUP_PASSED && !case_is_refusal(&one->item)
                      : one->group == hunt->group) {
            return false;
        }
    }
    return true;
}

/* How it fares with the other inputs of that case. GROUP_COUNT where that tells nothing. */
static outcome_group group_with(search *hunt, word_maker *maker, const exhibit *model, size_t index,
                                int64_t number) {
    const operation *op = hunt->facts->op;
    record in = model->item.in;
    record word;
    test_case item;
    answer result = {.outcome = OUTCOME_NOT_RUN};
    error_info unused;
    in.values[index].number = number;
    arena_reset(&maker->pool);
    if (!operation_check_ranges(op, &in, &unused)) {
        return GROUP_COUNT;
    }
    if (!judges_words(hunt)) {
        ask(hunt->whole, op, &in, &maker->pool, &item, &result);
    } else if (make_clean_word(maker, &in, CLEAN_MAGNITUDE, &word) &&
               model_takes_word(maker, &word) &&
               ask_for_outputs(hunt->whole, op, &word, &maker->pool, &result)) {
        return word_was_taken(maker, &result.out) ? GROUP_PASSED : GROUP_WRONG;
    }
    return is_answer(result.outcome) ? group_of(result.outcome) : GROUP_COUNT;
}

/* The settings at which it is right just below the bound and fails at it; 0 if any says otherwise.
 */
static int count_pairs(search *hunt, size_t index, int64_t bound) {
    const evidence *facts = hunt->facts;
    word_maker maker = word_maker_for(facts->op);
    int pairs = 0;
    bool holds = true;
    for (size_t i = 0, tried = 0; holds && i < facts->count && tried < MOST_TRIED &&
                                  pairs < PAIRS_WANTED && search_goes_on(hunt);
         i++) {
        const exhibit *model = facts->by_cost[i];
        if (model->group == hunt->group) {
            const outcome_group below = group_with(hunt, &maker, model, index, bound - 1);
            const outcome_group at = group_with(hunt, &maker, model, index, bound);
            holds = (below == GROUP_PASSED || below == GROUP_COUNT) &&
                    (at == hunt->group || at == GROUP_COUNT);
            pairs += below == GROUP_PASSED && at == hunt->group;
            tried++;
        }
    }
    arena_free(&maker.pool);
    return holds ? pairs : 0;
}

static json_t *bound_finding(const search *hunt, const char *name, const integer_type *type,
                             int pairs) {
    const int64_t bound = INT64_C(1) << type->value_bits;
    const char *failure = hunt->group == GROUP_REFUSED ? "gives an error"
                          : judges_words(hunt)         ? "loses even clean words"
                                                       : "answers wrongly";
    return json_pack(
        "{ss so so}", "account", "narrow-input", "text",
        json_printf("It %s from %s = %s on, the first number that %s integer cannot hold. With the "
                    "other inputs of %d failing cases, it is right at %s and fails at %s.",
                    failure, name, grouped(bound).text, type->name, pairs, grouped(bound - 1).text,
                    grouped(bound).text),
        "mend",
        json_printf("See that %s, and all that is made of it, is kept in a type that holds its "
                    "whole range.",
                    name));
}

json_t *find_type_bound(search *hunt) {
    const operation *op = hunt->facts->op;
    if ((hunt->group != GROUP_WRONG && hunt->group != GROUP_REFUSED) || !can_ask(hunt->whole, op)) {
        return NULL;
    }
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *input = &op->inputs.items[i];
        const bool is_whole_number = input->type == FIELD_INTEGER || input->type == FIELD_WORD;
        for (size_t k = 0; is_whole_number && k < COUNT_OF(TYPES); k++) {
            const int64_t bound = INT64_C(1) << TYPES[k].value_bits;
            const int pairs = parts_cases(hunt, i, bound) ? count_pairs(hunt, i, bound) : 0;
            if (pairs >= LEAST_PAIRS) {
                return bound_finding(hunt, input->name, &TYPES[k], pairs);
            }
        }
    }
    return NULL;
}
