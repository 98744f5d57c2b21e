#include "formats/baseline.h"

#include "base/random.h"

#include <inttypes.h>
#include <stdlib.h>

enum { KEY_DIGITS = 10 };

uint64_t baseline_key(const char *id) {
    return hash_mix(hash_text(id)) >> (64 - 4 * KEY_DIGITS);
}

baseline_group *baseline_find_group(const baseline *gate, const char *name) {
    for (size_t i = gate->group_count; i-- > 0;) {
        if (strcmp(gate->groups[i].name, name) == 0) {
            return &gate->groups[i];
        }
    }
    return NULL;
}

baseline_group *baseline_add_group(baseline *gate, const char *name, bool lists_ids) {
    gate->groups =
        memory_grow(gate->groups, gate->group_count, &gate->group_capacity, sizeof *gate->groups);
    gate->groups[gate->group_count] =
        (baseline_group){.name = arena_printf(&gate->pool, "%s", name), .lists_ids = lists_ids};
    return &gate->groups[gate->group_count++];
}

void baseline_add_pass(baseline_group *group, uint64_t key) {
    if (!group->lists_ids || hash_table_add(&group->ids, key, 0)) {
        group->passed++;
        group->digest += hash_mix(key);
    }
}

bool baseline_accept(baseline *gate, const char *group, const char *id, outcome which) {
    if (!hash_table_add(&gate->accepted_by_id, hash_text(id), (uint32_t)gate->accepted_count)) {
        return false;
    }
    gate->accepted = memory_grow(gate->accepted, gate->accepted_count, &gate->accepted_capacity,
                                 sizeof *gate->accepted);
    gate->accepted[gate->accepted_count++] = (accepted_failure){
        arena_printf(&gate->pool, "%s", id), arena_printf(&gate->pool, "%s", group), which};
    return true;
}

static bool read_accepted(const json_t *item, baseline *gate, error_info *error) {
    const char *id = json_plain_string(json_object_get(item, "id"));
    int which = outcome_find(json_text_at(item, "outcome"));
    if (!id || which < 0 || !outcome_is_failure((outcome)which) || which == OUTCOME_NOT_RUN) {
        return FAIL(error, "it needs an \"id\" and an \"outcome\" of failed, crashed, timed_out, "
                           "errored or missing; not_run is never accepted");
    }
    return baseline_accept(gate, json_text_at(item, "operation"), id, (outcome)which) ||
           FAIL(error, "duplicate id \"%.300s\"; list it once", id);
}

static bool read_group(const json_t *item, baseline *gate, error_info *error) {
    const char *name = json_plain_string(json_object_get(item, "name"));
    const json_t *ids = json_object_get(item, "ids");
    int64_t passed = 0;
    uint64_t digest = 0;
    if (!name || !json_get_whole(json_object_get(item, "passed"), &passed) || passed < 0 ||
        passed > MAX_COUNT || !json_get_digest(json_object_get(item, "digest"), &digest) ||
        baseline_find_group(gate, name)) {
        return FAIL(error, "it needs a \"name\" of its own, \"passed\" and \"digest\"");
    }
    baseline_group *group = baseline_add_group(gate, name, ids != NULL);
    const char *digits = json_text_at(item, "ids");
    size_t size = strspn(digits, "0123456789abcdefABCDEF");
    bool sized = size == json_string_length(ids) && size == (size_t)passed * KEY_DIGITS;
    for (size_t start = 0; sized && start < size; start += KEY_DIGITS) {
        uint64_t key = 0;
        for (size_t i = 0; i < KEY_DIGITS; i++) {
            key = key << 4 | (uint64_t)hex_digit_value(digits[start + i]);
        }
        baseline_add_pass(group, key);
    }
    bool agrees = !ids || (sized && group->passed == passed && group->digest == digest);
    group->passed = passed;
    group->digest = digest;
    return agrees ||
           FAIL(error, "its \"ids\", \"passed\" and \"digest\" disagree; write the baseline again");
}

bool baseline_from_json(const json_t *root, baseline *gate, error_info *error) {
    *gate = (baseline){0};
    const json_t *accepted = json_object_get(root, "accepted");
    const json_t *groups = json_object_get(root, "operations");
    if (!json_is_array(accepted) || !json_is_array(groups) ||
        json_array_size(groups) > MAX_BASELINE_GROUPS ||
        !json_is_object(json_object_get(root, "selection"))) {
        return FAIL(error,
                    "a baseline needs \"selection\", \"accepted\" and \"operations\" (%d at "
                    "most); write it again with --write-baseline",
                    MAX_BASELINE_GROUPS);
    }
    if (json_array_size(accepted) > MAX_ACCEPTED) {
        return FAIL(error, "it accepts more than the limit of %s failures; split it with --only",
                    grouped(MAX_ACCEPTED).text);
    }
    gate->context = report_context(root);
    for (size_t i = 0; i < json_array_size(accepted); i++) {
        if (!read_accepted(json_array_get(accepted, i), gate, error)) {
            return FAIL_AT(error, "entry %zu of \"accepted\"", i + 1);
        }
    }
    for (size_t i = 0; i < json_array_size(groups); i++) {
        if (!read_group(json_array_get(groups, i), gate, error)) {
            return FAIL_AT(error, "entry %zu of \"operations\"", i + 1);
        }
    }
    return true;
}

bool baseline_load(const char *path, baseline *gate, error_info *error) {
    *gate = (baseline){0};
    json_t *root = json_load_document(path, "baseline", error);
    bool ok = root && (baseline_from_json(root, gate, error) || FAIL_AT(error, "%s", path));
    json_decref(root);
    return ok;
}

static int by_key(const void *left, const void *right) {
    return *(const uint64_t *)left < *(const uint64_t *)right ? -1 : 1;
}

static json_t *ids_to_json(const hash_table *ids) {
    uint64_t *keys = memory_zeroed(ids->count, sizeof *keys);
    size_t count = 0;
    for (size_t slot = 0; slot < ids->capacity; slot++) {
        if (ids->numbers[slot]) {
            keys[count++] = ids->keys[slot];
        }
    }
    qsort(keys, count, sizeof *keys, by_key);
    text digits = {0};
    for (size_t i = 0; i < count; i++) {
        text_printf(&digits, "%0*" PRIx64, KEY_DIGITS, keys[i]);
    }
    json_t *result = json_string(text_string(&digits));
    text_free(&digits);
    free(keys);
    return result;
}

bool baseline_save(const baseline *gate, const char *path, error_info *error) {
    json_t *root = json_pack("{ss s{ss ss}}", "schema", "phyproof/baseline/1", "suite", "name",
                             "phyproof", "version", PHYPROOF_VERSION);
    json_object_update(root, gate->context);
    json_t *accepted = report_list(root, "accepted");
    for (const accepted_failure *one = gate->accepted;
         one && one < gate->accepted + gate->accepted_count; one++) {
        json_array_append_new(accepted,
                              json_pack("{ss ss ss}", "id", one->id, "outcome",
                                        outcome_name(one->outcome), "operation", one->group));
    }
    json_t *groups = report_list(root, "operations");
    for (size_t i = 0; i < gate->group_count; i++) {
        const baseline_group *group = &gate->groups[i];
        json_array_append_new(
            groups, json_pack("{ss sI so so*}", "name", group->name, "passed",
                              (json_int_t)group->passed, "digest", json_digest(group->digest),
                              "ids", group->lists_ids ? ids_to_json(&group->ids) : NULL));
    }
    bool ok = json_save(root, path, error);
    json_decref(root);
    return ok;
}

void baseline_free(baseline *gate) {
    for (size_t i = 0; i < gate->group_count; i++) {
        hash_table_free(&gate->groups[i].ids);
    }
    json_decref(gate->context);
    hash_table_free(&gate->accepted_by_id);
    free(gate->accepted);
    free(gate->groups);
    arena_free(&gate->pool);
    *gate = (baseline){0};
}
