#include "cli/commands.h"

#include "audit/audit.h"
#include "cli/locations.h"
#include "cli/outputs.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>

static const option OPTIONS[] = {{"--only", "GLOB", "Check only the claims whose id matches", true},
                                 {0}};

static int is_claims_file(const struct dirent *entry) {
    return fnmatch("*.json", entry->d_name, FNM_PERIOD) == 0 ||
           fnmatch("*.json.gz", entry->d_name, FNM_PERIOD) == 0;
}

/* Claims are typed in by hand, so a slip in an option must not put a report in their place. */
static bool check_not_output(const arguments *args, const char *path, error_info *error) {
    struct stat claims;
    bool exists = stat(path, &claims) == 0 && S_ISREG(claims.st_mode);
    for (const option *each = REPORT_OPTIONS; exists && each->name; each++) {
        const char *target = argument_text(args, each->name);
        struct stat report;
        if (target && stat(target, &report) == 0 && report.st_dev == claims.st_dev &&
            report.st_ino == claims.st_ino) {
            return FAIL(error, "%s would overwrite the claims in %s; name another file", each->name,
                        path);
        }
    }
    return true;
}

static bool audit_path(audit_run *run, const char *path, arguments *args, error_info *error) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return check_not_output(args, path, error) && audit_file(run, path, error);
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_claims_file, alphasort);
    bool ok = count > 0 || FAIL(error,
                                "%s holds no .json file that can be read; name a claims "
                                "file, or a folder of them",
                                path);
    for (int i = 0; i < count; i++) {
        const char *file = arena_printf(&args->pool, "%s/%s", path, entries[i]->d_name);
        ok = ok && check_not_output(args, file, error) && audit_file(run, file, error);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool audit_all(audit_run *run, arguments *args, error_info *error) {
    if (args->word_count == 0) {
        const char *bundled = locate(LOCATION_CLAIMS, &args->pool, error);
        return bundled && audit_path(run, bundled, args, error);
    }
    text paths = {0};
    bool ok = true;
    for (size_t i = 0; i < args->word_count && ok; i++) {
        ok = audit_path(run, args->words[i], args, error);
        text_printf(&paths, "%s%s", i ? ", " : "", args->words[i]);
    }
    json_object_set_new(json_object_get(run->report, "source"), "path",
                        json_printable(text_string(&paths)));
    text_free(&paths);
    return ok;
}

static exit_status run_audit(arguments *args, error_info *error) {
    if (!outputs_check(args, error)) {
        return EXIT_CANNOT_RUN;
    }
    audit_run run = audit_begin(argument_list(args, "--only"));
    json_t *report = audit_all(&run, args, error) ? audit_finish(&run, error) : NULL;
    exit_status status = report ? outputs_write(args, report, error) : EXIT_CANNOT_RUN;
    audit_free(&run);
    return status;
}

const command COMMAND_AUDIT = {
    .name = "audit",
    .usage = "[FILE...] [options]",
    .summary = "Check the examples and figures of standards documents: the bundled ones, or yours",
    .examples = "phyproof audit\n"
                "phyproof audit --only 'wimax/*'\n"
                "phyproof audit my-claims.json --html audit.html\n",
    .max_words = SIZE_MAX,
    .groups = {OPTIONS, REPORT_OPTIONS},
    .run = run_audit};
