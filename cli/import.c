#include "formats/bbdev/import.h"
#include "cli/commands.h"
#include "formats/input_file.h"
#include "formats/output_file.h"

#include <jansson.h>

typedef struct {
    const char *path;
    output_folder *folder; /* opened for the first file that is a case */
    json_t *origins;       /* by the name of each file that is written */
    text shown;
} import_target;

static void show_line(text *out, const char *line, size_t size) {
    text_add_printable(out, line, size);
    text_add(out, "\n");
}

static bool add_file(import_target *target, const char *origin, const imported_file *file,
                     arena *pool, error_info *error) {
    const char *name = arena_printf(pool, "%s.json", file->name);
    const char *other = json_string_value(json_object_get(target->origins, name));
    if (other) {
        return FAIL(error, "%s and %s would both become %s; rename one, or import them apart",
                    other, origin, name);
    }
    json_object_set_new_nocheck(target->origins, name, json_string_nocheck(origin));
    target->folder = target->folder ? target->folder : folder_open(target->path, error);
    const char *line =
        arena_printf(pool, "%s/%s: %zu case%s of %s", target->path, name, file->case_count,
                     plural((int64_t)file->case_count), file->op->name);
    show_line(&target->shown, line, strlen(line));
    if (file->remarks.size) {
        text_add(&target->shown, "  ");
        show_line(&target->shown, file->remarks.data, file->remarks.size);
    }
    return target->folder && folder_add(target->folder, name, &file->vectors, error);
}

/* A file that is refused does not keep the others from being written. */
static exit_status import(arguments *args, error_info *error) {
    if (!argument_require(args, "--out", error)) {
        return EXIT_CANNOT_RUN;
    }
    import_target target = {.path = argument_text(args, "--out"), .origins = json_object()};
    error_info first_refusal;
    size_t refused = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < args->word_count; i++) {
        const char *path = args->words[i];
        imported_file file = {0};
        text content;
        if (input_file_read(path, &content, error) &&
            (bbdev_import(path, &content, &args->pool, &file, error) ||
             FAIL_AT(error, "%s", path))) {
            ok = add_file(&target, path, &file, &args->pool, error);
        } else if (refused++) {
            text_add(&target.shown, "Not imported: ");
            show_line(&target.shown, error->text, strlen(error->text));
        } else {
            first_refusal = *error;
        }
        text_free(&content);
        text_free(&file.vectors);
        text_free(&file.remarks);
    }
    json_decref(target.origins);
    if (target.folder && !ok) {
        folder_abandon(target.folder);
    }
    if (!ok || (target.folder && !folder_commit(target.folder, error))) {
        text_free(&target.shown);
        return EXIT_CANNOT_RUN;
    }
    exit_status status = print_result(&target.shown, EXIT_PASSED, error);
    if (status == EXIT_PASSED && refused) {
        *error = first_refusal;
        if (args->word_count > 1) {
            error_prefix(error, "%zu of %zu files were imported, but not",
                         args->word_count - refused, args->word_count);
        }
    }
    return refused ? EXIT_CANNOT_RUN : status;
}

static const option OPTIONS[] = {
    {"--out", "DIR", "The folder to write, with a vector file for each FILE", false}, {0}};

const command COMMAND_IMPORT = {
    .name = "import",
    .usage = "FILE... --out DIR",
    .summary = "Turn DPDK's test-bbdev files into vector files",
    .examples = "  phyproof import test_vectors/ldpc_*.data --out lab\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {OPTIONS},
    .run = import,
};
