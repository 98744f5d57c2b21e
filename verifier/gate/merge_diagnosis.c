#include "verifier/gate/merge_diagnosis.h"

#include "base/integer.h"
#include "verifier/gate/merge_operation.h"

/* A fault that is half of an explanation is another finding than the same fault alone. */
static json_t *identity_of(const json_t *item) {
    return json_printf("%d %s", (int)report_count(item, "part"),
                       json_text_at(item, json_object_get(item, "fault") ? "fault" : "text"));
}

/* A threshold's values must fit both shards. False when none does. */
static bool narrow_range(json_t *item, const json_t *alike) {
    json_t *range = json_object_get(item, "range");
    json_t *least = json_object_get(json_object_get(alike, "range"), "least");
    json_t *most = json_object_get(json_object_get(alike, "range"), "most");
    if (least && json_number_value(least) > json_number_value(json_object_get(range, "least"))) {
        json_object_set(range, "least", least);
    }
    if (most && json_number_value(most) < json_number_value(json_object_get(range, "most"))) {
        json_object_set(range, "most", most);
    }
    return json_number_value(json_object_get(range, "least")) <=
           json_number_value(json_object_get(range, "most"));
}

/* The lowest speaks for all shards. Other values in one shard are other values in the whole; but a
 * guess in one is settled by telling answers in another. */
static int64_t precedence_of(const json_t *item, int64_t shard_index) {
    const char *match = json_text_at(item, "match");
    int64_t kind = strcmp(match, "cases") == 0 ? 0 : strcmp(match, "possible") == 0 ? 2 : 1;
    return kind * MAX_COUNT + shard_index;
}

/* Keeps that member from the lowest shard that has it. */
static void note_member(json_t *finding, const json_t *item, const char *key, int64_t shard_index) {
    json_t *said = json_object_get(item, key);
    if (!json_is_string(said)) {
        return;
    }
    json_t *note = merge_object(finding, key);
    if (!json_object_size(note) || shard_index < json_count_at(note, "shard")) {
        json_object_set(note, "said", said);
        json_object_set_new(note, "shard", json_integer(shard_index));
    }
}

static void note_finding(json_t *finding, json_t *item, int64_t shard_index, size_t place) {
    json_t *kept = json_object_get(finding, "item");
    int64_t precedence = precedence_of(item, shard_index);
    if (!kept || precedence < json_count_at(finding, "precedence")) {
        merge_add_count(finding, "misfits", !narrow_range(item, kept));
        json_object_set(finding, "item", item);
        json_object_set_new(finding, "precedence", json_integer(precedence));
        json_object_set_new(finding, "speaker", json_integer(shard_index));
    } else {
        merge_add_count(finding, "misfits", !narrow_range(kept, item));
    }
    int64_t rank = shard_index * MOST_ITEMS + (int64_t)place;
    int64_t best = json_count_at(finding, "rank");
    json_object_set_new(finding, "rank", json_integer(best ? min_of(best, rank) : rank));
    json_object_set_new(finding, "last", json_integer(shard_index));
    merge_add_count(finding, "shards", 1);
    note_member(finding, item, "scope", shard_index);
    note_member(finding, item, "observed", shard_index);
    if (json_object_get(item, "step") &&
        json_array_size(report_list(finding, "steps")) < MOST_REMARKS) {
        json_add_once(report_list(finding, "steps"), json_incref(json_object_get(item, "step")));
    }
}

/* For each step, the chain with the smallest case. */
static void note_chain(json_t *notebook, json_t *chain) {
    json_t *chains = merge_object(notebook, "chains");
    const json_t *kept = json_object_get(chains, json_text_at(chain, "step"));
    int64_t size = report_count(json_object_get(chain, "failure"), "size");
    int64_t kept_size = report_count(json_object_get(kept, "failure"), "size");
    bool smaller = size == kept_size
                       ? strcmp(json_text_at(chain, "case"), json_text_at(kept, "case")) < 0
                       : size < kept_size;
    if (json_is_object(chain) && (!kept || smaller)) {
        json_object_set(chains, json_text_at(chain, "step"), chain);
    }
}

void diagnoses_merge(json_t *notebook, const json_t *entry, int64_t shard_index) {
    totals counts = totals_of(entry);
    bool cut_short = json_is_true(json_object_get(entry, "diagnosis_cut_short"));
    /* A shard that ran out of time contradicts nothing. */
    bool searched = totals_failures(&counts) > 0 && !cut_short;
    merge_add_count(notebook, "shards", 1);
    merge_add_count(notebook, "searched", searched);
    merge_add_count(notebook, "cut_short", cut_short);
    note_chain(notebook, json_object_get(entry, "chain"));
    json_t *findings = merge_object(notebook, "findings");
    const json_t *items = json_object_get(entry, "diagnosis");
    for (size_t i = 0; i < json_array_size(items) && i < MOST_ITEMS; i++) {
        json_t *item = json_array_get(items, i);
        json_t *identity = identity_of(item);
        const char *name = json_string_value(identity);
        json_t *finding = json_is_object(item) && json_object_size(findings) < MOST_ITEMS
                              ? merge_object(findings, name)
                              : json_object_get(findings, name);
        if (finding && json_is_object(item) && json_count_at(finding, "last") != shard_index) {
            note_finding(finding, item, shard_index, i);
            merge_add_count(finding, "searched", searched);
        }
        json_decref(identity);
    }
}

/* In the order of the shards' numbers, whatever that of their files. */
static json_t *ranked_findings(const json_t *notebook) {
    json_t *findings = json_object_get(notebook, "findings");
    json_t *ranked = json_array();
    for (void *next = json_object_iter(findings); next;
         next = json_object_iter_next(findings, next)) {
        json_t *finding = json_object_iter_value(next);
        size_t place = json_array_size(ranked);
        while (place && json_count_at(json_array_get(ranked, place - 1), "rank") >
                            json_count_at(finding, "rank")) {
            place--;
        }
        json_array_insert(ranked, place, finding);
    }
    return ranked;
}

/* The first of the wanted names to give its result, as a step's own steps do before it. */
static json_t *first_step(const json_t *steps, const json_t *wanted) {
    json_t *found = NULL;
    for (size_t i = 0; i < json_array_size(steps) && !found; i++) {
        json_t *name = json_object_get(json_array_get(steps, i), "name");
        found = first_step(json_object_get(json_array_get(steps, i), "steps"), wanted);
        found = found || !json_list_has(wanted, name) ? found : name;
    }
    return found;
}

static json_t *earliest_step(const json_t *notebook, const json_t *names) {
    const json_t *any =
        json_object_iter_value(json_object_iter(json_object_get(notebook, "chains")));
    return json_array_size(names) == 1 ? json_array_get(names, 0)
                                       : first_step(json_object_get(any, "steps"), names);
}

/* A fault that explains a whole shard is ruled out by another in which it was sought in vain. */
static bool is_contradicted(const json_t *finding, const json_t *notebook) {
    const json_t *item = json_object_get(finding, "item");
    bool explains_all = !json_object_get(item, "part") && !json_object_get(finding, "scope");
    return json_count_at(finding, "misfits") ||
           (json_object_get(item, "fault") && explains_all &&
            json_count_at(finding, "searched") < json_count_at(notebook, "searched"));
}

/* Counts and bounds are those of one shard, and must say so. */
static void limit_to_shards(const json_t *finding, json_t *item, int64_t shards) {
    int64_t agreeing = json_count_at(finding, "shards");
    const json_t *observed = json_object_get(finding, "observed");
    const json_t *scope = json_object_get(finding, "scope");
    if (strcmp(json_text_at(item, "match"), "cases") == 0) {
        json_object_set_new(item, "text",
                            json_printf("In shard %d: %s", (int)json_count_at(finding, "speaker"),
                                        json_text_at(item, "text")));
    }
    if (observed) {
        json_object_set_new(item, "observed",
                            json_printf("In shard %d: %s", (int)json_count_at(observed, "shard"),
                                        json_text_at(observed, "said")));
    }
    text holds_for = {0};
    if (agreeing < shards) {
        text_printf(&holds_for, "the answers in %d of its %d shards", (int)agreeing, (int)shards);
        text_printf(&holds_for, ", %sshard %d", agreeing == 1 ? "" : "first ",
                    (int)(json_count_at(finding, "rank") / MOST_ITEMS));
    }
    if (scope) {
        text_printf(&holds_for, "%s; in shard %d: %s", holds_for.size ? "" : "part of the answers",
                    (int)json_count_at(scope, "shard"), json_text_at(scope, "said"));
    }
    if (holds_for.size) {
        json_object_set_new(item, "scope", json_printable(holds_for.data));
    }
    text_free(&holds_for);
}

/* How many causes fit one shard says nothing of the whole. */
static void drop_counts_of_causes(json_t *notes) {
    for (size_t i = json_array_size(notes); i-- > 0;) {
        const char *note = json_string_value(json_array_get(notes, i));
        if (note && strstr(note, "; these cases cannot tell them apart.")) {
            json_array_remove(notes, i);
        }
    }
}

void diagnoses_finish(json_t *sum, json_t *notebook) {
    json_t *merged = report_list(sum, "diagnosis");
    json_t *ranked = ranked_findings(notebook);
    json_t *named_steps = json_array();
    int64_t shards = json_count_at(notebook, "shards");
    for (size_t i = 0; i < json_array_size(ranked); i++) {
        const json_t *finding = json_array_get(ranked, i);
        json_t *item = json_object_get(finding, "item");
        if (is_contradicted(finding, notebook) || (json_count_at(finding, "shards") < shards &&
                                                   json_array_size(merged) >= MOST_REMARKS)) {
            continue;
        }
        if (shards > 1) {
            limit_to_shards(finding, item, shards);
        }
        json_t *step = earliest_step(notebook, json_object_get(finding, "steps"));
        if (step) {
            json_object_set(item, "step", step);
            json_add_once(named_steps, json_incref(step));
        } else {
            json_object_del(item, "step");
        }
        json_array_append(merged, item);
    }
    /* A chain goes with the finding that named its step. */
    const char *step = json_string_value(earliest_step(notebook, named_steps));
    if (step) {
        json_object_set(sum, "chain", json_object_get(json_object_get(notebook, "chains"), step));
    }
    if (json_count_at(notebook, "cut_short")) {
        json_object_set_new(sum, "diagnosis_cut_short", json_true());
    }
    if (shards > 1) {
        drop_counts_of_causes(json_object_get(sum, "notes"));
    }
    json_decref(named_steps);
    json_decref(ranked);
}
