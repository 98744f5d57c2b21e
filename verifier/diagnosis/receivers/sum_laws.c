#include "verifier/diagnosis/receivers/sum_laws.h"

#include "base/integer.h"
#include "base/memory.h"
#include "base/soft.h"

#include <stdlib.h>

static int clipped(int soft, int least, int most) {
    return (int)max_of(least, min_of(most, soft));
}

/* clang-format off */
#define VALUE_MAP(name, result) static int name(int v, int k) { (void)v; (void)k; return result; }
VALUE_MAP(unchanged, v)
VALUE_MAP(lost, 0)
VALUE_MAP(negated, -v)
VALUE_MAP(divided, v / k)
VALUE_MAP(floored, v >= 0 ? v / k : -((k - 1 - v) / k))
VALUE_MAP(rounded, floored(v + k / 2, k))
VALUE_MAP(multiplied, v * k)
VALUE_MAP(as_unsigned, v < 0 ? v + 256 : v)
VALUE_MAP(magnitude, abs(v))
VALUE_MAP(sign_alone, ((v > 0) - (v < 0)) * k)
VALUE_MAP(hard_bit, v < 0 ? -k : k)
VALUE_MAP(limited, clipped(v, -k, k))
VALUE_MAP(limited_to_bits, clipped(v, -(1 << (k - 1)), (1 << (k - 1)) - 1))
VALUE_MAP(wrapped, ((v + (1 << (k - 1))) & ((1 << k) - 1)) - (1 << (k - 1)))
VALUE_MAP(low_bits_cleared, v & ~((1 << k) - 1))
VALUE_MAP(offset, v + k)

#define VALUE_JOIN(name, result) static int name(int held, int v) { return result; }
VALUE_JOIN(added, held + v)
VALUE_JOIN(replaced, 0 * held + v)
VALUE_JOIN(first_kept, held ? held : v)
VALUE_JOIN(averaged, held ? (held + v) / 2 : v)
VALUE_JOIN(averaged_down, held ? floored(held + v, 2) : v)
VALUE_JOIN(stronger, abs(v) > abs(held) ? v : held)
VALUE_JOIN(stronger_or_newer, abs(v) >= abs(held) ? v : held)
VALUE_JOIN(held_negated, v - held)
VALUE_JOIN(held_halved, held / 2 + v)
VALUE_JOIN(held_shifted, floored(held, 2) + v)
VALUE_JOIN(held_unsigned, as_unsigned(held, 0) + v)
VALUE_JOIN(ored, held | v)
VALUE_JOIN(xored, held ^ v)
/* clang-format on */

typedef struct value_map {
    int (*apply)(int soft, int amount);
    int least, most; /* of the amount */
    /* The amount stands between the two, if there is a second. */
    const char *phrase, *phrase_end;
} value_map;

static const value_map MAPS[] = {
    {unchanged, 0, 0, NULL, NULL},
    {lost, 0, 0, "is lost", NULL},
    {negated, 0, 0, "is negated", NULL},
    {divided, 2, 16, "is divided by", ", toward zero"},
    {floored, 2, 16, "is divided by", ", rounding down"},
    {rounded, 2, 16, "is divided by", ", to the nearest"},
    {multiplied, 2, 16, "is multiplied by", ""},
    {as_unsigned, 0, 0, "is read as an unsigned byte", NULL},
    {magnitude, 0, 0, "loses its sign", NULL},
    {sign_alone, 1, SOFT_SURE, "keeps only its sign, with the size", ""},
    {hard_bit, 1, SOFT_SURE, "becomes a hard bit of the size", ", and a zero a positive one"},
    {limited, 2, LARGEST_SUM - 1, "is clipped at", " either way"},
    {limited_to_bits, 2, 6, "is clipped to", " bits"},
    {wrapped, 2, 8, "wraps around in", " bits"},
    {low_bits_cleared, 1, 4, "has its lowest", " bits cleared"},
    {offset, -2, 2, "is off by", ""},
};

typedef struct value_join {
    int (*apply)(int held, int received);
    const char *text;
} value_join;

static const value_join JOINS[] = {
    {added, NULL},
    {replaced, "a soft value replaces what its position held"},
    {first_kept, "a soft value is dropped where its position holds anything but 0"},
    {averaged, "a soft value is averaged with what its position held, unless that was 0"},
    {averaged_down, "a soft value is averaged with what its position held, unless that was 0"},
    {stronger, "of a soft value and what its position held, only the stronger is kept"},
    {stronger_or_newer, "of a soft value and what its position held, only the stronger is kept"},
    {held_negated, "what a position held is subtracted from the new value, not added to it"},
    {held_halved, "what a position held is halved whenever a value is added to it"},
    {held_shifted, "what a position held is halved whenever a value is added to it"},
    {held_unsigned, "what a position held is read as an unsigned byte"},
    {ored, "a soft value is ORed into what its position held, not added to it"},
    {xored, "a soft value is XORed into what its position held, not added to it"},
};

static const bent_value PLAIN = {MAPS, 0};

static int bend(bent_value how, int soft) {
    return how.map->apply(soft, how.amount);
}

/* Through every map and amount, from PLAIN on. */
static bool next_bend(bent_value *how) {
    if (how->amount++ < how->map->most) {
        return true;
    }
    if (++how->map == MAPS + COUNT_OF(MAPS)) {
        return false;
    }
    how->amount = how->map->least;
    return true;
}

int sum_law_load(const sum_law *law, int previous) {
    return law ? clipped(bend(law->loaded, previous), INT8_MIN, INT8_MAX) : previous;
}

int sum_law_add(const sum_law *law, int held, int received) {
    if (!law) {
        return clipped(held + received, -SOFT_SURE, SOFT_SURE);
    }
    int sum = law->join->apply(held, bend(law->received, received));
    return clipped(bend(law->stored, sum), law->least, law->most);
}

static int largest_held(const sum_table *table, int received) {
    return table->has_previous ? LARGEST_SUM - abs(received) : 0;
}

static bool gives_kept(const sum_table *table, const sum_law *law) {
    for (int held = -largest_held(table, 0); held <= largest_held(table, 0); held++) {
        if (sum_law_load(law, held) != table->kept[held + LARGEST_SUM]) {
            return false;
        }
    }
    return true;
}

static bool gives_sums(const sum_table *table, const sum_law *law) {
    for (int v = -LARGEST_SUM; v <= LARGEST_SUM; v++) {
        for (int held = -largest_held(table, v); held <= largest_held(table, v); held++) {
            if (sum_law_add(law, sum_law_load(law, held), v) !=
                table->sums[held + LARGEST_SUM][v + LARGEST_SUM]) {
                return false;
            }
        }
    }
    return true;
}

static void bound_by_table(const sum_table *table, sum_law *law) {
    law->least = law->most = (int)table->sums[LARGEST_SUM][LARGEST_SUM];
    for (int v = -LARGEST_SUM; v <= LARGEST_SUM; v++) {
        for (int held = -largest_held(table, v); held <= largest_held(table, v); held++) {
            int sum = (int)table->sums[held + LARGEST_SUM][v + LARGEST_SUM];
            law->least = (int)min_of(law->least, sum);
            law->most = (int)max_of(law->most, sum);
        }
    }
}

/* With no bounds, or else with those that the table shows. */
static bool fits_within(const sum_table *table, sum_law *law, const sum_law *bounded) {
    law->least = INT8_MIN;
    law->most = INT8_MAX;
    if (gives_sums(table, law)) {
        return true;
    }
    /* Bounds this narrow would make a law of anything that keeps the sign. */
    if (bounded->most - bounded->least <= 2) {
        return false;
    }
    /* The table's own end is no bound of the implementation's, so one side is tried first. */
    const int sides[][2] = {
        {bounded->least, INT8_MAX}, {INT8_MIN, bounded->most}, {bounded->least, bounded->most}};
    bool fits = false;
    for (size_t i = 0; !fits && i < COUNT_OF(sides); i++) {
        law->least = sides[i][0];
        law->most = sides[i][1];
        fits = gives_sums(table, law);
    }
    return fits;
}

bool sum_law_fit(const sum_table *table, sum_law *law) {
    *law = (sum_law){PLAIN, PLAIN, JOINS, PLAIN, 0, 0};
    while (!gives_kept(table, law)) {
        if (!next_bend(&law->loaded)) {
            return false;
        }
    }
    sum_law bounded = *law;
    bound_by_table(table, &bounded);
    for (law->join = JOINS; law->join < JOINS + COUNT_OF(JOINS); law->join++) {
        bent_value how = PLAIN;
        do {
            law->received = how;
            law->stored = PLAIN;
            if (fits_within(table, law, &bounded)) {
                return true;
            }
            law->received = PLAIN;
            law->stored = how;
            if (fits_within(table, law, &bounded)) {
                return true;
            }
        } while (next_bend(&how));
    }
    return false;
}

static void add_clause(text *said, const char *clause) {
    text_printf(said, "%s%s", said->size ? "; and as if " : "It answers as if ", clause);
}

static void add_bend(text *said, const char *subject, bent_value how) {
    if (how.map->phrase) {
        add_clause(said, subject);
        text_printf(said, " %s", how.map->phrase);
    }
    if (how.map->phrase_end) {
        text_printf(said, " %d%s", how.amount, how.map->phrase_end);
    }
}

static void add_bounds(text *said, const sum_law *law) {
    const bool stops_low = law->least > INT8_MIN, stops_high = law->most < INT8_MAX;
    if (stops_low || stops_high) {
        add_clause(said, "its soft values stop");
    }
    if (stops_low && stops_high) {
        text_printf(said, " at %d and at %d", law->least, law->most);
    } else if (stops_low || stops_high) {
        text_printf(said, " %s at %d", stops_low ? "falling" : "rising",
                    stops_low ? law->least : law->most);
    }
}

/* The parts hold together, so they are one finding: a report shows several as alternatives. */
json_t *sum_law_findings(const sum_law *law) {
    text said = {0};
    add_bend(&said, "what earlier transmissions left in the buffer", law->loaded);
    add_bend(&said, "each soft value that it receives", law->received);
    if (law->join->text) {
        add_clause(&said, law->join->text);
    }
    add_bend(&said, "each new content of a position", law->stored);
    const char *account = said.size ? "arithmetic" : "saturated";
    add_bounds(&said, law);
    json_t *findings = said.size
                           ? json_pack("[{ss so ss}]", "account", account, "text",
                                       json_printf("%s.", said.data), "mend",
                                       "Add each soft value, as it is, to what its position holds, "
                                       "and keep sums to at least 63 either way.")
                           : json_array();
    text_free(&said);
    return findings;
}
