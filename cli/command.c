#include "cli/command.h"

#include "formats/output_file.h"
#include "operations/operation.h"

#include <ctype.h>
#include <errno.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>

static const option *find_option(const command *which, const char *word, size_t length) {
    for (size_t group = 0; group < MAX_OPTION_GROUPS && which->groups[group]; group++) {
        for (const option *known = which->groups[group]; known->name; known++) {
            if (strlen(known->name) == length && strncmp(known->name, word, length) == 0) {
                return known;
            }
        }
    }
    return NULL;
}

/* Takes the option at words[*index], with its value. */
static bool take_option(const command *which, int count, char **words, int *index, arguments *args,
                        error_info *error) {
    const char *word = words[*index];
    size_t length = strcspn(word, "=");
    const option *known = find_option(which, word, length);
    if (!known) {
        return FAIL(error, "%s has no option %.*s; `phyproof %s --help` lists its options",
                    which->name, (int)length, word, which->name);
    }
    if (!known->repeatable && argument_text(args, known->name)) {
        return FAIL(error, "%s is given twice; give it once", known->name);
    }
    const char *given = word[length] ? word + length + 1 : NULL;
    if (given && !known->argument) {
        return FAIL(error, "%s takes no value", known->name);
    }
    if (!given && known->argument && known->argument[0] != '[') {
        const char *next = *index + 1 < count ? words[++*index] : NULL;
        if (!next || find_option(which, next, strlen(next))) {
            return FAIL(error, "%s needs a value: %s %s", known->name, known->name,
                        known->argument);
        }
        given = next;
    }
    args->options[args->option_count++] = (given_option){known, given ? given : ""};
    return true;
}

static bool names_operations(const char *pattern) {
    bool names = false;
    for (size_t i = 0; i < operation_count(); i++) {
        names |= fnmatch(pattern, operation_at(i)->name, 0) == 0;
    }
    return names;
}

/* What was most likely meant by a word too many. */
static const char *advice_for(const command *which, const char *word, arguments *args) {
    static const struct {
        const char *pattern, *option, *before, *after;
    } guesses[] = {{"exhaustive", "--sweep", "=", ""},
                   {"*.so", "--plugin", " ", ""},
                   {"*.py", "--exec", " 'python3 ", "'"},
                   {"*.jsonl", "--responses", " ", ""},
                   {"*.json*", "--vectors", " ", ""}};
    /* Behind --exec, a file or an operation may well be the rest of the command. */
    bool has_command = argument_text(args, "--exec");
    for (size_t i = 0; i < (has_command ? 1 : COUNT_OF(guesses)); i++) {
        const char *name = guesses[i].option;
        if (fnmatch(guesses[i].pattern, word, 0) == 0 && find_option(which, name, strlen(name))) {
            return arena_printf(&args->pool, "write %s%s%.200s%s", name, guesses[i].before, word,
                                guesses[i].after);
        }
    }
    if (!has_command && find_option(which, "--only", strlen("--only")) && names_operations(word)) {
        return arena_printf(&args->pool, "write --only '%.200s'", word);
    }
    return args->option_count || which->max_words ? "quote a value that holds spaces"
                                                  : "it needs an option before it";
}

bool arguments_parse(const command *which, int count, char **words, arguments *args,
                     error_info *error) {
    args->options = arena_zeroed(&args->pool, (size_t)count * sizeof *args->options);
    args->words = arena_zeroed(&args->pool, (size_t)count * sizeof *args->words);
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        if (options_ended || words[i][0] != '-' || !words[i][1]) {
            args->words[args->word_count++] = words[i];
        } else if (strcmp(words[i], "--") == 0) {
            options_ended = true;
        } else if (!take_option(which, count, words, &i, args, error)) {
            return false;
        }
    }
    if (args->word_count > which->max_words) {
        const char *word = args->words[which->max_words];
        return FAIL(error, "'%.200s' is not expected here (%s); usage: phyproof %s %s", word,
                    advice_for(which, word, args), which->name, which->usage);
    }
    return args->word_count >= which->min_words ||
           FAIL(error, "%s needs more; usage: phyproof %s %s", which->name, which->name,
                which->usage);
}

void arguments_free(arguments *args) {
    arena_free(&args->pool);
}

const char *argument_text(const arguments *args, const char *name) {
    for (size_t i = 0; i < args->option_count; i++) {
        if (strcmp(args->options[i].which->name, name) == 0) {
            return args->options[i].value;
        }
    }
    return NULL;
}

bool argument_require(const arguments *args, const char *name, error_info *error) {
    return argument_text(args, name) || FAIL(error, "%s is needed; --help explains it", name);
}

const char **argument_list(arguments *args, const char *name) {
    const char **values = arena_zeroed(&args->pool, (args->option_count + 1) * sizeof *values);
    size_t count = 0;
    for (size_t i = 0; i < args->option_count; i++) {
        if (strcmp(args->options[i].which->name, name) == 0) {
            values[count++] = args->options[i].value;
        }
    }
    return values;
}

bool argument_integer(const arguments *args, const char *name, int64_t min, int64_t max,
                      int64_t *number, error_info *error) {
    const char *typed = argument_text(args, name);
    if (!typed) {
        return true;
    }
    char *end = NULL;
    errno = 0;
    int64_t parsed = strtoll(typed, &end, strncasecmp(typed, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)typed[0]) || *end || errno || parsed < min || parsed > max) {
        return FAIL(error, "%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%.60s'",
                    name, min, max, typed);
    }
    *number = parsed;
    return true;
}

bool argument_real(const arguments *args, const char *name, double min, double max, double *number,
                   error_info *error) {
    const char *typed = argument_text(args, name);
    if (!typed) {
        return true;
    }
    char *end = NULL;
    double parsed = strtod(typed, &end);
    if (end == typed || *end || !(parsed >= min && parsed <= max)) {
        return FAIL(error, "%s takes a number from %g to %g, not '%.60s'", name, min, max, typed);
    }
    *number = parsed;
    return true;
}

exit_status print_result(text *result, exit_status status, error_info *error) {
    bool written = output_save("-", result, error);
    text_free(result);
    return written ? status : EXIT_CANNOT_RUN;
}
