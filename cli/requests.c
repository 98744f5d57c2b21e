#include "cli/case_options.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "formats/output_file.h"
#include "formats/protocol.h"
#include "verifier/run/demand.h"

enum { FLUSH_BYTES = 1 << 16 };

typedef struct {
    output_file *file;
    text lines;
    demand owed;
    const case_unit *unit;
    bool wrote_any;
} request_writer;

static bool write_request(void *context, const test_case *item, error_info *error) {
    (void)error;
    request_writer *writer = context;
    if (!demand_covers(&writer->owed, writer->unit, item)) {
        return true;
    }
    writer->wrote_any = true;
    protocol_write_request(&writer->lines, item);
    if (writer->lines.size > FLUSH_BYTES) {
        output_write(writer->file, writer->lines.data, writer->lines.size);
        text_truncate(&writer->lines, 0);
    }
    return true;
}

static bool write_owed(arguments *args, request_writer *writer, error_info *error) {
    chosen_cases cases;
    if (!cases_open(args, &cases, error)) {
        return false;
    }
    bool ok = demand_make(&writer->owed, &cases.wanted, cases.source, &args->pool, error);
    for (size_t unit = 0; ok && unit < cases.source->unit_count; unit++) {
        writer->unit = &cases.source->units[unit];
        ok = !demand_reaches(&writer->owed, writer->unit) ||
             selection_visit_unit(&cases.wanted, cases.source, unit, write_request, writer, error);
    }
    cases_close(&cases);
    return ok && (writer->wrote_any || selection_refuse_empty(&cases.wanted, error));
}

static exit_status requests(arguments *args, error_info *error) {
    request_writer writer = {0};
    if (!argument_require(args, "--out", error) ||
        !(writer.file = output_open(argument_text(args, "--out"), error))) {
        return EXIT_CANNOT_RUN;
    }
    text_add(&writer.lines, PROTOCOL_GREETING);
    bool ok = write_owed(args, &writer, error);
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
    .examples = "  phyproof requests --edition 2 --out requests.jsonl\n"
                "  ./adapter < requests.jsonl > responses.jsonl\n"
                "  phyproof verify --responses responses.jsonl --edition 2\n",
    .groups = {(const option[]){
                   {"--out", "FILE", "Where to write them; - is standard output", false}, {0}},
               VECTOR_OPTIONS, SWEEP_OPTIONS, THOROUGH_OPTIONS, SELECTION_OPTIONS},
    .run = requests,
};
