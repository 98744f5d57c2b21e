/* Finds where each of a turbo encoder's tail bits comes from. Inverting one shows the places of an
 * answer that it reaches, also through a whole channel; the answers there leave one source. */
#include "base/bit_words.h"
#include "faults/solvable/tails.h"
#include "verifier/diagnosis/causes/causes.h"

enum { MOST_ANSWERS = 64, SOURCES = 2 * (TAIL_CONSTANT + 1), BITS_FOR_A_SOURCE = 5 };

static const char *const TAIL_NAMES[TURBO_TAIL_BITS] = {"x(K)",    "z(K)",    "x(K+1)",  "z(K+1)",
                                                        "x(K+2)",  "z(K+2)",  "x'(K)",   "z'(K)",
                                                        "x'(K+1)", "z'(K+1)", "x'(K+2)", "z'(K+2)"};

/* The plainest first: the right one, the others, and then their inverses. */
static tail_source source_at(size_t t, size_t index) {
    const size_t turn = index % (TAIL_CONSTANT + 1);
    return (tail_source){(uint8_t)(turn ? turn - (turn <= t) : t), index > TAIL_CONSTANT};
}

/* The outputs last until the next play. NULL without an answer. */
static const record *play_with(search *hunt, const exhibit *one, size_t t, tail_source source) {
    tail_wiring wiring = right_tail_wiring();
    wiring.of[t] = source;
    const fault played = rewired_tail(&wiring);
    examiner_take(&hunt->tester, &played, false);
    const bool answered = examiner_play(&hunt->tester, &one->item) == PLAY_ANSWERED;
    examiner_drop(&hunt->tester);
    return answered ? &hunt->tester.played.out : NULL;
}

/* Counts the bits in which `played` leaves the right answer, and those of them in which `got` does
 * too. */
static size_t count_changes(const test_case *item, const record *played, const record *got,
                            size_t *shared) {
    size_t changes = 0;
    *shared = 0;
    for (size_t k = 0; played && k < item->op->outputs.count; k++) {
        if (item->op->outputs.items[k].type != FIELD_BITS || !record_has(played, k) ||
            !record_has(got, k) || !record_has(&item->out, k)) {
            continue;
        }
        const bit_string right = item->out.values[k].bits;
        const bit_string own = played->values[k].bits, given = got->values[k].bits;
        for (size_t i = 0; i < right.count && i < own.count && i < given.count; i++) {
            const unsigned changed = bit_at(own.bytes, i) ^ bit_at(right.bytes, i);
            changes += changed;
            *shared += changed & (bit_at(given.bytes, i) ^ bit_at(right.bytes, i));
        }
    }
    return changes;
}

/* Of the sources, as bits, those that give this answer's tail bit t. */
static uint32_t narrow_sources(search *hunt, const exhibit *one, size_t t, uint32_t sources) {
    const record *got = one->group == GROUP_PASSED ? &one->item.out : one->got;
    const record *inverse = play_with(hunt, one, t, (tail_source){(uint8_t)t, true});
    size_t wrong = 0;
    const size_t reached = count_changes(&one->item, inverse, got, &wrong);
    for (size_t i = 0; reached && i < SOURCES; i++) {
        size_t shared = 0;
        if (sources >> i & 1 && (count_changes(&one->item, play_with(hunt, one, t, source_at(t, i)),
                                               got, &shared) != wrong ||
                                 shared != wrong)) {
            sources &= ~(UINT32_C(1) << i);
        }
    }
    return sources;
}

static bool solve_source(search *hunt, size_t t, tail_source *source) {
    const evidence *facts = hunt->facts;
    uint32_t sources = (UINT32_C(1) << SOURCES) - 1;
    size_t used[GROUP_COUNT] = {0};
    for (size_t i = 0; sources && i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        if ((one->group == GROUP_PASSED || (one->group == GROUP_WRONG && one->got)) &&
            used[one->group]++ < MOST_ANSWERS) {
            sources = search_goes_on(hunt) ? narrow_sources(hunt, one, t, sources) : 0;
        }
    }
    *source = source_at(t, sources ? (size_t)__builtin_ctz(sources) : 0);
    return sources;
}

static bool has_a_tail(search *hunt) {
    const test_case *item = &hunt->target->item;
    size_t changes = 0;
    for (size_t t = 0, unused; !changes && t < TURBO_TAIL_BITS; t++) {
        const record *inverse = play_with(hunt, hunt->target, t, (tail_source){(uint8_t)t, true});
        changes = count_changes(item, inverse, &item->out, &unused);
    }
    return changes;
}

void solve_tail(search *hunt) {
    tail_wiring wiring;
    text changes = {0};
    double tries = 0;
    bool solved = !hunt->base && hunt->facts->op->kind == KIND_CODER && has_a_tail(hunt);
    for (size_t t = 0; solved && t < TURBO_TAIL_BITS; t++) {
        solved = solve_source(hunt, t, &wiring.of[t]);
        const tail_source source = wiring.of[t];
        if (source.place != t || source.inverted) {
            const bool is_constant = source.place == TAIL_CONSTANT;
            text_printf(&changes, "%s%s%s for %s", changes.size ? ", " : "",
                        source.inverted && !is_constant ? "the inverse of " : "",
                        !is_constant      ? TAIL_NAMES[source.place]
                        : source.inverted ? "1"
                                          : "0",
                        TAIL_NAMES[t]);
            tries += BITS_FOR_A_SOURCE;
        }
    }
    if (solved && changes.size) {
        json_t *finding = json_pack(
            "{ss so ss}", "solved", "turbo-encoder/tail", "text",
            json_printf("In the turbo code's tail, it answers as if it sent %s. Here x is an "
                        "encoder's input, z is its parity, and ' marks the second encoder.",
                        changes.data),
            "mend", "Take each encoder's six tail bits from its own register, x and z in turn.");
        const tail_wiring *kept = arena_copy(&hunt->whole->pool, &wiring, sizeof wiring);
        search_offer(hunt, (suspicion){rewired_tail(kept), SOURCE_SOLVED, finding, .tries = tries});
    }
    text_free(&changes);
}
