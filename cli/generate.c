#include "cli/commands.h"
#include "formats/vector_writer.h"
#include "generator/generator.h"
#include "generator/reasons.h"
#include "generator/sweep.h"
#include "verifier/run/selection.h"

#include <inttypes.h>

enum { MAX_RANDOM_CASES = 1000000 };

typedef struct {
    set_options options;
    const char *const *only;
    sweep_level level;
    set_writer *writer;
    int unit_edition;
    int64_t cases, operations;
    const operation *last;
} generation;

static bool is_wanted(const operation *op, const char *const *only, int edition) {
    return patterns_take(only, op) && op->edition <= edition;
}

static bool check_patterns(const generation *self, error_info *error) {
    for (const char *const *pattern = self->only; *pattern; pattern++) {
        bool found = false;
        for (size_t i = 0; i < operation_count(); i++) {
            found |=
                is_wanted(operation_at(i), (const char *[]){*pattern, NULL}, self->options.edition);
        }
        if (!found) {
            return FAIL(
                error,
                "--only '%.300s' matches no operation up to edition %d; a pattern matches a "
                "whole name, like 'lte.tb.*', and `phyproof list` shows the operations",
                *pattern, self->options.edition);
        }
    }
    return true;
}

static bool read_options(arguments *args, generation *self, error_info *error) {
    int64_t seed = PUBLISHED_SEED;
    int64_t edition = EDITION_NEWEST;
    int64_t random_cases = 0;
    const char *sweep = argument_text(args, "--sweep");
    if (!argument_require(args, "--out", error) ||
        !argument_integer(args, "--seed", 0, INT64_MAX, &seed, error) ||
        !argument_integer(args, "--random", 0, MAX_RANDOM_CASES, &random_cases, error) ||
        !argument_integer(args, "--edition", EDITION_FIRST, EDITION_NEWEST, &edition, error) ||
        (sweep && !sweep_level_named(sweep, &self->level, error))) {
        return false;
    }
    if (sweep && random_cases) {
        return FAIL(error, "a sweep takes no random cases; give --sweep or --random, not both");
    }
    self->only = argument_list(args, "--only");
    self->options = (set_options){.edition = (int)edition,
                                  .sweep = sweep ? sweep_level_name(self->level) : NULL,
                                  .seed = (uint64_t)seed,
                                  .random_cases = random_cases,
                                  .gzip_all = argument_text(args, "--gzip") != NULL,
                                  .partial = *self->only != NULL,
                                  .flag_note = flag_note};
    return check_patterns(self, error);
}

static bool write_case(void *context, const test_case *item, int edition, error_info *error) {
    generation *self = context;
    self->cases++;
    self->operations += item->op != self->last;
    self->last = item->op;
    return set_writer_add(self->writer, item, edition, error);
}

static bool write_plans(generation *self, error_info *error) {
    const set_options *options = &self->options;
    generator_job job = {options->seed, options->edition, options->random_cases, write_case,
                         .context = self};
    bool ok = true;
    for (size_t i = 0; ok && i < operation_count(); i++) {
        const operation *op = operation_at(i);
        ok = !is_wanted(op, self->only, options->edition) || generate_operation(&job, op, error);
    }
    return ok;
}

static bool write_swept_case(void *context, const test_case *item, error_info *error) {
    return write_case(context, item, ((generation *)context)->unit_edition, error);
}

static bool write_sweep(generation *self, error_info *error) {
    case_source *sweep = sweep_open(self->level, self->options.seed);
    selection all = {NO_FLAGS, NO_FLAGS,         NO_FLAGS,
                     -1,       .advisory = true, .edition = self->options.edition};
    bool ok = true;
    for (size_t unit = 0; ok && unit < sweep->unit_count; unit++) {
        self->unit_edition = sweep->units[unit].edition;
        ok = !is_wanted(sweep->units[unit].op, self->only, self->options.edition) ||
             selection_visit_unit(&all, sweep, unit, write_swept_case, self, error);
    }
    sweep->destroy(sweep);
    return ok && (self->cases || FAIL(error, "the sweep has no case of those operations"));
}

static exit_status generate(arguments *args, error_info *error) {
    generation self = {0};
    const char *folder = argument_text(args, "--out");
    if (!read_options(args, &self, error) ||
        !(self.writer = set_writer_open(folder, &self.options, error))) {
        return EXIT_CANNOT_RUN;
    }
    uint64_t earlier_seed = set_writer_earlier_seed(self.writer);
    if (!(self.options.sweep ? write_sweep : write_plans)(&self, error)) {
        set_writer_abandon(self.writer);
        return EXIT_CANNOT_RUN;
    }
    if (!set_writer_commit(self.writer, error)) {
        return EXIT_CANNOT_RUN;
    }
    text result = {0};
    text_printf(&result, "Wrote %s cases of %" PRId64 " operation%s to ", grouped(self.cases).text,
                self.operations, self.operations == 1 ? "" : "s");
    text_add_shell_word(&result, folder);
    text_add(&result, "\n");
    if (earlier_seed != self.options.seed) {
        text_printf(&result, "They replace a set that --seed %" PRIu64 " makes again.\n",
                    earlier_seed);
    }
    return print_result(&result, EXIT_PASSED, error);
}

const command COMMAND_GENERATE = {
    .name = "generate",
    .usage = "--out DIR [OPTION]...",
    .summary = "Write a vector set; with no other option, the published one",
    .examples = "  phyproof generate --out fresh --seed 20417 --random 100\n",
    .groups = {(const option[]){
        {"--out", "DIR", "The folder; a set that is there is replaced", false},
        {"--seed", "S", "Other payloads, which no vendor can have seen (0)", false},
        {"--random", "N", "N more random cases for each operation", false},
        {"--edition", "N", "Only the operations and cases of this edition and older ones", false},
        {"--only", "GLOB", "Only these operations, and keep a set's others; repeatable", true},
        {"--sweep", "[=exhaustive]", "Write the sweep's cases; all of them take gigabytes", false},
        {"--gzip", NULL, "Compress every file, also the first edition's small ones", false},
        {0}}},
    .run = generate,
};
