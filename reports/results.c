#include "reports/results.h"

const json_t *baseline_changes(const json_t *report) {
    return json_object_get(json_object_get(report, "baseline"), "changes");
}

int64_t lacking_operation_count(const json_t *report) {
    json_t *lacking = report_lacking_operations(report);
    int64_t count = (int64_t)json_array_size(lacking);
    json_decref(lacking);
    return count;
}

result report_result(const json_t *report) {
    return report_passed(report) ? RESULT_PASS : RESULT_FAIL;
}

static result failure_in(const json_t *report) {
    return report_passed(report) ? RESULT_ACCEPTED : RESULT_FAIL;
}

static bool changed_since_baseline(const json_t *report, const json_t *entry) {
    const json_t *changes = baseline_changes(report);
    for (size_t i = 0; i < json_array_size(changes) && i < MAX_CHANGES_SEARCHED; i++) {
        if (json_equal(json_object_get(json_array_get(changes, i), "operation"),
                       json_object_get(entry, "name"))) {
            return true;
        }
    }
    return false;
}

result operation_result(const json_t *report, const json_t *entry) {
    totals counts = totals_of(entry);
    if (!report_passed(report) && changed_since_baseline(report, entry)) {
        return RESULT_FAIL;
    }
    if (text_at_is(entry, "verdict", "accepted")) {
        return RESULT_ACCEPTED;
    }
    if (text_at_is(entry, "verdict", "fail") || totals_failures(&counts)) {
        return failure_in(report);
    }
    return counts.of[OUTCOME_PASSED] ? RESULT_PASS : RESULT_SKIPPED;
}

/* A change names only its first few cases, so any contradiction in its document may be one more. */
static bool may_concern(const json_t *change, const json_t *claim) {
    enum { MAX_IDS_SEARCHED = 20 };
    const json_t *ids = json_object_get(change, "ids");
    size_t searched = 0;
    for (; searched < json_array_size(ids) && searched < MAX_IDS_SEARCHED; searched++) {
        if (json_equal(json_array_get(ids, searched), json_object_get(claim, "id"))) {
            return true;
        }
    }
    return count_at(change, "count") > (int64_t)searched &&
           text_at_is(claim, "verdict", "contradicted") &&
           json_equal(json_object_get(change, "operation"), json_object_get(claim, "document"));
}

result claim_result(const json_t *report, const json_t *claim) {
    const json_t *changes = baseline_changes(report);
    for (size_t i = 0; i < json_array_size(changes) && i < MAX_CHANGES_SEARCHED; i++) {
        if (may_concern(json_array_get(changes, i), claim)) {
            return failure_in(report);
        }
    }
    if (text_at_is(claim, "verdict", "contradicted")) {
        return json_is_array(changes) ? RESULT_ACCEPTED : failure_in(report);
    }
    return text_at_is(claim, "verdict", "holds") ? RESULT_PASS : RESULT_SKIPPED;
}

result pair_result(const json_t *report, const json_t *pair) {
    if (text_at_is(pair, "verdict", "fail") || text_at_is(pair, "verdict", "shared_fault")) {
        return failure_in(report);
    }
    return text_at_is(pair, "verdict", "pass") ? RESULT_PASS : RESULT_SKIPPED;
}

const char *result_word(result which) {
    static const char *const words[] = {"", "pass", "FAIL", "accepted", "unsupported"};
    return words[which];
}

const char *claim_word(const json_t *claim, result verdict) {
    if (text_at_is(claim, "verdict", "contradicted")) {
        return verdict == RESULT_FAIL ? "CONTRADICTED" : "contradicted, accepted";
    }
    if (verdict == RESULT_FAIL) {
        return text_at_is(claim, "verdict", "holds") ? "NEWLY HOLDS" : "NO LONGER CHECKABLE";
    }
    return text_at_is(claim, "verdict", "holds") ? "holds" : "not checkable";
}

const char *report_word(const json_t *report) {
    return report_passed(report) ? "PASS" : "FAIL";
}

static const char *add_count(page *sheet, const char *phrase, int64_t count, const char *what) {
    if (!count) {
        return phrase;
    }
    return page_join(sheet, phrase, ", ", PAGE_PRINTF(sheet, "%s %s", grouped(count).text, what));
}

const char *totals_phrase(page *sheet, const totals *counts) {
    static const char *const words[OUTCOME_COUNT] = {
        "passed", "failed", "crashed", "timed out", "errored", "missing", "unsupported", "not run"};
    const char *phrase = "";
    for (int which = 0; which < OUTCOME_COUNT; which++) {
        phrase = add_count(sheet, phrase, counts->of[which], words[which]);
    }
    return *phrase ? phrase : "no cases";
}

const char *counts_phrase(page *sheet, const json_t *owner) {
    totals counts = totals_of(owner);
    return totals_phrase(sheet, &counts);
}

static int64_t count_verdicts(const json_t *list, const char *verdict) {
    int64_t count = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        count += text_at_is(json_array_get(list, i), "verdict", verdict);
    }
    return count;
}

const char *claims_phrase(page *sheet, const json_t *claims) {
    int64_t count = (int64_t)json_array_size(claims);
    int64_t holding = count_verdicts(claims, "holds");
    int64_t contradicted = count_verdicts(claims, "contradicted");
    const char *phrase = PAGE_PRINTF(sheet, "%s of %s claim%s hold%s", grouped(holding).text,
                                     grouped(count).text, plural(count), holding == 1 ? "s" : "");
    phrase = add_count(sheet, phrase, contradicted, "contradicted");
    return add_count(sheet, phrase, count - holding - contradicted, "not checkable");
}

static const char *interop_summary(page *sheet, const json_t *pairs) {
    int64_t count = (int64_t)json_array_size(pairs);
    const char *phrase =
        PAGE_PRINTF(sheet, "%s of %s pair%s passed", grouped(count_verdicts(pairs, "pass")).text,
                    grouped(count).text, plural(count));
    phrase = add_count(sheet, phrase, count_verdicts(pairs, "fail"), "failed");
    phrase = add_count(sheet, phrase, count_verdicts(pairs, "shared_fault"), "with a shared fault");
    return add_count(sheet, phrase, count_verdicts(pairs, "unsupported"), "unsupported");
}

static const char *matrix_summary(page *sheet, const json_t *reports) {
    int64_t count = (int64_t)json_array_size(reports);
    return PAGE_PRINTF(sheet, "%s of %s implementation%s passed",
                       grouped(count_verdicts(reports, "pass")).text, grouped(count).text,
                       plural(count));
}

static const char *verify_summary(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    int64_t count = (int64_t)json_array_size(operations);
    int64_t failing = 0;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        failing += operation_result(report, json_array_get(operations, i)) == RESULT_FAIL;
    }
    totals counts = totals_of(report);
    if (failing && (totals_failures(&counts) || !json_object_get(report, "baseline"))) {
        return PAGE_PRINTF(sheet, "%s; %s of %s operation%s failing", counts_phrase(sheet, report),
                           grouped(failing).text, grouped(count).text, plural(count));
    }
    return PAGE_PRINTF(sheet, "%s in %s operation%s", counts_phrase(sheet, report),
                       grouped(count).text, plural(count));
}

static const char *add_reason(page *sheet, const char *phrase, int64_t count, const char *noun,
                              const char *rest) {
    if (!count) {
        return phrase;
    }
    return PAGE_PRINTF(sheet, "%s; %s %s%s%s", phrase, grouped(count).text, noun, plural(count),
                       rest);
}

static const char *count_phrase(page *sheet, int64_t count, const char *noun) {
    return count ? PAGE_PRINTF(sheet, "%s newer %s%s", grouped(count).text, noun, plural(count))
                 : "";
}

static const char *undemanded_phrase(page *sheet, const json_t *report) {
    const json_t *spared = json_object_get(report, "not_demanded");
    int64_t operations = (int64_t)json_array_size(json_object_get(spared, "operations"));
    int64_t held = (int64_t)json_object_size(json_object_get(spared, "held"));
    const char *phrase = page_join(sheet, count_phrase(sheet, operations, "operation"), ", ",
                                   count_phrase(sheet, count_at(spared, "cases"), "case"));
    if (held) {
        phrase = page_join(
            sheet, phrase, ", ",
            PAGE_PRINTF(sheet, "the cases of %s operation%s that are newer than the baseline",
                        grouped(held).text, plural(held)));
    }
    return *phrase ? PAGE_PRINTF(sheet, "not demanded without --edition %d: %s",
                                 report_edition(report), phrase)
                   : "";
}

const char *summary_phrase(page *sheet, const json_t *report) {
    const char *phrase = NULL;
    if (report_is(report, "audit")) {
        phrase = claims_phrase(sheet, json_object_get(report, "claims"));
    } else if (report_is(report, "interop")) {
        phrase = interop_summary(sheet, json_object_get(report, "pairs"));
    } else if (report_is(report, "matrix")) {
        phrase = matrix_summary(sheet, json_object_get(report, "reports"));
    } else {
        phrase = verify_summary(sheet, report);
    }
    phrase = add_reason(sheet, phrase, (int64_t)json_array_size(baseline_changes(report)), "change",
                        " from the baseline");
    phrase = add_reason(sheet, phrase, count_at(json_object_get(report, "baseline"), "accepted"),
                        "failure", " accepted by the baseline");
    phrase = add_reason(sheet, phrase, lacking_operation_count(report), "required operation",
                        " not offered");
    phrase =
        add_reason(sheet, phrase, (int64_t)json_array_size(json_object_get(report, "problems")),
                   "problem", " with the run");
    return page_join(sheet, phrase, "; ", undemanded_phrase(sheet, report));
}

const char *basis_phrase(page *sheet, const json_t *entry) {
    return page_join(sheet, page_name_at(sheet, entry, "basis"), ", ",
                     page_name_at(sheet, entry, "clause"));
}

const char *implementation_phrase(page *sheet, const json_t *implementation) {
    const char *name = page_name_at(sheet, implementation, "name");
    const char *phrase = page_join(sheet, *name ? name : "unnamed", " ",
                                   page_name_at(sheet, implementation, "version"));
    const char *config = page_name_at(sheet, implementation, "config");
    const char *aside = PAGE_PRINTF(sheet, "(%s)", config);
    return *config && !strstr(name, aside) ? page_join(sheet, phrase, " ", aside) : phrase;
}

static const char *party_phrase(page *sheet, const json_t *report, size_t index) {
    const json_t *party = json_array_get(json_object_get(report, "implementations"), index);
    return PAGE_PRINTF(sheet, "%s [%zu]", page_name_at(sheet, party, "name"), index + 1);
}

const char *pair_phrase(page *sheet, const json_t *report, const json_t *pair) {
    return PAGE_PRINTF(sheet, "%s to %s",
                       party_phrase(sheet, report, (size_t)count_at(pair, "sender")),
                       party_phrase(sheet, report, (size_t)count_at(pair, "receiver")));
}

const char *pair_finding(page *sheet, const json_t *pair) {
    static const char shared[] = "agree with each other, not with the standard";
    const char *finding = page_sentence_at(sheet, pair, "text");
    if (text_at_is(pair, "verdict", "shared_fault") && !strstr(finding, shared)) {
        return page_join(sheet, shared, ": ", finding);
    }
    return *finding ? finding : page_name_at(sheet, pair, "verdict");
}

const char *title_phrase(page *sheet, const json_t *report) {
    if (report_is(report, "audit")) {
        return "Audit of claims";
    }
    if (report_is(report, "interop")) {
        return "Interoperability";
    }
    if (report_is(report, "matrix")) {
        return "Implementations compared";
    }
    return implementation_phrase(sheet, json_object_get(report, "implementation"));
}
