#include "cli/commands.h"

#include "audit/audit.h"
#include "base/random.h"
#include "cli/baseline_options.h"
#include "cli/locations.h"
#include "cli/outputs.h"
#include "operations/case.h"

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

static bool audit_path(audit_run *audit, const char *path, arguments *args, error_info *error) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return audit_file(audit, path, error);
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_claims_file, alphasort);
    bool ok = count > 0 || FAIL(error,
                                "%s holds no .json file that can be read; name a claims "
                                "file, or a folder of them",
                                path);
    for (int i = 0; i < count; i++) {
        const char *file = arena_printf(&args->pool, "%s/%s", path, entries[i]->d_name);
        ok = ok && audit_file(audit, file, error);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool audit_all(audit_run *audit, arguments *args, error_info *error) {
    if (args->word_count == 0) {
        const char *bundled = locate(LOCATION_CLAIMS, &args->pool, error);
        return bundled && audit_path(audit, bundled, args, error);
    }
    text paths = {0};
    bool ok = true;
    for (size_t i = 0; i < args->word_count && ok; i++) {
        ok = audit_path(audit, args->words[i], args, error);
        text_printf(&paths, "%s%s", i ? ", " : "", args->words[i]);
    }
    json_object_set_new(json_object_get(audit->report, "source"), "path",
                        json_printable(text_string(&paths)));
    text_free(&paths);
    return ok;
}

static void observe_claims(gate *regression, const json_t *claims) {
    for (size_t i = 0; i < json_array_size(claims); i++) {
        const json_t *claim = json_array_get(claims, i);
        const char *verdict = json_text_at(claim, "verdict");
        journal_entry entry = {json_text_at(claim, "id"), NO_SERIAL, OUTCOME_UNSUPPORTED, 0,
                               NO_ANSWER};
        if (strcmp(verdict, "holds") == 0) {
            entry.state = OUTCOME_PASSED;
        } else if (strcmp(verdict, "contradicted") == 0) {
            entry.state = OUTCOME_FAILED;
            entry.answer = answer_pin(hash_mix(hash_text(json_text_at(claim, "stated"))));
        }
        gate_observe(regression,
                     &(gate_unit){json_text_at(claim, "document"), .edition = EDITION_FIRST},
                     &entry, 1);
    }
}

static exit_status conclude(arguments *args, json_t *report, error_info *error) {
    gate regression;
    exit_status status = EXIT_CANNOT_RUN;
    if (baseline_begin(args, &regression, report, error)) {
        observe_claims(&regression, json_object_get(report, "claims"));
        status = baseline_finish(args, &regression, report, error);
    }
    gate_free(&regression);
    return status;
}

static exit_status run_audit(arguments *args, error_info *error) {
    audit_run audit = audit_begin(argument_list(args, "--only"));
    json_t *report = audit_all(&audit, args, error) ? audit_finish(&audit, error) : NULL;
    exit_status status = report ? conclude(args, report, error) : EXIT_CANNOT_RUN;
    audit_free(&audit);
    return status;
}

const command COMMAND_AUDIT = {
    .name = "audit",
    .usage = "[FILE]... [OPTION]...",
    .summary = "Check the examples and figures of standards documents: the bundled ones, or yours",
    .examples = "  phyproof audit\n"
                "  phyproof audit --only 'wimax/*'\n"
                "  phyproof audit my-claims.json --html audit.html\n",
    .max_words = SIZE_MAX,
    .groups = {OPTIONS, BASELINE_OPTIONS, REPORT_OPTIONS},
    .run = run_audit};
