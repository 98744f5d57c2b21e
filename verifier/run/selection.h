/* Which cases of a source are wanted. */
#ifndef VERIFIER_RUN_SELECTION_H
#define VERIFIER_RUN_SELECTION_H

#include "formats/json.h"
#include "operations/case.h"

/* The lists end with NULL. */
typedef struct {
    const char *const *only; /* shell patterns, for operation names or case ids */
    const char *const *flags;
    const char *const *skip_flags;
    int64_t max_bits; /* -1 for any */
    bool advisory;
    int edition; /* this one and older ones; 0 where none is named, which takes all */
    /* NULL, or by operation index: the older edition that a baseline holds it at, or 0. */
    const int *held_at;
} selection;

static inline int selection_edition(const selection *wanted) {
    return wanted->edition ? wanted->edition : EDITION_NEWEST;
}

/* All cases that the patterns match. */
static inline selection selection_of_patterns(const char *const *only) {
    return (selection){only, NO_FLAGS, NO_FLAGS, .max_bits = -1, .advisory = true};
}

bool pattern_matches(const char *pattern, const char *name);
/* Whether one of the patterns matches the operation's name, or there is none. */
bool patterns_take(const char *const *only, const operation *op);
/* Whether it takes every case of the operation's selected editions, but for advisory ones. */
bool selection_takes_all_of(const selection *wanted, const operation *op);
/* False when no case of the unit can be selected. */
bool selection_reaches(const selection *wanted, const case_unit *unit);
/* That every pattern matches something. */
bool selection_check(const selection *wanted, case_source *source, error_info *error);
/* Whether some case in the source's files has the flag. */
bool source_find_flag(case_source *source, const char *flag, bool *found, error_info *error);
json_t *selection_to_json(const selection *wanted);

/* The selected cases of one unit. */
typedef struct {
    case_source *source;
    const selection *wanted;
    void *cursor;
    bool by_name; /* the patterns take the whole operation */
    int64_t advisory_left_out;
    bool narrowed; /* others were left out too */
    /* If set after opening, it is told of each advisory case that is left out. */
    void (*excuse)(void *context, const test_case *item);
    void *context;
} case_stream;

bool stream_open(case_stream *stream, case_source *source, size_t unit, const selection *wanted,
                 error_info *error);
pull_result stream_pull(case_stream *stream, arena *pool, test_case *item, error_info *error);
/* Makes a series of the case that was pulled last, and of those after it that are alike. False
 * where there are none, or where each must be selected by itself. */
bool stream_pull_series(case_stream *stream, const test_case *last, size_t most_cases,
                        size_t most_bytes, arena *pool, case_series *series);
void stream_close(case_stream *stream);

bool selection_visit_unit(const selection *wanted, case_source *source, size_t unit,
                          case_visitor visit, void *context, error_info *error);
/* Sets `*found` if the unit has a selected case. Reads nothing where that is set already. */
bool selection_find(const selection *wanted, case_source *source, size_t unit, bool *found,
                    error_info *error);
/* The same, in any unit. */
bool selection_find_any(const selection *wanted, case_source *source, bool *found,
                        error_info *error);
/* Every selected case of the source; none at all is an error. */
bool selection_visit(const selection *wanted, case_source *source, case_visitor visit,
                     void *context, error_info *error);
/* That error. */
bool selection_refuse_empty(const selection *wanted, error_info *error);

#endif
