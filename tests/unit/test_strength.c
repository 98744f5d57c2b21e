/* Distances and miss probabilities, against brute force over the codewords themselves. */
#include "tests/unit/harness.h"

#include "audit/distance.h"
#include "audit/undetected.h"
#include "base/random.h"

#include <math.h>

enum { MAX_LISTED_PAYLOAD = 12, MAX_LISTED_BITS = MAX_LISTED_PAYLOAD + MAX_STRENGTH_WIDTH };

/* Every codeword is a multiple of g; a Gray code steps through them. */
static void list_weights(polynomial generator, int payload_bits, int64_t *words_by_weight) {
    uint64_t whole = UINT64_C(1) << generator.width | generator.terms;
    uint64_t word = 0;
    memset(words_by_weight, 0, (MAX_LISTED_BITS + 1) * sizeof *words_by_weight);
    for (unsigned i = 1; i < 1U << payload_bits; i++) {
        word ^= whole << __builtin_ctz(i);
        words_by_weight[__builtin_popcountll(word)]++;
    }
}

/* The least payload at which some error of up to each weight passes, by the sums of columns. */
static void first_failures(polynomial generator, int64_t *payload_by_weight) {
    size_t syndromes = (size_t)1 << generator.width;
    uint8_t *fewest = arena_alloc(&test_pool, syndromes);
    uint8_t *before = arena_alloc(&test_pool, syndromes);
    memset(fewest, 100, syndromes);
    fewest[0] = 0;
    uint64_t column = 1;
    for (int64_t length = 1; !payload_by_weight[2]; length++) {
        for (int weight = fewest[column] + 1; weight <= MAX_DISTANCE; weight++) {
            if (!payload_by_weight[weight]) {
                payload_by_weight[weight] = length - generator.width;
            }
        }
        memcpy(before, fewest, syndromes);
        for (size_t sum = 0; sum < syndromes; sum++) {
            uint8_t with_column = (uint8_t)(before[sum ^ column] + 1);
            fewest[sum] = with_column < before[sum] ? with_column : before[sum];
        }
        column = polynomial_step(generator, column);
    }
}

static void expect_witness_passes(polynomial generator, const distance_band *band) {
    size_t payload_bits = (size_t)band->first_payload_bits;
    uint8_t *word = bits_alloc(&test_pool, payload_bits + generator.width);
    for (unsigned i = 0; i < band->distance; i++) {
        EXPECT(band->witness[i] < (int64_t)(payload_bits + generator.width));
        EXPECT(i == 0 || band->witness[i] > band->witness[i - 1]);
        bit_flip(word, (size_t)band->witness[i]);
    }
    EXPECT_EQUAL(crc_bit_serial(generator.width, (uint32_t)generator.terms, 0,
                                bits_view(word, payload_bits)),
                 bits_get_word(word, payload_bits, generator.width));
}

static void expect_right_profile(polynomial generator) {
    int64_t first_failure[MAX_DISTANCE + 1] = {0};
    first_failures(generator, first_failure);
    distance_profile profile = distance_profile_of(generator);
    for (int64_t payload = 1; payload <= first_failure[2] + 1; payload++) {
        int distance = 2;
        while (distance <= MAX_DISTANCE &&
               (!first_failure[distance] || first_failure[distance] > payload)) {
            distance++;
        }
        EXPECT_EQUAL(distance_at(&profile, payload)->distance, distance);
    }
    int64_t next = 1;
    for (size_t i = 0; i < profile.count; i++) {
        EXPECT_EQUAL(profile.bands[i].first_payload_bits, next);
        next = profile.bands[i].last_payload_bits + 1;
        if (profile.bands[i].distance <= MAX_DISTANCE) {
            expect_witness_passes(generator, &profile.bands[i]);
        }
    }
    EXPECT_EQUAL(next - 1, NO_LAST_PAYLOAD);
}

static void distances_of_every_short_polynomial(void) {
    for (unsigned width = 1; width <= 8; width++) {
        for (uint64_t terms = 1; terms <= wide_ones(width); terms++) {
            expect_right_profile((polynomial){width, terms});
        }
    }
}

static void distances_of_random_longer_polynomials(void) {
    random_stream stream = random_for(1, "distances");
    for (unsigned round = 0; round < 40; round++) {
        unsigned width = 9 + round % 4;
        expect_right_profile((polynomial){width, (random_next(&stream) & wide_ones(width)) | 1});
    }
}

static void witnesses_of_the_shipped_crcs_pass(void) {
    for (size_t i = 0; i < CRC_CODE_COUNT; i++) {
        polynomial generator = crc_definition_of(&CRC_CODES[i]).generator;
        distance_profile profile = distance_profile_of(generator);
        for (size_t band = profile.bands[0].distance > MAX_DISTANCE; band < profile.count; band++) {
            expect_witness_passes(generator, &profile.bands[band]);
        }
    }
}

static double listed_probability(const int64_t *words_by_weight, int length, double rate) {
    double sum = 0;
    for (int weight = 1; weight <= length; weight++) {
        sum += (double)words_by_weight[weight] * pow(rate, weight) * pow(1 - rate, length - weight);
    }
    return sum;
}

static void expect_right_probabilities(polynomial generator, int payload_bits) {
    int64_t words_by_weight[MAX_LISTED_BITS + 1];
    int length = payload_bits + (int)generator.width;
    list_weights(generator, payload_bits, words_by_weight);
    code_weights code = code_weights_of(generator, payload_bits);
    for (int weight = 1; weight <= COUNTED_WEIGHTS; weight++) {
        EXPECT_EQUAL(code.patterns[weight], words_by_weight[weight]);
    }
    double worst = undetected_worst(&code).probability;
    for (int step = 0; step <= 280; step++) {
        double rate = MAX_BIT_ERROR_RATE * pow(1.1, -step);
        double expected = listed_probability(words_by_weight, length, rate);
        EXPECT(fabs(undetected_probability(&code, rate) / expected - 1) < 1e-9);
        EXPECT(expected <= worst * (1 + 1e-9));
    }
    code_weights_free(&code);
}

static void probabilities_of_short_codes(void) {
    random_stream stream = random_for(1, "probabilities");
    for (unsigned round = 0; round < 160; round++) {
        unsigned width = 1 + round % 16;
        uint64_t terms = (uint64_t)random_between(&stream, 1, (int64_t)wide_ones(width));
        expect_right_probabilities((polynomial){width, terms},
                                   (int)random_between(&stream, 1, MAX_LISTED_PAYLOAD));
    }
}

static void probabilities_at_the_full_width(void) {
    expect_right_probabilities((polynomial){24, 0x864cfb}, MAX_LISTED_PAYLOAD);
    /* Its one codeword has 25 ones: the least probability that there is. */
    expect_right_probabilities((polynomial){24, 0xffffff}, 1);
}

/* One parity bit misses every even count of errors. This takes the widest integers. */
static void the_longest_payload_agrees_with_a_closed_form(void) {
    code_weights code = code_weights_of((polynomial){1, 1}, MAX_STRENGTH_PAYLOAD_BITS);
    double length = MAX_STRENGTH_PAYLOAD_BITS + 1;
    double choices = 1;
    for (int weight = 1; weight <= COUNTED_WEIGHTS; weight++) {
        choices *= (length - weight + 1) / weight;
        EXPECT(fabs(code.patterns[weight] / choices - (weight % 2 == 0)) < 1e-12);
    }
    for (int step = 0; step < 20; step++) {
        double rate = ldexp(1e-8, step);
        double expected = (1 + exp(length * log1p(-2 * rate))) / 2 - exp(length * log1p(-rate));
        EXPECT(fabs(undetected_probability(&code, rate) / expected - 1) < 1e-9);
    }
    code_weights_free(&code);
}

const unit_test UNIT_TESTS[] = {TEST(distances_of_every_short_polynomial),
                                TEST(distances_of_random_longer_polynomials),
                                TEST(witnesses_of_the_shipped_crcs_pass),
                                TEST(probabilities_of_short_codes),
                                TEST(probabilities_at_the_full_width),
                                TEST(the_longest_payload_agrees_with_a_closed_form),
                                {0}};
