#include "cli/commands.h"
#include "cli/locations.h"
#include "cli/operation_words.h"
#include "formats/adapter_template.h"
#include "formats/input_file.h"
#include "formats/output_file.h"

#include <sys/stat.h>

static bool add_file(arguments *args, const adapter_request *request, const adapter_file *file,
                     output_folder *folder, error_info *error) {
    const char *path = arena_printf(&args->pool, "%s/%s", argument_text(args, "--out"), file->name);
    struct stat status;
    if (lstat(path, &status) == 0) {
        return FAIL(error, "%s is there already, and init overwrites nothing; name another folder",
                    path);
    }
    const char *share = locate(LOCATION_SHARE, &args->pool, error);
    text source;
    if (!share ||
        !input_file_read(arena_printf(&args->pool, "%s/%s", share, file->source), &source, error)) {
        return false;
    }
    text filled = {0};
    adapter_fill_template(text_string(&source), request, &filled);
    bool ok = folder_add(folder, file->name, &filled, error);
    text_free(&source);
    text_free(&filled);
    return ok;
}

static bool read_request(arguments *args, adapter_request *request, error_info *error) {
    if (!argument_require(args, "--lang", error) || !argument_require(args, "--out", error)) {
        return false;
    }
    request->language = adapter_language_named(argument_text(args, "--lang"), error);
    request->chosen = request->language ? operations_named(args, error) : NULL;
    const char *header = request->chosen ? locate(LOCATION_HEADER, &args->pool, error) : NULL;
    if (header) {
        request->include_folder = arena_printf(
            &args->pool, "%.*s", (int)(strlen(header) - strlen("/phyproof/plugin.h")), header);
    }
    return header != NULL;
}

static void add_command(text *out, const char *const *words, const char *folder) {
    for (size_t i = 0; words[i]; i++) {
        text word = {0};
        adapter_add_with_name(&word, words[i], folder);
        text_add(out, i ? " " : "");
        text_add_shell_word(out, word.data);
        text_free(&word);
    }
}

static exit_status tell_next_steps(arguments *args, const adapter_language *language,
                                   const char *own_file, error_info *error) {
    const char *out = argument_text(args, "--out");
    text shown = {0};
    text_add(&shown, "Fill in each YOUR CALL HERE in ");
    text_add_shell_word(&shown, own_file);
    text_add(&shown, ", and then:\n  ");
    add_command(&shown, language->build, out);
    text_add(&shown, language->build[0] ? "\n  " : "");
    text run = {0};
    if (strcmp(language->option, "--exec") == 0) {
        add_command(&run, language->run, out);
    } else {
        adapter_add_with_name(&run, language->run[0], out);
    }
    text_add_shell_word(&shown, args->program);
    text_printf(&shown, " verify %s ", language->option);
    text_add_shell_word(&shown, run.data);
    text_printf(&shown, "\n%s", language->about_bits ? language->about_bits : "");
    text_free(&run);
    return print_result(&shown, EXIT_PASSED, error);
}

static exit_status init(arguments *args, error_info *error) {
    adapter_request request;
    output_folder *folder = read_request(args, &request, error)
                                ? folder_open(argument_text(args, "--out"), error)
                                : NULL;
    if (!folder) {
        return EXIT_CANNOT_RUN;
    }
    const adapter_file *files = request.language->files;
    for (const adapter_file *file = files; file->name; file++) {
        if (!add_file(args, &request, file, folder, error)) {
            folder_abandon(folder);
            return EXIT_CANNOT_RUN;
        }
    }
    if (!folder_commit(folder, error)) {
        return EXIT_CANNOT_RUN;
    }
    const char *own_file =
        arena_printf(&args->pool, "%s/%s", argument_text(args, "--out"), files->name);
    if (request.language->is_script) {
        chmod(own_file, 0755);
    }
    return tell_next_steps(args, request.language, own_file, error);
}

const command COMMAND_INIT = {
    .name = "init",
    .usage = "--lang c|python|systemverilog|matlab --out DIR OP...",
    .summary = "Write an adapter for those operations, with a marked place for your call",
    .examples = "  phyproof init --lang c --out my-adapter crc.24a.compute 'lte.pbch.*'\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {(const option[]){
        {"--lang", "LANGUAGE",
         "c for a plugin; python, systemverilog or matlab for the line protocol", false},
        {"--out", "DIR", "The folder; nothing in it is overwritten", false},
        {0}}},
    .run = init,
};
