#include "cli/operation_words.h"

#include "verifier/run/selection.h"

const bool *operations_named(arguments *args, error_info *error) {
    bool *chosen = arena_zeroed(&args->pool, operation_count() * sizeof *chosen);
    memset(chosen, args->word_count == 0, operation_count());
    for (size_t word = 0; word < args->word_count; word++) {
        /* "lte.pbch" stands for both of its operations. */
        const char *family = arena_printf(&args->pool, "%s.*", args->words[word]);
        bool found = false;
        for (size_t i = 0; i < operation_count(); i++) {
            const char *name = operation_at(i)->name;
            bool matches =
                pattern_matches(args->words[word], name) || pattern_matches(family, name);
            chosen[i] |= matches;
            found |= matches;
        }
        if (!found) {
            operation_require(args->words[word], error);
            return NULL;
        }
    }
    return chosen;
}
