#include "formats/baseline.h"

#include "base/random.h"
#include "operations/case.h"

#include <inttypes.h>
#include <stdlib.h>

enum { KEY_DIGITS = 10, MAX_UNSUPPORTED_WORDS = 1 << 23 };

uint64_t baseline_key(uint64_t id_hash) {
    return hash_mix(id_hash) >> (64 - 4 * KEY_DIGITS);
}

baseline_group *baseline_find_group(const baseline *gate, const char *name) {
    for (size_t i = gate->group_count; i-- > 0;) {
        if (strcmp(gate->groups[i].name, name) == 0) {
            return &gate->groups[i];
        }
    }
    return NULL;
}

baseline_group *baseline_add_group(baseline *gate, const char *name) {
    gate->groups =
        memory_grow(gate->groups, gate->group_count, &gate->group_capacity, sizeof *gate->groups);
    gate->groups[gate->group_count] =
        (baseline_group){.name = arena_printf(&gate->pool, "%s", name), .edition = gate->edition};
    return &gate->groups[gate->group_count++];
}

void baseline_add_pass(baseline_group *group, uint64_t key, bool listed) {
    if (!listed || hash_table_add(&group->ids, key, 0)) {
        group->passed++;
        group->digest += hash_mix(key);
    }
}

bool baseline_accept(baseline *gate, accepted_failure failure) {
    if (!hash_table_add(&gate->accepted_by_id, hash_text(failure.id),
                        (uint32_t)gate->accepted_count)) {
        return false;
    }
    failure.id = arena_printf(&gate->pool, "%s", failure.id);
    failure.group = arena_printf(&gate->pool, "%s", failure.group);
    gate->accepted = memory_grow(gate->accepted, gate->accepted_count, &gate->accepted_capacity,
                                 sizeof *gate->accepted);
    gate->accepted[gate->accepted_count++] = failure;
    return true;
}

/* 64 serials in a row share a word. */
static uint64_t word_key(uint64_t stem_hash, int64_t serial) {
    return hash_mix(stem_hash) + (uint64_t)serial / 64;
}

bool baseline_has_unsupported(const baseline *gate, uint64_t stem_hash, int64_t serial) {
    int64_t word = hash_table_find(&gate->unsupported, word_key(stem_hash, serial));
    return word >= 0 && gate->words[word] >> (uint64_t)serial % 64 & 1;
}

static bool add_unsupported(void *context, const journal_entry *first, int64_t count,
                            error_info *error) {
    baseline *gate = context;
    uint64_t stem_hash = hash_text(first->stem);
    for (int64_t serial = first->serial; serial < first->serial + count; serial++) {
        uint64_t key = word_key(stem_hash, serial);
        size_t used = gate->unsupported.count;
        if (used == MAX_UNSUPPORTED_WORDS) {
            return FAIL(error, "it lists too many unsupported cases; split it with --only");
        }
        if (hash_table_add(&gate->unsupported, key, (uint32_t)used)) {
            gate->words = memory_grow(gate->words, used, &gate->word_capacity, sizeof *gate->words);
            gate->words[used] = 0;
        }
        gate->words[hash_table_find(&gate->unsupported, key)] |= UINT64_C(1)
                                                                 << (uint64_t)serial % 64;
    }
    return true;
}

/* False unless there are `count` hex digits. */
static bool read_digits(const char *digits, size_t count, uint64_t *number) {
    *number = 0;
    for (size_t i = 0; i < count; i++) {
        if (hex_digit_value(digits[i]) < 0) {
            return false;
        }
        *number = *number << 4 | (uint64_t)hex_digit_value(digits[i]);
    }
    return true;
}

static bool read_accepted(const json_t *item, baseline *gate, error_info *error) {
    const char *id = json_plain_string(json_object_get(item, "id"));
    int which = outcome_find(json_text_at(item, "outcome"));
    if (!id || which < 0 || !outcome_is_failure((outcome)which) || which == OUTCOME_NOT_RUN) {
        return FAIL(error, "it needs an \"id\" and an \"outcome\" of failed, crashed, timed_out, "
                           "errored or missing; not_run is never accepted");
    }
    accepted_failure failure = {id, json_text_at(item, "operation"), (outcome)which, NO_ANSWER};
    const json_t *pin = json_object_get(item, "answer");
    if (pin && (json_string_length(pin) != ANSWER_DIGITS ||
                !read_digits(json_string_value(pin), ANSWER_DIGITS, &failure.answer) ||
                failure.answer == NO_ANSWER)) {
        return FAIL(error,
                    "its \"answer\" must be %d hex digits, not all 0; leave it out to accept any",
                    ANSWER_DIGITS);
    }
    return baseline_accept(gate, failure) ||
           FAIL(error, "duplicate id \"%.300s\"; list it once", id);
}

/* Leaves `*edition` alone where none is named. */
static bool read_edition(const json_t *owner, int *edition, error_info *error) {
    int64_t number = *edition;
    const json_t *named = json_object_get(owner, "edition");
    if (named && (!json_get_whole(named, &number) || number < EDITION_FIRST)) {
        return FAIL(error, "its \"edition\" must be a whole number from 1");
    }
    if (number > EDITION_NEWEST) {
        return FAIL(error,
                    "it is of edition %" PRId64 ", and this phyproof knows %d at most; upgrade it",
                    number, EDITION_NEWEST);
    }
    *edition = (int)number;
    return true;
}

/* The digest also counts a sweep's cases, which have no ids to check it by. */
static bool read_ids(const json_t *item, baseline_group *group, int64_t passed, uint64_t digest) {
    const json_t *ids = json_object_get(item, "ids");
    int64_t swept = json_count_at(item, "swept");
    size_t size = json_string_length(ids);
    bool sound = json_is_string(ids) && swept >= 0 && swept <= passed &&
                 size == (size_t)(passed - swept) * KEY_DIGITS;
    for (size_t start = 0; sound && start < size; start += KEY_DIGITS) {
        uint64_t key = 0;
        sound = read_digits(json_string_value(ids) + start, KEY_DIGITS, &key);
        baseline_add_pass(group, key, true);
    }
    return sound && group->passed == passed - swept && (swept || group->digest == digest);
}

static bool read_group(const json_t *item, baseline *gate, error_info *error) {
    const char *name = json_plain_string(json_object_get(item, "name"));
    int64_t passed = 0;
    uint64_t digest = 0;
    if (!name || !json_get_whole(json_object_get(item, "passed"), &passed) || passed < 0 ||
        passed > MAX_COUNT || !json_get_digest(json_object_get(item, "digest"), &digest) ||
        baseline_find_group(gate, name)) {
        return FAIL(error, "it needs a \"name\" of its own, \"passed\" and \"digest\"");
    }
    baseline_group *group = baseline_add_group(gate, name);
    group->lists_ids = json_object_get(item, "ids") != NULL;
    if (group->lists_ids && !read_ids(item, group, passed, digest)) {
        return FAIL(error,
                    "its \"ids\", \"passed\" and \"digest\" disagree; write the baseline again");
    }
    group->swept = passed - group->passed;
    group->swept_digest = digest - group->digest;
    group->passed = passed;
    group->digest = digest;
    const operation *op = operation_find(name);
    group->given = optional_outputs_named(op, json_object_get(item, "optional_given"));
    group->omitted = optional_outputs_named(op, json_object_get(item, "optional_left_out"));
    const json_t *unsupported = json_object_get(item, "unsupported");
    return read_edition(item, &group->edition, error) &&
           (!unsupported || journal_read(unsupported, add_unsupported, gate, error));
}

static bool baseline_from_json(const json_t *root, baseline *gate, error_info *error) {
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
    gate->from_release_1 = !json_object_get(root, "edition");
    gate->edition = EDITION_FIRST;
    if (!read_edition(root, &gate->edition, error)) {
        return false;
    }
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

static json_t *group_to_json(const baseline *gate, baseline_group *group) {
    json_t *item = json_pack("{ss sI so}", "name", group->name, "passed", (json_int_t)group->passed,
                             "digest", json_digest(group->digest));
    if (group->edition != gate->edition) {
        json_object_set_new(item, "edition", json_integer(group->edition));
    }
    if (group->lists_ids) {
        json_object_set_new(item, "ids", ids_to_json(&group->ids));
    }
    int64_t swept = group->passed - (int64_t)group->ids.count;
    if (group->lists_ids && swept) {
        json_object_set_new(item, "swept", json_integer(swept));
    }
    const operation *op = operation_find(group->name);
    if (op && (group->given || group->omitted)) {
        json_object_set_new(item, "optional_given", optional_output_names(op, group->given));
        json_object_set_new(item, "optional_left_out", optional_output_names(op, group->omitted));
    }
    json_object_set_new(item, "unsupported", journal_finish(&group->unsupported));
    return item;
}

bool baseline_save(baseline *gate, const char *path, error_info *error) {
    json_t *root = json_pack("{ss s{ss ss} si}", "schema", "phyproof/baseline/1", "suite", "name",
                             "phyproof", "version", PHYPROOF_VERSION, "edition", gate->edition);
    json_object_update(root, gate->context);
    json_t *accepted = report_list(root, "accepted");
    for (const accepted_failure *one = gate->accepted;
         one && one < gate->accepted + gate->accepted_count; one++) {
        json_t *pin =
            one->answer == NO_ANSWER ? NULL : json_printf("%0*" PRIx64, ANSWER_DIGITS, one->answer);
        json_array_append_new(accepted, json_pack("{ss ss ss so*}", "id", one->id, "outcome",
                                                  outcome_name(one->outcome), "operation",
                                                  one->group, "answer", pin));
    }
    json_t *groups = report_list(root, "operations");
    for (size_t i = 0; i < gate->group_count; i++) {
        json_array_append_new(groups, group_to_json(gate, &gate->groups[i]));
    }
    bool ok = json_save(root, path, error);
    json_decref(root);
    return ok;
}

void baseline_free(baseline *gate) {
    for (size_t i = 0; i < gate->group_count; i++) {
        hash_table_free(&gate->groups[i].ids);
        journal_free(&gate->groups[i].unsupported);
    }
    json_decref(gate->context);
    hash_table_free(&gate->accepted_by_id);
    hash_table_free(&gate->unsupported);
    free(gate->words);
    free(gate->accepted);
    free(gate->groups);
    arena_free(&gate->pool);
    *gate = (baseline){0};
}
