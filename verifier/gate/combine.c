#include "verifier/gate/combine.h"

#include "verifier/run/verdict.h"

static shard_merge *merge_for(combination *self, const json_t *shard) {
    json_t *identity = shard_identity(shard);
    shard_merge *found = NULL;
    for (size_t i = 0; !found && i < self->count; i++) {
        shard_merge *shards = &self->columns[i].shards;
        found = json_equal(shards->identity, identity) ? shards : NULL;
    }
    json_decref(identity);
    return found;
}

static bool refuse_kind(const char *path, error_info *error) {
    return FAIL(error, "%s: only reports of verify can be combined; render this one alone", path);
}

bool combination_add(combination *self, json_t *report, const char *path, error_info *error) {
    bool is_shard = json_object_get(report, "shard") != NULL;
    if (self->count && self->columns[0].whole && !report_is(self->columns[0].whole, "verify")) {
        return refuse_kind(self->columns[0].path, error);
    }
    if (!report_is(report, "verify") && (is_shard || self->count)) {
        return refuse_kind(path, error);
    }
    shard_merge *shards = is_shard ? merge_for(self, report) : NULL;
    if (shards) {
        return merge_add(shards, report, path, error);
    }
    if (self->count == MAX_MATRIX_COLUMNS) {
        return FAIL(error, "a matrix has %d implementations at most", MAX_MATRIX_COLUMNS);
    }
    size_t column = self->count++;
    self->columns[column].path = path;
    if (!is_shard) {
        self->columns[column].whole = json_incref(report);
        return true;
    }
    shards = &self->columns[column].shards;
    return merge_begin(shards, report, path, self->gated, error) &&
           merge_add(shards, report, path, error);
}

/* Names the shard that was likely meant for its place, and what keeps it out. */
static void explain_missing(const combination *self, const shard_merge *shards, int64_t missing,
                            error_info *error) {
    for (size_t i = 0; i < self->count; i++) {
        const shard_merge *other = &self->columns[i].shards;
        for (void *part = json_object_iter(shards->identity); part && merge_missing(other);
             part = json_object_iter_next(shards->identity, part)) {
            const char *name = json_object_iter_key(part);
            if (!json_equal(json_object_iter_value(part), json_object_get(other->identity, name))) {
                error_set(error,
                          "%s: shard %d/%d of its run is missing, and %s is of another run: it has "
                          "another %s. Run every shard alike",
                          shards->first_path, (int)missing, (int)shards->count, other->first_path,
                          name);
                return;
            }
        }
    }
    error_set(error,
              "%s: shard %d/%d of its run is missing; give every shard of one implementation, set "
              "and selection",
              shards->first_path, (int)missing, (int)shards->count);
}

/* A matrix gives a verdict of its own, so it takes no stored pass on trust. */
static json_t *checked_column(json_t *report) {
    json_t *settled = json_deep_copy(report);
    report_settle(settled);
    if (report_passed(report) && !report_passed(settled)) {
        return settled;
    }
    json_decref(settled);
    return json_incref(report);
}

static json_t *finish_column(combination *self, size_t column) {
    json_t *whole = self->columns[column].whole;
    if (whole) {
        return self->count > 1 ? checked_column(whole) : json_incref(whole);
    }
    json_t *merged = merge_finish(&self->columns[column].shards);
    report_settle(merged);
    return merged;
}

json_t *combination_finish(combination *self, error_info *error) {
    for (size_t i = 0; i < self->count; i++) {
        int64_t missing = merge_missing(&self->columns[i].shards);
        if (missing) {
            explain_missing(self, &self->columns[i].shards, missing, error);
            return NULL;
        }
    }
    if (self->count == 1) {
        return finish_column(self, 0);
    }
    json_t *matrix = report_new("matrix");
    json_t *columns = json_array();
    totals all = {0};
    for (size_t i = 0; i < self->count; i++) {
        json_t *column = finish_column(self, i);
        totals own = totals_of(column);
        totals_add(&all, &own);
        json_object_del(column, "journals");
        json_array_append_new(columns, column);
    }
    json_object_set_new(matrix, "totals", totals_to_json(&all));
    report_list(matrix, "operations");
    json_object_set_new(matrix, "reports", columns);
    report_settle(matrix);
    return matrix;
}

void combination_free(combination *self) {
    for (size_t i = 0; i < self->count; i++) {
        json_decref(self->columns[i].whole);
        merge_free(&self->columns[i].shards);
    }
}
