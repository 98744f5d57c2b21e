#include "cli/commands.h"
#include "formats/vector_writer.h"
#include "generator/generator.h"
#include "generator/reasons.h"

#include <inttypes.h>

enum { MAX_RANDOM_CASES = 1000000 };

typedef struct {
    set_writer *writer;
    int64_t count;
} counted_writer;

static bool write_case(void *context, const test_case *item, error_info *error) {
    counted_writer *self = context;
    self->count++;
    return set_writer_add(self->writer, item, EDITION_FIRST, error);
}

static exit_status generate(arguments *args, error_info *error) {
    int64_t seed = PUBLISHED_SEED;
    set_options options = {.edition = EDITION_NEWEST,
                           .gzip_all = argument_text(args, "--gzip") != NULL,
                           .flag_note = flag_note};
    if (!argument_require(args, "--out", error) ||
        !argument_integer(args, "--seed", 0, INT64_MAX, &seed, error) ||
        !argument_integer(args, "--random", 0, MAX_RANDOM_CASES, &options.random_cases, error)) {
        return EXIT_CANNOT_RUN;
    }
    options.seed = (uint64_t)seed;
    const char *folder = argument_text(args, "--out");
    counted_writer self = {set_writer_open(folder, &options, error), 0};
    if (!self.writer) {
        return EXIT_CANNOT_RUN;
    }
    uint64_t earlier_seed = set_writer_earlier_seed(self.writer);
    if (!generate_cases(options.seed, options.random_cases, write_case, &self, error)) {
        set_writer_abandon(self.writer);
        return EXIT_CANNOT_RUN;
    }
    if (!set_writer_commit(self.writer, error)) {
        return EXIT_CANNOT_RUN;
    }
    text result = {0};
    text_printf(&result, "Wrote %s cases of %zu operations to ", grouped(self.count).text,
                OPERATION_COUNT);
    text_add_shell_word(&result, folder);
    text_add(&result, "\n");
    if (earlier_seed != options.seed) {
        text_printf(&result, "They replace a set that --seed %" PRIu64 " makes again.\n",
                    earlier_seed);
    }
    return print_result(&result, EXIT_PASSED, error);
}

const command COMMAND_GENERATE = {
    .name = "generate",
    .usage = "--out DIR [--seed S] [--random N] [--gzip]",
    .summary = "Write a vector set; with no other option, the published one",
    .examples = "  phyproof generate --out fresh --seed 20417 --random 100\n",
    .groups = {(const option[]){
        {"--out", "DIR", "The folder; a set that is there is replaced", false},
        {"--seed", "S", "Other payloads, which no vendor can have seen (0)", false},
        {"--random", "N", "N more random cases for each operation", false},
        {"--gzip", NULL, "Compress every file, not only those of very large cases", false},
        {0}}},
    .run = generate,
};
