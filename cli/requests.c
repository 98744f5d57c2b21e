#include "cli/case_options.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "formats/output_file.h"
#include "formats/protocol.h"

enum { FLUSH_BYTES = 1 << 16 };

typedef struct {
    output_file *file;
    text lines;
} request_writer;

static bool write_request(void *context, const test_case *item, error_info *error) {
    (void)error;
    request_writer *writer = context;
    protocol_write_request(&writer->lines, item);
    if (writer->lines.size > FLUSH_BYTES) {
        output_write(writer->file, writer->lines.data, writer->lines.size);
        text_truncate(&writer->lines, 0);
    }
    return true;
}

static exit_status requests(arguments *args, error_info *error) {
    request_writer writer = {0};
    if (!argument_require(args, "--out", error) ||
        !(writer.file = output_open(argument_text(args, "--out"), error))) {
        return EXIT_CANNOT_RUN;
    }
    text_add(&writer.lines, PROTOCOL_GREETING);
    bool ok = visit_selected_cases(args, write_request, &writer, error);
    if (ok) {
        output_write(writer.file, writer.lines.data, writer.lines.size);
        ok = output_commit(writer.file, error);
    } else {
        output_abandon(writer.file);
    }
    text_free(&writer.lines);
    return ok ? EXIT_PASSED : EXIT_CANNOT_RUN;
}

const command COMMAND_REQUESTS = {
    .name = "requests",
    .usage = "--out FILE [OPTION]...",
    .summary = "Write the cases without their answers, for a vendor or a lab bench",
    .examples = "  phyproof requests --out requests.jsonl\n"
                "  ./adapter < requests.jsonl > responses.jsonl\n"
                "  phyproof verify --responses responses.jsonl\n",
    .groups = {(const option[]){
                   {"--out", "FILE", "Where to write them; - is standard output", false}, {0}},
               VECTOR_OPTIONS, SWEEP_OPTIONS, SELECTION_OPTIONS},
    .run = requests,
};
