#include "verifier/run/score.h"
#include "cli/case_options.h"
#include "cli/commands.h"
#include "cli/outputs.h"

static void describe(text *out, const json_t *score) {
    const json_t *faults = json_object_get(score, "faults");
    int64_t advisory = 0;
    int64_t unreached = 0;
    text survivors = {0};
    for (size_t i = 0; i < json_array_size(faults); i++) {
        const json_t *one = json_array_get(faults, i);
        bool reached = json_is_true(json_object_get(one, "reached"));
        bool only_advisory = json_is_true(json_object_get(one, "advisory"));
        advisory += only_advisory;
        unreached += !reached;
        if (json_object_get(one, "case")) {
            text_printf(out, "caught    %-44s %s%s\n", json_text_at(one, "id"),
                        json_text_at(one, "case"), only_advisory ? " (advisory)" : "");
        } else {
            text_printf(reached ? &survivors : out, "SURVIVES  %-44s %s\n", json_text_at(one, "id"),
                        reached ? json_text_at(one, "text") : "(no case of its operations)");
        }
    }
    text_printf(out,
                "%s\n%s cases catch %s of %s faults, %s of them only with --advisory. %s survive",
                text_string(&survivors), grouped(json_count_at(score, "cases")).text,
                grouped(json_count_at(score, "caught")).text,
                grouped((int64_t)json_array_size(faults)).text, grouped(advisory).text,
                grouped(json_count_at(score, "survived")).text);
    text_free(&survivors);
    if (unreached) {
        text_printf(out, ", %s of them in operations that have no case", grouped(unreached).text);
    }
    text_add(out, ".\n");
    if (json_count_at(score, "disputed")) {
        text_printf(
            out,
            "%s cases disagree with the model, and were not counted; `phyproof verify --plugin "
            "reference --vectors PATH` shows them.\n",
            grouped(json_count_at(score, "disputed")).text);
    }
}

static exit_status score(arguments *args, error_info *error) {
    chosen_cases cases;
    if (!outputs_check(args, error) || !cases_open(args, &cases, error)) {
        return EXIT_CANNOT_RUN;
    }
    cases.wanted.advisory = true; /* the result marks what only those catch */
    json_t *result = score_cases(cases.source, &cases.wanted, error);
    cases_close(&cases);
    if (!result) {
        return EXIT_CANNOT_RUN;
    }
    text shown = {0};
    describe(&shown, result);
    bool perfect = !json_count_at(result, "survived") && !json_count_at(result, "disputed");
    return outputs_write_result(args, result, &shown, perfect ? EXIT_PASSED : EXIT_NOT_PASSED,
                                error);
}

const command COMMAND_SCORE = {
    .name = "score",
    .usage = "[--vectors PATH] [OPTION]...",
    .summary = "Show which catalogued faults a vector set catches, and which survive",
    .examples = "  phyproof score --vectors our-vectors\n  phyproof score --flag scheduled\n",
    .groups = {VECTOR_OPTIONS, SWEEP_OPTIONS, SELECTION_OPTIONS, JSON_OPTIONS},
    .run = score,
};
