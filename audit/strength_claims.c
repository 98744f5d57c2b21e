/* Claims about a code: how often it misses an error, and its Hamming distance. */
#include "audit/claim.h"
#include "formats/report.h"

#include <math.h>

enum { MAX_CURVES = 8, MAX_WORDS = 16, WORK_PER_DUAL_WEIGHT = 1500, WORK_PER_CURVE = 20000 };

typedef enum { CHANNEL_RANDOM, CHANNEL_BINARY_SYMMETRIC } channel;

static bool refuse_key(claim *item, const char *key, const char *because) {
    return !claim_has(item, key) || FAIL(item->error, "leave \"%s\" out: %s", key, because);
}

static bool read_frame_error_rate(claim *item, double *rate) {
    return !claim_has(item, "frame_error_rate") ||
           read_real(item->json, "frame_error_rate", MIN_BIT_ERROR_RATE, 1, rate, item->error);
}

/* False, with the claim left open, for a code beyond the analyses. */
static bool is_measurable(claim *item, polynomial generator) {
    error_info reason;
    return polynomial_check_measurable(generator, &reason) ||
           !claim_leave_open(item, arena_printf(item->pool, "Not computed: %s.", reason.text));
}

static bool judge_random_errors(claim *item, polynomial generator, const figure *stated) {
    static const char no_matter[] = "it does not matter on the \"random\" channel";
    int64_t blocks = 1;
    double frame_error_rate = 1;
    if (!refuse_key(item, "payload_bits", no_matter) ||
        !refuse_key(item, "bit_error_rate", no_matter) ||
        !read_frame_error_rate(item, &frame_error_rate) ||
        (claim_has(item, "blocks") &&
         !read_integer(item->json, "blocks", 1, MAX_BLOCKS, &blocks, item->error))) {
        return false;
    }
    double passes = ldexp(1, -(int)generator.width);
    double probability = -expm1((double)blocks * log1p(-frame_error_rate * passes));
    claim_compare(item, stated, probability, probability);
    text *out = &item->explanation;
    text_printf(out, "Wholly random bits pass a CRC of %u bits with probability 2^-%u = %s.",
                generator.width, generator.width, real_text(passes, 3).text);
    if (frame_error_rate < 1) {
        text_printf(out, " With %s%% of the words damaged, %s of all are missed.",
                    real_text(100 * frame_error_rate, 6).text,
                    real_text(frame_error_rate * passes, 3).text);
    }
    if (blocks > 1) {
        text_printf(out,
                    " One or more of %s such blocks pass wrongly with probability %s. That is a "
                    "bound: the whole is missed only if every damaged block passes.",
                    grouped(blocks).text, real_text(probability, 2).text);
    }
    return true;
}

static void add_curve(json_t *report, const code_weights *code, const char *label) {
    json_t *curves = report_list(report, "curves");
    for (size_t i = 0; i < json_array_size(curves); i++) {
        if (strcmp(json_text_at(json_array_get(curves, i), "label"), label) == 0) {
            return;
        }
    }
    if (json_array_size(curves) < MAX_CURVES) {
        json_array_append_new(curves, json_pack("{ss sf so}", "label", label, "floor",
                                                ldexp(1, -(int)code->generator.width), "points",
                                                undetected_curve(code)));
    }
}

static const code_weights *weights_for(claim *item, polynomial generator, int64_t payload_bits) {
    code_weights *code = &item->bench->weights;
    if (!polynomial_equal(code->generator, generator) || code->payload_bits != payload_bits) {
        if (!claim_spend(item, (INT64_C(1) << generator.width) + payload_bits)) {
            return NULL;
        }
        code_weights_free(code);
        *code = code_weights_of(generator, payload_bits);
    }
    int64_t work = WORK_PER_CURVE + WORK_PER_DUAL_WEIGHT * (int64_t)code->dual_count;
    return claim_spend(item, work) ? code : NULL;
}

/* Leaves `*rate` at 0 for a claim about the worst of all rates. */
static bool read_bit_error_rate(claim *item, int64_t codeword_bits, double *rate) {
    if (claim_has(item, "bit_error_rate")) {
        return refuse_key(item, "frame_error_rate", "it follows from \"bit_error_rate\"") &&
               read_real(item->json, "bit_error_rate", MIN_BIT_ERROR_RATE, MAX_BIT_ERROR_RATE, rate,
                         item->error);
    }
    double frames = 0;
    if (!read_frame_error_rate(item, &frames)) {
        return false;
    }
    *rate = frames > 0 ? -expm1(log1p(-frames) / (double)codeword_bits) : 0;
    return frames == 0 || (*rate >= MIN_BIT_ERROR_RATE && *rate <= MAX_BIT_ERROR_RATE) ||
           FAIL(item->error,
                "\"frame_error_rate\" must mean a bit error rate from %g to %g, not %g",
                MIN_BIT_ERROR_RATE, MAX_BIT_ERROR_RATE, *rate);
}

static bool judge_symmetric_channel(claim *item, polynomial generator, const figure *stated) {
    int64_t payload_bits = 0;
    double rate = 0;
    if (!refuse_key(item, "blocks", "it is for the \"random\" channel") ||
        !read_integer(item->json, "payload_bits", 1, MAX_STRENGTH_PAYLOAD_BITS, &payload_bits,
                      item->error) ||
        !read_bit_error_rate(item, payload_bits + generator.width, &rate)) {
        return false;
    }
    if (!is_measurable(item, generator)) {
        return true;
    }
    const code_weights *code = weights_for(item, generator, payload_bits);
    if (!code) {
        return false;
    }
    channel_point point = rate > 0 ? (channel_point){rate, undetected_probability(code, rate)}
                                   : undetected_worst(code);
    claim_compare(item, stated, point.probability, point.probability);
    text label = {0};
    polynomial_write_name(&label, generator);
    text_printf(&label, ", payload of %s bit%s", grouped(payload_bits).text, plural(payload_bits));
    add_curve(item->bench->report, code, label.data);
    text_printf(&item->explanation,
                "On a binary symmetric channel (%s), an error goes undetected with probability %s "
                "%s a bit error rate of %s. That is %s times 2^-%u.",
                label.data, real_text(point.probability, 3).text,
                rate > 0 ? "at" : "at worst, near", real_text(point.bit_error_rate, 2).text,
                real_text(ldexp(point.probability, (int)generator.width), 3).text, generator.width);
    text_free(&label);
    return true;
}

bool check_probability(claim *item) {
    static const char *const channels[] = {"random", "binary_symmetric", NULL};
    crc_definition crc;
    figure stated;
    int chosen = 0;
    if (!claim_read_crc(item, &crc) || !claim_read_figure(item, &stated) ||
        !read_choice(item->json, "channel", channels, &chosen, item->error)) {
        return false;
    }
    return chosen == CHANNEL_RANDOM ? judge_random_errors(item, crc.generator, &stated)
                                    : judge_symmetric_channel(item, crc.generator, &stated);
}

static bool judge_words(claim *item, const figure *stated) {
    static const char no_matter[] = "the distance is that between the \"words\"";
    const json_t *list = json_object_get(item->json, "words");
    size_t count = json_array_size(list);
    if (!refuse_key(item, "crc", no_matter) || !refuse_key(item, "payload_bits", no_matter)) {
        return false;
    }
    if (count < 2 || count > MAX_WORDS) {
        return FAIL(item->error, "\"words\" must be a list of 2 to %d words", MAX_WORDS);
    }
    uint64_t words[MAX_WORDS];
    int least = MAX_CRC_WIDTH;
    text_add(&item->explanation, "Pair by pair, the words lie ");
    for (size_t i = 0; i < count; i++) {
        if (!wide_word_from_json(json_array_get(list, i), MAX_CRC_WIDTH, &words[i], item->error)) {
            return FAIL_AT(item->error, "\"words\"");
        }
        for (size_t j = 0; j < i; j++) {
            int apart = __builtin_popcountll(words[i] ^ words[j]);
            least = apart < least ? apart : least;
            text_printf(&item->explanation, "%s%d", i > 1 ? ", " : "", apart);
        }
    }
    text_add(&item->explanation, " bits apart.");
    claim_compare(item, stated, least, least);
    return true;
}

/* Whether all distances beyond those that are searched get one verdict. */
static bool same_beyond_search(const figure *stated) {
    bool first = figure_holds(stated, MAX_DISTANCE + 1);
    for (int distance = MAX_DISTANCE + 2; distance <= MAX_STRENGTH_WIDTH + 1; distance++) {
        if (figure_holds(stated, distance) != first) {
            return false;
        }
    }
    return true;
}

static void judge_band(claim *item, const distance_band *band, const figure *stated) {
    text_add(&item->computed, band_distance_text(band).text);
    claim_decide(item, figure_holds(stated, band->distance));
    text_printf(&item->explanation, "The distance is %s for payloads of %s bits.",
                item->computed.data, band_payloads_text(band).text);
    if (band->distance <= MAX_DISTANCE) {
        text_printf(&item->explanation, " Flipping bits %s of the codeword goes undetected.",
                    band_witness_text(band).text);
    } else if (!same_beyond_search(stated)) {
        claim_leave_open(item, " Distances above 6 are not told apart.");
    }
}

bool check_distance(claim *item) {
    figure stated;
    if (!claim_read_figure(item, &stated)) {
        return false;
    }
    if (claim_has(item, "words")) {
        return judge_words(item, &stated);
    }
    crc_definition crc;
    int64_t payload_bits = 0;
    if (!claim_read_crc(item, &crc) ||
        !read_integer(item->json, "payload_bits", 1, MAX_SIZE_BITS, &payload_bits, item->error)) {
        return false;
    }
    if (!is_measurable(item, crc.generator)) {
        return true;
    }
    workbench *bench = item->bench;
    if (!polynomial_equal(bench->profiled, crc.generator)) {
        if (!claim_spend(item, INT64_C(2) << crc.generator.width)) {
            return false;
        }
        bench->profiled = crc.generator;
        bench->profile = distance_profile_of(crc.generator);
    }
    judge_band(item, distance_at(&bench->profile, payload_bits), &stated);
    return true;
}
