#include "cli/commands.h"

#include "audit/distance.h"
#include "audit/figure.h"
#include "audit/undetected.h"
#include "cli/outputs.h"

#include <inttypes.h>
#include <math.h>

enum { MAX_RATES = 64 };

static const option OPTIONS[] = {
    {"--width", "BITS", "The CRC's length, 24 at most; needed for a polynomial in hex", false},
    {"--payload", "BITS", "Also give the miss probability at this length, 1 to 2000000", false},
    {"--ber", "RATE", "A bit error rate, 1e-12 to 0.5 (default: each decade from 1e-6)", true},
    {0}};

typedef struct {
    polynomial generator;
    int64_t payload_bits; /* 0 for none */
    size_t rate_count;
    double rates[MAX_RATES];
} question;

static bool read_rates(const arguments *args, question *asked, error_info *error) {
    static const double usual[] = {1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.5};
    for (size_t i = 0; i < args->option_count; i++) {
        if (strcmp(args->options[i].which->name, "--ber") != 0) {
            continue;
        }
        if (!asked->payload_bits) {
            return FAIL(error, "--ber needs --payload BITS, as the probability depends on it");
        }
        if (asked->rate_count == MAX_RATES) {
            return FAIL(error, "--ber may be given %d times at most", MAX_RATES);
        }
        const arguments one = {.options = &args->options[i], .option_count = 1};
        if (!argument_real(&one, "--ber", MIN_BIT_ERROR_RATE, MAX_BIT_ERROR_RATE,
                           &asked->rates[asked->rate_count++], error)) {
            return false;
        }
    }
    if (!asked->rate_count) {
        memcpy(asked->rates, usual, sizeof usual);
        asked->rate_count = COUNT_OF(usual);
    }
    return true;
}

static bool read_question(const arguments *args, question *asked, error_info *error) {
    int64_t width = 0;
    crc_definition crc;
    if (!argument_integer(args, "--width", 1, MAX_STRENGTH_WIDTH, &width, error) ||
        !argument_integer(args, "--payload", 1, MAX_STRENGTH_PAYLOAD_BITS, &asked->payload_bits,
                          error)) {
        return false;
    }
    if (!crc_definition_parse(args->words[0], (unsigned)width, &crc, error)) {
        uint64_t word = 0;
        bool lacks_width = !width && wide_word_parse(args->words[0], &word);
        return lacks_width ? FAIL_AT(error, "--width is needed") : false;
    }
    asked->generator = crc.generator;
    return polynomial_check_measurable(crc.generator, error) && read_rates(args, asked, error);
}

static json_t *describe_polynomial(polynomial generator, text *out) {
    text terms = {0};
    polynomial_write(&terms, generator);
    text_printf(out, "%s  (%u bits; %s without the top term)\n", terms.data, generator.width,
                wide_word_text(generator.terms, generator.width).text);
    if (!(generator.terms & 1)) {
        text_add(out, "It lacks the term 1, which wastes parity bits. Is it in reflected or in "
                      "Koopman's notation?\n");
    }
    json_t *document = json_pack(
        "{ss si so ss}", "schema", "phyproof/strength/1", "width", (int)generator.width, "poly",
        json_printf("0x%0*" PRIx64, (int)(generator.width + 3) / 4, generator.terms), "terms",
        terms.data);
    text_free(&terms);
    return document;
}

static json_t *band_to_json(const distance_band *band) {
    bool exact = band->distance <= MAX_DISTANCE;
    json_t *json = json_pack("{si sb sI}", "distance", (int)band->distance, "exact", exact,
                             "first_payload_bits", (json_int_t)band->first_payload_bits);
    if (band->last_payload_bits != NO_LAST_PAYLOAD) {
        json_object_set_new(json, "last_payload_bits", json_integer(band->last_payload_bits));
    }
    for (unsigned i = 0; exact && i < band->distance; i++) {
        json_array_append_new(report_list(json, "witness"), json_integer(band->witness[i]));
    }
    return json;
}

static void describe_distances(const distance_profile *profile, json_t *document, text *out) {
    text_printf(out, "\n%-22s  %-9s  %s\n", "Payload bits", "Distance",
                "Undetected when these bits of the codeword flip");
    for (size_t i = 0; i < profile->count; i++) {
        const distance_band *band = &profile->bands[i];
        text_printf(out, "%-22s  %-9s  %s\n", band_payloads_text(band).text,
                    band_distance_text(band).text,
                    band->distance <= MAX_DISTANCE ? band_witness_text(band).text
                                                   : "(the search ends at 6 bits)");
        json_array_append_new(report_list(document, "distances"), band_to_json(band));
    }
}

static json_t *describe_patterns(const code_weights *code, text *out) {
    json_t *list = json_array();
    text_add(out, "Undetected error patterns:");
    for (int weight = 2; weight <= MAX_DISTANCE; weight++) {
        double count = code->patterns[weight];
        text_printf(out, "%s %s of %d bits", weight > 2 ? "," : "", real_text(count, 15).text,
                    weight);
        json_array_append_new(
            list, json_pack("{si so}", "weight", weight, "count",
                            count < 0x1p53 ? json_integer((json_int_t)count) : json_real(count)));
    }
    text_add(out, "\n");
    return list;
}

static json_t *describe_point(channel_point point, unsigned width, bool worst, text *out) {
    text_printf(out, "%-14s  %-10s  %s%s\n", real_text(point.bit_error_rate, worst ? 3 : 9).text,
                real_text(point.probability, 4).text,
                real_text(ldexp(point.probability, (int)width), 3).text,
                worst ? "  (the worst of all rates up to 0.5)" : "");
    return json_pack("{sf sf}", "bit_error_rate", point.bit_error_rate, "probability",
                     point.probability);
}

static json_t *describe_payload(const question *asked, const distance_band *band, text *out) {
    unsigned width = asked->generator.width;
    code_weights code = code_weights_of(asked->generator, asked->payload_bits);
    text_printf(out, "\nA payload of %s bit%s has distance %s.\n",
                grouped(asked->payload_bits).text, plural(asked->payload_bits),
                band_distance_text(band).text);
    json_t *json = json_pack("{sI si sb so sf}", "bits", (json_int_t)asked->payload_bits,
                             "distance", (int)band->distance, "exact",
                             band->distance <= MAX_DISTANCE, "undetected_patterns",
                             describe_patterns(&code, out), "floor", ldexp(1, -(int)width));
    text_printf(out, "\nOn a binary symmetric channel:\n%-14s  %-10s  Times 2^-%u\n",
                "Bit error rate", "Undetected", width);
    for (size_t i = 0; i < asked->rate_count; i++) {
        channel_point point = {asked->rates[i], undetected_probability(&code, asked->rates[i])};
        json_array_append_new(report_list(json, "rates"), describe_point(point, width, false, out));
    }
    json_object_set_new(json, "worst", describe_point(undetected_worst(&code), width, true, out));
    json_object_set_new(json, "curve", undetected_curve(&code));
    code_weights_free(&code);
    return json;
}

static exit_status run_strength(arguments *args, error_info *error) {
    question asked = {0};
    if (!read_question(args, &asked, error)) {
        return EXIT_CANNOT_RUN;
    }
    text out = {0};
    json_t *document = describe_polynomial(asked.generator, &out);
    distance_profile profile = distance_profile_of(asked.generator);
    describe_distances(&profile, document, &out);
    if (asked.payload_bits) {
        const distance_band *band = distance_at(&profile, asked.payload_bits);
        json_object_set_new(document, "payload", describe_payload(&asked, band, &out));
    } else {
        text_add(&out, "\n--payload BITS adds the probability of an undetected error.\n");
    }
    return outputs_write_result(args, document, &out, EXIT_PASSED, error);
}

const command COMMAND_STRENGTH = {
    .name = "strength",
    .usage = "CRC [OPTION]...",
    .summary = "Hamming distance up to 6, and miss probability, of any CRC of up to 24 bits",
    .examples = "  phyproof strength 24a\n"
                "  phyproof strength 24b --payload 100 --ber 0.01\n"
                "  phyproof strength D^16+D^12+D^5+1\n"
                "  phyproof strength 0x8005 --width 16\n",
    .min_words = 1,
    .max_words = 1,
    .groups = {OPTIONS, JSON_OPTIONS},
    .run = run_strength};
