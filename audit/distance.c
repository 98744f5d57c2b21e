/* An error goes undetected when its polynomial is a multiple of g. Shifting keeps it one, so for
 * each weight we seek the multiple 1 + ... + D^span with the least span: it fits in the codeword
 * from a payload of span + 1 - L bits.
 *
 * Weights are taken in rising order, each only below the span of the lighter ones. There no two
 * powers of a match can coincide, for they would cancel and leave a lighter multiple. The
 * sphere-packing bound ends every search: at 24 bits, weights 4 and 5 by a span of 5793 and weight
 * 6 by 466, so that each takes some 2^24 steps at most. */
#include "audit/distance.h"

#include "audit/residue_set.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    polynomial generator;
    int64_t span;
    uint8_t *singles; /* D^i for 0 < i < span */
    uint8_t *pairs;   /* the sums of two of those; NULL below weight 5 */
    int64_t powers[MAX_DISTANCE];
    size_t power_count;
} multiple_search;

/* Finds `count` powers, from D^1 to below D^end, that add up to `sum`, and records them. */
static bool find_powers(multiple_search *search, unsigned count, uint64_t sum, int64_t end);

static bool try_each_power(multiple_search *search, unsigned count, uint64_t sum, int64_t end) {
    /* The sets answer for the last one or two powers, which are sought only after a hit. */
    const uint8_t *rest = count == 2 ? search->singles : count == 3 ? search->pairs : NULL;
    uint64_t residue = 1;
    for (int64_t power = 1; power < end; power++) {
        residue = polynomial_step(search->generator, residue);
        if ((!rest || residue_set_has(rest, sum ^ residue)) &&
            find_powers(search, count - 1, sum ^ residue, power)) {
            search->powers[search->power_count++] = power;
            return true;
        }
    }
    return false;
}

static bool find_powers(multiple_search *search, unsigned count, uint64_t sum, int64_t end) {
    if (count == 0) {
        return sum == 0;
    }
    return (count > 1 || residue_set_has(search->singles, sum)) &&
           try_each_power(search, count, sum, end);
}

static void admit_power(multiple_search *search, uint64_t residue) {
    residue_set_add(search->singles, residue);
    uint64_t lower = 1;
    for (int64_t power = 1; search->pairs && power < search->span; power++) {
        lower = polynomial_step(search->generator, lower);
        residue_set_add(search->pairs, residue ^ lower);
    }
}

/* The shortest multiple of that weight, if its span is below `span_limit`. */
static bool find_multiple(polynomial generator, unsigned weight, int64_t span_limit,
                          multiple_search *search) {
    *search = (multiple_search){.generator = generator,
                                .singles = residue_set_new(generator),
                                .pairs = weight >= 5 ? residue_set_new(generator) : NULL,
                                .power_count = 1};
    bool found = false;
    uint64_t residue = 1;
    while (!found && ++search->span < span_limit) {
        residue = polynomial_step(generator, residue);
        found = find_powers(search, weight - 2, residue ^ 1, search->span);
        if (weight > 2) {
            admit_power(search, residue);
        }
    }
    search->powers[weight - 1] = search->span;
    free(search->singles);
    free(search->pairs);
    return found;
}

distance_profile distance_profile_of(polynomial generator) {
    generator = polynomial_without_shift(generator);
    /* With an even number of terms, g has the factor D + 1, and no multiple of odd weight. */
    bool even_only = __builtin_parityll(generator.terms);
    distance_band found[MAX_DISTANCE];
    size_t count = 0;
    int64_t span_limit = INT64_MAX;
    int64_t last_payload = NO_LAST_PAYLOAD;
    for (unsigned weight = 2; weight <= MAX_DISTANCE; weight++) {
        multiple_search search;
        if ((even_only && weight % 2) || !find_multiple(generator, weight, span_limit, &search)) {
            continue;
        }
        span_limit = search.span;
        distance_band *band = &found[count++];
        *band = (distance_band){weight, search.span + 1 - generator.width, last_payload, {0}};
        for (unsigned i = 0; i < weight; i++) {
            band->witness[i] = search.span - search.powers[weight - 1 - i];
        }
        last_payload = band->first_payload_bits - 1;
    }
    if (last_payload > 0) {
        found[count++] = (distance_band){MAX_DISTANCE + 1, 1, last_payload, {0}};
    }
    distance_profile profile = {.count = count};
    for (size_t i = 0; i < count; i++) {
        profile.bands[i] = found[count - 1 - i];
    }
    return profile;
}

const distance_band *distance_at(const distance_profile *profile, int64_t payload_bits) {
    size_t band = profile->count - 1;
    while (band && profile->bands[band].first_payload_bits > payload_bits) {
        band--;
    }
    return &profile->bands[band];
}

short_text band_distance_text(const distance_band *band) {
    short_text shown;
    snprintf(shown.text, sizeof shown.text, "%u%s", band->distance,
             band->distance > MAX_DISTANCE ? " or more" : "");
    return shown;
}

short_text band_payloads_text(const distance_band *band) {
    short_text shown;
    bool endless = band->last_payload_bits == NO_LAST_PAYLOAD;
    bool several = band->last_payload_bits > band->first_payload_bits;
    snprintf(shown.text, sizeof shown.text, "%s%s%s", grouped(band->first_payload_bits).text,
             endless   ? " or more"
             : several ? " to "
                       : "",
             several ? grouped(band->last_payload_bits).text : "");
    return shown;
}

short_text band_witness_text(const distance_band *band) {
    short_text shown = {""};
    for (unsigned i = 0; band->distance <= MAX_DISTANCE && i < band->distance; i++) {
        size_t used = strlen(shown.text);
        snprintf(shown.text + used, sizeof shown.text - used, "%s%d", i ? ", " : "",
                 (int)band->witness[i]);
    }
    return shown;
}
