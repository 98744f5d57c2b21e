#include "verifier/gate/scope.h"

#include "verifier/run/selection.h"

static bool any_pattern_matches(const json_t *patterns, const char *name) {
    for (size_t i = 0; i < json_array_size(patterns); i++) {
        const char *pattern = json_plain_string(json_array_get(patterns, i));
        if (pattern && pattern_matches(pattern, name)) {
            return true;
        }
    }
    return false;
}

static bool holds_all(const json_t *list, const json_t *part) {
    for (size_t i = 0; i < json_array_size(part); i++) {
        if (!json_list_has(list, json_array_get(part, i))) {
            return false;
        }
    }
    return true;
}

/* Of two lists of alternatives, where an empty one takes everything. */
static bool takes_no_more(const json_t *list, const json_t *other) {
    return !json_array_size(other) || (json_array_size(list) && holds_all(other, list));
}

static bool text_is(const json_t *owner, const char *key, const char *expected) {
    return strcmp(json_text_at(owner, key), expected) == 0;
}

/* A thorough run holds the vectors and a sweep, and the exhaustive sweep holds the standard one. */
static bool source_within(const json_t *source, const json_t *other) {
    bool kind_within = text_is(source, "kind", json_text_at(other, "kind")) ||
                       (text_is(other, "kind", "thorough") && !text_is(source, "kind", "claims"));
    return kind_within &&
           (!text_is(source, "level", "exhaustive") || text_is(other, "level", "exhaustive"));
}

typedef struct {
    const char *option, *part;
} excess;

/* What lets a run take a case that another leaves out, apart from patterns and shards. */
static excess find_excess(const json_t *context, const json_t *other_context) {
    const json_t *source = json_object_get(context, "source");
    const json_t *other_source = json_object_get(other_context, "source");
    const json_t *own = json_object_get(context, "selection");
    const json_t *other = json_object_get(other_context, "selection");
    if (source && other_source && !source_within(source, other_source)) {
        return (excess){"command, --sweep or --thorough", "source"};
    }
    if (!takes_no_more(json_object_get(own, "flags"), json_object_get(other, "flags"))) {
        return (excess){"--flag", "selection"};
    }
    if (!holds_all(json_object_get(own, "skip_flags"), json_object_get(other, "skip_flags"))) {
        return (excess){"--skip-flag", "selection"};
    }
    if (json_object_get(other, "max_bits") &&
        (!json_object_get(own, "max_bits") ||
         json_count_at(own, "max_bits") > json_count_at(other, "max_bits"))) {
        return (excess){"--max-bits", "selection"};
    }
    bool more_advisory = json_is_true(json_object_get(own, "advisory")) &&
                         !json_is_true(json_object_get(other, "advisory"));
    return (excess){more_advisory ? "--advisory" : NULL, "selection"};
}

bool scope_admits(const scope *self, const char *name) {
    return self->same_patterns || !json_array_size(self->old_patterns) ||
           any_pattern_matches(self->old_patterns, name);
}

static bool takes_other_operations(const scope *self) {
    bool found = !json_array_size(self->patterns) && json_array_size(self->old_patterns);
    for (size_t i = 0; !found && i < operation_count(); i++) {
        const operation *op = operation_at(i);
        found = (!self->edition || op->edition <= self->edition) &&
                any_pattern_matches(self->patterns, op->name) && !scope_admits(self, op->name);
    }
    return found;
}

/* A report names the digest of each edition that it ran. */
static bool has_digest(const json_t *source, const json_t *digest) {
    return json_equal(digest, json_object_get(source, "digest")) ||
           json_list_has(json_object_get(source, "older_digests"), digest);
}

static bool refuse(const baseline *old, excess found, error_info *error) {
    const json_t *part = json_object_get(old->context, found.part);
    text recorded = {0};
    json_add_to_text(part ? part : json_null(), &recorded);
    error_set(error,
              "it was written with another %s (its %s is %.500s); give %s, or write a new baseline",
              found.option, found.part, recorded.data,
              json_object_get(old->context, "shard") ? "the same options"
                                                     : "the same options or narrower ones");
    text_free(&recorded);
    return false;
}

bool scope_compare(scope *self, const baseline *old, const json_t *report, error_info *error) {
    const json_t *old_source = json_object_get(old->context, "source");
    const json_t *old_shard = json_object_get(old->context, "shard");
    const json_t *source = json_object_get(report, "source");
    const json_t *shard = json_object_get(report, "shard");
    const json_t *selected = json_object_get(report, "selection");
    *self = (scope){
        .old_patterns = json_object_get(json_object_get(old->context, "selection"), "only"),
        .patterns = json_object_get(selected, "only"),
        .same_filters = !find_excess(old->context, report).option,
        .same_shard = json_count_at(old_shard, "index") == json_count_at(shard, "index") &&
                      json_count_at(old_shard, "count") == json_count_at(shard, "count"),
        .same_source = has_digest(source, json_object_get(old_source, "digest")),
        .other_seed = json_object_get(source, "level") && json_object_get(old_source, "seed") &&
                      json_count_at(old_source, "seed") != json_count_at(source, "seed"),
        .edition = json_object_get(selected, "edition") ? report_edition(selected) : 0};
    self->same_patterns = holds_all(self->patterns, self->old_patterns) &&
                          holds_all(self->old_patterns, self->patterns);
    excess found = find_excess(report, old->context);
    if (found.option) {
        return refuse(old, found, error);
    }
    /* Any other selection deals other cases to a shard. */
    if (takes_other_operations(self) || (old_shard && !self->same_patterns)) {
        return refuse(old, (excess){"--only", "selection"}, error);
    }
    if (old_shard && !self->same_filters) {
        return refuse(old, find_excess(old->context, report), error);
    }
    return !old_shard || self->same_shard || refuse(old, (excess){"--shard", "shard"}, error);
}

bool scope_spans(const scope *self, const baseline_group *old) {
    return self->same_filters && (!self->edition || self->edition >= old->edition) &&
           (self->same_patterns ||
            (operation_find(old->name) && any_pattern_matches(self->patterns, old->name)));
}

bool scope_is_narrower(const scope *self, const baseline *old) {
    bool narrower = !self->same_shard || !self->same_filters;
    for (size_t i = 0; i < old->group_count; i++) {
        narrower |= !scope_spans(self, &old->groups[i]);
    }
    return narrower;
}
