#include "cli/operation_words.h"

#include "operations/operation.h"

const bool *operations_named(arguments *args, error_info *error) {
    bool *chosen = arena_zeroed(&args->pool, OPERATION_COUNT * sizeof *chosen);
    memset(chosen, args->word_count == 0, OPERATION_COUNT);
    for (size_t word = 0; word < args->word_count; word++) {
        /* "lte.pbch" stands for both of its operations. */
        const char *patterns =
            arena_printf(&args->pool, "%s %s.*", args->words[word], args->words[word]);
        bool found = false;
        for (size_t i = 0; i < OPERATION_COUNT; i++) {
            bool matches = operation_matches(operation_at(i), patterns);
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
