/* Changes the soft values of a decoder's failing cases in a way that should make no difference. If
 * the cases then pass, that way shows the fault. */
#include "operations/sending.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/words.h"

#include <stdlib.h>

enum { CASES_TRIED = 16, LEAST_REPAIRED = 2, MOST_HALVINGS = 5, FAINT_MAGNITUDE = 1 };

/* `strength` counts from 1; `coin` is a random bit. */
typedef int (*value_change)(int soft, int strength, bool coin);

static int jittered(int soft, int strength, bool coin) {
    (void)strength;
    return abs(soft) > 2 && abs(soft) < SOFT_SURE ? soft + (coin ? 1 : -1) : soft;
}

static int lowest_raised(int soft, int strength, bool coin) {
    (void)strength;
    (void)coin;
    return soft == INT8_MIN ? -SOFT_SURE : soft;
}

static int zero_as_faint(int soft, int strength, bool coin) {
    (void)strength;
    return soft ? soft : coin ? 1 : -1;
}

/* No value becomes 0, which would also help a decoder that reads only signs. */
static int halved(int soft, int strength, bool coin) {
    (void)coin;
    int size = (int)max_of(abs(soft) >> strength, soft != 0);
    return soft < 0 ? -size : size;
}

static int doubled(int soft, int strength, bool coin) {
    (void)coin;
    return (int)max_of(-SOFT_SURE, min_of(SOFT_SURE, soft * (INT64_C(1) << strength)));
}

typedef struct {
    value_change change;
    int strongest;
    const char *name, *cause, *how, *mend;
} repair;

static const repair NO_REPAIR = {jittered, .strongest = 1};

static const repair REPAIRS[] = {
    {lowest_raised, 1, "lowest-value", "It mishandles the soft value -128", "that is made -127",
     "Clip to -127 before negating, or taking a magnitude."},
    {zero_as_faint, 1, "zero-value",
     "Soft values of 0 defeat it, as when it does not take a soft value of 0 for an unknown bit",
     "each 0 is made 1 or -1 at random", "Zero means that nothing is known."},
    {halved, MOST_HALVINGS, "overflow",
     "Large soft values defeat it, as when they or the sums and metrics made of them overflow, or "
     "outgrow a constant that stands for certainty",
     "all their values are scaled down",
     "Saturate, normalize or widen whatever holds scaled values, sums and metrics."},
    {doubled, 3, "coarse-values",
     "Faint words defeat it, as when it scales or rounds soft values so that small ones are lost, "
     "or a wrong constant outweighs them",
     "all their values are scaled up",
     "Check what scales the values (the unit is a quarter of the natural logarithm), and what "
     "stands for the bits that were not received."},
};

/* False if nothing changes. */
static bool change_values(word_maker *maker, value_change change, int strength, record *in) {
    soft_string strings[MAX_SENT_STRINGS];
    bool changed = false;
    size_t count = received_strings(maker->receiver, in, strings);
    for (size_t s = 0; s < count; s++) {
        int8_t *values = (int8_t *)strings[s].values; /* of a copy */
        for (size_t i = 0; i < strings[s].count; i++) {
            int8_t other = (int8_t)change(values[i], strength, random_next(&maker->stream) & 1);
            changed |= other != values[i];
            values[i] = other;
        }
    }
    return changed;
}

static word_fate try_repair(search *hunt, word_maker *maker, const repair *how,
                            const exhibit *one) {
    word_fate fate = WORD_REFUSED;
    maker->due = one->item.out;
    for (int strength = 1; strength <= how->strongest && fate == WORD_REFUSED; strength++) {
        record in;
        arena_reset(&maker->pool);
        record_clone(&maker->pool, one->item.op->inputs, &one->item.in, &in);
        if (!change_values(maker, how->change, strength, &in)) {
            break;
        }
        if (!model_takes_word(maker, &in)) {
            return strength == 1 ? WORD_UNTELLING : fate;
        }
        fate = send_to(hunt->whole, maker, &in);
    }
    return fate;
}

typedef struct {
    size_t tried, repaired;
} repair_count;

static repair_count count_repairs(search *hunt, word_maker *maker, const repair *how) {
    const evidence *facts = hunt->facts;
    spread sample = {facts, CASES_TRIED, {0}};
    repair_count count = {0};
    for (size_t i = 0; i < facts->count && count.tried - count.repaired <= CASES_TRIED / 2; i++) {
        const exhibit *one = facts->by_cost[i];
        if (one->group == GROUP_WRONG && !case_is_refusal(&one->item) &&
            spread_pick(&sample, one)) {
            word_fate fate = try_repair(hunt, maker, how, one);
            count.tried += fate != WORD_UNTELLING;
            count.repaired += fate == WORD_TAKEN;
        }
    }
    return count;
}

/* Larger values also outweigh a wrong constant, as for the fillers. So faint words must mostly be
 * lost even with settings that pass. */
static bool loses_faint_words(search *hunt, word_maker *maker) {
    const evidence *facts = hunt->facts;
    spread sample = {facts, CASES_TRIED, {0}};
    int fates[WORD_REFUSED + 1] = {0};
    for (size_t i = 0; i < facts->count; i++) {
        const exhibit *one = facts->by_cost[i];
        record in;
        arena_reset(&maker->pool);
        if (one->group == GROUP_PASSED && spread_pick(&sample, one) &&
            make_clean_word(maker, &one->item.in, FAINT_MAGNITUDE, &in)) {
            fates[send_to(hunt->whole, maker, &in)]++;
        }
    }
    return fates[WORD_REFUSED] >= fates[WORD_TAKEN] && search_goes_on(hunt);
}

json_t *find_repair(search *hunt) {
    word_maker maker = word_maker_for(hunt->facts->op);
    json_t *finding = NULL;
    for (const repair *how = REPAIRS; !finding && how < REPAIRS + COUNT_OF(REPAIRS); how++) {
        repair_count count = count_repairs(hunt, &maker, how);
        /* A word that is barely lost may be won by any change. */
        if (count.repaired >= LEAST_REPAIRED && 4 * count.repaired >= 3 * count.tried &&
            4 * count_repairs(hunt, &maker, &NO_REPAIR).repaired <= count.repaired &&
            search_goes_on(hunt) && (how->change != doubled || loses_faint_words(hunt, &maker))) {
            finding =
                probed_finding(how->name,
                               json_printf("%s: %zu of %zu failing words are decoded once %s.",
                                           how->cause, count.repaired, count.tried, how->how),
                               how->mend);
        }
    }
    arena_free(&maker.pool);
    return finding;
}
