#include "verifier/curve/curve.h"
#include "cli/commands.h"
#include "cli/implementation_options.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "formats/typed.h"
#include "reports/render.h"
#include "verifier/run/run.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_POINTS = 1000, MOST_DB = 100, LEAST_NOISE_WORDS = 100, USUAL_ERRORS = 100 };

static void draw_progress(decoder_role decoder, int64_t level, double share) {
    char label[64] = "noise";
    if (level != NOISE_ALONE) {
        snprintf(label, sizeof label, "%s at %g dB",
                 decoder == DECODER_SUBJECT ? "implementation" : "reference", level_db(level));
    }
    progress_draw(share, label);
}

static bool read_subject(arguments *args, curve_plan *plan, error_info *error) {
    implementation_spec *specs = NULL;
    size_t count = 0;
    int64_t jobs = 1;
    if (!implementations_named(args, &specs, &count, error) ||
        !argument_integer(args, "--jobs", 1, MAX_JOBS, &jobs, error)) {
        return false;
    }
    if (count != 1 || specs->way == VIA_RESPONSES) {
        return FAIL(error, "curve takes one live implementation: --plugin FILE or --exec COMMAND");
    }
    plan->subject = *specs;
    plan->jobs = (size_t)jobs;
    return true;
}

static bool read_source(arguments *args, curve_plan *plan, error_info *error) {
    word_source *source = &plan->source;
    const operation *op = operation_require(args->words[0], error);
    int64_t seed = 1;
    bool ok = op && source_begin(source, op, error) &&
              argument_integer(args, "--seed", 0, INT64_MAX, &seed, error);
    for (size_t i = 1; ok && i < args->word_count; i++) {
        ok = typed_assignment(args->words[i], source_fields(source), &args->pool, &source->given,
                              error);
    }
    plan->seed = (uint64_t)seed;
    return ok && source_configure(source, plan->seed, error);
}

/* Moves `*typed` behind the number and the character that must end it. */
static bool read_level(const char **typed, char ending, int64_t *level) {
    char *end = NULL;
    const double db = strtod(*typed, &end);
    if (end == *typed || *end != ending || !(fabs(db) <= MOST_DB)) {
        return false;
    }
    *level = llround(db * LEVELS_PER_DB);
    *typed = end + 1;
    return fabs(level_db(*level) - db) < 1e-9;
}

static bool read_levels(const arguments *args, level_range *levels, error_info *error) {
    const char *typed = argument_text(args, "--snr"), *rest = typed;
    if (!typed) {
        return true;
    }
    if (!read_level(&rest, ':', &levels->from) || !read_level(&rest, ':', &levels->to) ||
        !read_level(&rest, '\0', &levels->step) || levels->step <= 0 || levels->to < levels->from) {
        return FAIL(error,
                    "--snr takes FROM:TO:STEP in dB, rising, within -%d to %d and with up to three "
                    "decimals, such as -4:-2:0.5; not '%.60s'",
                    MOST_DB, MOST_DB, typed);
    }
    return (levels->to - levels->from) / levels->step < MOST_POINTS ||
           FAIL(error, "--snr %.60s gives over %d points; is it in the order FROM:TO:STEP?", typed,
                MOST_POINTS);
}

static bool read_points(const arguments *args, curve_plan *plan, error_info *error) {
    if (!argument_real(args, "--bler", 1e-9, 0.3, &plan->bler, error) ||
        !argument_real(args, "--max-loss", -MOST_DB, MOST_DB, &plan->max_loss, error) ||
        !read_levels(args, &plan->levels, error)) {
        return false;
    }
    plan->words = (int64_t)ceil(USUAL_ERRORS / plan->bler - 1e-3);
    const int64_t fewest = fewest_words_below(plan->bler);
    return argument_integer(args, "--words", 1, MAX_COUNT, &plan->words, error) &&
           (plan->levels.step || plan->words >= fewest ||
            FAIL(error,
                 "--words %" PRId64 " can never show an error rate below %g; give %" PRId64
                 " or more",
                 plan->words, plan->bler, fewest));
}

static bool read_noise(const arguments *args, curve_plan *plan, error_info *error) {
    static const char *const of_curves[] = {"--bler", "--snr", "--words", "--max-loss", "--svg"};
    for (size_t i = 0; i < COUNT_OF(of_curves); i++) {
        if (argument_text(args, of_curves[i])) {
            return FAIL(error, "--noise measures no curve, so it takes no %s; run the two apart",
                        of_curves[i]);
        }
    }
    const word_source *source = &plan->source;
    const int rv = field_with_role(source->op->inputs, ROLE_REDUNDANCY);
    if (!source->crc_bits) {
        return FAIL(error,
                    "--noise needs a decoder that can refuse a word by its CRC, and %s "
                    "cannot with these fields",
                    source->op->name);
    }
    if (rv >= 0 && source->configuration.values[rv].number) {
        return FAIL(error, "--noise needs rv=0: at another, a sound decoder may rightly take noise "
                           "for the word of all zeros");
    }
    return argument_integer(args, "--noise", LEAST_NOISE_WORDS, MAX_COUNT, &plan->noise_words,
                            error);
}

static exit_status curve(arguments *args, error_info *error) {
    static const output_format files[] = {{"--json", json_format},
                                          {"--junit", render_curve_junit},
                                          {"--html", render_curve_html},
                                          {"--svg", render_curve_svg},
                                          {0}};
    curve_plan plan = {
        .bler = 0.1, .max_loss = NAN, .progress = progress_is_shown() ? draw_progress : NULL};
    if (!read_subject(args, &plan, error) || !read_source(args, &plan, error) ||
        !(argument_text(args, "--noise") ? read_noise : read_points)(args, &plan, error)) {
        return EXIT_CANNOT_RUN;
    }
    json_t *result = curve_run(&plan, error);
    progress_clear();
    exit_status status = result
                             ? outputs_write_as(args, result, files, render_curve_terminal, error)
                             : EXIT_CANNOT_RUN;
    json_decref(result);
    return status;
}

static const option OPTIONS[] = {
    {"--bler", "P", "The block error rate at which the loss is taken; 0.3 at most (0.1)", false},
    {"--snr", "FROM:TO:STEP", "Measure at these Es/N0, in dB, in place of a search", false},
    {"--words", "N", "The most words of a point (100/P)", false},
    {"--seed", "N", "For the payloads and the noise (1)", false},
    {"--max-loss", "DB", "Pass only if the whole interval of the loss is at or below this", false},
    {"--noise", "N", "Send N words with no signal instead, and count those accepted", false},
    {"--jobs", "N", "Run this many processes of the implementation (1)", false},
    {"--junit", "FILE", "Write the verdict as one test in JUnit XML", false},
    {"--html", "FILE", "Write the plot and the points as one self-contained page", false},
    {"--svg", "FILE", "Write the plot alone", false},
    {0}};

const command COMMAND_CURVE = {
    .name = "curve",
    .usage = "(--plugin FILE | --exec COMMAND) OP FIELD=VALUE... [OPTION]...",
    .summary = "Measure a decoder's block error rate, and its loss against the reference",
    .examples =
        "  phyproof curve --plugin ./phy.so lte.turbo.decode K=1024 F=0 --html curve.html\n"
        "  phyproof curve --plugin ./phy.so nr.uci.decode E=128 A=64 --bler 0.01 --max-loss 0.5\n"
        "  phyproof curve --exec ./phy nr.uci.decode E=64 A=16 --noise 10000\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {IMPLEMENTATION_OPTIONS, OPTIONS, JSON_OPTIONS},
    .run = curve,
};
