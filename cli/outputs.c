#include "cli/outputs.h"

#include "formats/output_file.h"
#include "reports/render.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

const option REPORT_OPTIONS[] = {
    {"--json", "FILE", "Write the report as JSON; for any report, - is standard output", false},
    {"--junit", "FILE", "Write it as JUnit XML", false},
    {"--tap", "FILE", "Write it as TAP", false},
    {"--markdown", "FILE", "Write it as Markdown", false},
    {"--html", "FILE", "Write it as one self-contained HTML page", false},
    {0}};

const option JSON_OPTIONS[] = {
    {"--json", "FILE", "Write the result as JSON; - is standard output", false}, {0}};

static const struct {
    const char *option;
    void (*render)(const json_t *report, text *out);
} FORMATS[] = {{"--json", json_format},
               {"--junit", render_junit},
               {"--tap", render_tap},
               {"--markdown", render_markdown},
               {"--html", render_html}};

static bool same_file(const char *left, const char *right) {
    struct stat one;
    struct stat other;
    if (stat(left, &one) == 0 && stat(right, &other) == 0) {
        return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
    }
    return strcmp(left, right) == 0;
}

static bool overwrites_input(const arguments *args, const char *name, const char *path) {
    static const char *const inputs[] = {"--vectors", "--responses", "--plugin", "--baseline"};
    bool clash = false;
    for (size_t i = 0; i < COUNT_OF(inputs) + args->word_count; i++) {
        const char *input = i < COUNT_OF(inputs) ? argument_text(args, inputs[i])
                                                 : args->words[i - COUNT_OF(inputs)];
        bool renews = i + 1 == COUNT_OF(inputs) && strcmp(name, "--write-baseline") == 0;
        clash |= input && !renews && access(input, F_OK) == 0 && same_file(path, input);
    }
    return clash;
}

bool outputs_check_file(const arguments *args, const char *name, error_info *error) {
    const char *path = argument_text(args, name);
    if (!path) {
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        const char *other = argument_text(args, FORMATS[i].option);
        if (other && strcmp(name, FORMATS[i].option) != 0 && same_file(path, other)) {
            return FAIL(error, "%s and %s both name %s; give each a file of its own", name,
                        FORMATS[i].option, strcmp(path, "-") == 0 ? "standard output" : path);
        }
    }
    if (overwrites_input(args, name, path)) {
        return FAIL(error, "%s would overwrite the input %s; name another file", name, path);
    }
    return output_check_writable(path, error);
}

bool outputs_check(const arguments *args, error_info *error) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (!outputs_check_file(args, FORMATS[i].option, error)) {
            return false;
        }
    }
    return outputs_check_file(args, "--write-baseline", error);
}

static bool takes_standard_output(const arguments *args, const char *name) {
    const char *path = argument_text(args, name);
    return path && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
}

static bool wants_colour(void) {
    const char *declined = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(declined && *declined) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

exit_status outputs_write(const arguments *args, const json_t *report, error_info *error) {
    exit_status status = report_passed(report) ? EXIT_PASSED : EXIT_NOT_PASSED;
    bool terminal_free = !takes_standard_output(args, "--write-baseline");
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        const char *path = argument_text(args, FORMATS[i].option);
        if (!path) {
            continue;
        }
        terminal_free &= !takes_standard_output(args, FORMATS[i].option);
        text content = {0};
        FORMATS[i].render(report, &content);
        /* Go on, so that one bad path does not lose the whole result. */
        status = output_save(path, &content, error) ? status : EXIT_CANNOT_RUN;
        text_free(&content);
    }
    text shown = {0};
    if (terminal_free) {
        render_terminal(report, wants_colour(), &shown);
    }
    return print_result(&shown, status, error);
}

exit_status outputs_write_result(const arguments *args, json_t *document, text *for_people,
                                 exit_status status, error_info *error) {
    const char *path = argument_text(args, "--json");
    bool saved = !path || json_save(document, path, error);
    json_decref(document);
    if (!saved || takes_standard_output(args, "--json")) {
        text_truncate(for_people, 0);
    }
    return print_result(for_people, saved ? status : EXIT_CANNOT_RUN, error);
}
