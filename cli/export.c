#include "cli/case_options.h"
#include "cli/commands.h"

#include "formats/export.h"

static const option OPTIONS[] = {
    {"--format", "c|memh|csv|bbdev",
     "C99 tables, words for $readmemh, rows for a spreadsheet, or files for dpdk-test-bbdev",
     false},
    {"--out", "DIR", "The folder to write, with a file for each operation; for bbdev, each case",
     false},
    {0},
};

static bool add_case(void *target, const test_case *item, error_info *error) {
    return exporter_add(target, item, error);
}

static exit_status print_summary(const exporter *target, error_info *error) {
    text out = {0};
    int64_t cases = (int64_t)target->case_count;
    text_printf(&out, "Exported %s case%s of %zu operation%s to ", grouped(cases).text,
                plural(cases), target->table_count, plural((int64_t)target->table_count));
    text_add_printable(&out, target->path, strlen(target->path));
    text_add(&out, "\n");
    for (size_t i = 0; i < COUNT_OF(target->left_out) && target->left_out[i].count; i++) {
        text_printf(&out, "Left out %s, as %s.\n", grouped(target->left_out[i].count).text,
                    target->left_out[i].reason);
    }
    return print_result(&out, EXIT_PASSED, error);
}

static exit_status run(arguments *args, error_info *error) {
    if (!argument_require(args, "--format", error) || !argument_require(args, "--out", error)) {
        return EXIT_CANNOT_RUN;
    }
    const char *name = argument_text(args, "--format");
    exporter target = {.format = export_format_find(name), .path = argument_text(args, "--out")};
    if (!target.format) {
        error_set(error, "there is no --format '%.60s'; use c, memh, csv or bbdev", name);
        return EXIT_CANNOT_RUN;
    }
    exit_status status =
        visit_selected_cases(args, add_case, &target, error) && exporter_commit(&target, error)
            ? print_summary(&target, error)
            : EXIT_CANNOT_RUN;
    exporter_free(&target);
    return status;
}

const command COMMAND_EXPORT = {
    .name = "export",
    .usage = "--format c|memh|csv|bbdev --out DIR [OPTION...]",
    .summary = "Write vectors for firmware, HDL test benches, spreadsheets and accelerators",
    .examples = "  phyproof export --format c --out vectors --only 'lte.*' --max-bits 8192\n"
                "  phyproof export --format memh --out vectors --only crc.24a.compute\n",
    .groups = {OPTIONS, VECTOR_OPTIONS, SWEEP_OPTIONS, SELECTION_OPTIONS},
    .run = run,
};
