/* The result of `curve`, for a terminal and as a page. */
#include "reports/curve.h"
#include "reports/html.h"
#include "reports/render.h"

#include <math.h>

double real_at(const json_t *object, const char *key) {
    const json_t *number = json_object_get(object, key);
    return json_is_number(number) ? json_number_value(number) : NAN;
}

const char *curve_subject_name(page *sheet, const json_t *curve) {
    const json_t *subject = json_object_get(curve, "implementation");
    const char *name = page_name_at(sheet, subject, "name");
    return page_join(sheet, *name ? name : "implementation", " ",
                     page_name_at(sheet, subject, "version"));
}

const char *curve_configuration(page *sheet, const json_t *curve) {
    const char *words = page_name_at(sheet, curve, "operation"), *name;
    json_t *given;
    json_object_foreach(json_object_get(curve, "in"), name, given) {
        text shown = {0};
        if (json_is_string(given)) {
            text_add(&shown, page_text(sheet, given, MAX_NAME_BYTES));
        } else {
            json_add_to_text(given, &shown);
        }
        words = PAGE_PRINTF(sheet, "%s %s=%s", words, name, text_string(&shown));
        text_free(&shown);
    }
    return words;
}

/* Without a limit nothing was judged, and the page must not look like a pass. */
heading curve_verdict(page *sheet, const json_t *curve) {
    const bool judged = json_object_get(curve, "max_loss") || json_object_get(curve, "noise");
    const bool passed = report_passed(curve);
    return (heading){.title = PAGE_PRINTF(sheet, "%s: %s", curve_subject_name(sheet, curve),
                                          curve_configuration(sheet, curve)),
                     .subtitle = page_sentence_at(sheet, curve, "summary"),
                     .tone = !passed  ? RESULT_FAIL
                             : judged ? RESULT_PASS
                                      : RESULT_SKIPPED,
                     .badge = !passed  ? "FAIL"
                              : judged ? "PASS"
                                       : "MEASURED"};
}

static void add_text(table *grid, const char *content) {
    table_add(grid, (cell){.content = content});
}

static void describe_points(page *sheet, const json_t *curve, const char *key, const char *name) {
    static const char *const titles[] = {"Es/N0, dB",  "Eb/N0, dB",    "Words",     "Errors",
                                         "Error rate", "95% interval", "Undetected"};
    const json_t *decoder = json_object_get(curve, key);
    const json_t *points = json_object_get(decoder, "points");
    const double crossing = real_at(decoder, "crossing");
    const bool refuses = count_at(curve, "crc_bits") > 0;
    page_open(sheet,
              (heading){.title = name,
                        .subtitle = isnan(crossing)
                                        ? "no crossing"
                                        : PAGE_PRINTF(sheet, "crosses %g%% at Es/N0 %.2f dB",
                                                      100 * real_at(curve, "bler"), crossing)});
    table grid = table_with_titles(titles, COUNT_OF(titles) - !refuses);
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        const double snr = real_at(point, "snr");
        const int decimals = llround(snr * 1000) % 10 ? 3 : 2;
        add_text(&grid, PAGE_PRINTF(sheet, "%.*f", decimals, snr));
        add_text(&grid, PAGE_PRINTF(sheet, "%.*f", decimals, real_at(point, "eb_n0")));
        add_text(&grid, PAGE_PRINTF(sheet, "%s", grouped(count_at(point, "words")).text));
        add_text(&grid, PAGE_PRINTF(sheet, "%s", grouped(count_at(point, "errors")).text));
        add_text(&grid,
                 PAGE_PRINTF(sheet, "%.3g", real_at(point, "errors") / real_at(point, "words")));
        add_text(&grid,
                 PAGE_PRINTF(sheet, "%.3g to %.3g", real_at(point, "low"), real_at(point, "high")));
        if (refuses) {
            add_text(&grid, PAGE_PRINTF(sheet, "%s", grouped(count_at(point, "undetected")).text));
        }
    }
    page_table(sheet, &grid);
    page_close(sheet);
}

static void describe_setting(page *sheet, const json_t *curve, const char *title) {
    page_open(sheet, (heading){.title = title});
    page_entry(sheet, "tested", access_phrase(sheet, json_object_get(curve, "implementation")));
    page_entry(sheet, "basis",
               PAGE_PRINTF(sheet, "%s, %s", page_name_at(sheet, curve, "basis"),
                           page_name_at(sheet, curve, "clause")));
    page_entry(sheet, "words",
               PAGE_PRINTF(
                   sheet, "%s bit%s of data in %s sent; seed %" JSON_INTEGER_FORMAT ", phyproof %s",
                   grouped(count_at(curve, "data_bits")).text, plural(count_at(curve, "data_bits")),
                   grouped(count_at(curve, "sent_bits")).text,
                   json_integer_value(json_object_get(curve, "seed")),
                   page_name_at(sheet, curve, "suite")));
}

void describe_curve_results(page *sheet, const json_t *curve) {
    if (!json_object_get(curve, "noise")) {
        describe_points(sheet, curve, "implementation", curve_subject_name(sheet, curve));
        describe_points(sheet, curve, "reference", "The reference decoder");
    }
    if (!report_passed(curve)) {
        describe_remarks(sheet, curve);
    }
}

void render_curve_terminal(const json_t *curve, bool colour, text *out) {
    page sheet = page_begin(&TERMINAL_STYLE, out);
    sheet.colour = colour;
    const heading verdict = curve_verdict(&sheet, curve);
    describe_setting(&sheet, curve, verdict.title);
    page_close(&sheet);
    describe_curve_results(&sheet, curve);
    terminal_conclude(&sheet, verdict.tone, verdict.badge, verdict.subtitle);
    page_end(&sheet);
}

static void describe_method(page *sheet, const json_t *curve) {
    if (json_object_get(curve, "noise")) {
        page_entry(
            sheet, "method",
            "Each word is Gaussian noise of deviation 8, with no signal. Of N words, 32 tries "
            "at a CRC of L bits let m = 32 N / 2^L pass by chance; the limit is "
            "m + 3 sqrt(m) + 2.");
        return;
    }
    page_entry(sheet, "channel",
               "Both decoders get the same words: random payloads, sent as +1 and -1 through white "
               "Gaussian noise. Es/N0 is per coded bit. A soft value is a log-likelihood ratio in "
               "quarters, with a gain of 24 at most, rounded and clipped to 127.");
    page_entry(
        sheet, "errors",
        "A refusal or wrong data. Wrong data that was accepted is undetected. Each point has "
        "its 95% Wilson interval.");
    page_entry(sheet, "loss",
               "How much more Es/N0 the implementation needs than the reference, between crossings "
               "that are interpolated in the logarithm of the rate. Its interval pairs the upper "
               "bounds of each curve with the lower bounds of the other.");
}

void render_curve_html(const json_t *curve, text *out) {
    page sheet = page_begin(&HTML_STYLE, out);
    const heading verdict = curve_verdict(&sheet, curve);
    html_begin_document(&sheet, &verdict);
    if (!json_object_get(curve, "noise")) {
        text_add(out, "<section class=\"plot\"><figure>");
        curve_draw(&sheet, curve);
        text_add(out, "</figure></section>\n");
    }
    describe_curve_results(&sheet, curve);
    describe_setting(&sheet, curve, "How it was measured");
    describe_method(&sheet, curve);
    page_close(&sheet);
    html_end_document(&sheet);
    page_end(&sheet);
}

void render_curve_svg(const json_t *curve, text *out) {
    page sheet = page_begin(&HTML_STYLE, out);
    curve_draw(&sheet, curve);
    page_end(&sheet);
}
