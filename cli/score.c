#include "verifier/run/score.h"
#include "cli/case_options.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "generator/search.h"

enum { USUAL_EFFORT = 200, MOST_EFFORT = 1000000 };

typedef struct {
    text survivors;
    int64_t advisory, unreached;
} fault_lines;

static void describe_fault(text *out, fault_lines *lines, const json_t *one) {
    const char *id = json_text_at(one, "id");
    bool reached = json_is_true(json_object_get(one, "reached"));
    json_t *missed_by = json_object_get(one, "missed_by");
    const char *name;
    json_t *shown;
    lines->unreached += !reached;
    if (json_is_true(json_object_get(one, "caught"))) {
        bool only_advisory = json_is_true(json_object_get(one, "advisory"));
        size_t catchers = json_object_size(json_object_get(one, "caught_by"));
        lines->advisory += only_advisory;
        text_printf(out, "caught    %-44s %s%s", id, json_text_at(one, "case"),
                    only_advisory ? " (advisory)" : "");
        if (catchers > 1) {
            text_printf(out, ", and by %zu more operation%s", catchers - 1,
                        plural((int64_t)catchers - 1));
        }
        text_add(out, "\n");
    } else if (strcmp(json_text_at(one, "excuse"), "beyond-witness") == 0) {
        text_printf(out, "curve     %-44s beyond the witness rule: only `curve` shows it\n", id);
    } else if (!json_object_get(one, "excuse") && !json_object_size(missed_by)) {
        text_printf(reached ? &lines->survivors : out, "SURVIVES  %-44s %s\n", id,
                    reached ? json_text_at(one, "text") : "(no case of its operations)");
    }
    json_object_foreach(json_object_get(one, "left_to_sweep"), name, shown) {
        text_printf(out, "sweep     %-44s in %s it takes a long case: %s\n", id, name,
                    json_string_value(shown));
    }
    json_object_foreach(missed_by, name, shown) {
        text_printf(&lines->survivors, "SURVIVES  %-44s in %s, though %s shows it\n", id, name,
                    json_string_value(shown));
    }
}

/* Returns how many have no case. */
static int64_t describe_operations(text *out, const json_t *operations) {
    int64_t without_cases = 0;
    int64_t caught = 0;
    int64_t missed = 0;
    int64_t unshown = 0;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const json_t *one = json_array_get(operations, i);
        if (!json_count_at(one, "cases")) {
            text_printf(out, "NO CASE   %s\n", json_text_at(one, "name"));
            without_cases++;
        }
        caught += json_count_at(one, "caught");
        missed += json_count_at(one, "missed");
        unshown += (int64_t)json_array_size(json_object_get(one, "unshown"));
    }
    text_add(out, "\n");
    if (operations) {
        text_printf(out,
                    "By operation: %s pairs of a fault and an operation are caught, and %s missed. "
                    "No case was found to show %s more.\n",
                    grouped(caught).text, grouped(missed).text, grouped(unshown).text);
    }
    return without_cases;
}

/* Returns whether the set leaves nothing to be desired. */
static bool describe(text *out, const json_t *score) {
    const json_t *faults = json_object_get(score, "faults");
    fault_lines lines = {0};
    for (size_t i = 0; i < json_array_size(faults); i++) {
        describe_fault(out, &lines, json_array_get(faults, i));
    }
    text_add(out, text_string(&lines.survivors));
    text_free(&lines.survivors);
    int64_t without_cases = describe_operations(out, json_object_get(score, "operations"));
    text_printf(out, "%s cases catch %s of %s faults, %s of them only with --advisory. %s survive",
                grouped(json_count_at(score, "cases")).text,
                grouped(json_count_at(score, "caught")).text,
                grouped((int64_t)json_array_size(faults)).text, grouped(lines.advisory).text,
                grouped(json_count_at(score, "survived")).text);
    if (lines.unreached) {
        text_printf(out, ", %s of them in operations that have no case",
                    grouped(lines.unreached).text);
    }
    if (json_count_at(score, "excused")) {
        text_printf(out, ". %s are left to `curve` or the sweep",
                    grouped(json_count_at(score, "excused")).text);
    }
    if (without_cases) {
        text_printf(out, ". Operations with no case: %s", grouped(without_cases).text);
    }
    text_add(out, ".\n");
    if (json_count_at(score, "disputed")) {
        text_printf(
            out,
            "%s cases disagree with the model, and were not counted; `phyproof verify --plugin "
            "reference --vectors PATH` shows them.\n",
            grouped(json_count_at(score, "disputed")).text);
    }
    return !json_count_at(score, "survived") && !json_count_at(score, "disputed") && !without_cases;
}

static bool visit_outside(void *search, const operation *op, case_visitor visit, void *context,
                          error_info *error) {
    return search_operation(search, op, visit, context, error);
}

static bool scores_whole_published_operations(const arguments *args, const selection *wanted) {
    bool whole = !argument_text(args, "--vectors") && !argument_text(args, "--sweep") &&
                 !*wanted->flags && !*wanted->skip_flags && wanted->max_bits < 0;
    for (const char *const *pattern = wanted->only; *pattern; pattern++) {
        whole &= !strchr(*pattern, '/');
    }
    return whole;
}

static exit_status score(arguments *args, error_info *error) {
    chosen_cases cases;
    case_search search = {.effort = USUAL_EFFORT};
    if (!argument_integer(args, "--search", 0, MOST_EFFORT, &search.effort, error) ||
        !cases_open(args, &cases, error)) {
        return EXIT_CANNOT_RUN;
    }
    cases.wanted.advisory = true; /* the result marks what only those catch */
    search.with_published = !scores_whole_published_operations(args, &cases.wanted);
    json_t *result =
        score_cases(cases.source, &cases.wanted, (outside_cases){visit_outside, &search}, error);
    search_free(&search);
    cases_close(&cases);
    if (!result) {
        return EXIT_CANNOT_RUN;
    }
    text shown = {0};
    bool perfect = describe(&shown, result);
    return outputs_write_result(args, result, &shown, perfect ? EXIT_PASSED : EXIT_NOT_PASSED,
                                error);
}

static const option OPTIONS[] = {
    {"--search", "N", "How many cases to draw for an operation's uncaught faults (200)", false},
    {0}};

const command COMMAND_SCORE = {
    .name = "score",
    .usage = "[--vectors PATH] [OPTION]...",
    .summary = "Show which catalogued faults each operation's cases catch, and which survive",
    .examples = "  phyproof score --vectors our-vectors\n"
                "  phyproof score --only 'nr.tb.*' --flag scheduled\n",
    .groups = {OPTIONS, VECTOR_OPTIONS, SWEEP_OPTIONS, SELECTION_OPTIONS, JSON_OPTIONS},
    .run = score,
};
