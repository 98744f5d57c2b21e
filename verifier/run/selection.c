#include "verifier/run/selection.h"

#include "base/integer.h"
#include "operations/series.h"

#include <fnmatch.h>
#include <stdlib.h>

bool pattern_matches(const char *pattern, const char *name) {
    return strcmp(pattern, name) == 0 || fnmatch(pattern, name, 0) == 0;
}

static bool any_matches(const char *const *patterns, const char *name) {
    while (*patterns && !pattern_matches(*patterns, name)) {
        patterns++;
    }
    return *patterns != NULL;
}

bool patterns_take(const char *const *only, const operation *op) {
    return !*only || any_matches(only, op->name);
}

/* From the pattern's fixed start and end alone, so that a sweep need not make the cases. */
static bool may_match_ids(const char *pattern, const case_unit *unit) {
    if (!unit->id_stem) {
        return true;
    }
    size_t fixed = strcspn(pattern, "*?[\\");
    size_t stem = strlen(unit->id_stem);
    if (strncmp(pattern, unit->id_stem, fixed < stem && pattern[fixed] ? fixed : stem) != 0) {
        return false;
    }
    if (unit->first_serial == NO_SERIAL) {
        return true;
    }
    if (pattern[fixed]) {
        return strchr("0123456789*?]", pattern[strlen(pattern) - 1]) != NULL;
    }
    int64_t serial = strtoll(pattern + stem, NULL, 10);
    return serial >= unit->first_serial && serial <= unit->last_serial;
}

bool selection_takes_all_of(const selection *wanted, const operation *op) {
    return !*wanted->flags && !*wanted->skip_flags && wanted->max_bits < 0 &&
           patterns_take(wanted->only, op);
}

bool selection_reaches(const selection *wanted, const case_unit *unit) {
    int held_at = wanted->held_at ? wanted->held_at[operation_index(unit->op)] : 0;
    if (unit->edition > (held_at ? held_at : selection_edition(wanted))) {
        return false;
    }
    for (const char *const *pattern = wanted->only; *pattern; pattern++) {
        if (pattern_matches(*pattern, unit->op->name) || may_match_ids(*pattern, unit)) {
            return true;
        }
    }
    return !*wanted->only;
}

bool stream_open(case_stream *stream, case_source *source, size_t unit, const selection *wanted,
                 error_info *error) {
    *stream = (case_stream){.source = source,
                            .wanted = wanted,
                            .cursor = source->open(source, unit, error),
                            .by_name = patterns_take(wanted->only, source->units[unit].op)};
    return stream->cursor != NULL;
}

static bool has_any_flag(const test_case *item, const char *const *flags) {
    while (*flags && !case_has_flag(item, *flags)) {
        flags++;
    }
    return *flags != NULL;
}

static int64_t longest_string(field_list fields, const record *values, int64_t longest) {
    for (size_t i = 0; i < fields.count; i++) {
        if (record_has(values, i) && !field_is_number(&fields.items[i])) {
            longest = max_of(longest, value_size(&fields.items[i], &values->values[i]));
        }
    }
    return longest;
}

/* What --max-bits looks at. A coder's output may be far longer than its input. */
static int64_t case_extent(const test_case *item) {
    int64_t size = case_size(item);
    if (item->op->edition == EDITION_FIRST) {
        return size;
    }
    int64_t longest = longest_string(item->op->inputs, &item->in, -1);
    longest = longest_string(item->op->outputs, &item->out, longest);
    return longest < 0 ? size : longest;
}

static bool takes(case_stream *stream, const test_case *item) {
    const selection *wanted = stream->wanted;
    if ((wanted->max_bits >= 0 && case_extent(item) > wanted->max_bits) ||
        (*wanted->flags && !has_any_flag(item, wanted->flags)) ||
        has_any_flag(item, wanted->skip_flags) ||
        (!stream->by_name && !any_matches(wanted->only, case_id_of(item).text))) {
        stream->narrowed = true;
        return false;
    }
    bool left_out = !wanted->advisory && case_is_advisory(item);
    stream->advisory_left_out += left_out;
    if (left_out && stream->excuse) {
        stream->excuse(stream->context, item);
    }
    return !left_out;
}

pull_result stream_pull(case_stream *stream, arena *pool, test_case *item, error_info *error) {
    const arena before = *pool;
    pull_result result;
    while ((result = stream->source->pull(stream->cursor, pool, item, error)) == PULL_CASE &&
           !takes(stream, item)) {
        arena_rewind(pool, &before);
    }
    return result;
}

bool stream_pull_series(case_stream *stream, const test_case *last, size_t most_cases,
                        size_t most_bytes, arena *pool, case_series *series) {
    if (!stream->source->extend || !stream->by_name || stream->wanted->max_bits >= 0) {
        return false;
    }
    const arena before = *pool;
    if (series_start(series, last, most_cases, most_bytes, pool)) {
        stream->source->extend(stream->cursor, series);
    }
    if (series->count < 2) {
        arena_rewind(pool, &before);
    }
    return series->count >= 2;
}

void stream_close(case_stream *stream) {
    if (stream->cursor) {
        stream->source->close(stream->cursor);
    }
}

bool selection_visit_unit(const selection *wanted, case_source *source, size_t unit,
                          case_visitor visit, void *context, error_info *error) {
    if (!selection_reaches(wanted, &source->units[unit])) {
        return true;
    }
    case_stream stream;
    pull_result result = stream_open(&stream, source, unit, wanted, error) ? PULL_CASE : PULL_ERROR;
    arena pool = {0};
    for (test_case item; result == PULL_CASE; arena_reset(&pool)) {
        result = stream_pull(&stream, &pool, &item, error);
        if (result == PULL_CASE && !visit(context, &item, error)) {
            result = PULL_ERROR;
        }
    }
    arena_free(&pool);
    stream_close(&stream);
    return result == PULL_END;
}

static bool stop_at_first(void *found, const test_case *item, error_info *error) {
    (void)item, (void)error;
    *(bool *)found = true;
    return false;
}

bool selection_find(const selection *wanted, case_source *source, size_t unit, bool *found,
                    error_info *error) {
    return *found || selection_visit_unit(wanted, source, unit, stop_at_first, found, error) ||
           *found;
}

bool selection_find_any(const selection *wanted, case_source *source, bool *found,
                        error_info *error) {
    bool ok = true;
    for (size_t unit = 0; ok && !*found && unit < source->unit_count; unit++) {
        ok = selection_find(wanted, source, unit, found, error);
    }
    return ok;
}

bool source_find_flag(case_source *source, const char *flag, bool *found, error_info *error) {
    selection flagged = selection_of_patterns(NO_FLAGS);
    flagged.flags = (const char *[]){flag, NULL};
    bool ok = true;
    for (size_t unit = 0; ok && unit < source->unit_count; unit++) {
        ok = source->units[unit].coverage || selection_find(&flagged, source, unit, found, error);
    }
    return ok;
}

typedef struct {
    case_visitor visit;
    void *context;
    bool found;
} watched_visit;

static bool note_case(void *context, const test_case *item, error_info *error) {
    watched_visit *watch = context;
    watch->found = true;
    return watch->visit(watch->context, item, error);
}

bool selection_visit(const selection *wanted, case_source *source, case_visitor visit,
                     void *context, error_info *error) {
    watched_visit watch = {visit, context, false};
    for (size_t unit = 0; unit < source->unit_count; unit++) {
        if (!selection_visit_unit(wanted, source, unit, note_case, &watch, error)) {
            return false;
        }
    }
    return watch.found || selection_refuse_empty(wanted, error);
}

bool selection_refuse_empty(const selection *wanted, error_info *error) {
    return FAIL(error, "no case is selected; widen the selection%s",
                wanted->advisory ? "" : ", or add --advisory");
}

static bool find_match(const char *pattern, int edition, case_source *source, bool *found,
                       error_info *error) {
    for (size_t unit = 0; !*found && unit < source->unit_count; unit++) {
        *found = source->units[unit].edition <= edition &&
                 pattern_matches(pattern, source->units[unit].op->name);
    }
    const char *patterns[] = {pattern, NULL};
    selection alone = selection_of_patterns(patterns);
    alone.edition = edition;
    return selection_find_any(&alone, source, found, error);
}

static bool check_pattern(const char *pattern, int edition, case_source *source,
                          error_info *error) {
    bool found = false;
    bool ok = find_match(pattern, edition, source, &found, error);
    if (!ok || found) {
        return ok;
    }
    if (edition < EDITION_NEWEST && !find_match(pattern, EDITION_NEWEST, source, &found, error)) {
        return false;
    }
    if (found) {
        return FAIL(error, "--only '%.300s' matches nothing as old as edition %d; raise --edition",
                    pattern, edition);
    }
    return FAIL(error,
                "--only '%.300s' matches no operation and no case id here; a pattern matches a "
                "whole name, like 'lte.tb.*', and `phyproof list` shows the operations",
                pattern);
}

bool selection_check(const selection *wanted, case_source *source, error_info *error) {
    for (const char *const *pattern = wanted->only; *pattern; pattern++) {
        if (!check_pattern(*pattern, selection_edition(wanted), source, error)) {
            return false;
        }
    }
    return true;
}

static int by_text(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Sorted, so that the order of options makes no other selection. */
static json_t *list_to_json(const char *const *words) {
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    const char **sorted =
        memcpy(memory_zeroed(count, sizeof *sorted), words, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, by_text);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, json_printable(sorted[i]));
    }
    free(sorted);
    return list;
}

json_t *selection_to_json(const selection *wanted) {
    return json_pack("{so so so so* sb so*}", "only", list_to_json(wanted->only), "flags",
                     list_to_json(wanted->flags), "skip_flags", list_to_json(wanted->skip_flags),
                     "max_bits", wanted->max_bits < 0 ? NULL : json_integer(wanted->max_bits),
                     "advisory", wanted->advisory, "edition",
                     wanted->edition ? json_integer(wanted->edition) : NULL);
}
