#include "cli/outputs.h"

#include "formats/file_roles.h"
#include "formats/output_file.h"
#include "reports/render.h"

#include <stdlib.h>
#include <unistd.h>

const option REPORT_OPTIONS[] = {
    {"--json", "FILE", "Write the report as JSON; for any report, - is standard output", false},
    {"--junit", "FILE", "Write it as JUnit XML", false},
    {"--tap", "FILE", "Write it as TAP", false},
    {"--markdown", "FILE", "Write it as Markdown", false},
    {"--html", "FILE", "Write it as one self-contained HTML page", false},
    {"--keep-times", NULL, "Keep times in the JSON report, which then differs from run to run",
     false},
    {0}};

const option JSON_OPTIONS[] = {
    {"--json", "FILE", "Write the result as JSON; - is standard output", false}, {0}};

/* Any other option that takes a FILE names an output. */
static bool is_input(const option *which) {
    static const char *const inputs[] = {"--vectors", "--responses", "--plugin", "--baseline"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (strcmp(which->name, inputs[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_output(const option *which) {
    return which->argument && strcmp(which->argument, "FILE") == 0 && !is_input(which);
}

/* A path, or a value such as data=@FILE. */
static bool note_word(const char *word, error_info *error) {
    const char *at = strchr(word, '@');
    return file_note_input(word, error) && (!at || file_note_input(at + 1, error));
}

/* The program and its script. Later words may well name files that the command writes. */
static bool note_command(const char *line, error_info *error) {
    arena pool = {0};
    bool ok = true;
    for (int words = 0; ok && words < 2 && *line;) {
        line += strspn(line, " ");
        bool quoted = *line == '\'' || *line == '"';
        size_t size = strcspn(line + quoted, quoted ? (char[]){*line, '\0'} : " ");
        if (*line != '-') {
            ok = file_note_input(arena_printf(&pool, "%.*s", (int)size, line + quoted), error);
            words++;
        }
        line += quoted + size;
        line += *line != '\0';
    }
    arena_free(&pool);
    return ok;
}

static bool note_inputs(const arguments *args, error_info *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < args->word_count; i++) {
        ok = note_word(args->words[i], error);
    }
    for (size_t i = 0; ok && i < args->option_count; i++) {
        const given_option *given = &args->options[i];
        if (strcmp(given->which->name, "--exec") == 0) {
            ok = note_command(given->value, error);
        } else if (is_input(given->which) || strcmp(given->which->name, "--config") == 0) {
            ok = file_note_input(given->value, error);
        } else if (*given->value == '@') {
            ok = file_note_input(given->value + 1, error);
        }
    }
    return ok;
}

bool outputs_check(const arguments *args, error_info *error) {
    const char *old_baseline = argument_text(args, "--baseline");
    const char *new_baseline = argument_text(args, "--write-baseline");
    file_roles_begin();
    if (old_baseline && new_baseline) {
        file_allow_renewal(old_baseline, new_baseline);
    }
    for (size_t i = 0; i < args->option_count; i++) {
        const given_option *given = &args->options[i];
        if (is_output(given->which) &&
            !(file_note_output(given->which->name, given->value, error) &&
              output_check_writable(given->value, error))) {
            return false;
        }
    }
    return note_inputs(args, error);
}

static bool takes_standard_output(const arguments *args, const char *name) {
    const char *path = argument_text(args, name);
    arena pool = {0};
    bool takes = path && file_target(path, &pool).descriptor == STDOUT_FILENO;
    arena_free(&pool);
    return takes;
}

/* So that two runs of one stack save the same bytes. */
static json_t *without_times(const json_t *report) {
    json_t *copy = json_copy((json_t *)report);
    json_object_del(copy, "seconds");
    const json_t *columns = json_object_get(report, "reports");
    if (json_is_array(columns)) {
        json_t *plain = json_array();
        for (size_t i = 0; i < json_array_size(columns); i++) {
            json_array_append_new(plain, without_times(json_array_get(columns, i)));
        }
        json_object_set_new(copy, "reports", plain);
    }
    return copy;
}

static bool wants_colour(void) {
    const char *declined = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(declined && *declined) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

exit_status outputs_write_as(const arguments *args, const json_t *report,
                             const output_format *formats, terminal_renderer for_people,
                             error_info *error) {
    exit_status status = report_passed(report) ? EXIT_PASSED : EXIT_NOT_PASSED;
    bool terminal_free = !takes_standard_output(args, "--write-baseline");
    for (const output_format *format = formats; format->option; format++) {
        const char *path = argument_text(args, format->option);
        if (!path) {
            continue;
        }
        terminal_free &= !takes_standard_output(args, format->option);
        text content = {0};
        bool timeless = format->render == json_format && !argument_text(args, "--keep-times");
        json_t *plain = timeless ? without_times(report) : NULL;
        format->render(plain ? plain : report, &content);
        json_decref(plain);
        /* Go on, so that one bad path does not lose the whole result. */
        status = output_save(path, &content, error) ? status : EXIT_CANNOT_RUN;
        text_free(&content);
    }
    text shown = {0};
    if (terminal_free) {
        for_people(report, wants_colour(), &shown);
    }
    return print_result(&shown, status, error);
}

exit_status outputs_write(const arguments *args, const json_t *report, error_info *error) {
    static const output_format formats[] = {
        {"--json", json_format},         {"--junit", render_junit}, {"--tap", render_tap},
        {"--markdown", render_markdown}, {"--html", render_html},   {0}};
    return outputs_write_as(args, report, formats, render_terminal, error);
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
