#include "cli/implementation_options.h"

#include "cli/locations.h"
#include "formats/file_roles.h"

#include <errno.h>
#include <fnmatch.h>
#include <glob.h>
#include <unistd.h>

const option IMPLEMENTATION_OPTIONS[] = {
    {"--plugin", "FILE", "A plugin; a bare name means a bundled one", true},
    {"--config", "TEXT", "Handed to the plugin before it", true},
    {"--exec", "COMMAND", "A shell command that speaks the line protocol", true},
    {"--responses", "FILE", "For verify alone: answers to `requests`, made elsewhere", true},
    {"--timeout", "SECONDS", "For each case, the greeting and the shutdown (30)", false},
    {"--strict-memory", NULL, "Put a guard page behind a plugin's inputs, and set their spare bits",
     false},
    {0}};

static void list_bundled(const char *folder, text *names) {
    size_t skipped = strlen(folder) + 1;
    text pattern = {0};
    text_printf(&pattern, "%s/*.so", folder);
    glob_t found;
    if (glob(pattern.data, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            const char *name = found.gl_pathv[i] + skipped;
            text_printf(names, "%s%.*s", i ? ", " : "", (int)(strlen(name) - strlen(".so")), name);
        }
        globfree(&found);
    }
    text_free(&pattern);
}

static const char *find_plugin(const char *typed, arena *pool, error_info *error) {
    if (fnmatch("*.py", typed, 0) == 0) {
        error_set(error, "%s is a script, not a plugin; give --exec 'python3 %s'", typed, typed);
        return NULL;
    }
    if (strpbrk(typed, "/.")) {
        if (access(typed, R_OK) != 0) {
            error_set(error, "%s: cannot open this plugin (%s); check the path, or build it first",
                      typed, strerror(errno));
            return NULL;
        }
        /* Without a slash, dlopen would search the system's libraries. */
        return strchr(typed, '/') ? typed : arena_printf(pool, "./%s", typed);
    }
    const char *folder = locate(LOCATION_PLUGINS, pool, error);
    const char *path = folder ? arena_printf(pool, "%s/%s.so", folder, typed) : NULL;
    if (path && access(path, R_OK) != 0) {
        text names = {0};
        list_bundled(folder, &names);
        error_set(error,
                  "there is no bundled plugin '%.100s'; name one of %s, or give a path such as "
                  "./adapter.so. Adapters for other libraries are built where those are found; "
                  "some have a .deb of their own, phyproof-gpl-adapters",
                  typed, text_string(&names));
        text_free(&names);
        return NULL;
    }
    return path && file_note_input(path, error) ? path : NULL;
}

static bool take_option(arguments *args, const given_option *given, implementation_spec common,
                        implementation_spec *specs, size_t *count, error_info *error) {
    const char *name = given->which->name;
    implementation_spec *last = *count ? &specs[*count - 1] : NULL;
    common.typed = common.target = given->value;
    if (strcmp(name, "--config") == 0) {
        if (!last || last->way != VIA_PLUGIN || last->config) {
            return FAIL(error,
                        "--config belongs to the --plugin before it; give it once, behind that");
        }
        last->config = given->value;
    } else if (strcmp(name, "--plugin") == 0) {
        common.worker = locate(LOCATION_WORKER, &args->pool, error);
        common.target = common.worker ? find_plugin(given->value, &args->pool, error) : NULL;
        specs[(*count)++] = common;
    } else if (strcmp(name, "--exec") == 0 || strcmp(name, "--responses") == 0) {
        common.way = strcmp(name, "--exec") == 0 ? VIA_EXEC : VIA_RESPONSES;
        specs[(*count)++] = common;
    }
    return common.target != NULL;
}

/* With a single plugin there is no doubt whose a --config is, wherever it stands. */
static void move_config_last(arguments *args) {
    const char **plugins = argument_list(args, "--plugin");
    bool alone = plugins[0] && !plugins[1] && !argument_text(args, "--exec");
    for (size_t i = 0; alone && i + 1 < args->option_count; i++) {
        if (strcmp(args->options[i].which->name, "--config") == 0) {
            given_option config = args->options[i];
            args->options[i] = args->options[i + 1];
            args->options[i + 1] = config;
        }
    }
}

bool implementations_named(arguments *args, implementation_spec **specs, size_t *count,
                           error_info *error) {
    implementation_spec common = {.way = VIA_PLUGIN,
                                  .timeout = 30,
                                  .strict_memory = argument_text(args, "--strict-memory") != NULL};
    *specs = arena_zeroed(&args->pool, args->option_count * sizeof **specs);
    *count = 0;
    move_config_last(args);
    bool ok = argument_real(args, "--timeout", 0.001, 1e7, &common.timeout, error);
    for (size_t i = 0; ok && i < args->option_count; i++) {
        ok = take_option(args, &args->options[i], common, *specs, count, error);
    }
    return ok && (!common.strict_memory || argument_text(args, "--plugin") ||
                  FAIL(error, "--strict-memory guards a plugin's memory; it needs --plugin"));
}
