#include "cli/commands.h"
#include "cli/locations.h"
#include "cli/operation_words.h"
#include "formats/adapter_template.h"
#include "formats/input_file.h"
#include "formats/output_file.h"

#include <sys/stat.h>

static const char *const C_FILES[] = {"adapter.c", "Makefile", "CMakeLists.txt", NULL};
static const char *const PYTHON_FILES[] = {"adapter.py", NULL};

static bool add_file(arguments *args, const adapter_request *request, const char *name,
                     output_folder *folder, error_info *error) {
    const char *path = arena_printf(&args->pool, "%s/%s", argument_text(args, "--out"), name);
    struct stat status;
    if (lstat(path, &status) == 0) {
        return FAIL(error, "%s is there already, and init overwrites nothing; name another folder",
                    path);
    }
    const char *templates = locate(LOCATION_TEMPLATES, &args->pool, error);
    text source;
    if (!templates || !input_file_read(arena_printf(&args->pool, "%s/%s/%s.in", templates,
                                                    request->python ? "python" : "c", name),
                                       &source, error)) {
        return false;
    }
    text filled = {0};
    adapter_fill_template(text_string(&source), request, &filled);
    bool ok = folder_add(folder, name, &filled, error);
    text_free(&source);
    text_free(&filled);
    return ok;
}

static bool read_request(arguments *args, adapter_request *request, error_info *error) {
    if (!argument_require(args, "--lang", error) || !argument_require(args, "--out", error)) {
        return false;
    }
    const char *language = argument_text(args, "--lang");
    request->python = strcasecmp(language, "python") == 0;
    if (!request->python && strcasecmp(language, "c") != 0) {
        return FAIL(error, "--lang takes c, which serves C++ too, or python; not '%.60s'",
                    language);
    }
    request->chosen = operations_named(args, error);
    const char *header = request->chosen ? locate(LOCATION_HEADER, &args->pool, error) : NULL;
    if (header) {
        request->include_folder = arena_printf(
            &args->pool, "%.*s", (int)(strlen(header) - strlen("/phyproof/plugin.h")), header);
    }
    return header != NULL;
}

static exit_status tell_next_steps(arguments *args, bool python, error_info *error) {
    const char *out = argument_text(args, "--out");
    text shown = {0};
    text_add(&shown, "Fill in each YOUR CALL HERE in ");
    text_add_shell_word(&shown,
                        arena_printf(&args->pool, "%s/adapter.%s", out, python ? "py" : "c"));
    text_add(&shown, python ? ", and then:\n  " : ", and then:\n  make -C ");
    text run = {0};
    if (python) {
        text_add(&run, "python3 ");
        text_add_shell_word(&run, arena_printf(&args->pool, "%s/adapter.py", out));
    } else {
        text_printf(&run, "%s/adapter.so", out);
        text_add_shell_word(&shown, out);
        text_add(&shown, "\n  ");
    }
    text_add_shell_word(&shown, args->program);
    text_add(&shown, python ? " verify --exec " : " verify --plugin ");
    text_add_shell_word(&shown, run.data);
    text_add(&shown, "\n");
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
    for (const char *const *name = request.python ? PYTHON_FILES : C_FILES; *name; name++) {
        if (!add_file(args, &request, *name, folder, error)) {
            folder_abandon(folder);
            return EXIT_CANNOT_RUN;
        }
    }
    if (!folder_commit(folder, error)) {
        return EXIT_CANNOT_RUN;
    }
    if (request.python) {
        chmod(arena_printf(&args->pool, "%s/adapter.py", argument_text(args, "--out")), 0755);
    }
    return tell_next_steps(args, request.python, error);
}

const command COMMAND_INIT = {
    .name = "init",
    .usage = "--lang c|python --out DIR OP...",
    .summary = "Write an adapter for those operations, with a marked place for your call",
    .examples = "  phyproof init --lang c --out my-adapter crc.24a.compute 'lte.pbch.*'\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {(const option[]){
        {"--lang", "LANGUAGE", "c for a plugin, python for the line protocol", false},
        {"--out", "DIR", "The folder; nothing in it is overwritten", false},
        {0}}},
    .run = init,
};
