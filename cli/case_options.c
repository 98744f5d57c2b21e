#include "cli/case_options.h"

#include "cli/locations.h"
#include "formats/vector_set.h"
#include "generator/sweep.h"

const option VECTOR_OPTIONS[] = {
    {"--vectors", "PATH", "A vector file or folder, in place of the published set", false}, {0}};

const option SWEEP_OPTIONS[] = {
    {"--sweep", "[=exhaustive]", "Make cases for every size on the fly, in place of files", false},
    {"--seed", "S", "The sweep's seed, for other payloads (0)", false},
    {0}};

const option SELECTION_OPTIONS[] = {
    {"--only", "GLOB", "Only these operations or case ids; repeatable", true},
    {"--flag", "F", "Only cases with this flag, or with any of several", true},
    {"--skip-flag", "F", "No case with this flag; repeatable", true},
    {"--max-bits", "N", "No case whose data or size is over N bits; from edition 2 on, any string",
     false},
    {"--advisory", NULL, "Also the cases on which a correct implementation may differ", false},
    {"--edition", "N", "Only the operations and cases of this edition and older ones", false},
    {0}};

static case_source *open_source(arguments *args, error_info *error) {
    const char *sweep = argument_text(args, "--sweep");
    const char *path = argument_text(args, "--vectors");
    int64_t seed = 0;
    if (sweep && path) {
        error_set(error, "a sweep makes its own cases; give --sweep or --vectors, not both");
    } else if (!sweep && argument_text(args, "--seed")) {
        error_set(error, "--seed belongs to --sweep; for other vectors, use `generate --seed`");
    } else if (sweep && *sweep && strcmp(sweep, "exhaustive") != 0 &&
               strcmp(sweep, "standard") != 0) {
        error_set(error, "there is no sweep '%.60s'; give --sweep or --sweep=exhaustive", sweep);
    } else if (!sweep) {
        path = path ? path : locate(LOCATION_VECTORS, &args->pool, error);
        return path ? vector_set_open(path, error) : NULL;
    } else if (argument_integer(args, "--seed", 0, INT64_MAX, &seed, error)) {
        return sweep_open(*sweep == 'e' ? SWEEP_EXHAUSTIVE : SWEEP_STANDARD, (uint64_t)seed);
    }
    return NULL;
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
    if (cases->source && !selection_check(&cases->wanted, cases->source, error)) {
        cases_close(cases);
    }
    return cases->source != NULL;
}

void cases_describe(const arguments *args, const chosen_cases *cases, json_t *report) {
    const char *sweep = argument_text(args, "--sweep");
    const char *path = argument_text(args, "--vectors");
    const case_source *source = cases->source;
    json_object_set_new(
        report, "source",
        json_pack("{ss so* ss* so* so}", "kind", sweep ? "sweep" : "vectors", "path",
                  path ? json_printable(path) : NULL, "level",
                  !sweep          ? NULL
                  : *sweep == 'e' ? "exhaustive"
                                  : "standard",
                  "seed", source->has_seed ? json_integer((json_int_t)source->seed) : NULL,
                  "digest", json_digest(source->digests[selection_edition(&cases->wanted)])));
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
