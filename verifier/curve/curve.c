#include "verifier/curve/curve.h"

#include "formats/typed.h"
#include "verifier/curve/search.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A list of 8 with four masks has this many tries at a CRC. */
enum { MOST_TRIES = 32 };

/* In dB; NAN for what the points do not give. */
typedef struct {
    double crossings[DECODER_COUNT];
    double db, low, high;
    double most;     /* what `high` can be, however the curves run between their points */
    double floor_at; /* a point, far past the reference's crossing, that is not below the rate */
} findings;

/* Adding 0 turns -0 into 0. */
static double to_thousandths(double (*to_whole)(double), double number) {
    return to_whole(number * 1000) / 1000 + 0.0;
}

static json_t *real_or_null(double number) {
    return isnan(number) ? json_null() : json_real(to_thousandths(round, number));
}

static double find_floor(const error_curve *subject, double reference_db, double rate) {
    for (size_t i = 0; i < subject->count; i++) {
        const curve_point *point = &subject->points[i];
        if (level_db(point->level) >= reference_db + FLOOR_DB && !point_is_below(point, rate)) {
            return level_db(point->level);
        }
    }
    return NAN;
}

static findings compare_curves(const error_curve curves[DECODER_COUNT], double rate, bool whole) {
    const error_curve *subject = &curves[DECODER_SUBJECT], *reference = &curves[DECODER_REFERENCE];
    const double standard = curve_crossing(reference, ESTIMATE, rate).at;
    findings found = {.crossings = {[DECODER_REFERENCE] = standard, [DECODER_SUBJECT] = NAN},
                      .db = NAN,
                      .low = NAN,
                      .high = NAN,
                      .most = NAN,
                      .floor_at = find_floor(subject, standard, rate)};
    if (!whole || !isnan(found.floor_at)) {
        return found;
    }
    const crossing latest = curve_crossing(subject, UPPER_BOUND, rate);
    const crossing earliest = curve_crossing(reference, LOWER_BOUND, rate);
    found.crossings[DECODER_SUBJECT] = curve_crossing(subject, ESTIMATE, rate).at;
    found.db = found.crossings[DECODER_SUBJECT] - standard;
    /* Outward, so that the gate judges the figures that are shown. */
    found.low = to_thousandths(floor, curve_crossing(subject, LOWER_BOUND, rate).at -
                                          curve_crossing(reference, UPPER_BOUND, rate).at);
    found.high = to_thousandths(ceil, latest.at - earliest.at);
    found.most = to_thousandths(round, latest.after - earliest.before);
    return found;
}

static double eb_n0_offset(const word_source *source) {
    return 10 * log10((double)source->sent_bits / (double)source->data_bits);
}

static void describe_curve(const curve_plan *plan, const error_curve *curve, double crossing_db,
                           json_t *decoder) {
    json_t *points = json_array();
    for (size_t i = 0; i < curve->count; i++) {
        const curve_point *point = &curve->points[i];
        const double db = level_db(point->level);
        json_array_append_new(points, json_pack("{sf so sI sI sI sf sf}", "snr", db, "eb_n0",
                                                real_or_null(db + eb_n0_offset(&plan->source)),
                                                "words", (json_int_t)point->words, "errors",
                                                (json_int_t)point->errors, "undetected",
                                                (json_int_t)point->undetected, "low",
                                                point_rate(point, LOWER_BOUND), "high",
                                                point_rate(point, UPPER_BOUND)));
    }
    json_object_set_new(decoder, "crossing", real_or_null(crossing_db));
    json_object_set_new(decoder, "points", points);
}

/* Takes the sentence. */
static void conclude(json_t *result, bool passed, json_t *sentence) {
    report_set_verdict(result, passed ? "pass" : "fail");
    json_object_set_new(result, "summary", sentence);
}

static bool concluded_by_problem(json_t *result) {
    json_t *first = json_array_get(json_object_get(result, "problems"), 0);
    if (first) {
        conclude(result, false, json_incref(first));
    }
    return first != NULL;
}

/* Whether the gate passes, with the end of the summary. Every comparison fails on NAN. */
static bool pass_gate(const curve_plan *plan, const findings *found, text *said) {
    const double limit = plan->max_loss;
    const int64_t usual_step = search_step(&plan->source);
    if (found->low > limit) {
        text_printf(said, " That is over the limit of %g dB.", limit);
    } else if (isnan(found->low) || isnan(found->high)) {
        text_printf(said, " So it is not shown to be within %g dB.", limit);
    } else if (found->high > limit) {
        text_printf(said,
                    " The limit of %g dB lies within the interval; more --words may settle it, as "
                    "--words %" PRId64 " makes the interval about half as wide.",
                    limit, 4 * plan->words);
    } else if (plan->levels.step > usual_step && found->most > limit) {
        text_printf(said,
                    " But points this far apart may hide a loss of %g dB, over the limit of %g dB; "
                    "give --snr a step of %g or less.",
                    found->most, limit, level_db(usual_step));
    } else {
        text_printf(said, " That is within the limit of %g dB.", limit);
        return true;
    }
    return false;
}

static void judge_loss(const curve_plan *plan, const findings *found, json_t *result) {
    const double percent = 100 * plan->bler;
    text said = {0};
    if (!isnan(found->floor_at)) {
        text_printf(&said,
                    "It has a floor: its error rate is not below %g%% at %g dB, which is %.1f dB "
                    "after the reference's crossing.",
                    percent, found->floor_at,
                    found->floor_at - found->crossings[DECODER_REFERENCE]);
    } else if (isnan(found->db)) {
        text_printf(
            &said,
            "The points give no loss, as the %s's curve does not fall through %g%% and stay "
            "there%s.",
            isnan(found->crossings[DECODER_REFERENCE]) ? "reference" : "implementation", percent,
            plan->levels.step ? "; widen --snr, or leave it out" : "");
    } else {
        text_printf(&said, "The loss at a block error rate of %g%% is %.2f dB", percent,
                    round(found->db * 100) / 100 + 0.0);
        if (isnan(found->low) || isnan(found->high)) {
            text_add(&said,
                     ", but the points give it no interval; widen --snr, or give more --words.");
        } else {
            text_printf(&said, " (interval %.2f to %.2f).",
                        floor(found->low * 100 + 1e-6) / 100 + 0.0,
                        ceil(found->high * 100 - 1e-6) / 100 + 0.0);
        }
    }
    const bool passed =
        isnan(found->floor_at) && (isnan(plan->max_loss) || pass_gate(plan, found, &said));
    conclude(result, passed, json_string(said.data));
    text_free(&said);
}

static void note_trouble(json_t *result, const error_info *trouble) {
    json_array_append_new(report_list(result, "problems"), json_printf("%s.", trouble->text));
}

static void describe_loss(const curve_plan *plan, const error_curve curves[DECODER_COUNT],
                          json_t *result) {
    const bool whole = !json_object_get(result, "problems");
    const findings found = compare_curves(curves, plan->bler, whole);
    json_t *subject = json_object_get(result, "implementation"), *reference = json_object();
    json_object_set_new(subject, "floor", json_boolean(!isnan(found.floor_at)));
    describe_curve(plan, &curves[DECODER_SUBJECT], found.crossings[DECODER_SUBJECT], subject);
    describe_curve(plan, &curves[DECODER_REFERENCE], found.crossings[DECODER_REFERENCE], reference);
    json_object_set_new(result, "reference", reference);
    json_object_set_new(result, "loss",
                        isnan(found.db)
                            ? json_null()
                            : json_pack("{so so so}", "db", real_or_null(found.db), "low",
                                        real_or_null(found.low), "high", real_or_null(found.high)));
    if (!concluded_by_problem(result)) {
        judge_loss(plan, &found, result);
    }
}

static bool run_curves(const curve_plan *plan, error_monitor *monitor, json_t *result,
                       error_info *error) {
    json_object_set_new(result, "bler", json_real(plan->bler));
    json_object_set_new(result, "words", json_integer(plan->words));
    if (!isnan(plan->max_loss)) {
        json_object_set_new(result, "max_loss", json_real(plan->max_loss));
    }
    error_curve curves[DECODER_COUNT] = {0};
    const search_result ending = search_points(plan, monitor, curves, error);
    if (ending == SEARCH_TROUBLE) {
        note_trouble(result, error);
    }
    monitor_close(monitor, result);
    describe_loss(plan, curves, result);
    free(curves[DECODER_REFERENCE].points);
    free(curves[DECODER_SUBJECT].points);
    return ending != SEARCH_NO_REFERENCE ||
           FAIL(error,
                "%s: the reference's error rate is not below %g even at %d dB, so there is no loss "
                "to measure; send more bits for this payload, or at another rv",
                plan->source.op->name, plan->bler, HIGHEST_DB);
}

static void run_noise(const curve_plan *plan, error_monitor *monitor, json_t *result) {
    const double by_chance =
        ldexp(MOST_TRIES * (double)plan->noise_words, -(int)plan->source.crc_bits);
    const double limit = to_thousandths(floor, by_chance + 3 * sqrt(by_chance) + 2);
    curve_point point;
    error_info trouble;
    if (!monitor_measure(monitor, DECODER_SUBJECT, NOISE_ALONE,
                         (point_limits){plan->noise_words, plan->noise_words}, &point, &trouble)) {
        note_trouble(result, &trouble);
    }
    monitor_close(monitor, result);
    json_object_set_new(result, "noise",
                        json_pack("{sI sI sf}", "words", (json_int_t)point.words, "accepted",
                                  (json_int_t)point.errors, "limit", limit));
    if (!concluded_by_problem(result)) {
        conclude(result, (double)point.errors <= limit,
                 json_printf("It accepted %s of %s words of noise; a CRC of %u bits explains up "
                             "to %s.",
                             grouped(point.errors).text, grouped(point.words).text,
                             plan->source.crc_bits, grouped((int64_t)limit).text));
    }
}

json_t *curve_run(const curve_plan *plan, error_info *error) {
    const word_source *source = &plan->source;
    const operation *op = source->op;
    error_monitor *monitor =
        monitor_open(source, &plan->subject, plan->jobs, plan->progress, error);
    if (!monitor) {
        return NULL;
    }
    json_t *result = json_pack(
        "{ss ss ss ss ss ss ss so sI sI sI sI}", "schema", "phyproof/curve/1", "verdict", "fail",
        "summary", "", "suite", PHYPROOF_VERSION, "operation", op->name, "basis",
        basis_name(op->basis), "clause", op->clause, "in",
        record_to_json(op, source_fields(source), &source->given, &source->configuration),
        "data_bits", (json_int_t)source->data_bits, "sent_bits", (json_int_t)source->sent_bits,
        "crc_bits", (json_int_t)source->crc_bits, "seed", (json_int_t)plan->seed);
    if (plan->noise_words) {
        run_noise(plan, monitor, result);
    } else if (!run_curves(plan, monitor, result, error)) {
        json_decref(result);
        return NULL;
    }
    return result;
}
