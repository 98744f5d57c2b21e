#include "cli/case_options.h"

#include "base/integer.h"
#include "cli/locations.h"
#include "formats/report.h"
#include "formats/vector_set.h"
#include "generator/reasons.h"
#include "generator/sweep.h"
#include "verifier/run/joined_source.h"

const option VECTOR_OPTIONS[] = {
    {"--vectors", "PATH", "A vector file or folder, in place of the published set", false}, {0}};

const option SWEEP_OPTIONS[] = {
    {"--sweep", "[=exhaustive]", "Make cases for every size on the fly, in place of files", false},
    {"--seed", "S", "The sweep's seed, for other payloads (0)", false},
    {0}};

const option THOROUGH_OPTIONS[] = {
    {"--thorough", NULL, "The vectors and the sweep together, as one run", false}, {0}};

const option SELECTION_OPTIONS[] = {
    {"--only", "GLOB", "Only these operations or case ids; repeatable", true},
    {"--flag", "F", "Only cases with this flag, or with any of several", true},
    {"--skip-flag", "F", "No case with this flag; repeatable", true},
    {"--max-bits", "N", "No case whose data or size is over N bits; from edition 2 on, any string",
     false},
    {"--advisory", NULL, "Also the cases on which a correct implementation may differ", false},
    {"--edition", "N", "Only the operations and cases of this edition and older ones", false},
    {0}};

static case_source *open_vectors(arguments *args, error_info *error) {
    const char *path = argument_text(args, "--vectors");
    path = path ? path : locate(LOCATION_VECTORS, &args->pool, error);
    return path ? vector_set_open(path, error) : NULL;
}

/* NULL where there is no sweep, and "" for the standard one. */
static const char *sweep_named(const arguments *args) {
    const char *sweep = argument_text(args, "--sweep");
    return sweep ? sweep : argument_text(args, "--thorough");
}

static case_source *open_source(arguments *args, error_info *error) {
    const char *sweep = sweep_named(args);
    bool thorough = argument_text(args, "--thorough") != NULL;
    if (sweep && !thorough && argument_text(args, "--vectors")) {
        error_set(error, "a sweep makes its own cases; give --sweep or --vectors, not both");
        return NULL;
    }
    if (!sweep && argument_text(args, "--seed")) {
        error_set(error, "--seed belongs to --sweep; for other vectors, use `generate --seed`");
        return NULL;
    }
    if (!sweep) {
        return open_vectors(args, error);
    }
    sweep_level level = SWEEP_STANDARD;
    int64_t seed = 0;
    case_source *files = NULL;
    if (!sweep_level_named(sweep, &level, error) ||
        !argument_integer(args, "--seed", 0, INT64_MAX, &seed, error) ||
        (thorough && !(files = open_vectors(args, error)))) {
        return NULL;
    }
    case_source *swept = sweep_open(level, (uint64_t)seed);
    return files ? sources_join(files, swept) : swept;
}

static bool check_flags(const char *name, const char *const *flags, case_source *source,
                        error_info *error) {
    for (; *flags; flags++) {
        bool known = *flag_note(*flags) != '\0';
        if (!source_find_flag(source, *flags, &known, error)) {
            return false;
        }
        if (!known) {
            return FAIL(error,
                        "%s '%.300s' is no flag of the suite's, and no case here has it; the flags "
                        "are in each vector file's notes",
                        name, *flags);
        }
    }
    return true;
}

static bool check_selection(const selection *wanted, case_source *source, error_info *error) {
    return selection_check(wanted, source, error) &&
           check_flags("--flag", wanted->flags, source, error) &&
           check_flags("--skip-flag", wanted->skip_flags, source, error);
}

bool cases_open(arguments *args, chosen_cases *cases, error_info *error) {
    cases->wanted = (selection){.only = argument_list(args, "--only"),
                                .flags = argument_list(args, "--flag"),
                                .skip_flags = argument_list(args, "--skip-flag"),
                                .max_bits = -1,
                                .advisory = argument_text(args, "--advisory") != NULL};
    int64_t edition = 0;
    if (!argument_integer(args, "--max-bits", 0, INT64_MAX, &cases->wanted.max_bits, error) ||
        !argument_integer(args, "--edition", EDITION_FIRST, EDITION_NEWEST, &edition, error)) {
        return false;
    }
    cases->wanted.edition = (int)edition;
    cases->source = open_source(args, error);
    if (cases->source && !check_selection(&cases->wanted, cases->source, error)) {
        cases_close(cases);
    }
    return cases->source != NULL;
}

void cases_describe(const arguments *args, const chosen_cases *cases, json_t *report) {
    const char *sweep = sweep_named(args);
    const char *path = argument_text(args, "--vectors");
    const char *kind = argument_text(args, "--thorough") ? "thorough" : sweep ? "sweep" : "vectors";
    const case_source *source = cases->source;
    int edition = (int)min_of(source->edition, selection_edition(&cases->wanted));
    json_t *described = json_pack(
        "{ss so* ss* so* so}", "kind", kind, "path", path ? json_printable(path) : NULL, "level",
        sweep ? sweep_level_name(*sweep == 'e' ? SWEEP_EXHAUSTIVE : SWEEP_STANDARD) : NULL, "seed",
        source->has_seed ? json_integer((json_int_t)source->seed) : NULL, "digest",
        json_digest(source->digests[edition]));
    for (int older = EDITION_FIRST; older < edition; older++) {
        json_array_append_new(report_list(described, "older_digests"),
                              json_digest(source->digests[older]));
    }
    for (const char *line = source->remarks; line && *line; line = strchr(line, '\n') + 1) {
        json_array_append_new(report_list(described, "remarks"),
                              json_stringn(line, strcspn(line, "\n")));
    }
    json_object_set_new(report, "edition", json_integer(edition));
    json_object_set_new(report, "source", described);
    json_object_set_new(report, "selection", selection_to_json(&cases->wanted));
}

void cases_close(chosen_cases *cases) {
    cases->source->destroy(cases->source);
    cases->source = NULL;
}

bool visit_selected_cases(arguments *args, case_visitor visit, void *context, error_info *error) {
    chosen_cases cases;
    if (!cases_open(args, &cases, error)) {
        return false;
    }
    bool ok = selection_visit(&cases.wanted, cases.source, visit, context, error);
    cases_close(&cases);
    return ok;
}
