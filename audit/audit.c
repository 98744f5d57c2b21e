#include "audit/audit.h"

#include "audit/claim.h"
#include "operations/case.h"

#include <fnmatch.h>
#include <stdlib.h>

enum { MAX_DOCUMENT_NAME_BYTES = 200 };

static bool check_uncheckable(claim *item) {
    const char *reason = NULL;
    return read_text(item->json, "reason", &reason, item->error) && claim_leave_open(item, reason);
}

typedef struct {
    const char *name;
    bool (*check)(claim *item);
    /* A misspelt parameter would change the claim, so others are refused. NULL takes any, as a
     * vector file's case does. */
    const char *keys;
} claim_kind;

static const claim_kind KINDS[] = {
    {"example", check_example, NULL},
    {"equation", check_equation, "crc, data, stated, name"},
    {"probability", check_probability,
     "crc, channel, stated, relation, payload_bits, bit_error_rate, frame_error_rate, blocks"},
    {"distance", check_distance, "crc, payload_bits, words, stated, relation"},
    {"overhead", check_overhead,
     "structure, payload_bits, stated, relation, blocks, block_bits, crc_bits"},
    {"formula", check_formula, "for, let, where, stated, equals, operation, in, output"},
    {"arithmetic", check_arithmetic, "expression, stated, relation"},
    {"early_stop", check_early_stop, "structure, payload_bits, stated, blocks, block_bits"},
    {"detection", check_detection, "receivers, codeword_bits, stated, relation"},
    {"identity", check_identity, "L, id_bits, pad_after, stated, relation"},
    {"uncheckable", check_uncheckable, "reason"},
};

static const struct {
    const char *name;
    outcome counts_as;
} VERDICTS[] = {[CLAIM_HOLDS] = {"holds", OUTCOME_PASSED},
                [CLAIM_CONTRADICTED] = {"contradicted", OUTCOME_FAILED},
                [CLAIM_NOT_CHECKABLE] = {"not_checkable", OUTCOME_UNSUPPORTED}};

audit_run audit_begin(const char *const *only) {
    audit_run run = {.work_limit = AUDIT_WORK_LIMIT,
                     .only = only,
                     .ids = json_object(),
                     .report = report_new("audit")};
    json_t *patterns = json_array();
    for (size_t i = 0; only[i]; i++) {
        json_array_append_new(patterns, json_printable(only[i]));
    }
    run.only_matched = memory_zeroed(json_array_size(patterns) + 1, sizeof *run.only_matched);
    json_object_set_new(run.report, "source", json_pack("{ss}", "kind", "claims"));
    json_object_set_new(run.report, "selection", json_pack("{so}", "only", patterns));
    json_object_set_new(run.report, "totals", totals_to_json(&(totals){0}));
    report_list(run.report, "operations");
    report_list(run.report, "claims");
    return run;
}

void audit_free(audit_run *run) {
    free(run->only_matched);
    json_decref(run->ids);
    json_decref(run->report);
}

static bool is_selected(audit_run *run, const char *id) {
    bool selected = !run->only[0];
    for (size_t i = 0; run->only[i]; i++) {
        if (fnmatch(run->only[i], id, 0) == 0) {
            selected = run->only_matched[i] = true;
        }
    }
    return selected;
}

static bool register_id(audit_run *run, const json_t *json, json_t *origin, const char **id,
                        error_info *error) {
    if (!json_is_object(json)) {
        return FAIL(error, "a claim must be an object");
    }
    if (!read_text(json, "id", id, error)) {
        return false;
    }
    /* An id is shown, typed and kept in baselines just as it stands. */
    json_t *shown = json_printable(*id);
    bool plain = strlen(*id) <= MAX_ID_BYTES && strcmp(json_string_value(shown), *id) == 0;
    json_decref(shown);
    if (!plain) {
        return FAIL(error, "\"id\" may have %d bytes at most, and no control character",
                    MAX_ID_BYTES);
    }
    const char *earlier = json_text_at(run->ids, *id);
    if (json_object_get(run->ids, *id)) {
        return FAIL(error, "the id \"%s\" is used in %s already; give each claim its own", *id,
                    earlier);
    }
    json_object_set(run->ids, *id, origin);
    return true;
}

static const claim_kind *read_kind(const json_t *json, error_info *error) {
    const char *names[COUNT_OF(KINDS) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        names[i] = KINDS[i].name;
    }
    int index = 0;
    bool is_bare_example = !json_object_get(json, "kind") && json_object_get(json, "operation");
    if (!is_bare_example && !read_choice(json, "kind", names, &index, error)) {
        return NULL;
    }
    const claim_kind *kind = &KINDS[index];
    const char *unused = NULL;
    bool ok = (!kind->keys || keys_check(json, "id, kind, clause, text", kind->keys, error)) &&
              (!json_object_get(json, "clause") || read_text(json, "clause", &unused, error)) &&
              (!json_object_get(json, "text") || read_text(json, "text", &unused, error));
    return ok ? kind : NULL;
}

/* Files that name the same document share its entry. */
static json_t *entry_for(json_t *report, const json_t *document) {
    json_t *entries = report_list(report, "operations");
    json_t *name = json_printable(json_text_at(document, "document"));
    for (size_t i = 0; i < json_array_size(entries); i++) {
        if (json_equal(json_object_get(json_array_get(entries, i), "name"), name)) {
            json_decref(name);
            return json_array_get(entries, i);
        }
    }
    json_t *entry =
        json_pack("{so sO*}", "name", name, "basis", json_object_get(document, "basis"));
    json_array_append_new(entries, entry);
    return entry;
}

static void count_verdict(json_t *owner, claim_verdict verdict) {
    totals counts = totals_of(owner);
    counts.of[VERDICTS[verdict].counts_as]++;
    report_set_verdict(owner, counts.of[OUTCOME_FAILED]   ? "fail"
                              : counts.of[OUTCOME_PASSED] ? "pass"
                                                          : "unsupported");
    json_object_set_new(owner, "totals", totals_to_json(&counts));
}

static void record_claim(json_t *report, json_t *entry, const claim_kind *kind, const claim *item) {
    const char *id = json_text_at(item->json, "id");
    json_t *result = json_pack("{ss sO ss}", "id", id, "document", json_object_get(entry, "name"),
                               "kind", kind->name);
    static const char *const copied[] = {"clause", "text"};
    for (size_t i = 0; i < COUNT_OF(copied); i++) {
        if (claim_has(item, copied[i])) {
            json_object_set_new(result, copied[i],
                                json_printable(json_text_at(item->json, copied[i])));
        }
    }
    report_set_verdict(result, VERDICTS[item->verdict].name);
    json_object_set_new(result, "stated", json_printable(text_string(&item->stated)));
    json_object_set_new(result, "computed", json_printable(text_string(&item->computed)));
    json_object_set_new(result, "explanation", json_printable(text_string(&item->explanation)));
    json_array_append_new(report_list(report, "claims"), result);

    count_verdict(report, item->verdict);
    count_verdict(entry, item->verdict);
    if (item->verdict == CLAIM_CONTRADICTED) {
        json_array_append_new(report_list(entry, "failures"),
                              json_pack("{ss ss sO}", "id", id, "outcome", "failed", "reason",
                                        json_object_get(result, "explanation")));
    }
}

static bool check_claim(workbench *bench, const json_t *document, const json_t *json,
                        error_info *error) {
    arena pool = {0};
    claim item = {.json = json,
                  .bench = bench,
                  .pool = &pool,
                  .error = error,
                  .verdict = CLAIM_NOT_CHECKABLE};
    const claim_kind *kind = read_kind(json, error);
    bool ok = kind && kind->check(&item);
    if (ok) {
        record_claim(bench->report, entry_for(bench->report, document), kind, &item);
    }
    text_free(&item.stated);
    text_free(&item.computed);
    text_free(&item.explanation);
    arena_free(&pool);
    return ok;
}

static bool check_heading(const json_t *document, error_info *error) {
    const char *const bases[] = {basis_name(BASIS_STANDARD), basis_name(BASIS_PROPOSAL),
                                 basis_name(BASIS_UNCONFIRMED), NULL};
    const char *name = NULL;
    int unused = 0;
    if (!json_check_schema(json_object_get(document, "schema"), "claims", error) ||
        !read_text(document, "document", &name, error) ||
        (json_object_get(document, "basis") &&
         !read_choice(document, "basis", bases, &unused, error))) {
        return false;
    }
    if (strlen(name) > MAX_DOCUMENT_NAME_BYTES) {
        return FAIL(error, "\"document\" may have %d bytes at most", MAX_DOCUMENT_NAME_BYTES);
    }
    size_t count = json_array_size(json_object_get(document, "claims"));
    return (count >= 1 && count <= MAX_CLAIMS_PER_FILE) ||
           FAIL(error, "\"claims\" must be a list of 1 to %d claims", MAX_CLAIMS_PER_FILE);
}

bool audit_document(audit_run *run, const json_t *document, const char *origin, error_info *error) {
    const json_t *claims = json_object_get(document, "claims");
    const char *slash = strrchr(origin, '/');
    text folder = {0};
    text_add_bytes(&folder, origin, slash ? (size_t)(slash + 1 - origin) : 0);
    workbench bench = {
        .work_left = run->work_limit, .report = run->report, .folder = text_string(&folder)};
    json_t *origin_name = json_printable(origin);
    bool ok = check_heading(document, error);
    for (size_t i = 0; ok && i < json_array_size(claims); i++) {
        const json_t *json = json_array_get(claims, i);
        const char *id = NULL;
        if (!register_id(run, json, origin_name, &id, error)) {
            ok = FAIL_AT(error, "claim number %zu", i + 1);
        } else if (is_selected(run, id) && !check_claim(&bench, document, json, error)) {
            ok = FAIL_AT(error, "claim \"%s\"", id);
        }
    }
    json_decref(origin_name);
    text_free(&folder);
    code_weights_free(&bench.weights);
    return ok || FAIL_AT(error, "%s", origin);
}

bool audit_file(audit_run *run, const char *path, error_info *error) {
    json_t *document = json_load_document(path, "claims", error);
    bool ok = document && audit_document(run, document, path, error);
    json_decref(document);
    return ok;
}

json_t *audit_finish(audit_run *run, error_info *error) {
    for (size_t i = 0; run->only[i]; i++) {
        if (!run->only_matched[i]) {
            error_set(error, "--only '%.200s' matches no claim's id; run without it to see them",
                      run->only[i]);
            return NULL;
        }
    }
    totals counts = totals_of(run->report);
    if (!counts.of[OUTCOME_PASSED] && !counts.of[OUTCOME_FAILED]) {
        const json_t *first = json_array_get(report_list(run->report, "claims"), 0);
        error_set(error, "no claim could be checked; add or select one that can. \"%s\": %s",
                  json_text_at(first, "id"), json_text_at(first, "explanation"));
        return NULL;
    }
    return run->report;
}
